//! Opens the examples' reports in Chromium, and checks them against their traces.

use std::process::Command;

#[test]
#[ignore = "needs Node and Chromium: run .ci/checks/report.sh"]
fn reports_show_what_the_traces_say() {
    let status = Command::new("node")
        .args(["--test-reporter=spec", "../devs-page/web/tests/examples.js"])
        .env("PROGRAM", env!("CARGO_BIN_EXE_devs-ms-examples"))
        .status();
    assert!(status.expect("node is installed").success());
}
