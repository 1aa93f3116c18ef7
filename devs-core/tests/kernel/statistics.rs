//! Statistics, the warm-up and finalization.

use devs_core::{ErrorKind, prelude::*, statistics::Value};

use crate::{
    parameters::{Bank, BankInput, construct},
    support::*,
};

/// Holds the level that it was last sent.
#[derive(Model, Default)]
#[input(level: u32)]
struct Gauge {
    level: Level,
    changes: Count,
    closed: bool,
}

#[atomic]
impl Gauge {
    #[on(level)]
    fn set(&mut self, level: u32, cx: &mut Context) {
        self.level.set(cx.now(), f64::from(level));
        self.changes.increment();
    }

    fn warm_up(&mut self, cx: &mut Context) {
        note(format_args!("{} warm", cx.now()));
    }

    fn finalize(&mut self, cx: &mut Context) {
        note(format_args!("{} gauge closes after {}", cx.now(), cx.elapsed()));
        self.closed = true;
    }

    #[statistic]
    fn mean(&self, cx: &Context) -> f64 {
        self.level.mean(cx.now())
    }

    #[statistic]
    fn changes(&self) -> u64 {
        self.changes.total()
    }

    #[statistic]
    fn quiet(&self, cx: &Context) -> Duration {
        cx.elapsed()
    }

    #[statistic]
    fn closed(&self) -> bool {
        self.closed
    }
}

coupled! {
    struct Plant {
        inputs { level: u32 }
        components { gauges: Vec<Gauge> }
        couplings { self.level -> gauges[0].level; }
        statistics {
            mean: f64 = gauges[0].mean,
            changes: u64 = gauges[0].changes,
            quiet: Vec<Duration> = gauges.iter().map(|gauge| gauge.quiet).collect(),
            closed: bool = gauges.iter().all(|gauge| gauge.closed),
        }
        finalize {
            note(format_args!("{} plant closes {}", cx.now(), self.gauges.len()));
        }
    }
}

/// The level is 0 for two seconds, then 4 for four seconds, then 1.
fn plant() -> Simulation<Plant> {
    let mut sim =
        Simulation::new(Plant { gauges: vec![Gauge::default(), Gauge::default()] }).unwrap();
    sim.schedule(at(2), PlantInput::Level(4)).unwrap();
    sim.schedule(at(6), PlantInput::Level(1)).unwrap();
    sim
}

#[test]
fn statistics_count_up_to_the_end_time_and_reading_them_changes_nothing() {
    let mut sim = plant();
    sim.run_until(at(4)).unwrap();
    assert_eq!(sim.statistics().unwrap().mean, 2.0);
    sim.run_until(at(10)).unwrap();
    for _ in 0..2 {
        let statistics = sim.statistics().unwrap();
        assert_eq!((statistics.mean, statistics.changes), (2.0, 2));
        assert_eq!((statistics.quiet, statistics.closed), (vec![secs(4), secs(10)], false));
    }
}

#[test]
fn the_warm_up_resets_the_collectors_and_keeps_their_levels() {
    let mut sim = plant();
    sim.run_until(at(4)).unwrap();
    sim.end_warm_up().unwrap();
    assert_eq!(notes(), ["4s warm", "4s warm"]);
    sim.run_until(at(8)).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.mean, statistics.changes), (2.5, 1));
    assert_eq!(statistics.quiet, [secs(2), secs(8)], "the warm-up is no transition");
}

#[test]
fn collectors_start_at_the_start_time() {
    let mut sim = Simulation::builder(Gauge::default()).start(at(100)).build().unwrap();
    sim.schedule(at(101), GaugeInput::Level(4)).unwrap();
    sim.run_until(at(102)).unwrap();
    assert_eq!(sim.statistics().unwrap().mean, 2.0);
}

#[test]
fn finalization_runs_once_from_the_inside_out_and_ends_the_run() {
    let mut sim = plant();
    sim.run_until(at(7)).unwrap();
    assert_eq!(notes(), [""; 0]);
    sim.finish().unwrap();
    assert_eq!(
        notes(),
        ["7s gauge closes after 1s", "7s gauge closes after 7s", "7s plant closes 2"]
    );
    assert!(sim.statistics().unwrap().closed);

    let _ = sim.finish();
    assert_eq!(notes(), [""; 0]);
    assert_eq!(sim.run_until(at(9)).unwrap_err().kind(), ErrorKind::Finished);
    assert_eq!(sim.step().unwrap_err().kind(), ErrorKind::Finished);
    assert_eq!(sim.schedule(at(9), PlantInput::Level(0)).unwrap_err().kind(), ErrorKind::Finished);
}

#[test]
fn the_summary_lists_the_top_models_statistics_in_order() {
    let mut sim = plant();
    sim.run_until(at(10)).unwrap();
    let summary = sim.summary().unwrap();
    let names: Vec<_> = summary.iter().map(|(name, _)| name.to_string()).collect();
    assert_eq!(names, ["mean", "changes", "quiet[0]", "quiet[1]", "closed"]);
    assert_eq!(summary.get("quiet[1]"), Some(&Value::Number(10.0)));
}

#[test]
fn a_coupled_model_derives_its_statistics_from_its_components() {
    let mut sim = Simulation::new(construct::<Bank>(&[("width", "1")])).unwrap();
    sim.schedule(at(1), BankInput::Customer(0)).unwrap();
    sim.run_until(at(2)).unwrap();
    // The door opens at 0.5, 1 and 1.5 seconds, for two tellers.
    assert_eq!(sim.statistics().unwrap().total, 1 + 3 * 2);
}

#[derive(Model)]
struct Brittle;

#[atomic]
impl Brittle {
    fn warm_up(&mut self, cx: &mut Context) {
        cx.fail("too cold");
    }

    fn finalize(&mut self) {
        panic!("cannot close");
    }

    #[statistic]
    fn ratio(&self) -> u32 {
        panic!("nothing to divide")
    }
}

#[test]
fn failures_outside_a_run_have_a_time_and_a_path_too() {
    coupled! {
        #[permit(unconnected)]
        struct Crate {
            components { padding: Actor, glass: Brittle }
            statistics { ratio: u32 = glass.ratio }
        }
    }
    let ran = || {
        let mut sim = Simulation::new(Crate { padding: actor("padding"), glass: Brittle }).unwrap();
        sim.run_until(at(3)).unwrap();
        sim
    };
    assert_error(&ran().end_warm_up().unwrap_err(), ErrorKind::Failed, at(3), "glass");
    assert_error(&ran().finish().unwrap_err(), ErrorKind::Panic, at(3), "glass");
    assert_error(&ran().summary().unwrap_err(), ErrorKind::Panic, at(3), "glass");
}
