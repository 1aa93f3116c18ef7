//! The results as Markdown.

use super::Role;
use super::measure::{Results, Spread, Times};

const HEADER: &str = "\
| Workload | Simulator | Build (ms) | ns per event | The generated simulator | Range | Target |
|---|---|--:|--:|---|---|---|
";

const SCALING_HEADER: &str = "
| Workload | Compared with | A generated event | Range | Target |
|---|---|---|---|---|
";

/// A row per contestant, then a row per workload that has a smaller twin.
pub(super) fn markdown(all: &[Results]) -> String {
    let mut text = String::from(HEADER);
    for results in all {
        text.extend(results.times.iter().map(|times| row(results, times)));
    }
    let scaling: String = all.iter().filter_map(|large| scaling_row(large, all)).collect();
    if !scaling.is_empty() {
        text += SCALING_HEADER;
        text += &scaling;
    }
    text
}

fn row(results: &Results, times: &Times) -> String {
    let contestant = times.contestant;
    let comparison = match (contestant.role, results.generated()) {
        (Role::Yardstick, Some(generated)) => cost(generated.over(times), contestant.target),
        (Role::Rival, Some(generated)) => speed_up(times.over(generated), contestant.target),
        _ => "| |".into(),
    };
    format!(
        "| {} | {} | {:.2} | {:.1} | {comparison} |\n",
        results.workload.name,
        contestant.name,
        Spread::of(times.build_seconds.iter().copied()).median * 1e3,
        times.median(),
    )
}

fn scaling_row(large: &Results, all: &[Results]) -> Option<String> {
    let (name, ceiling) = large.workload.scales_from.as_ref()?;
    let small = all.iter().find(|results| results.workload.name == *name)?;
    let ratio = large.generated()?.over(small.generated()?);
    Some(format!("| {} | {name} | {} |\n", large.workload.name, cost(ratio, Some(*ceiling))))
}

fn cost(Spread { low, median, high }: Spread, ceiling: Option<f64>) -> String {
    let target = ceiling.map(|most| format!("at most {most}: {}", verdict(median <= most)));
    format!("takes {median:.2}× as long | {low:.2}–{high:.2} | {}", target.unwrap_or_default())
}

fn speed_up(Spread { low, median, high }: Spread, floor: Option<f64>) -> String {
    let target = floor.map(|least| format!("at least {least}: {}", verdict(median >= least)));
    format!("is {median:.2}× as fast | {low:.2}–{high:.2} | {}", target.unwrap_or_default())
}

fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "**missed**" }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::{Contestant, Outcome, Workload};

    #[test]
    fn ratios_are_taken_within_a_round_and_judged_in_the_right_direction() {
        let contestants = vec![
            Contestant::generated(|| unreachable!()),
            Contestant::yardstick("hand", || unreachable!()).target(1.1),
            Contestant::rival("peer", || unreachable!()).target(5.0),
        ];
        let workload = Workload { name: "w".into(), contestants, ..Workload::default() };
        let nanos = [[10.0, 30.0, 12.0], [8.0, 20.0, 12.0], [60.0, 150.0, 84.0]];
        let times = workload.contestants.iter().zip(nanos).map(|(contestant, nanos)| Times {
            contestant,
            build_seconds: vec![0.002],
            nanos_per_event: nanos.into(),
        });
        let outcome = Outcome { events: 1, result: 0.0 };
        let table = markdown(&[Results { workload: &workload, outcome, times: times.collect() }]);
        let rows: Vec<_> = table.lines().skip(2).collect();
        let expected = [
            "| w | generated | 2.00 | 12.0 | | | |",
            "| w | hand | 2.00 | 12.0 | takes 1.25× as long | 1.00–1.50 | at most 1.1: **missed** |",
            "| w | peer | 2.00 | 84.0 | is 6.00× as fast | 5.00–7.00 | at least 5: met |",
        ];
        assert_eq!(rows, expected);
    }
}
