//! The header that says which experiment and shard a journal belongs to.

use std::collections::BTreeMap;

use devs_files::error::quote;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{experiment::Shard, model::RunId, settings::Settings, version::FORMAT_VERSION};

pub(super) const FORMAT: &str = "devs-journal";

/// The first line of a journal.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Header {
    format: String,
    version: u32,
    pub shard: Shard,
    #[serde(flatten)]
    pub checksum: Checksum,
    pub settings: Settings,
}

/// What a journal records of its model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checksum {
    pub model_checksum: String,
    /// A hash of each part of the description that the first release lacked. Its key begins with
    /// the toolkit's version, since another version may describe the same model otherwise.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub model_additions: BTreeMap<String, String>,
}

impl Checksum {
    /// Whether both are known to be of one model.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.model_checksum == other.model_checksum && self.shares_additions_with(other)
    }

    pub fn shares_additions_with(&self, other: &Self) -> bool {
        let mut additions = self.model_additions.iter();
        additions.all(|(key, hash)| other.model_additions.get(key).is_none_or(|own| own == hash))
    }
}

impl Header {
    #[inline]
    pub fn new(checksum: Checksum, settings: &Settings, shard: Shard) -> Self {
        let (format, settings) = (FORMAT.to_owned(), settings.clone());
        Self { format, version: FORMAT_VERSION, shard, checksum, settings }
    }

    /// The runs of the shard, in order.
    pub fn runs(&self) -> Box<dyn Iterator<Item = RunId>> {
        let (runs, shard) = (self.settings.runs().zip(0..), self.shard);
        Box::new(runs.filter_map(move |(id, position)| shard.holds(position).then_some(id)))
    }

    pub fn run_count(&self) -> u64 {
        self.shard.share_of(self.settings.run_count())
    }

    /// Where a run stands in the experiment, if it is this shard's.
    pub(super) fn position(&self, id: RunId) -> Option<u64> {
        self.settings.position(id).filter(|&position| self.shard.holds(position))
    }

    /// The first setting that would give other results here than `other` does, in words.
    #[inline]
    pub fn difference(&self, other: &Settings) -> Option<String> {
        let (own, other) = (decisive(&self.settings), decisive(other));
        let ((name, own), (other_name, other)) =
            own.into_iter().zip(other).find(|(a, b)| a != b)?;
        let other_name =
            if other_name == name { String::new() } else { format!("its {other_name} ") };
        Some(format!("its {name} is {}, and not {other_name}{}", quote(&own), quote(&other)))
    }

    /// Why this is no shard of an experiment with these settings, cut into `count` shards.
    #[inline]
    pub fn foreign_to(&self, settings: &Settings, count: u64) -> Option<String> {
        let own = self.shard.count;
        let recut =
            (own != count).then(|| format!("it is one of {own} shards, and not of {count}"));
        self.difference(settings).or(recut)
    }
}

/// The settings that decide results, by name. Labels, the place of the input file and the
/// livelock limit do not.
#[inline]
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
        ("order of ties", settings.tie_order.as_deref().unwrap_or("declared").to_owned()),
        ("input checksum", settings.input_checksum.as_deref().unwrap_or("none").to_owned()),
        ("saved past", settings.restore_checksum.as_deref().unwrap_or("none").to_owned()),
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
