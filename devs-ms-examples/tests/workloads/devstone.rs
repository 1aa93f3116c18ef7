use crate::construct;
use devs_core::prelude::*;
use devs_ms_examples::devstone::*;

fn transitions(width: usize, pulses: u64) -> [u64; 4] {
    let model = construct::<Devstone>(DevstoneParameters { width, pulses });
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(Time::INFINITY).unwrap();
    let all = sim.statistics().unwrap();
    let counts =
        [all.li_transitions, all.hi_transitions, all.ho_transitions, all.homod_transitions];
    assert_eq!(sim.events(), counts.iter().sum::<u64>() + pulses);
    counts
}

#[test]
fn one_input_gives_the_published_counts() {
    assert_eq!(transitions(10, 1), [82, 406, 406, 18_712]);
}

#[test]
fn other_widths_follow_the_formulas() {
    assert_eq!(transitions(1, 1), [1; 4]);
    // HOmod's level d, from 0 to 8, makes 3(1 + 2d) + 2(3 + 2d) transitions.
    assert_eq!(transitions(3, 5), [19, 28, 28, 442].map(|count| 5 * count));
}
