//! Whole problems whose answers are known.

use super::*;

/// The first fall takes sqrt(2h/g), and each flight after it twice that times 0.8^n.
fn impact(number: i32) -> f64 {
    (20.0_f64 / 9.81).sqrt() * (9.0 - 8.0 * 0.8_f64.powi(number))
}

#[test]
fn the_ball_lands_as_the_formula_says_and_then_rests() {
    // The speed at impact n is 14.007 * 0.8^n, which is first below 0.001 at n = 43.
    let expected: Vec<_> = (0..=43).map(impact).collect();
    for solver in solvers() {
        let mut simulation = Simulation::new(Ball::<Nanos>::new(solver, 0.001)).unwrap();
        let found: Vec<_> = outputs(&mut simulation, f64::INFINITY).iter().map(|it| it.0).collect();
        assert_near(&found, &expected, 1.1e-9);
    }
}

#[test]
fn a_coarse_tick_rounds_the_events_but_not_the_flow() {
    let mut simulation = Simulation::new(Ball::<Seconds>::new(Solver::default(), 0.001)).unwrap();
    let impacts = outputs(&mut simulation, 60.0);
    assert_eq!(impacts.len(), 44);
    for (number, (time, output)) in (0..).zip(impacts) {
        let BallOutput::Impact(speed) = output;
        assert_eq!(time, impact(number).ceil());
        assert_near(&[speed], &[196.2_f64.sqrt() * 0.8_f64.powi(number)], 1e-9);
    }
}

#[derive(Model, Clone)]
#[time_base(Micros)]
struct Robertson {
    solver: Solver,
    #[statistic]
    y: [f64; 3],
}

#[atomic(continuous)]
impl Robertson {
    #[derivative(y)]
    fn reactions(&self) -> [f64; 3] {
        let [a, b, c] = self.y;
        let [slow, fast, fastest] = [0.04 * a, 1e4 * b * c, 3e7 * b * b];
        [fast - slow, slow - fast - fastest, fastest]
    }
}

/// The values at 1e11 s are those of `solut` in `rober.f`, revision 1.2, of the Test Set for IVP
/// Solvers (University of Bari). Those at 40 s are from SciPy's Radau, at a tolerance of 1e-12.
#[test]
fn robertsons_reactions_match_the_published_values() {
    let published = [
        (40, [0.715_827_068_7, 9.185_534_764e-6, 0.284_163_745_7]),
        (
            100_000_000_000,
            [2.083_340_149_701_255e-8, 8.333_360_770_334_713e-14, 0.999_999_979_166_505],
        ),
    ];
    for solver in [Solver::implicit(), Solver::automatic()] {
        let model = Robertson { solver: solver.atol(1e-22), y: [1.0, 0.0, 0.0] };
        let mut simulation = Simulation::new(model).unwrap();
        for (seconds, expected) in published {
            simulation.run_until(TimeIn::from_secs(seconds)).unwrap();
            let found = simulation.statistics().unwrap().y;
            assert_near(&[0, 1, 2].map(|it| found[it] / expected[it]), &[1.0; 3], 1e-7);
        }
        assert!(simulation.events() < 3_000, "{}", simulation.events());
    }
}

/// Prothero and Robinson's problem, whose solution is sin t. Unchecked, Radau's steps are seconds long.
#[test]
fn the_curve_inside_implicit_steps_is_accurate() {
    let model = Scalar::new(0.0, |t, x| -1e6 * (x - t.sin()) + t.cos(), |_, _| -1.0);
    let mut simulation = Simulation::new(Scalar { solver: Solver::implicit(), ..model }).unwrap();
    for t in (1..100).map(|tenths| f64::from(tenths) / 10.0) {
        simulation.run_until(at(t)).unwrap();
        assert_near(&[simulation.statistics().unwrap().x], &[t.sin()], 3e-8);
    }
}

#[derive(Model, Clone)]
struct Rod {
    solver: Solver,
    #[statistic]
    heat: Vec<f64>,
}

#[atomic(continuous)]
impl Rod {
    #[derivative(heat)]
    fn conduction(&self) -> Vec<f64> {
        let heat = |at: usize| self.heat.get(at).copied().unwrap_or(0.0);
        (0..self.heat.len())
            .map(|at| heat(at.wrapping_sub(1)) - 2.0 * heat(at) + heat(at + 1))
            .collect()
    }
}

#[test]
fn a_sine_of_heat_in_a_rod_decays_by_its_eigenvalue() {
    let angle = std::f64::consts::PI / 9.0;
    let sine =
        |size: f64| (1..9).map(|at| size * (angle * f64::from(at)).sin()).collect::<Vec<_>>();
    for solver in solvers() {
        let mut simulation = Simulation::new(Rod { solver, heat: sine(1.0) }).unwrap();
        simulation.run_until(at(10.0)).unwrap();
        let expected = sine((20.0 * (angle.cos() - 1.0)).exp());
        assert_near(&simulation.statistics().unwrap().heat, &expected, 1e-8);
    }
}

#[test]
fn a_model_that_is_still_or_settles_takes_few_steps() {
    let events = |heat: Vec<f64>| {
        let mut simulation = Simulation::new(Rod { solver: Solver::default(), heat }).unwrap();
        simulation.run_until(Time::INFINITY).unwrap();
        simulation.events()
    };
    assert_eq!([events(vec![0.0; 3]), events(Vec::new())], [0, 0]);
    assert!(events(vec![1.0; 3]) < 1_000, "{}", events(vec![1.0; 3]));
}

#[test]
fn a_tighter_tolerance_gives_a_smaller_error() {
    let error = |text: &str| {
        let model = Scalar::new(1.0, |t, x| x * t.cos(), |_, _| -1.0);
        let mut simulation =
            Simulation::new(Scalar { solver: Solver::parse(text).unwrap(), ..model }).unwrap();
        simulation.run_until(at(20.0)).unwrap();
        (simulation.statistics().unwrap().x - 20_f64.sin().exp()).abs()
    };
    assert!((1e-7..1e-2).contains(&error("rtol=1e-4")) && error("explicit(rtol=1e-12)") < 1e-10);
}

#[test]
fn a_solver_reads_what_it_shows() {
    let solver = Solver::implicit().rtol(1e-6).atol(0.5).max_step(90.0);
    assert_eq!(format!("{solver:?}"), "implicit(rtol=1e-6, atol=5e-1, max_step=90.0)");
    for text in [&format!("{solver:?}"), " Implicit (max_step = 1.5min, atol=0.5, rtol: 1e-6,)"] {
        assert_eq!(Solver::parse(text).unwrap(), solver);
    }
    for (text, error) in [
        ("stiff", "no `stiff`"),
        ("radau(rtol=1e-6)", "no `radau`"),
        ("explicit(tol=1)", "no `tol`"),
        ("rtol=small", "takes a number"),
        ("rtol=0", "from 1e-13"),
        ("atol=nan", "above zero"),
        ("max_step=0s", "above zero"),
    ] {
        assert!(Solver::parse(text).unwrap_err().to_string().contains(error), "{text}");
    }
}
