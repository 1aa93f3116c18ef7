//! However the studio ends, what it started ends too.

use std::{fs, process::Command};

use super::{Folder, Studio, eventually, project};

/// Ignores polite signals, starts a child, and notes the ids of both.
const STUBBORN: &str = "trap '' TERM INT; sleep 600 & echo $$ $! > new; mv new ids; wait";

fn started(folder: &Folder) -> Vec<String> {
    let ids = eventually(|| fs::read_to_string(folder.path("ids")).ok());
    let ids: Vec<_> = ids.split_whitespace().map(str::to_owned).collect();
    assert!(ids.len() == 2 && ids.iter().all(|id| is_alive(id)));
    ids
}

/// A process that only waits to be reaped is dead.
fn is_alive(id: &str) -> bool {
    if cfg!(target_os = "linux") {
        return fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|it| !it.contains(") Z "));
    }
    signal("0", id)
}

fn signal(name: &str, id: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{name} {id}")]).status().unwrap().success()
}

fn await_end(ids: &[String]) {
    eventually(|| ids.iter().all(|id| !is_alive(id)).then_some(()));
}

#[test]
#[ignore = "waits for seconds"]
fn no_build_and_no_run_is_left_behind() {
    for name in ["INT", "TERM", "KILL"] {
        for folder in [project().and_script("cargo", STUBBORN), project().and_model(STUBBORN)] {
            let mut studio = Studio::start(&folder);
            studio.run(".devs/run.toml").unwrap();
            let ids = started(&folder);
            assert!(signal(name, &studio.child.id().to_string()));
            assert_eq!(studio.child.wait().unwrap().success(), name != "KILL");
            await_end(&ids);
        }
    }
}

#[test]
#[ignore = "waits for seconds"]
fn a_run_that_will_not_stop_is_cancelled_all_the_same() {
    let folder = project().and_model(STUBBORN);
    let studio = Studio::start(&folder);
    studio.run(".devs/run.toml").unwrap();
    let ids = started(&folder);
    assert!(studio.run(".devs/run.toml").unwrap_err().contains("under way"));
    studio.order("cancel").unwrap();
    studio.news_once(|news| news["run"]["phase"] == "cancelled");
    await_end(&ids);
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "waits for seconds"]
fn a_hang_up_tidies_up_unless_it_is_ignored() {
    for (option, is_ignored) in [("--default-signal=HUP", false), ("--ignore-signal=HUP", true)] {
        let folder = project().and_model(STUBBORN);
        let mut command = Command::new("env");
        command.args([option, env!("CARGO_BIN_EXE_devs"), "studio", "--no-open", "--port=0"]);
        command.current_dir(folder.path("")).stdout(std::process::Stdio::piped());
        let mut studio = Studio::start_by(&folder, command);
        studio.run(".devs/run.toml").unwrap();
        started(&folder);
        let results = folder.path(&format!(".devs/results-{}", studio.port));
        assert!(results.exists() && signal("HUP", &studio.child.id().to_string()));
        if is_ignored {
            studio.order("cancel").unwrap();
            studio.news_once(|news| news["run"]["phase"] == "cancelled");
        } else {
            assert!(studio.child.wait().unwrap().success() && !results.exists());
        }
    }
}
