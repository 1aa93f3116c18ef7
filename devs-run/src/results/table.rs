//! Results as tidy CSV: one row for each run, and one column for each parameter and statistic.

use std::{io, iter};

use devs_files::{NewFile, error::Result, write_csv_row};
use indexmap::IndexSet;

use super::{Outcome, Value};

const OWN_COLUMNS: [&str; 5] = ["seed", "replication", "events", "stop", "time"];

pub(crate) fn write(outcome: &Outcome, mut file: NewFile) -> Result<()> {
    let written = write_rows(outcome, &mut file);
    file.commit_if(written)
}

fn write_rows(Outcome { settings, runs, .. }: &Outcome, file: &mut NewFile) -> io::Result<()> {
    let all = runs.iter().flat_map(|run| &run.statistics);
    let histograms = all.clone().filter(|(_, value)| matches!(value, Value::Histogram(_)));
    let histograms: IndexSet<_> = histograms.map(|(name, _)| name).collect();
    // A histogram that is missing from one run still gets no column.
    let scalars = all.filter(|(name, value)| match value {
        Value::Missing => !histograms.contains(name),
        other => !matches!(other, Value::Histogram(_)),
    });
    let statistics: IndexSet<_> = scalars.map(|(name, _)| name).collect();
    let parameters: IndexSet<_> = settings.sweep.keys().chain(settings.parameters.keys()).collect();

    let heading = |kind: &str, name: &String, is_taken: bool| {
        let is_taken = is_taken || OWN_COLUMNS.contains(&&**name);
        if is_taken { format!("{kind}.{name}") } else { name.clone() }
    };
    let inputs = parameters.iter().map(|name| heading("parameter", name, false));
    let results =
        statistics.iter().map(|name| heading("statistic", name, parameters.contains(name)));
    write_csv_row(file, inputs.chain(OWN_COLUMNS.map(str::to_owned)).chain(results))?;

    for run in runs {
        let swept = settings.swept(run.id.point);
        let inputs = swept.values().chain(settings.parameters.values()).map(ToString::to_string);
        let counts = [settings.seed, run.id.replication, run.events].map(|count| count.to_string());
        let ending = iter::once(run.stop.name().to_owned()).chain([run.time.clone()]);
        let results = statistics.iter().map(|name| match run.statistics.get(*name) {
            Some(Value::Flag(flag)) => flag.to_string(),
            Some(Value::Number(number)) => number.to_string(),
            Some(Value::Text(text)) => text.clone(),
            Some(Value::Missing | Value::Histogram(_)) | None => String::new(),
        });
        write_csv_row(file, inputs.chain(counts).chain(ending).chain(results))?;
    }
    Ok(())
}
