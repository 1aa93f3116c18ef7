//! Encodings, limits, existing files and new projects.

use std::fs;

use crate::{EVERYTHING, Folder, QUIRKS, convert};

#[test]
fn encodings_and_line_ends_read_the_same() {
    for sample in [QUIRKS, EVERYTHING] {
        let sample = sample.replace("for two bays", "für 2").replace("into lanes", "für 2");
        let windows = sample.replace('\n', "\r\n");
        let marked = format!("\u{feff}{windows}");
        for bytes in [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            sample.replace('\n', "\r").chars().map(|letter| letter as u8).collect(),
        ] {
            let ran = Folder::with("model", bytes).devs("convert model --to json");
            assert_eq!(ran.out, convert(&sample, "json").out);
        }
    }
}

#[test]
fn a_code_page_is_a_guess_unless_it_is_named() {
    let folder = Folder::with("m.ma", b"[top] % \xe4\xe0\ncomponents : a@A");
    folder.devs("check m.ma").says(&["read as Windows-1252; --encoding"]);
    assert!(folder.devs("convert m.ma --to json --encoding windows-1251").out.contains("да"));
}

#[test]
fn only_force_replaces_a_file() {
    let folder = Folder::with("m.ma", QUIRKS);
    fs::write(folder.path("m.rs"), "mine").unwrap();
    folder.devs("convert m.ma --to rust --output m.rs").refuses(&["m.rs", "--force"]);
    assert_eq!(folder.read("m.rs"), "mine");
    assert!(folder.devs("convert m.ma --to rust --output m.rs --force").succeeded);
    assert!(folder.read("m.rs").contains("coupled!"));
}

#[test]
fn one_existing_class_stops_every_file() {
    let folder = Folder::with("m.json", EVERYTHING);
    fs::write(folder.path("belt_model.cpp"), "mine").unwrap();
    folder.devs("convert m.json --to cdpp --output m.ma").refuses(&["belt_model.cpp", "--force"]);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);

    assert!(folder.devs("convert m.json --to cdpp --output a/b").succeeded);
    assert!(folder.read("a/b/m.ma").contains("sorter@Sorter"));
    assert!(folder.read("a/b/register.cpp").contains("models::Sorter"));
}

/// Coupled models nested `depth` deep, each of which holds the next twice if it is `wide`.
fn nested(depth: usize, wide: bool) -> String {
    let level = |at: usize| {
        let [first, second] =
            ["a", "b"].map(|name| format!(r#"{{"name": "{name}", "model": "M{}"}}"#, at + 1));
        let components = if wide { format!("{first}, {second}") } else { first };
        format!(
            r#"{{"name": "M{at}", "kind": "classic", "permits": ["unconnected"], "components": [{components}]}},"#
        )
    };
    let levels: String = (0..depth).map(level).collect();
    format!(
        r#"{{"format": "devs-pivot", "version": 1, "top": "M0", "models": [{levels} {{"name": "M{depth}"}}]}}"#
    )
}

#[test]
fn limits_are_named_when_they_are_passed() {
    convert(&nested(256, false), "cdpp");
    convert(&nested(29, true), "rust");
    for (text, format, cause) in [
        (nested(257, false), "json", "the limit of 256 levels"),
        (nested(30, true), "json", "more atomic models than the limit"),
        (nested(29, true), "cdpp", "the limit of 1000000"),
        (" ".repeat((16 << 20) + 1), "json", "the limit of 16 MiB"),
        (format!(r#"{{"format": {}"#, "[".repeat(100_000)), "json", "invalid type"),
    ] {
        Folder::with("m", text).devs(&format!("convert m --to {format}")).refuses(&[cause]);
    }
}

#[test]
fn a_new_project_names_the_toolkit_s_sources() {
    let folder = Folder::with("taken", "");
    assert!(folder.devs("new my-shop").succeeded);
    let manifest = folder.read("my-shop/Cargo.toml");
    let core =
        manifest.lines().find_map(|line| line.strip_prefix("devs-core = { path = ")).unwrap();
    let core: String = serde_json::from_str(core.trim_end_matches('}')).unwrap();
    assert!(fs::exists(core + "/src/lib.rs").unwrap());
    assert!(manifest.contains(r#"name = "my-shop""#) && manifest.contains("codegen-units"));

    assert!(folder.devs("new other --git file:///toolkit").succeeded);
    assert!(folder.read("other/Cargo.toml").contains(r#"devs-run = { git = "file:///toolkit" }"#));

    folder.devs("new my-shop").refuses(&["not an empty folder"]);
    folder.devs("new taken").refuses(&["not an empty folder"]);
    folder.devs("new 3d").refuses(&["cannot name a package"]);
    folder.devs("new devs_core").refuses(&["cannot name a package"]);
    folder.devs("new third --path my-shop").refuses(&["does not hold devs-core"]);
    assert!(!folder.path("third").exists());
}

#[test]
fn unpacked_packages_are_told_where_to_find_each_other() {
    let version = env!("CARGO_PKG_VERSION");
    let manifest = |name: &str| format!("all/{name}-{version}/Cargo.toml");
    let folder = Folder::with(&manifest("devs-run"), "[dependencies.devs-core]\nversion = '1'")
        .and(&manifest("devs-core"), "[dependencies]\ndevs-macros = '1'\nserde = '1'")
        .and(&manifest("devs-macros"), "")
        .and(&manifest("devs-edit"), "");
    assert!(folder.devs("new shop --path all").succeeded);
    let written: toml_edit::DocumentMut = folder.read("shop/Cargo.toml").parse().unwrap();
    let patches = written["patch"]["crates-io"].as_table().unwrap();
    assert_eq!(Vec::from_iter(patches.iter().map(|(name, _)| name)), ["devs-core", "devs-macros"]);
    for (name, source) in patches.iter().chain(written["dependencies"].as_table().unwrap()) {
        assert!(source["path"].as_str().unwrap().ends_with(&format!("{name}-{version}")));
    }

    assert!(folder.devs("new on-checkout").succeeded);
    assert!(!folder.read("on-checkout/Cargo.toml").contains("patch"));
}

#[test]
fn a_dash_reads_standard_input() {
    let folder = Folder::with("unused", "");
    for text in [QUIRKS, crate::EVERYTHING] {
        assert!(folder.devs_reading(text, "check -").out.starts_with("standard input: ok"));
        assert_eq!(
            folder.devs_reading(text, "convert - --to json").out,
            crate::convert(text, "json").out
        );
    }
    assert!(folder.devs_reading(QUIRKS, "convert - --to cdpp --output out").succeeded);
    assert!(folder.read("out/model.ma").contains("[top]"));
    folder.devs_reading("[top]\nx : 1", "check -").refuses(&["--> standard input:1:2"]);
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_the_command_in_silence() {
    let folder =
        Folder::with("m.ma", "[top] components : a@A in : x link : x in@a").and("bad.ma", "[top]");
    let closed = || std::io::pipe().unwrap().1;
    for arguments in ["schema", "check m.ma", "convert m.ma --to rust"] {
        let output = folder.command(arguments).stdout(closed()).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(141), &[][..]), "{arguments}");
    }
    assert_eq!(folder.command("check bad.ma").stderr(closed()).status().unwrap().code(), Some(1));
}

#[test]
fn each_short_help_fits_a_screen() {
    let folder = Folder::with("unused", "");
    for command in ["", "check ", "convert ", "run ", "new ", "studio ", "schema "] {
        let help = folder.devs(&format!("{command}-h")).out;
        let fits = help.lines().count() < 24 && help.lines().all(|line| line.len() <= 80);
        assert!(fits && help.contains("Usage"), "{help}");
    }
}
