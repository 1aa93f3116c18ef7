//! The header that says which experiment and shard a journal belongs to.

use std::hash::Hasher;

use devs_files::error::quote;
use fnv::FnvHasher;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    experiment::Shard,
    model::{RunId, Subject},
    settings::Settings,
    version::FORMAT_VERSION,
};

pub(super) const FORMAT: &str = "devs-journal";

/// The first line of a journal.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Header {
    format: String,
    version: u32,
    pub(crate) shard: Shard,
    /// A hash of the model's structure and the source of its handlers.
    pub(crate) model_checksum: String,
    pub(crate) settings: Settings,
}

impl Header {
    pub(crate) fn new(subject: &Subject, settings: &Settings, shard: Shard) -> Self {
        let mut hasher = FnvHasher::default();
        hasher.write(json!(subject.description).to_string().as_bytes());
        Self {
            format: FORMAT.to_owned(),
            version: FORMAT_VERSION,
            shard,
            model_checksum: format!("{:016x}", hasher.finish()),
            settings: settings.clone(),
        }
    }

    /// The runs of the shard, in order.
    pub(crate) fn runs(&self) -> impl Iterator<Item = RunId> {
        let runs = self.settings.runs().zip(0..);
        runs.filter_map(|(id, position)| self.shard.holds(position).then_some(id))
    }

    pub(crate) fn run_count(&self) -> u64 {
        self.shard.share_of(self.settings.run_count())
    }

    pub(super) fn holds(&self, id: RunId) -> bool {
        self.settings.position(id).is_some_and(|position| self.shard.holds(position))
    }

    /// The first setting that would give other results here than in `other`, in words.
    pub(crate) fn difference(&self, other: &Self) -> Option<String> {
        let (own, other) = (decisive(&self.settings), decisive(&other.settings));
        let ((name, own), (other_name, other)) =
            own.into_iter().zip(other).find(|(a, b)| a != b)?;
        let other_name =
            if other_name == name { String::new() } else { format!("its {other_name} ") };
        Some(format!("its {name} is {}, and not {other_name}{}", quote(&own), quote(&other)))
    }
}

/// The settings that decide results, by name. Labels, the place of the input file and the
/// livelock limit do not.
fn decisive(settings: &Settings) -> Vec<(String, String)> {
    let optional = |number: Option<u64>| number.map_or("none".to_owned(), |some| some.to_string());
    let swept: Vec<_> = settings.sweep.keys().map(String::as_str).collect();
    let fixed = [
        ("model", settings.model.clone()),
        ("tick", settings.tick.clone()),
        ("end", settings.end.clone()),
        ("warm-up", settings.warm_up.clone()),
        ("seed", settings.seed.to_string()),
        ("number of replications", optional(settings.replications)),
        ("only replication", optional(settings.only_replication)),
        ("input checksum", settings.input_checksum.as_deref().unwrap_or("none").to_owned()),
        ("list of swept parameters", swept.join(", ")),
        ("number of fixed parameters", settings.parameters.len().to_string()),
    ];
    let sweeps = settings.sweep.iter();
    let sweeps = sweeps
        .map(|(name, values)| (format!("sweep of {}", quote(name)), json!(values).to_string()));
    let parameters = settings.parameters.iter();
    let parameters =
        parameters.map(|(name, value)| (format!("parameter {}", quote(name)), value.to_string()));
    let fixed = fixed.into_iter().map(|(name, value)| (name.to_owned(), value));
    fixed.chain(sweeps).chain(parameters).collect()
}
