//! Results as tables for a person to read.

use std::time::Duration;

use devs_files::error::printable;
use indexmap::IndexSet;

use super::{Estimate, Histogram, Outcome, Point, Pooled, RunResult, UNMEASURED, Value};
use crate::{model::Stop, settings::Settings};

type Row = Vec<String>;

/// One run, which took this long.
pub(crate) fn run(settings: &Settings, run: &RunResult, took: Duration) -> String {
    let ending = match run.stop {
        Stop::EndTime => format!("ran to {}", readable(&run.time)),
        Stop::Requested => format!("stopped by the model at {}", readable(&run.time)),
        Stop::Idle => format!("ran to {}, with nothing left to happen", readable(&run.time)),
    };
    let speed = run.events as f64 / took.as_secs_f64().max(1e-9);
    let own = [("events", run.events.to_string()), ("events per second", format!("{speed:.0}"))];
    let own = own.into_iter().map(|(name, value)| vec![name.to_owned(), value]);
    let statistics = run.statistics.iter().map(|(name, value)| vec![name.clone(), shown(value)]);
    let note = note(run.ended_in_warm_up.then_some(UNMEASURED));
    format!("{}{note}\n{}", title(settings, &ending), aligned(own.chain(statistics).collect()))
}

/// Means and intervals: in one table, or for a sweep in one table for each statistic.
pub(crate) fn experiment(outcome: &Outcome) -> String {
    let Outcome { settings, runs, .. } = outcome;
    let points = outcome.points();
    let has_intervals = settings.replications.is_some_and(|count| count > 1);
    let size = match (runs.len(), settings.sweep.is_empty()) {
        (1, true) => "1 replication".to_owned(),
        (runs, true) => format!("{runs} replications"),
        (runs, false) => format!("{runs} runs at {} points", points.len()),
    };
    let mut text = title(
        settings,
        &format!("{size} to {}, {} events", readable(&settings.end), outcome.events()),
    );
    text += &note(outcome.warm_up_note().as_deref());
    let interval = has_intervals.then_some("95% interval");
    let headings =
        |labels: Vec<&str>| labels.into_iter().chain(interval).map(str::to_owned).collect();
    let row = |labels: Row, point: &Point, name: &str| -> Option<Row> {
        let cells = pooled(point.statistics.get(name)?, point.replications, has_intervals);
        Some(labels.into_iter().chain(cells).collect())
    };
    let names: IndexSet<_> = points.iter().flat_map(|point| point.statistics.keys()).collect();
    let mut add_table = |headings: Row, rows: &mut dyn Iterator<Item = Row>| {
        text += "\n";
        text += &aligned([headings].into_iter().chain(rows).collect());
    };
    if settings.sweep.is_empty() {
        let mut rows = names.iter().filter_map(|&name| row(vec![name.clone()], &points[0], name));
        add_table(headings(vec!["statistic", "mean"]), &mut rows);
    } else {
        for name in names {
            let swept =
                |point: &Point| point.parameters.values().map(ToString::to_string).collect();
            let mut rows = points.iter().filter_map(|point| row(swept(point), point, name));
            let labels = settings.sweep.keys().chain([name]).map(String::as_str);
            add_table(headings(labels.collect()), &mut rows);
        }
    }
    text
}

fn title(settings: &Settings, what: &str) -> String {
    let name = settings.name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
    let mut title = format!("{}{name}: {what}, seed {}", settings.model, settings.seed);
    title.extend(settings.only_replication.map(|number| format!(", replication {number}")));
    if settings.warm_up.contains(|digit| matches!(digit, '1'..='9')) {
        title += &format!(", warm-up {}", readable(&settings.warm_up));
    }
    printable(&title) + "\n"
}

fn note(note: Option<&str>) -> String {
    note.map(|note| format!("note: {note}\n")).unwrap_or_default()
}

/// A time in the largest unit that holds it exactly: `8h` for `28800s`.
fn readable(time: &str) -> String {
    let seconds = time.strip_suffix('s').and_then(|count| count.parse::<u128>().ok());
    let whole = |(length, unit): (u128, &str)| {
        let seconds = seconds.filter(|&seconds| seconds > 0 && seconds.is_multiple_of(length))?;
        Some(format!("{}{unit}", seconds / length))
    };
    let units = [(86_400, "d"), (3600, "h"), (60, "min")];
    units.into_iter().find_map(whole).unwrap_or_else(|| time.to_owned())
}

fn shown(value: &Value) -> String {
    match value {
        Value::Missing => "-".to_owned(),
        Value::Flag(flag) => flag.to_string(),
        Value::Number(number) => match number.as_f64() {
            Some(float) if number.is_f64() => rounded(float),
            _ => number.to_string(),
        },
        Value::Text(text) => text.clone(),
        Value::Histogram(histogram) => observations(histogram),
    }
}

fn pooled(pooled: &Pooled, replications: usize, has_intervals: bool) -> Row {
    match pooled {
        Pooled::Estimate(Estimate { mean: Some(mean), ci95, n, .. }) => {
            let ends = ci95.map(|[low, high]| format!("{} to {}", rounded(low), rounded(high)));
            let interval = has_intervals.then(|| ends.unwrap_or_else(|| "-".to_owned()));
            let gaps = (*n < replications).then(|| format!("from {n} of {replications} runs"));
            [rounded(*mean)].into_iter().chain(interval).chain(gaps).collect()
        }
        Pooled::Estimate(_) => vec!["-".to_owned()],
        Pooled::Histogram(histogram) => vec![observations(histogram)],
        Pooled::Texts { counts } if counts.len() == 1 => counts.keys().cloned().collect(),
        Pooled::Texts { counts } => vec![format!("{} different values", counts.len())],
    }
}

fn observations(histogram: &Histogram) -> String {
    let count: u128 = histogram.bins.iter().map(|bin| u128::from(bin.count)).sum();
    format!("a histogram of {count} values")
}

/// To six significant digits.
fn rounded(number: f64) -> String {
    let near: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    match number.abs() {
        0.0 | 1e-5..1e6 => near.to_string(),
        1e6..1e15 => format!("{number:.0}"),
        _ => format!("{near:e}"),
    }
}

/// A row's last cell may run on, and widens no column.
fn aligned(rows: Vec<Row>) -> String {
    let printable_row = |row: &Row| row.iter().map(|cell| printable(cell)).collect();
    let rows: Vec<Row> = rows.iter().map(printable_row).collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &rows {
        for (width, cell) in widths.iter_mut().zip(&row[..row.len() - 1]) {
            *width = cell.chars().count().clamp(*width, 200);
        }
    }
    let line = |row: &Row| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_the_largest_exact_unit() {
        let times = ["172800s", "28800s", "600s", "5000s", "60.5s", "0s", "120us", "inf"];
        assert_eq!(
            times.map(readable),
            ["2d", "8h", "10min", "5000s", "60.5s", "0s", "120us", "inf"]
        );
    }

    #[test]
    fn numbers_keep_six_digits() {
        let numbers = [0.155_723_44, 0.0, -2.5, 7_035_958.4, 1.234_567_8e-9, 3e20];
        let expected = ["0.155723", "0", "-2.5", "7035958", "1.23457e-9", "3e20"];
        assert_eq!(numbers.map(rounded), expected);
    }
}
