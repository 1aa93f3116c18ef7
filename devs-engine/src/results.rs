//! What runs give, as plain data.

mod estimate;
mod figures;
mod named;
mod point;
pub mod precision;
pub mod remarks;
mod run;
pub mod series;
mod steadiness;
pub mod table;
pub mod text;
mod value;

use std::{
    io::{self, Write},
    num::NonZero,
};

use devs_files::NewFile;
use serde::{Serialize, Serializer, ser::SerializeMap};

pub use estimate::{Estimate, Pooled};
pub use figures::Unit;
pub use named::{Named, SharedText};
pub use point::Point;
pub use run::{Batches, RunResult, Statistics};
pub use series::Samples;
pub use value::{Bin, Histogram, Value};

use crate::{
    model::{
        Failure, Subject,
        clock::{Clock, Ticks},
    },
    settings::Settings,
    version::FORMAT_VERSION,
};

/// A run or an experiment, and what came of it. It serializes as the result that `--json` prints.
pub struct Outcome<'a> {
    pub subject: &'a Subject,
    pub settings: &'a Settings,
    /// The finished runs, in order.
    pub runs: &'a [RunResult],
    /// The runs that did not finish, in order.
    pub failures: &'a [Failure],
}

impl Outcome<'_> {
    /// The points that have a finished run. Without a sweep there is at most one.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.runs_by_point().map(|runs| Point::new(self, runs))
    }

    pub fn runs_by_point(&self) -> impl Iterator<Item = &[RunResult]> {
        self.runs.chunk_by(|a, b| a.id.point == b.id.point)
    }

    fn runs_at(&self, point: usize) -> &[RunResult] {
        let before = |point| self.runs.partition_point(|run| run.id.point < point);
        &self.runs[before(point)..before(point + 1)]
    }

    pub fn events(&self) -> u64 {
        events(self.runs)
    }

    pub fn clock(&self) -> Clock {
        self.subject.model.clock()
    }

    /// The time between samples, or zero if there are none.
    pub fn every(&self) -> Ticks {
        let every = self.settings.study.every.as_ref();
        every.and_then(|every| self.clock().parse(every).ok()).unwrap_or(0)
    }

    pub fn write_json(&self, mut file: NewFile) -> devs_files::error::Result<()> {
        let written = serde_json::to_writer_pretty(&mut file, self).map_err(io::Error::from);
        let written = written.and_then(|()| file.write_all(b"\n"));
        file.commit_if(written)
    }

    /// Says that the runs are branches, if they are.
    pub fn branch_note(&self) -> Option<String> {
        let file = devs_files::error::file_name(self.settings.restore.as_ref()?);
        Some(if self.settings.is_experiment() {
            format!(
                "the branches share one past, saved in {file}, which their intervals do not cover"
            )
        } else {
            format!("this run is one branch of the past that is saved in {file}")
        })
    }

    /// Says how many runs ended in their warm-up, if any did.
    pub fn warm_up_note(&self) -> Option<String> {
        let (count, all) = (ended_in_warm_up(self.runs)?, self.runs.len());
        Some(if self.settings.is_experiment() {
            format!("{count} of {all} runs ended in the warm-up, and measured nothing")
        } else {
            UNMEASURED.to_owned()
        })
    }
}

const UNMEASURED: &str = "the run ended in the warm-up, and measured nothing";

fn ended_in_warm_up(runs: &[RunResult]) -> Option<NonZero<usize>> {
    NonZero::new(runs.iter().filter(|run| run.ended_in_warm_up).count())
}

fn events(runs: &[RunResult]) -> u64 {
    runs.iter().fold(0, |events, run| events.saturating_add(run.events))
}

impl Serialize for Outcome<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut result = serializer.serialize_map(None)?;
        result.serialize_entry("format", "devs-result")?;
        result.serialize_entry("version", &FORMAT_VERSION)?;
        result.serialize_entry("settings", &self.settings)?;
        result.serialize_entry("events", &self.events())?;
        if let Some(count) = ended_in_warm_up(self.runs) {
            result.serialize_entry("ended_in_warm_up", &count)?;
        }
        if self.settings.restore.is_some() {
            result.serialize_entry("shares_past", &true)?;
        }
        if self.settings.is_swept() {
            result.serialize_entry("points", &Points(self))?;
        } else {
            self.serialize_only_point(&mut result)?;
        }
        if !self.failures.is_empty() {
            result.serialize_entry("failures", &self.failures)?;
        }
        result.end()
    }
}

impl Outcome<'_> {
    fn serialize_only_point<M: SerializeMap>(&self, result: &mut M) -> Result<(), M::Error> {
        if self.settings.is_experiment() {
            result.serialize_entry("replications", &self.runs.len())?;
        } else if let Some(run) = self.runs.first() {
            result.serialize_entry("stop", &run.stop)?;
            result.serialize_entry("time", &run.time)?;
            run.real_time.iter().try_for_each(|pace| result.serialize_entry("real_time", pace))?;
        }
        let Some(point) = self.points().next() else {
            return result.serialize_entry("statistics", &Statistics::default());
        };
        if self.settings.is_pooled() {
            result.serialize_entry("statistics", &point.statistics)?;
        } else {
            result.serialize_entry("statistics", &self.runs[0].statistics)?;
        }
        let findings = serde_json::json!(point.findings);
        let mut findings = findings.as_object().into_iter().flatten();
        findings.try_for_each(|(key, value)| result.serialize_entry(key, value))
    }
}

/// Made one at a time as they are written, since a sweep may have a million.
struct Points<'a>(&'a Outcome<'a>);

impl Serialize for Points<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.points())
    }
}
