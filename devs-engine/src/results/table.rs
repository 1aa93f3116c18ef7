//! Results as tidy files: one row for each run, or one for each sampled value.

use std::io::{self, Write};

use devs_files::{NewFile, error::Result, is_json_lines, write_csv_row, write_json_line};
use indexmap::IndexSet;
use serde_json::{Map, json};

use super::{Named, Outcome, Value, run::observations};
use crate::{model::clock::Ticks, settings::Settings};

const RUN_COLUMNS: [&str; 5] = ["seed", "replication", "events", "stop", "time"];
const SERIES_COLUMNS: [&str; 4] = ["replication", "seconds", "name", "value"];

pub fn write_runs(outcome: &Outcome, mut file: NewFile) -> Result<()> {
    let written = run_rows(outcome, &mut file);
    file.commit_if(written)
}

pub fn write_series(outcome: &Outcome, mut file: NewFile) -> Result<()> {
    let written = series_rows(outcome, is_json_lines(file.path()), &mut file);
    file.commit_if(written)
}

/// The headings of the swept parameters and then of a file's `own` columns, which keep their names.
pub fn headings(settings: &Settings, own: &[&str]) -> Vec<String> {
    let swept = settings.swept_names().map(|name| heading("parameter", name, own.contains(&name)));
    swept.chain(own.iter().map(|&name| name.to_owned())).collect()
}

fn heading(kind: &str, name: &str, is_taken: bool) -> String {
    if is_taken { format!("{kind}.{name}") } else { name.to_owned() }
}

fn run_rows(outcome: &Outcome, file: &mut NewFile) -> io::Result<()> {
    let Outcome { settings, runs, .. } = *outcome;
    let mut statistics = Named::names_in(observations(runs));
    statistics.retain(|name| {
        let mut values = observations(runs).filter_map(|statistics| statistics.get(name));
        // A histogram that is missing from one run still gets no column.
        !values.clone().any(|value| matches!(value, Value::Histogram(_)))
            || values.any(|value| !matches!(value, Value::Histogram(_) | Value::Missing))
    });
    let parameters: IndexSet<_> =
        settings.swept_names().chain(settings.parameters.keys().map(String::as_str)).collect();

    let inputs =
        parameters.iter().map(|name| heading("parameter", name, RUN_COLUMNS.contains(name)));
    let results = statistics.iter().map(|name| {
        heading("statistic", name, RUN_COLUMNS.contains(name) || parameters.contains(name))
    });
    // These came after the first release, so they go last and give way to the model's names.
    let later = ["seconds"].into_iter().chain(settings.study.batches.map(|_| "batch"));
    let later = later
        .map(|name| heading("run", name, parameters.contains(name) || statistics.contains(name)));
    write_csv_row(file, inputs.chain(RUN_COLUMNS.map(str::to_owned)).chain(results).chain(later))?;

    for run in runs {
        let swept = settings.swept(run.id.point);
        let inputs = swept.values().chain(settings.parameters.values()).map(ToString::to_string);
        let counts = [settings.seed, run.id.replication, run.events].map(|count| count.to_string());
        let start = inputs.chain(counts).chain([run.stop.name(), &run.time].map(str::to_owned));
        let seconds = outcome.clock().parse(&run.time).map(|time| outcome.clock().seconds(time));
        let seconds = seconds.map(|seconds| format!("{seconds:?}")).unwrap_or_default();
        for (batch, values) in run.observations().iter().enumerate() {
            let results = statistics.iter().map(|name| match values.get(name) {
                Some(Value::Flag(flag)) => flag.to_string(),
                Some(Value::Number(number)) => number.to_string(),
                Some(Value::Text(text)) => text.to_string(),
                Some(Value::Missing | Value::Histogram(_)) | None => String::new(),
            });
            let batch = settings.study.batches.map(|_| batch.to_string());
            write_csv_row(
                file,
                start.clone().chain(results).chain([seconds.clone()]).chain(batch),
            )?;
        }
    }
    Ok(())
}

fn series_rows(outcome: &Outcome, is_json: bool, file: &mut NewFile) -> io::Result<()> {
    let (clock, every) = (outcome.clock(), outcome.every());
    let headings = headings(outcome.settings, &SERIES_COLUMNS);
    if !is_json {
        write_csv_row(file, &headings)?;
    }
    for run in outcome.runs {
        let Some(series) = &run.series else { continue };
        let swept = outcome.settings.swept(run.id.point);
        // All of a row but its two numbers is the same for a variable, so it is written once.
        let (mut start, mut names) = (Vec::new(), Vec::new());
        if is_json {
            let values =
                swept.values().map(|value| json!(value)).chain([json!(run.id.replication)]);
            write_json_line(
                &mut start,
                &headings.iter().cloned().zip(values).collect::<Map<_, _>>(),
            )?;
            start.truncate(start.len() - "}\n".len());
            start.extend(br#","seconds":"#);
        } else {
            let values = swept.values().map(ToString::to_string);
            write_csv_row(
                &mut start,
                values.chain([run.id.replication.to_string(), String::new()]),
            )?;
            start.pop();
        }
        for (name, _) in series.iter() {
            let mut cell = Vec::new();
            if is_json {
                writeln!(cell, r#","name":{},"value":"#, json!(name))?;
            } else {
                write_csv_row(&mut cell, ["", name, ""])?;
            }
            cell.pop();
            names.push(cell);
        }
        let (missing, end) = if is_json { ("null", "}") } else { ("", "") };
        for at in 0..series.iter().next().map_or(0, |(_, samples)| samples.0.len()) {
            let seconds = format!("{:?}", clock.seconds(at as Ticks * every));
            for ((_, samples), name) in series.iter().zip(&names) {
                [&start, seconds.as_bytes(), name].iter().try_for_each(|it| file.write_all(it))?;
                match samples.0.get(at).filter(|value| !value.is_nan()) {
                    Some(value) => writeln!(file, "{value:?}{end}")?,
                    None => writeln!(file, "{missing}{end}")?,
                }
            }
        }
    }
    Ok(())
}
