//! Results as tables for a person to read.

use std::{iter, time::Duration};

use devs_files::error::printable;
use indexmap::IndexSet;

use super::{Histogram, Outcome, Point, Pooled, RunResult, Unit, Value, remarks};
use crate::{
    model::{Stop, clock::readable},
    settings::Settings,
};

type Row = Vec<String>;

/// A sweep whose table would be wider gives each statistic rows, in place of a column.
const WIDEST: usize = 110;

/// One run, which took this long for its events after the `earlier` ones.
pub fn run(outcome: &Outcome, run: &RunResult, earlier: u64, took: Duration) -> String {
    if outcome.settings.is_pooled() {
        return experiment(outcome);
    }
    let ending = match run.stop {
        Stop::EndTime => format!("ran to {}", readable(&run.time)),
        Stop::Requested => format!("stopped by the model at {}", readable(&run.time)),
        Stop::Idle => format!("ran to {}, with nothing left to happen", readable(&run.time)),
    };
    let speed = (run.events - earlier) as f64 / took.as_secs_f64().max(1e-9);
    let own = [("events", run.events.to_string()), ("events per second", format!("{speed:.0}"))];
    let own = own.into_iter().map(|(name, value)| vec![name.to_owned(), value]);
    let statistics = run.statistics.iter().map(|(name, value)| {
        let unit = Unit::of(&outcome.subject.description, name, value.as_f64().unwrap_or(0.0));
        vec![name.clone(), shown(value, unit)]
    });
    let notes = notes(outcome, &outcome.points().collect::<Vec<_>>());
    let table = aligned(own.chain(statistics).collect());
    format!("{}{notes}\n{table}", title(outcome.settings, &ending))
}

/// Means and intervals, in one table.
pub fn experiment(outcome: &Outcome) -> String {
    let Outcome { settings, runs, .. } = outcome;
    let points: Vec<_> = outcome.points().collect();
    let mut size = match (runs.len(), settings.is_swept()) {
        (1, false) if settings.study.batches.is_some() => "1 run".to_owned(),
        (1, false) => "1 replication".to_owned(),
        (runs, false) => format!("{runs} replications"),
        (1, true) => "1 run at 1 point".to_owned(),
        (runs, true) if points.len() == 1 => format!("{runs} runs at 1 point"),
        (runs, true) => format!("{runs} runs at {} points", points.len()),
    };
    size.extend(settings.study.batches.map(|batches| format!(" in {batches} batches")));
    let what = format!("{size} to {}, {} events", readable(&settings.end), outcome.events());
    let sweep = Sweep::new(outcome, &points);
    let wide = settings.is_swept().then(|| aligned(sweep.by_point()));
    let fits = |table: &String| table.lines().all(|line| line.chars().count() <= WIDEST);
    let table = wide.filter(fits).unwrap_or_else(|| aligned(sweep.by_statistic()));
    let key = match (points.iter().any(|point| point.observations() > 1), settings.study.compare) {
        (true, true) => {
            "\n± gives the 95% interval. A difference is from the first point, and paired.\n"
        }
        (true, false) => "\n± gives the 95% interval.\n",
        (false, true) => "\nA difference is from the first point.\n",
        (false, false) => "",
    };
    format!("{}{}\n{table}{key}", title(settings, &what), notes(outcome, &points))
}

/// The cells of an experiment's table.
struct Sweep<'a> {
    settings: &'a Settings,
    points: &'a [Point],
    statistics: Vec<(&'a str, Unit)>,
}

impl<'a> Sweep<'a> {
    fn new(outcome: &'a Outcome, points: &'a [Point]) -> Self {
        let names: IndexSet<_> = points.iter().flat_map(|point| point.statistics.keys()).collect();
        let with_unit = |name: &'a String| (&**name, Unit::for_points(outcome, points, name));
        Self {
            settings: outcome.settings,
            points,
            statistics: names.into_iter().map(with_unit).collect(),
        }
    }

    fn by_point(&self) -> Vec<Row> {
        let headings = self.statistics.iter().flat_map(|(name, _)| self.headings(name));
        let row = |point| {
            let cells =
                self.statistics.iter().flat_map(|&(name, unit)| self.cells(point, name, unit));
            self.labels(point).into_iter().chain(cells).collect()
        };
        let headings = self.label_headings().chain(headings).collect();
        iter::once(headings).chain(self.points.iter().map(row)).collect()
    }

    fn by_statistic(&self) -> Vec<Row> {
        let headings = iter::once("statistic".to_owned()).chain(self.label_headings());
        let mut rows = vec![headings.chain(self.headings("mean")).collect()];
        for &(name, unit) in &self.statistics {
            for point in self.points.iter().filter(|point| point.statistics.contains_key(name)) {
                let cells =
                    [vec![name.to_owned()], self.labels(point), self.cells(point, name, unit)];
                rows.push(cells.concat());
            }
        }
        rows
    }

    /// Under a precision, each point has its own number of replications.
    fn shows_counts(&self) -> bool {
        self.settings.is_swept() && !self.settings.study.precision.is_empty()
    }

    fn label_headings(&self) -> impl Iterator<Item = String> {
        let count = self.shows_counts().then_some("replications");
        self.settings.swept_names().chain(count).map(str::to_owned)
    }

    fn labels(&self, point: &Point) -> Row {
        let count = self.shows_counts().then(|| point.replications.to_string());
        point.parameters.values().map(|value| readable(&value.0)).chain(count).collect()
    }

    fn headings(&self, mean: &str) -> Row {
        let difference = self.settings.study.compare.then_some("difference");
        iter::once(mean).chain(difference).map(str::to_owned).collect()
    }

    fn cells(&self, point: &Point, name: &str, unit: Unit) -> Row {
        let mean = point.statistics.get(name).and_then(|it| pooled(it, point, unit));
        let difference = || {
            let estimate = point.findings.differences.as_ref()?.get(name)?;
            // With runs left out, it is not the difference of the two means beside it.
            let (n, all) = (estimate.n, point.observations().max(self.points[0].observations()));
            let gaps = if n < all { format!(" from {n} paired") } else { String::new() };
            Some(unit.difference(estimate)? + &gaps)
        };
        let difference = self.settings.study.compare.then(|| difference().unwrap_or_default());
        iter::once(mean.unwrap_or_else(|| "-".to_owned())).chain(difference).collect()
    }
}

/// The first line of a table: the model, `what` was done, and the seed.
pub fn title(settings: &Settings, what: &str) -> String {
    let name = settings.name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
    let mut title = format!("{}{name}: {what}, seed {}", settings.model, settings.seed);
    title.extend(settings.only_replication.map(|number| format!(", replication {number}")));
    title.extend(settings.tie_order.as_ref().map(|order| format!(", ties in order {order}")));
    if settings.warm_up.contains(|digit| matches!(digit, '1'..='9')) {
        title += &format!(", warm-up {}", readable(&settings.warm_up));
    }
    printable(&title) + "\n"
}

fn notes(outcome: &Outcome, points: &[Point]) -> String {
    let notes = [outcome.branch_note(), outcome.warm_up_note(), remarks::advice(outcome, points)]
        .into_iter()
        .flatten();
    notes.map(|note| format!("note: {note}\n")).collect()
}

fn shown(value: &Value, unit: Unit) -> String {
    match value {
        Value::Missing => "-".to_owned(),
        Value::Flag(flag) => flag.to_string(),
        Value::Number(number) => match number.as_f64() {
            Some(float) if number.is_f64() => unit.number(float),
            _ => number.to_string(),
        },
        Value::Text(text) => text.to_string(),
        Value::Histogram(histogram) => observations(histogram),
    }
}

fn pooled(pooled: &Pooled, point: &Point, unit: Unit) -> Option<String> {
    match pooled {
        Pooled::Estimate(estimate) => {
            let (n, all) = (estimate.n, point.observations());
            let what = if point.findings.batches.is_some() { "batches" } else { "runs" };
            let gaps = if n < all { format!(" from {n} of {all} {what}") } else { String::new() };
            Some(unit.estimate(estimate)? + &gaps)
        }
        Pooled::Histogram(histogram) => Some(observations(histogram)),
        Pooled::Texts { counts } if counts.len() == 1 => counts.keys().next().cloned(),
        Pooled::Texts { counts } => Some(format!("{} different values", counts.len())),
    }
}

fn observations(histogram: &Histogram) -> String {
    let count: u128 = histogram.bins.iter().map(|bin| u128::from(bin.count)).sum();
    format!("a histogram of {count} values")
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
