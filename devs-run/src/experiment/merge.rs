//! Puts the journals of an experiment's shards together.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use devs_files::error::{Error, Result, quote};

use super::{
    Header,
    journal::{self, Stored},
};
use crate::results::Outcome;

/// The runs in all the journals of `model`. With `partial`, some may be missing.
pub(crate) fn merge(model: &str, paths: &[PathBuf], partial: bool) -> Result<(Header, Outcome)> {
    let mut shards: BTreeMap<u64, (&Path, Stored)> = BTreeMap::new();
    for path in paths {
        let stored = journal::read(path)?;
        let Header { shard, settings, .. } = &stored.header;
        if settings.model != model {
            let message =
                format!("this is for the model {}, not `{model}`", quote(&settings.model));
            return Err(Error::in_file(path, message));
        }
        if let Some((other_path, other)) = shards.values().next()
            && let Some(why) = foreign(&stored.header, &other.header)
        {
            let message = format!("this does not belong with {}: {why}", other_path.display());
            return Err(Error::in_file(path, message));
        }
        if let Some((first, _)) = shards.get(&shard.index) {
            let message = format!("shard {shard} is given twice, first as {}", first.display());
            return Err(Error::in_file(path, message));
        }
        shards.insert(shard.index, (path, stored));
    }
    let header = shards.values().next().expect("merge requires a file").1.header.clone();
    if let Err(gap) = check_whole(&shards, header.shard.count) {
        if !partial {
            return Err(Error::new(format!("{gap}, or merge what there is with --partial")));
        }
        eprintln!("note: these results are partial: {gap}");
    }
    let mut runs: Vec<_> = shards.into_values().flat_map(|(_, stored)| stored.runs).collect();
    runs.sort_by_key(|run| run.id);
    let outcome = Outcome { settings: header.settings.clone(), runs, failures: Vec::new() };
    Ok((header, outcome))
}

fn foreign(header: &Header, other: &Header) -> Option<String> {
    let (count, other_count) = (header.shard.count, other.shard.count);
    header.difference(other).or_else(|| {
        if count != other_count {
            return Some(format!("it is one of {count} shards, and not of {other_count}"));
        }
        let is_changed = header.model_checksum != other.model_checksum;
        is_changed.then(|| "it was run with another version of the model".to_owned())
    })
}

fn check_whole(shards: &BTreeMap<u64, (&Path, Stored)>, count: u64) -> Result<(), String> {
    const MOST_LISTED: usize = 20;
    let missing = (1..=count).filter(|index| !shards.contains_key(index));
    let mut missing: Vec<_> =
        missing.take(MOST_LISTED + 1).map(|at| format!("{at}/{count}")).collect();
    if let Some(last) = missing.get_mut(MOST_LISTED) {
        "...".clone_into(last);
    }
    if !missing.is_empty() {
        return Err(format!("shards are missing: {}; run those", missing.join(", ")));
    }
    for (path, Stored { header, runs, .. }) in shards.values() {
        let (path, done, all) = (path.display(), runs.len() as u64, header.run_count());
        if done < all {
            return Err(format!("{path} has {done} of its {all} runs; finish it with --resume"));
        }
    }
    Ok(())
}
