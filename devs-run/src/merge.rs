//! Puts the journals of an experiment's shards together.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use devs_engine::{
    experiment::{
        Header, Journal,
        journal::{self, Stored},
    },
    model::Subject,
    results::precision,
};
use devs_files::{
    error::{Error, Result, file_name, quote},
    tell,
};

use crate::{checksum::ModelChecksum, slurm};

/// The runs in all the journals of `subject`. With `partial`, some may be missing.
pub(crate) fn merge(subject: &Subject, paths: &[PathBuf], partial: bool) -> Result<Journal> {
    let (model, checksum) = (&*subject.name, ModelChecksum::of(subject));
    let mut shards: BTreeMap<u64, (&Path, Stored)> = BTreeMap::new();
    for path in paths {
        let stored = journal::read(path)?;
        let Header { shard, settings, .. } = &stored.header;
        if settings.model != model {
            let message =
                format!("this is for the model {}, not `{model}`", quote(&settings.model));
            return Err(Error::in_file(path, message));
        }
        slurm::check_belongs_to_job(path, &stored.header)?;
        if let Some((other_path, other)) = shards.values().next()
            && let Some(why) = foreign(&stored.header, &other.header, &checksum)
        {
            let message = format!("this does not belong with {}: {why}", file_name(other_path));
            return Err(Error::in_file(path, message));
        }
        if let Some((first, _)) = shards.get(&shard.index) {
            let message = format!("shard {shard} is given twice, first as {}", file_name(first));
            return Err(Error::in_file(path, message));
        }
        shards.insert(shard.index, (path, stored));
    }
    let header = shards.values().next().expect("merge requires a file").1.header.clone();
    let whole = check_whole(&shards, header.shard.count);
    let mut runs = journal::join(shards.into_values().map(|(_, stored)| stored).collect());
    // The shards of a precision need not be finished, once they have enough runs between them.
    let is_enough = precision::is_enough(&header.settings, &runs);
    if let Err(gap) = whole.or_else(|gap| if is_enough { Ok(()) } else { Err(gap) }) {
        if !partial {
            return Err(Error::new(format!("{gap}, or merge what there is with --partial")));
        }
        tell!("note: these results are partial: {gap}");
    } else {
        precision::check_targets(&header.settings, &runs)?;
        precision::keep_needed(&header.settings, &mut runs);
    }
    Ok(Journal::merged(header, runs))
}

fn foreign(header: &Header, other: &Header, model: &ModelChecksum) -> Option<String> {
    header.foreign_to(&other.settings, other.shard.count).or_else(|| {
        // Two releases may record one model in two ways.
        let is_same = header.checksum.agrees_with(&other.checksum)
            || model.matches(&header.checksum) && model.matches(&other.checksum);
        (!is_same).then(|| "it was run with another version of the model".to_owned())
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
        let (path, done, all) = (file_name(path), runs.len() as u64, header.run_count());
        if done < all {
            return Err(format!("{path} has {done} of its {all} runs; finish it with --resume"));
        }
    }
    Ok(())
}
