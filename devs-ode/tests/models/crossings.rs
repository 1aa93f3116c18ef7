//! When a condition fires.

use std::f64::consts::{PI, TAU};

use super::*;

#[test]
fn a_condition_fires_only_as_it_becomes_true() {
    for solver in solvers() {
        let sine = Scalar { solver, ..Scalar::new(0.0, |t, _| t.cos(), |_, x| x - 0.5) };
        assert_near(&times(sine, 14.0), &[0.0, TAU, 2.0 * TAU].map(|turn| turn + PI / 6.0), 1e-7);
    }
}

#[test]
fn a_condition_that_is_true_at_the_start_must_first_become_false() {
    let cosine = Scalar::new(1.0, |t, _| -t.sin(), |_, x| x);
    assert_near(&times(cosine, 7.0), &[1.5 * PI], 1e-7);
    assert_eq!(times(Scalar::new(0.0, |_, _| 1.0, |_, x| x), 7.0), []);
}

#[test]
fn a_round_time_is_hit_exactly() {
    assert_eq!(times(Scalar::new(0.0, |_, _| 0.1, |_, x| x - 0.3), 9.0), [3.0]);
    assert_eq!(times(Scalar::new(0.0, |_, _| 0.0, |t, _| t - 86_400.0), 1e6), [86_400.0]);
}

#[test]
fn a_brief_crossing_within_a_long_step_is_found() {
    let graze = Scalar::new(0.0, |_, _| 1.0, |_, x| 1e-6 - (x - 54_321.0).powi(2));
    assert_near(&times(graze, 1e6), &[54_320.999], 1e-6);
}

#[test]
fn a_distance_that_dips_below_its_limit_is_found_each_time() {
    let passing = Scalar::new(0.0, |t, _| t.cos(), |_, x| 1e-4 - (x - 0.3).abs());
    let turn = [0.2999_f64.asin(), PI - 0.3001_f64.asin()];
    let expected: Vec<_> = (0..8).flat_map(|n| turn.map(|it| it + TAU * f64::from(n))).collect();
    assert_near(&times(passing, 8.0 * TAU), &expected, 1e-6);
}

#[test]
fn a_periodic_condition_is_followed_while_the_steps_grow() {
    let expected: Vec<_> = (0..200).map(|turn| 0.999_f64.asin() + TAU * f64::from(turn)).collect();
    let of_time = Scalar::new(0.0, |_, _| 0.0, |t, _| t.sin() - 0.999);
    let of_state = Scalar::new(0.0, |_, _| 1.0, |_, x| x.sin() - 0.999);
    for model in [of_time, of_state] {
        assert_near(&times(model, 200.0 * TAU), &expected, 1e-8);
    }
}

/// A clock's alarm, which can be put on by an input.
#[derive(Model, Clone, Default)]
#[input(on: bool)]
#[output(ring: ())]
struct Alarm {
    solver: Solver,
    x: f64,
    is_on: bool,
    second: f64,
}

#[atomic(continuous)]
impl Alarm {
    #[derivative(x)]
    fn drift(&self) -> f64 {
        0.0
    }

    #[when(self.is_on && t % 86_400.0 >= self.second)]
    fn ring(&mut self, out: &mut impl AlarmOutbox) {
        out.ring(());
    }

    #[on(on)]
    fn switch(&mut self, is_on: bool) {
        self.is_on = is_on;
    }
}

#[test]
fn a_time_of_day_fires_once_each_day_for_years() {
    let midnight = |day: u32| f64::from(day) * 86_400.0;
    // The inputs come on the same day as the alarm, or at the very time.
    for (second, input, days) in
        [(43_200.0, 1.0, 0..100), (26_000.1, 26_000.1, 900..970), (7.0, 0.5, 4_000..4_070)]
    {
        let mut simulation = Simulation::new(Alarm { second, ..Alarm::default() }).unwrap();
        simulation.schedule(at(midnight(days.start) + 0.25), AlarmInput::On(true)).unwrap();
        for day in days.clone().skip(50).step_by(3) {
            simulation.schedule(at(midnight(day) + input), AlarmInput::On(true)).unwrap();
        }
        let rings: Vec<_> =
            outputs(&mut simulation, midnight(days.end)).iter().map(|it| it.0).collect();
        assert_near(&rings, &days.map(|day| midnight(day) + second).collect::<Vec<_>>(), 1e-5);
    }
}

#[test]
fn a_derivative_that_wakes_late_is_noticed() {
    let pulse = Scalar::new(0.0, |t, _| f64::from((3e4..3.2e4).contains(&t)), |_, x| x - 1500.0);
    assert_near(&times(pulse, 1e5), &[31_500.0], 1e-4);
    let blip = Scalar::new(0.0, |t, _| f64::from((900.0..901.0).contains(&t)), |_, x| x - 0.5);
    let blip = Scalar { solver: Solver::default().max_step(0.5), ..blip };
    assert_near(&times(blip, 1e3), &[900.5], 1e-6);
}

/// Torricelli's tank is empty after 2 sqrt(level) / k, and below that has no derivative.
#[test]
fn a_condition_on_the_border_of_the_domain_fires() {
    let tank = Scalar::new(4.0, |_, x| if x.is_nan() { 0.0 } else { -0.1 * x.sqrt() }, |_, x| -x);
    let (mut simulation, mut empty) = (Simulation::new(tank).unwrap(), Vec::new());
    let ended = simulation.run_until_with(at(99.0), |time, _| empty.push(time.as_secs_f64()));
    assert_near(&empty, &[40.0], 1e-4);
    // This model has no handler that shuts the outlet.
    assert!(ended.unwrap_err().to_string().contains("the derivative of `x` is NaN"));
}

#[derive(Model, Clone, Default)]
#[time_base(Seconds)]
#[output(event: char)]
struct Ramp {
    solver: Solver,
    x: f64,
    is_armed: bool,
    limits: Vec<f64>,
}

#[atomic(continuous)]
impl Ramp {
    #[derivative(x)]
    fn slope(&self) -> f64 {
        1.0
    }

    #[when(self.x >= 100.7)]
    fn late(&mut self, out: &mut impl RampOutbox) {
        out.event('l');
        self.x = 100.7;
        self.is_armed = true;
    }

    #[when(self.x > 100.2 && !(self.x > 100.200_001))]
    fn window(&mut self, out: &mut impl RampOutbox) {
        out.event('w');
    }

    #[when(self.x >= 100.7)]
    #[when(self.x >= 100.7 || self.x < -1.0)]
    fn twin(&mut self, out: &mut impl RampOutbox) {
        out.event('t');
    }

    #[when(self.is_armed)]
    fn armed(&mut self, out: &mut impl RampOutbox) {
        out.event('a');
        self.limits.push(200.0);
    }

    #[when(!self.limits.is_empty() && self.x >= self.limits[0])]
    fn limit(&mut self, out: &mut impl RampOutbox) {
        out.event('m');
    }
}

#[test]
fn crossings_in_one_tick_fire_once_each_in_order_of_time_and_then_of_declaration() {
    let sent = outputs(&mut Simulation::new(Ramp::default()).unwrap(), 1e4);
    let sent: Vec<_> = sent.into_iter().map(|(time, RampOutput::Event(it))| (time, it)).collect();
    assert_eq!(sent, [(101.0, 'w'), (101.0, 'l'), (101.0, 't'), (101.0, 'a'), (200.0, 'm')]);
}
