//! The page, in Chromium, on real projects.

use std::{path::Path, process::Command};

#[test]
#[ignore = "needs Node and Chromium: run .ci/checks/studio.sh"]
fn a_student_gets_from_a_new_project_to_an_answer() {
    for script in ["values", "car-wash", "canteen", "editing", "running"] {
        let status = Command::new("node")
            .args(["--test-reporter=spec", &format!("web/tests/{script}.js")])
            .env("DEVS", env!("CARGO_BIN_EXE_devs"))
            .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("studio"))
            .status();
        assert!(status.expect("node is installed").success(), "{script}");
    }
}
