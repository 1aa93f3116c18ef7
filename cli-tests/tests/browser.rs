//! Opens the reports of failed runs, experiments and awkward models in Chromium.

use std::process::Command;

#[test]
#[ignore = "needs Node and Chromium: run .ci/checks/report.sh"]
fn reports_of_unusual_runs_are_usable() {
    let status = Command::new("node")
        .args(["--test-reporter=spec", "../devs-page/web/tests/unusual-runs.js"])
        .env("PROGRAM", env!("CARGO_BIN_EXE_models"))
        .status();
    assert!(status.expect("node is installed").success());
}
