//! Writes an experiment as a Slurm array job, with one task for each shard.

use std::{env, fs, path::Path};

use devs_files::{
    NewFile, cannot_write,
    error::{Error, Result},
    shell_word,
};
use serde_json::json;

use super::journal::file_name_of;
use crate::{settings::Settings, version::FORMAT_VERSION};

/// Writes `job.sh` and `run.json`, and returns what to do next. In a catalogue, `selector` is the
/// argument that chooses the model.
pub(crate) fn write(
    settings: &Settings,
    selector: Option<&str>,
    shards: u64,
    folder: &Path,
    force: bool,
) -> Result<String> {
    if shards > settings.run_count() {
        let runs = settings.run_count();
        return Err(Error::new(format!("--shards: {shards} shards are too many for {runs} runs")));
    }
    let program = env::current_exe()
        .map_err(|why| Error::new(format!("cannot find the path of this program: {why}")))?;
    let command = [Some(word(&program)?), selector.map(shell_word)];
    let command = command.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let full = fs::create_dir_all(folder).and_then(|()| fs::canonicalize(folder));
    let full = word(&full.map_err(|error| cannot_write(folder, &error))?)?;

    let name = file_name_of(&settings.model);
    let script = format!(
        r#"#!/bin/sh
#SBATCH --job-name={name}
#SBATCH --array=1-{shards}

# Give sbatch what your cluster needs, such as --time, --partition and --cpus-per-task.
# A task that is submitted again carries on from its journal.
set -eu
cd {full}
exec {command} --params run.json \
    --shard "$SLURM_ARRAY_TASK_ID/{shards}" \
    --journal "shard-$SLURM_ARRAY_TASK_ID.jsonl" \
    --threads "${{SLURM_CPUS_PER_TASK:-1}}"
"#
    );
    let run = json!({"format": "devs-run", "version": FORMAT_VERSION, "settings": settings});
    let [run_file, job_file] =
        ["run.json", "job.sh"].map(|name| NewFile::create(&folder.join(name), force));
    let (run_file, job_file) = (run_file?, job_file?);
    run_file.commit_with(format!("{run:#}\n"))?;
    job_file.commit_with(script)?;

    let folder = word(folder)?;
    Ok(format!(
        "Submit the job:\n  sbatch {folder}/job.sh\n\
         When it has ended, merge its shards:\n  {command} merge {folder}/shard-*.jsonl\n"
    ))
}

fn word(path: &Path) -> Result<String> {
    let text = path.to_str().ok_or_else(|| Error::in_file(path, "the name is not Unicode"))?;
    Ok(shell_word(text))
}
