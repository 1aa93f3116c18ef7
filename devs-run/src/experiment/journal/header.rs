//! The header that says which experiment and shard a journal belongs to.

use devs_files::error::quote;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    experiment::{Shard, checksum::Checksum},
    model::RunId,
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
    #[serde(flatten)]
    pub(crate) checksum: Checksum,
    pub(crate) settings: Settings,
}

impl Header {
    pub(crate) fn new(checksum: Checksum, settings: &Settings, shard: Shard) -> Self {
        let (format, settings) = (FORMAT.to_owned(), settings.clone());
        Self { format, version: FORMAT_VERSION, shard, checksum, settings }
    }

    /// The runs of the shard, in order.
    pub(crate) fn runs(&self) -> impl Iterator<Item = RunId> + use<> {
        let (runs, shard) = (self.settings.runs().zip(0..), self.shard);
        runs.filter_map(move |(id, position)| shard.holds(position).then_some(id))
    }

    pub(crate) fn run_count(&self) -> u64 {
        self.shard.share_of(self.settings.run_count())
    }

    /// Where a run stands in the experiment, if it is this shard's.
    pub(super) fn position(&self, id: RunId) -> Option<u64> {
        self.settings.position(id).filter(|&position| self.shard.holds(position))
    }

    /// The first setting that would give other results here than `other` does, in words.
    pub(crate) fn difference(&self, other: &Settings) -> Option<String> {
        let (own, other) = (decisive(&self.settings), decisive(other));
        let ((name, own), (other_name, other)) =
            own.into_iter().zip(other).find(|(a, b)| a != b)?;
        let other_name =
            if other_name == name { String::new() } else { format!("its {other_name} ") };
        Some(format!("its {name} is {}, and not {other_name}{}", quote(&own), quote(&other)))
    }

    /// Why this is no shard of an experiment with these settings, cut into `count` shards.
    pub(crate) fn foreign_to(&self, settings: &Settings, count: u64) -> Option<String> {
        let own = self.shard.count;
        let recut =
            (own != count).then(|| format!("it is one of {own} shards, and not of {count}"));
        self.difference(settings).or(recut)
    }
}

/// The settings that decide results, by name. Labels, the place of the input file and the
/// livelock limit do not.
fn decisive(settings: &Settings) -> Vec<(String, String)> {
    let optional = |number: Option<u64>| number.map_or("none".to_owned(), |some| some.to_string());
    let (swept, study): (Vec<_>, _) = (settings.swept_names().collect(), &settings.study);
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
        ("list of scenarios", json!(settings.scenarios).to_string()),
        ("list of sampled variables", study.sample.join(", ")),
        ("time between samples", study.every.as_deref().unwrap_or("none").to_owned()),
        ("list of inner statistics", study.statistics.join(", ")),
        ("precision", json!(study.precision).to_string()),
        ("cap on replications", optional(study.max_replications)),
        ("number of batches", optional(study.batches)),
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
