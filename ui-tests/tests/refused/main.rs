//! Models that must not compile, each a file in `cases` beside a snapshot of its errors.
//!
//! After a change to a message, `TRYBUILD=overwrite cargo test -p ui-tests --test refused` writes
//! the snapshots anew. Read them before you commit them.

mod case;
mod manual;

use std::{env, fs, path::Path, process::Command};

use self::case::Case;

/// Names a folder of cases without snapshots, to the process that this test starts.
const COPIES: &str = "UI_TESTS_COPIES";

#[test]
fn each_case_fails_to_compile() {
    if let Ok(copies) = env::var(COPIES) {
        trybuild::TestCases::new().compile_fail(Path::new(&copies).join("*.rs"));
    } else if compiler_version() == include_str!("../../cases/rustc-version").trim() {
        trybuild::TestCases::new().compile_fail("cases/*/*.rs");
    } else {
        fail_in_any_words();
    }
}

fn compiler_version() -> String {
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let output = Command::new(rustc).arg("--version").output().unwrap();
    String::from_utf8(output.stdout).unwrap().split(' ').nth(1).unwrap().to_owned()
}

/// Another compiler words its errors differently, so it gets copies whose snapshots it may write.
fn fail_in_any_words() {
    let copies = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cases");
    if copies.exists() {
        fs::remove_dir_all(&copies).unwrap();
    }
    fs::create_dir_all(&copies).unwrap();
    for case in Case::all() {
        fs::write(copies.join(case.name.replace('/', "_") + ".rs"), case.source).unwrap();
    }
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", "each_case_fails_to_compile"])
        .env(COPIES, &copies)
        .env("TRYBUILD", "overwrite")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(fs::read_dir(copies).unwrap().count(), 2 * Case::all().len());
}

/// A snapshot is whatever the compiler said. The marks in its case say what it should have said.
#[test]
fn each_mistake_gives_one_error_on_its_line() {
    for case in Case::all() {
        let (name, marks, mut errors) = (&case.name, case.marks(), case.errors());
        assert!(!marks.is_empty(), "{name} has no mark");
        if case.may_cascade() {
            errors.truncate(marks.len());
        }
        errors.sort_by_key(|error| error.line);
        assert_eq!(errors.len(), marks.len(), "the number of errors in {name}");
        for (error, mark) in errors.iter().zip(marks) {
            assert_eq!(error.line, mark.line, "the line of an error in {name}");
            assert!(error.words().contains(mark.text), "{name} does not say: {}", mark.text);
            // The compiler also draws lines of underscores.
            let is_generated = |rest: &str| rest.starts_with(char::is_alphabetic);
            assert!(
                !error.text.split("__").skip(1).any(is_generated),
                "{name} shows a generated name"
            );
        }
    }
}

#[test]
fn no_snapshot_depends_on_the_machine() {
    for Case { name, snapshot, .. } in Case::all() {
        for place in ["$RUST", "$CARGO", "/rustc", "--> /", "::: /", "written to"] {
            assert!(!snapshot.contains(place), "{name} mentions `{place}`");
        }
    }
}
