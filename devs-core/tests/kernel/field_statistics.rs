//! `#[statistic]` on a field.

use devs_core::{prelude::*, statistics::Value};

use crate::support::at;

#[derive(Model, Clone, Default)]
#[input(size: u32)]
struct Meter<T: Default = ()> {
    /// The sizes seen.
    #[statistic]
    size: Tally,
    #[statistic]
    by_parity: [Count; 2],
    #[statistic]
    last: Level,
    unreported: T,
}

#[atomic]
impl<T: Default> Meter<T> {
    #[on(size)]
    fn note(&mut self, size: u32, cx: &mut Context) {
        self.size.add(size);
        self.by_parity[size as usize % 2].increment();
        self.last.set(cx.now(), size);
    }

    #[statistic]
    fn odd(&self) -> u64 {
        self.by_parity[1].total()
    }
}

#[test]
fn marked_fields_are_reported_before_the_methods() {
    let mut sim = Simulation::new(Meter::<()>::default()).unwrap();
    for (time, size) in [(0, 9), (2, 4), (3, 8), (4, 3)] {
        sim.schedule(at(time), MeterInput::Size(size)).unwrap();
    }
    sim.run_until(at(2)).unwrap();
    sim.end_warm_up().unwrap();
    sim.run_until(at(6)).unwrap();

    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.size.mean(), statistics.odd), (5.0, 1));
    let summary = sim.summary().unwrap();
    assert_eq!(summary.get("by_parity[0]"), Some(&Value::Integer(2)));
    assert_eq!(summary.get("last.mean"), Some(&Value::Number((4.0 + 8.0 + 2.0 * 3.0) / 4.0)));
    assert_eq!(summary.iter().last(), Some(("odd", &Value::Integer(1))));

    let described = &sim.description().models[0].statistics;
    let names: Vec<_> = described.iter().map(|statistic| &statistic.name).collect();
    assert_eq!(names, ["size", "by_parity", "last", "odd"]);
    assert_eq!(described[0].doc, "The sizes seen.");
}

#[test]
fn a_coupled_model_reads_fields_and_methods_alike() {
    coupled! {
        #[derive(Default)]
        struct Lab {
            inputs { size: u32 }
            components { meter: Meter, more: [Meter; 2] }
            couplings {
                self.size -> meter.size;
                self.size -> more[*].size;
            }
            statistics {
                size: Tally = meter.size,
                odd: u64 = meter.odd + more.iter().map(|meter| meter.odd).sum::<u64>(),
            }
        }
    }
    let mut sim = Simulation::new(Lab::default()).unwrap();
    sim.schedule(at(0), LabInput::Size(7)).unwrap();
    sim.run_until(at(1)).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.size.mean(), statistics.odd), (7.0, 3));
}
