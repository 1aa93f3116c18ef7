//! Statistics and samples between events.

use std::f64::consts::TAU;

use devs_core::{inspect::Parts, pool::Pool};

use super::*;

fn sine_model() -> Scalar {
    Scalar::new(0.0, |t, _| t.cos(), |_, x| x - 0.5)
}

fn sine() -> Simulation<Scalar> {
    Simulation::new(sine_model()).unwrap()
}

#[test]
fn an_average_follows_the_curve_from_the_warm_up_to_the_present() {
    let mut simulation = sine();
    assert!(simulation.statistics().unwrap().mean.is_nan());
    for (from, to) in [(0.0_f64, 1.234_f64), (1.234, 1.24), (1.24, 20.0)] {
        simulation.run_until(at(to)).unwrap();
        let statistics = simulation.statistics().unwrap();
        assert_near(
            &[statistics.x, statistics.mean],
            &[to.sin(), (from.cos() - to.cos()) / (to - from)],
            1e-7,
        );
        simulation.end_warm_up().unwrap();
    }
}

#[test]
fn a_sample_follows_the_curve() {
    let mut simulation = sine();
    let x = Parts::of(simulation.model()).watched(&|path| path == "x").remove(0);
    for time in (0..700).map(|hundredths| at(f64::from(hundredths) / 100.0)) {
        simulation.run_until(time).unwrap();
        let sample = Parts::of(simulation.model()).show_at(&x, time.ticks().into()).to_string();
        assert_near(&[sample.parse().unwrap()], &[time.as_secs_f64().sin()], 1e-8);
    }
}

coupled! {
    #[permit(unconnected, unfed)]
    struct Waves {
        components {
            alone: Scalar = sine_model(),
            row: Vec<Scalar> = vec![sine_model(), Scalar::new(0.0, |_, _| 2.0, |_, _| -1.0)],
            dials: Pool<Dial> = Pool::from_iter([(), ()]),
        }
        statistics {
            sum: f64 = self.alone.x + self.row.iter().map(|it| it.x).sum::<f64>(),
            angles: f64 = self.dials.iter().map(|(_, dial)| dial.angle).sum(),
        }
    }
}

#[test]
fn a_formula_reads_the_present_value_of_a_field() {
    let waves = Waves::construct((), &mut construction_stream(0, 0));
    let mut simulation = Simulation::new(waves).unwrap();
    let check = |simulation: &Simulation<Waves>| {
        let time = simulation.now().as_secs_f64();
        let statistics = simulation.statistics().unwrap();
        let found = [statistics.sum, statistics.angles, simulation.model().row[1].x];
        assert_near(&found, &[2.0 * time.sin() + 2.0 * time, 2.0 * time, 2.0 * time], 1e-7);
    };
    for time in [0.3, 7.0, 50.0] {
        simulation.run_until(at(time)).unwrap();
        check(&simulation);
        simulation.step().unwrap();
        check(&simulation);
    }
}

#[test]
fn pausing_cloning_and_saving_change_no_bit_of_the_run() {
    let (mut plain, mut disturbed, mut sent) = (sine(), sine(), Vec::new());
    for tenths in 1..=200 {
        sent.extend(outputs(&mut disturbed, f64::from(tenths) / 10.0));
        disturbed.end_warm_up().unwrap();
        let saved = disturbed.clone().save().unwrap();
        disturbed = Simulation::restore(sine_model(), &saved).unwrap();
    }
    assert_eq!(sent, outputs(&mut plain, 20.0));
    assert_eq!(disturbed.events(), plain.events());
    assert_eq!(disturbed.statistics().unwrap().x, plain.statistics().unwrap().x);
}

/// A hand that turns at a constant rate, so nothing holds the solver's steps down.
#[derive(Model, Clone, Default)]
struct Dial {
    solver: Solver,
    angle: f64,
    #[statistic]
    entries: Count,
}

#[atomic(continuous)]
impl Dial {
    #[derivative(angle)]
    fn turn(&self) -> f64 {
        1.0
    }

    #[when((700.0..700.5).contains(&self.angle))]
    fn enter(&mut self) {
        self.entries.increment();
    }

    #[time_average]
    fn in_window(&self) -> bool {
        self.angle > 300.0 && self.angle < 301.0
    }

    #[time_average]
    fn near_top(&self) -> bool {
        let height = self.angle.sin();
        height > 0.999
    }

    #[time_average]
    fn square(&self) -> f64 {
        self.angle.sin().powi(2)
    }

    #[time_average]
    fn is_late(&self) -> bool {
        self.has_passed(1234.5)
    }

    fn has_passed(&self, angle: f64) -> bool {
        self.angle > angle
    }
}

#[test]
fn an_average_sees_all_that_happens_within_a_long_step() {
    let (mut simulation, end) = (Simulation::new(Dial::default()).unwrap(), 200.0 * TAU);
    simulation.run_until(at(end)).unwrap();
    let it = simulation.statistics().unwrap();
    assert_near(
        &[it.in_window, it.near_top, it.square, it.is_late],
        &[1.0 / end, 2.0 * 0.999_f64.acos() / TAU, 0.5, 1.0 - 1234.5 / end],
        1e-9,
    );
    assert_eq!(it.entries.total(), 1);
}
