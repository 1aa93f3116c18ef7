//! Runs that must end in an error, and near misses that must not.

use super::*;

coupled! {
    struct Rig<M: Model<Base = Nanos>> {
        components { #[permit(unconnected)] part: M }
    }
}

/// Checks that a run fails with these words and the path, and returns the time at which it does.
#[track_caller]
fn failure<M: Model<Base = Nanos>>(part: M, words: &str) -> f64 {
    let mut simulation = Simulation::new(Rig { part }).unwrap();
    let error = simulation.run_until(at(1e5)).unwrap_err().to_string();
    assert!(error.contains(words) && error.contains("`part`"), "{error}");
    simulation.now().as_secs_f64()
}

#[test]
fn a_ball_that_never_rests_piles_up_at_its_zeno_time() {
    for solver in solvers() {
        for (floor, kept) in [(0.0, 0.8), (1.0, 0.8), (0.0, 0.05), (100.0, 0.3), (0.0, 0.99)] {
            let ball = Ball { floor, height: floor + 10.0, kept, ..Ball::new(solver.clone(), 0.0) };
            let time = failure(ball, "events pile up: `self.height <= self.floor`");
            let zeno = (20.0_f64 / 9.81).sqrt() * (1.0 + kept) / (1.0 - kept);
            assert_near(&[time / zeno], &[1.0], 1e-5);
        }
    }
}

#[derive(Model, Clone, Default)]
struct Relay {
    solver: Solver,
    x: f64,
    is_high: bool,
    has_loop: bool,
}

#[atomic(continuous)]
impl Relay {
    #[derivative(x)]
    fn drive(&self) -> f64 {
        if self.is_high { -1e-3 } else { 1e-3 }
    }

    #[when(!self.is_high && (self.x > 20.0 || self.has_loop && self.x > 1.0))]
    #[when(self.is_high && (self.x < 20.0 || self.has_loop))]
    fn switch(&mut self) {
        self.is_high = !self.is_high;
    }
}

#[test]
fn a_relay_without_a_band_piles_up() {
    assert_near(&[failure(Relay::default(), "events pile up")], &[2e4], 1e-6);
    let looping = Relay { has_loop: true, ..Relay::default() };
    assert_near(&[failure(looping, "100000 crossings in one tick")], &[1e3], 1e-6);
}

#[test]
fn an_oscillation_that_dies_out_is_no_pile() {
    let fading = Scalar::new(1.0, |t, x| (-t).exp() * t.cos() - (x - 1.0), |_, x| x - 1.0);
    assert_near(&times(fading, 500.0)[..2], &[1.0, 2.0].map(|it| it * std::f64::consts::TAU), 1e-2);
}

#[test]
fn nan_is_an_error_at_its_own_time() {
    for solver in solvers() {
        let model =
            |rate, excess| Scalar { solver: solver.clone(), ..Scalar::new(1.0, rate, excess) };
        let words = "the derivative of `x` is NaN";
        assert_near(&[failure(model(|t, _| (5.0 - t).sqrt(), |_, _| -1.0), words)], &[5.0], 1e-6);
        assert_near(
            &[failure(model(|_, x| -1.0 + 0.0 * x.sqrt(), |_, _| -1.0), words)],
            &[1.0],
            1e-6,
        );
        assert_near(
            &[failure(model(|_, x| 1.0 + (1.0 - x).sqrt(), |_, _| -1.0), words)],
            &[0.0],
            1e-6,
        );
        assert_eq!(failure(model(|_, _| f64::NAN, |_, _| -1.0), words), 0.0);
        assert_near(
            &[failure(model(|_, _| -0.5, |_, x| -1.0 - x.sqrt()), "compares NaN")],
            &[2.0],
            1e-6,
        );
    }
    assert_eq!(failure(Scalar::new(f64::NAN, |_, _| 1.0, |_, _| -1.0), "`x` has become NaN"), 0.0);
}

#[test]
fn a_fault_ahead_is_no_error_if_an_input_comes_first() {
    let mut simulation = Simulation::new(Scalar::new(1.0, |_, x| x * x, |_, _| -1.0)).unwrap();
    simulation.schedule(at(0.999_999), ScalarInput::Set(-1.0)).unwrap();
    simulation.run_until(at(1.999_999)).unwrap();
    assert_near(&[simulation.statistics().unwrap().x], &[-0.5], 1e-8);
}

#[test]
fn a_step_that_collapses_is_an_error() {
    for solver in solvers() {
        let model =
            |x, rate| Scalar { solver: solver.clone(), ..Scalar::new(x, rate, |_, _| -1.0) };
        assert_near(&[failure(model(1.0, |_, x| x * x), "step has collapsed")], &[1.0], 1e-6);
        assert_near(&[failure(model(1.0, |_, x| -x.signum()), "step has collapsed")], &[1.0], 1e-3);
        let sliding = model(0.0, |_, x| if x < 20.0 { 1e-3 } else { -3e-4 });
        assert_near(&[failure(sliding, "step has collapsed")], &[2e4], 500.0);
    }
}

#[test]
fn a_stiff_system_under_the_explicit_method_is_refused() {
    let stiff = Scalar::new(0.0, |_, x| 1e6 * (1.0 - x), |_, _| -1.0);
    failure(Scalar { solver: Solver::explicit(), ..stiff }, "use the solver `implicit`");
}

#[test]
fn a_bad_tolerance_is_refused() {
    failure(Ball::new(Solver::default().rtol(-1.0), 0.0), "`rtol` is -1.0");
}

#[derive(Model, Clone, Default)]
struct Careless {
    solver: Solver,
    parts: Vec<f64>,
}

#[atomic(continuous)]
impl Careless {
    #[derivative(parts)]
    fn growth(&self) -> Vec<f64> {
        vec![1.0; 2]
    }

    fn warm_up(&mut self) {
        self.parts.fill(0.0);
    }
}

#[test]
fn a_derivative_of_another_length_is_refused() {
    let model = Careless { parts: vec![0.0; 3], ..Careless::default() };
    failure(model, "`parts` has 3 elements, but its derivative has 2");
}

#[derive(Model, Clone)]
struct Drain {
    solver: Solver,
    level: f64,
    floor: f64,
}

#[atomic(continuous)]
impl Drain {
    #[derivative(level)]
    fn outflow(&self) -> f64 {
        -0.3
    }

    #[when(self.level < self.floor)]
    fn refill(&mut self) {
        self.level = 1.0;
    }

    #[time_average]
    fn root(&self) -> f64 {
        self.level.sqrt()
    }
}

#[test]
fn an_average_may_reach_the_border_of_its_domain_but_not_pass_it() {
    let drain = |floor| Drain { solver: Solver::default(), level: 1.0, floor };
    let mut simulation = Simulation::new(drain(0.0)).unwrap();
    simulation.run_until(at(100.0)).unwrap();
    assert_near(&[simulation.statistics().unwrap().root], &[2.0 / 3.0], 1e-8);
    let time = failure(drain(-0.3), "`root`, which is averaged over time, is NaN");
    assert!((3.33..4.34).contains(&time), "{time}");
}

#[test]
fn the_warm_up_may_not_change_the_flow() {
    let mut simulation =
        Simulation::new(Careless { parts: vec![0.0; 2], ..Careless::default() }).unwrap();
    simulation.run_until(at(1.0)).unwrap();
    assert!(simulation.end_warm_up().unwrap_err().to_string().contains("`warm_up` has changed"));
}
