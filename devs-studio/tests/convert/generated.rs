//! Generated Rust is checked in, so that this crate compiles it and `cargo fmt` reads it.
//!
//! To renew a sample: `devs convert quirks.ma --to rust --output quirks.rs --force`.

#[allow(dead_code)]
#[path = "../../../devs-convert/samples/everything.rs"]
mod everything;
#[allow(dead_code)]
#[path = "../../../devs-convert/samples/quirks.rs"]
mod quirks;
#[path = "../../template/model.rs"]
mod template;

use devs_core::{description::Description, prelude::*};

use crate::{EVERYTHING, QUIRKS, convert};

fn construct<M: Construct>() -> M {
    M::construct(Default::default(), &mut Stream::new(0, 0))
}

#[test]
fn the_samples_are_what_the_command_writes() {
    assert_eq!(
        convert(EVERYTHING, "rust").out,
        include_str!("../../../devs-convert/samples/everything.rs")
    );
    assert_eq!(
        convert(QUIRKS, "rust").out,
        include_str!("../../../devs-convert/samples/quirks.rs")
    );
}

#[test]
fn each_instance_gets_the_values_of_its_section() {
    let top: quirks::Top = construct();
    let cycles = [top.bays.left.cycle, top.bays.right.cycle];
    assert_eq!(cycles.map(Duration::as_secs), [300, 450]);
    assert_eq!((top.gate.rate, top.spare.rate), (Some(0.001), None));

    let mut simulation = Simulation::new(top).unwrap();
    simulation.schedule(Time::ZERO, quirks::TopInput::In(1.0)).unwrap();
    assert_eq!(simulation.run_until(Time::INFINITY).unwrap(), Stop::Idle);
}

#[test]
fn parameters_flow_down_and_the_model_builds() {
    let depot: everything::Depot = construct();
    assert_eq!((&*depot.sorter.label, depot.sorter.next), (r#"a "b" ??/"#, 7));
    assert_eq!(
        [depot.belts[1].pace, depot.chain[2].pace].map(|pace| pace.as_micros()),
        [1_500_000, 250]
    );
    assert_eq!(Description::of(&depot).tick, "1us");
    Simulation::new(depot).unwrap();
}
