//! The few results that a visitor should see first.

use super::measure::{Results, Times};
use super::{CLASSIC, Role};

/// Each row's workload, model and formalism.
const ROWS: [[&str; 3]; 8] = [
    ["dual-cache", "Dual cache", "Classic"],
    ["parallel-dual-cache", "Dual cache", "Parallel"],
    ["phold-10000", "PHOLD, 10,000 cells", "Classic"],
    ["parallel-phold-10000", "PHOLD, 10,000 cells", "Parallel"],
    ["mmc", "M/M/3 from blocks", "Classic"],
    ["emergency", "Emergency, from blocks", "Classic"],
    ["devstone-li-10", "DEVStone LI 10x10", "Parallel"],
    ["devstone-hi-10", "DEVStone HI 10x10", "Parallel"],
];

/// Who is compared. `hand-written` stands for the fastest such program.
pub(super) const COLUMNS: [&str; 5] =
    ["generated", "hand-written", "xdevs-no-std", "xdevs", "nexosim"];

pub(super) struct Row<'a> {
    pub model: &'a str,
    pub formalism: &'a str,
    /// In the order of [`COLUMNS`].
    pub times: [Option<&'a Times<'a>>; COLUMNS.len()],
}

pub(super) fn rows<'a>(all: &'a [Results]) -> Vec<Row<'a>> {
    let row = |[name, model, formalism]: [&'a str; 3]| {
        let results = all.iter().find(|results| results.workload.name == name)?;
        Some(Row { model, formalism, times: COLUMNS.map(|column| fastest(results, column)) })
    };
    ROWS.into_iter().filter_map(row).collect()
}

fn fastest<'a>(results: &'a Results, column: &str) -> Option<&'a Times<'a>> {
    let belongs = |times: &&Times| match (times.contestant.role, times.contestant.name) {
        (Role::Yardstick, name) if name != CLASSIC => column == "hand-written",
        (_, name) => column == name,
    };
    results.times.iter().filter(belongs).min_by(|a, b| a.median().total_cmp(&b.median()))
}

/// The generated simulator's time for an event, and each other's as a multiple of that.
pub(super) fn markdown(rows: &[Row]) -> String {
    let others = &COLUMNS[1..];
    let mut text = format!("| Model | DEVS | ns per event | {} |\n", others.join(" | "));
    text += &format!("|---|---|--:|{}\n", "--:|".repeat(others.len()));
    for Row { model, formalism, times } in rows {
        let [Some(generated), others @ ..] = times else { continue };
        let ratio = |times: &Times| format!("{:.2}×", times.over(generated).median);
        let ratios = others.map(|times| times.map(ratio).unwrap_or_default()).join(" | ");
        text += &format!("| {model} | {formalism} | {:.1} | {ratios} |\n", generated.median());
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::{Contestant, Outcome, Workload};

    #[test]
    fn the_fastest_program_by_hand_stands_for_all() {
        let contestants = vec![
            Contestant::generated(|| unreachable!()),
            Contestant::classic(|| unreachable!()),
            Contestant::yardstick("hand-written", || unreachable!()),
            Contestant::yardstick("one-tree", || unreachable!()),
            Contestant::rival("xdevs", || unreachable!()),
        ];
        let workload =
            Workload { name: "parallel-dual-cache".into(), contestants, ..Workload::default() };
        let times = workload.contestants.iter().zip([10.0, 1.0, 9.0, 8.0, 150.0]).map(
            |(contestant, nanos)| Times {
                contestant,
                build_seconds: vec![0.0],
                nanos_per_event: vec![nanos],
            },
        );
        let all =
            [Results { workload: &workload, outcome: Outcome::default(), times: times.collect() }];
        assert_eq!(
            markdown(&rows(&all)).lines().nth(2),
            Some("| Dual cache | Parallel | 10.0 | 0.80× |  | 15.00× |  |")
        );
    }

    #[test]
    #[cfg(all(
        feature = "dual-cache",
        feature = "phold",
        feature = "queueing",
        feature = "devstone"
    ))]
    fn every_row_names_a_workload() {
        let workloads = crate::workloads();
        for [name, ..] in ROWS {
            assert!(workloads.iter().any(|workload| workload.name == name), "{name}");
        }
    }
}
