//! The Rust of `samples/cells/features.ma`, run. Every expected value is worked out from the rules.
//!
//! To renew it: `devs convert cells/features.ma --to rust --output features.rs --force`.

#[rustfmt::skip]
#[path = "../../../devs-convert/samples/features.rs"]
mod features;

use devs_cdpp::Real;
use devs_core::prelude::*;

use crate::Folder;
use features::{Top, TopInput, TopOutput};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../devs-convert/samples/cells");

struct Run {
    simulation: Simulation<Top>,
    outputs: Vec<(u64, TopOutput)>,
}

fn try_run(
    end: u64,
    inputs: impl IntoIterator<Item = (u64, TopInput)>,
) -> Result<Run, devs_core::Error> {
    let mut simulation = Simulation::new(Top::construct((), &mut Stream::new(0, 0)))?;
    for (millis, input) in inputs {
        simulation.schedule(Time::from_millis(millis), input)?;
    }
    let mut outputs = Vec::new();
    simulation.run_until_with(Time::from_millis(end), |time, output| {
        outputs.push((time.as_millis(), output))
    })?;
    Ok(Run { simulation, outputs })
}

fn run(end: u64, inputs: impl IntoIterator<Item = (u64, TopInput)>) -> Run {
    try_run(end, inputs).unwrap()
}

macro_rules! sent {
    ($run:expr, $port:ident) => {
        Vec::from_iter($run.outputs.iter().filter_map(|(time, output)| match output {
            TopOutput::$port(value) => Some((*time, *value)),
            _ => None,
        }))
    };
}

fn shown<'a>(values: impl IntoIterator<Item = &'a Real>) -> String {
    values.into_iter().map(|value| format!("{value:?}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_sample_is_what_the_command_writes() {
    let mut command = Folder::with("unused", "").command("convert features.ma --to rust");
    let written = String::from_utf8(command.current_dir(SAMPLES).output().unwrap().stdout).unwrap();
    assert_eq!(written, include_str!("../../../devs-convert/samples/features.rs"));
}

#[test]
fn a_blinker_turns_across_the_edge_of_a_torus() {
    let alive = |end| {
        let run = run(end, []);
        let cells = run.simulation.model().blinker.states().enumerate();
        Vec::from_iter(cells.filter(|(_, state)| **state == 1).map(|(at, _)| [at / 5, at % 5]))
    };
    assert_eq!(alive(101), [[0, 0], [1, 0], [4, 0]]);
    assert_eq!(alive(201), [[0, 0], [0, 1], [0, 4]]);
}

#[test]
fn a_short_pulse_passes_a_transport_delay_and_not_an_inertial_one() {
    // The first cell is 1 from 15 ms to 45 ms. The second, still 0 at 45 ms, queues no return to 0.
    let run = run(500, [(5, TopInput::Pulse(1.0)), (35, TopInput::Pulse(0.0))]);
    assert_eq!(sent!(run, Lateout), [(0, 0.0), (115, 1.0), (215, 0.0)]);
    assert_eq!(sent!(run, Firmout), [(0, 0.0), (145, 0.0)]);
}

#[test]
fn ports_change_one_by_one_and_results_see_the_new_variables() {
    let run = run(100, []);
    // The delay is 50 + 0. Then step = 1, gain = 10 + 1, and the heat is 2 * 11 + 1.
    assert_eq!(sent!(run, Heat), [(0, 2.0), (50, 23.0)]);
    let ports = |at| {
        let state = run.simulation.model().layers.get(at).unwrap();
        shown([&state.out, &state.heat, &state.r#type])
    };
    assert_eq!(
        [[0, 0, 0], [1, 0, 0], [1, 0, 1], [1, 0, 2]].map(ports),
        ["7 15 7", "15 30 2", "7 7 7", "? ? ?"]
    );
}

#[test]
fn inputs_have_their_own_rules_and_send_ignores_a_false_condition() {
    // The generator sends 3, 5 and 7, and is stopped before 9.
    let inputs =
        || [(100, TopInput::Load(40.0)), (250, TopInput::Load(41.0)), (600, TopInput::Halt(1.0))];
    let gate = |end, column| {
        let run = run(end, inputs());
        let state = run.simulation.model().gate.get([0, column]).unwrap();
        shown([&state.out, &state.time])
    };
    assert_eq!([gate(50, 0), gate(150, 0), gate(150, 1)], ["3 0", "-1 0", "40 100"]);
    // At 250 ms both inputs come, and `a` is first in the alphabet.
    assert_eq!([gate(300, 0), gate(900, 0)], ["5 250", "100 250"]);
    let passed = sent!(run(900, inputs()), Passed);
    assert!(passed[0].0 == 0 && passed[0].1.is_nan(), "{passed:?}");
    assert_eq!(passed[1..], [(250, 41.0), (500, 41.0)]);
}

#[test]
fn expressions_follow_cdpp() {
    let run = run(6, []);
    let row: Vec<_> = run.simulation.model().logic.states().take(12).copied().collect();
    assert_eq!(shown(&row[..9]), "2 13 31 21 1 1 ? 12 6");
    assert_eq!([row[9], row[10], row[11]].map(Real::get), [-f64::MAX, 7.0, 0.0]);
}

#[test]
fn a_failure_names_its_cause_and_its_cell() {
    for (value, cause) in [
        (1.0, "the delay -5"),
        (2.0, "the cell at [0, 0, 0, 1], which is not among"),
        (3.0, "no rule of `chosen` is true"),
        (4.0, "`cellpos(4)` names no axis"),
    ] {
        let message = try_run(10, [(7, TopInput::Trouble(value))]).err().unwrap().to_string();
        assert!(
            [cause, "0.007s", "faults(0,0,1,0)"].iter().all(|part| message.contains(part)),
            "{message}"
        );
    }
    // A condition is unknown, so the cell stays as it is.
    assert!(try_run(10, [(7, TopInput::Trouble(f64::NAN))]).is_ok());
}
