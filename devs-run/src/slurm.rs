//! Writes an experiment as a Slurm array job, with one task for each shard.

use std::{env, fs, path::Path};

use devs_engine::{
    experiment::{
        Header,
        journal::{file_name_of, read_header},
    },
    settings::Settings,
    version::FORMAT_VERSION,
};
use devs_files::{
    NewFile, cannot_write,
    error::{Error, Result},
    is_stdin, shell_word, tell,
};
use serde_json::{Value, json};

use crate::checksum::ModelChecksum;

/// The highest index of an array task under Slurm's default `MaxArraySize`.
const USUAL_MOST_TASKS: u64 = 1000;

/// Writes `job.sh` and `run.json`, and returns what to do next. In a catalogue, `selector` is the
/// argument that chooses the model.
pub(crate) fn write(
    settings: &Settings,
    model: &ModelChecksum,
    selector: Option<&str>,
    shards: u64,
    folder: &Path,
    force: bool,
) -> Result<String> {
    if shards > settings.run_count() {
        let runs = settings.run_count();
        return Err(Error::new(format!("--shards: {shards} shards are too many for {runs} runs")));
    }
    if settings.input.as_deref().is_some_and(|input| is_stdin(input) || !input.is_file()) {
        return Err(Error::new(
            "--input: the tasks of a job need an ordinary file, and not a pipe",
        ));
    }
    check_no_other_shards(folder, settings, model, shards)?;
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
    --threads "${{SLURM_CPUS_PER_TASK:-${{SLURM_CPUS_ON_NODE:-1}}}}"
"#
    );
    let run = json!({"format": "devs-run", "version": FORMAT_VERSION, "settings": settings});
    let [run_file, job_file] =
        ["run.json", "job.sh"].map(|name| NewFile::create(&folder.join(name), force));
    let (run_file, job_file) = (run_file?, job_file?);
    run_file.commit_with(format!("{run:#}\n"))?;
    job_file.commit_with(script)?;

    if shards > USUAL_MOST_TASKS {
        tell!(
            "warning: by default Slurm refuses an array of more than {USUAL_MOST_TASKS} tasks; give \
             fewer --shards unless `scontrol show config` has a MaxArraySize above {shards}"
        );
    }
    let folder = word(folder)?;
    Ok(format!(
        "Submit the job:\n  sbatch {folder}/job.sh\n\
         When it has ended, merge its shards:\n  {command} merge {folder}/shard-*.jsonl\n"
    ))
}

/// Refuses a journal that an earlier job left in the folder of a job with other settings.
pub(crate) fn check_belongs_to_job(journal: &Path, header: &Header) -> Result<()> {
    let run_file = journal.with_file_name("run.json");
    let is_in_job = is_task_journal(journal) && journal.with_file_name("job.sh").exists();
    let settings = || {
        let mut run: Value = serde_json::from_slice(&fs::read(&run_file).ok()?).ok()?;
        serde_json::from_value::<Settings>(run.get_mut("settings")?.take()).ok()
    };
    let difference = is_in_job.then(settings).flatten().and_then(|job| header.difference(&job));
    difference.map_or(Ok(()), |why| {
        let message = format!("this shard is not of the job in {}: {why}", run_file.display());
        Err(Error::in_file(journal, message))
    })
}

/// The tasks could not carry on from such shards, and `merge` would give their results.
fn check_no_other_shards(
    folder: &Path,
    settings: &Settings,
    model: &ModelChecksum,
    shards: u64,
) -> Result<()> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut journals: Vec<_> = files.filter(|path| is_task_journal(path)).collect();
    journals.sort();
    for path in journals {
        // A task that was killed at its start leaves an empty file.
        let Ok(header) = read_header(&path) else { continue };
        let changed = || {
            let is_changed = !model.matches(&header.checksum);
            is_changed.then(|| "it was run with another version of the model".to_owned())
        };
        if let Some(why) = header.foreign_to(settings, shards).or_else(changed) {
            let message = format!(
                "the folder holds other shards, such as {}: {why}; remove them, or choose another folder",
                path.display()
            );
            return Err(Error::in_file(folder, message));
        }
    }
    Ok(())
}

fn is_task_journal(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with("shard-") && name.ends_with(".jsonl")
}

fn word(path: &Path) -> Result<String> {
    let text = path.to_str().ok_or_else(|| Error::in_file(path, "the name is not Unicode"))?;
    Ok(shell_word(text))
}
