//! One experiment on several machines.

use std::process::Command;

use crate::folder::{Folder, assert_says, ended_with};

const SETTINGS: &str = "--replications 7 --sweep scale=0.1,1e-7 --warm-up 10s --seed 4";
/// A name that a shell would take apart.
const AWKWARD: &str = "it's a $(job) %j";

#[track_caller]
fn assert_merges_exactly(folder: &Folder, journals: &[String]) {
    for form in ["", "--json", "--csv -"] {
        let merged = folder.command(&format!("dice merge {form}")).args(journals).output().unwrap();
        assert_eq!(ended_with(0, merged).0, folder.run(&format!("dice {SETTINGS} {form}")));
    }
}

/// Writes a job of three shards, and returns the journals that it will write.
fn write_job(folder: &Folder) -> [String; 3] {
    let mut command = folder.command(&format!("dice slurm --shards 3 {SETTINGS}"));
    assert_says(
        &ended_with(0, command.arg(AWKWARD).output().unwrap()).0,
        &["sbatch", "dice merge"],
    );
    [1, 2, 3].map(|index| format!("{AWKWARD}/shard-{index}.jsonl"))
}

#[test]
fn merged_shards_equal_one_machine_exactly() {
    for count in [1, 3, 16] {
        let folder = Folder::new();
        for index in 1..=count {
            folder.run(&format!("dice {SETTINGS} --shard {index}/{count}"));
        }
        assert_merges_exactly(&folder, &folder.files());
    }
}

#[test]
fn a_merge_refuses_missing_repeated_and_foreign_shards() {
    let folder = Folder::new();
    for (name, flags) in [
        ("a", "--shard 1/2"),
        ("b", "--shard 2/2"),
        ("seed", "--shard 2/2 --seed 5"),
        ("sides", "--shard 2/2 --set sides=8"),
        ("thirds", "--shard 2/3"),
    ] {
        folder.run(&format!("dice {SETTINGS} {flags} --journal {name}"));
    }
    let (a, b) = (folder.read("a"), folder.read("b"));
    let last_line = |journal: &str| journal.lines().last().unwrap().to_owned();
    folder.write("short", b.replace(&last_line(&b), ""));
    folder.write("doubled", b.clone() + &last_line(&b));
    folder.write("mixed", b.clone() + &last_line(&a));
    folder.write("rebuilt", b.replace("model_checksum\":\"", "model_checksum\":\"0"));
    folder.write("later", b.replace("\"version\":1", "\"version\":2"));
    for (journals, words) in [
        ("a", "missing: 2/2"),
        ("a b a", "1/2 is given twice"),
        ("a seed", "its seed is `5`, and not `4`"),
        ("a sides", "`sides` is `8`, and not `6`"),
        ("a thirds", "one of 3 shards"),
        ("a short", "6 of its 7 runs"),
        ("a doubled", "doubled:9: this run is in the journal twice"),
        ("a mixed", "mixed:9: this run is no part"),
        ("a rebuilt", "another version of the model"),
        ("a later", "version `2`"),
    ] {
        folder.refuses(&format!("dice merge {journals} --csv runs.csv"), &[words]);
    }
    folder.refuses("echo merge a b", &["`dice`"]);
    folder.refuses("dice merge a b --csv a --force", &["same file"]);
    folder.refuses("dice --replications 2 --shard 0/2", &["1/2 to 2/2"]);
    folder.refuses("dice --replications 2 --shard 1/2 --json", &["merge"]);
}

#[test]
#[cfg(unix)]
fn the_tasks_of_a_job_run_its_shards() {
    let folder = Folder::new();
    let journals = write_job(&folder);
    for task in ["1", "2", "3", "2"] {
        let mut shell = Command::new("sh");
        shell.arg(folder.path().join(AWKWARD).join("job.sh")).env("SLURM_ARRAY_TASK_ID", task);
        ended_with(0, shell.output().unwrap());
    }
    assert_merges_exactly(&folder, &journals);
}

#[test]
fn a_job_and_the_shards_of_another_are_never_mixed() {
    let folder = Folder::new();
    folder.run("dice slurm job --shards 1 --replications 2");
    folder.run("dice --params job/run.json --shard 1/1 --journal job/shard-1.jsonl");
    folder.run("dice slurm job --shards 1 --replications 2 --force");
    let job = folder.read("job/run.json");
    for other in ["--shards 1 --seed 5", "--shards 2"] {
        let arguments = format!("dice slurm job --replications 2 --force {other}");
        folder.refuses(&arguments, &["the folder holds other shards"]);
        assert_eq!(folder.read("job/run.json"), job);
    }
    folder.run("dice merge job/shard-1.jsonl");
    folder.write("job/run.json", job.replace("\"seed\": 0", "\"seed\": 5"));
    folder.refuses("dice merge job/shard-1.jsonl", &["not of the job", "its seed is `0`"]);
}

#[test]
fn an_array_past_the_default_of_slurm_gets_a_warning() {
    let job = |shards| {
        Folder::new().stderr(0, &format!("dice slurm job --replications 5000 --shards {shards}"))
    };
    assert_eq!(job(1000), "");
    assert_says(&job(1001), &["warning", "MaxArraySize"]);
}

#[test]
#[cfg(unix)]
fn a_task_uses_the_cores_of_its_task_or_else_of_its_node() {
    let folder = Folder::new();
    folder.run("dice slurm job --shards 1 --replications 2");
    for (variables, threads) in
        [("", 1), ("SLURM_CPUS_ON_NODE=8", 8), ("SLURM_CPUS_ON_NODE=8 SLURM_CPUS_PER_TASK=3", 3)]
    {
        let script = format!("env -i SLURM_ARRAY_TASK_ID=1 {variables} sh -x job/job.sh");
        assert_says(&ended_with(0, folder.shell(&script)).1, &[&format!("--threads {threads}\n")]);
    }
}

#[test]
#[ignore = "needs Slurm: .ci/checks/slurm.sh starts one"]
fn a_job_runs_on_slurm() {
    let folder = Folder::new();
    let journals = write_job(&folder);
    let mut sbatch = Command::new("sbatch");
    sbatch.arg("--wait").arg(format!("{AWKWARD}/job.sh")).current_dir(folder.path());
    ended_with(0, sbatch.output().expect("sbatch is installed"));
    assert_merges_exactly(&folder, &journals);
}
