//! Simulators that the macros generate, against outside results and the textbook interpreter.

mod atomics;
mod dense;
mod driver;
mod flat;
mod lab;
mod recorder;
mod shapes;
mod trial;

/// One test for each file in `cases/`.
mod cases {
    use conformance::case::Case;
    use devs_core::Model;

    use crate::{
        driver::{self, Driver},
        lab::{Clock, Lab, Probed},
    };

    fn check<M: Model + Probed>(json: &str) {
        let case = Case::parse(json).unwrap();
        let experiment = case.experiment().unwrap();
        let mut lab = Lab::new(Clock { ticks_per_unit: 1_000_000_000, start: 0 });
        let mut driver = Driver::new(lab.place::<M>(), &lab, &experiment.machines, ());
        driver::schedule_all(&mut driver, &experiment.inputs);
        let outcome = driver::finish(&mut driver, experiment.end);
        assert_eq!(case.results(&outcome).unwrap(), case.expected);
    }

    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

/// One test for each random topology of the build script.
mod topologies {
    use conformance::{case, topology::Topology};
    use devs_core::Model;

    use crate::{lab::Probed, trial};

    fn check<M: Model + Probed + 'static>(json: &str) {
        let topology: Topology = serde_json::from_str(json).unwrap();
        let network = case::network(&topology).unwrap();
        trial::check(topology.formalism, 24, |lab, _| (lab.place::<M>(), network.clone()));
    }

    include!(concat!(env!("OUT_DIR"), "/random.rs"));
}
