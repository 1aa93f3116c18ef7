//! The switch network goes out to each format and comes back.

/// To renew it, convert what `net-switch --describe` writes.
#[allow(dead_code)]
mod net_switch;
mod pydevs;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

use devs_core::description::{Description, ModelDescription};
use devs_ms_examples::net_switch::NetSwitch;
use serde_json::Value;

const EXAMPLES: &str = env!("CARGO_BIN_EXE_devs-ms-examples");

fn describe(folder: &Path) -> PathBuf {
    describe_example("net-switch", folder)
}

fn describe_example(name: &str, folder: &Path) -> PathBuf {
    let path = folder.join("described.json");
    assert!(
        Command::new(EXAMPLES).args([name, "--describe"]).arg(&path).status().unwrap().success()
    );
    path
}

fn convert(input: &Path, format: &str, name: &str) -> PathBuf {
    let output = input.with_file_name(name);
    let [from, to] = [input, &output].map(|path| path.to_str().unwrap());
    let arguments = ["devs", "convert", from, "--to", format, "--output", to];
    assert_eq!(devs_studio::devs(arguments), ExitCode::SUCCESS, "{from} to {format}");
    output
}

#[test]
fn every_example_passes_the_check_and_converts_to_every_format_that_can_hold_it() {
    let help =
        String::from_utf8(Command::new(EXAMPLES).arg("--help").output().unwrap().stdout).unwrap();
    let rows = help.lines().filter_map(|line| line.strip_prefix("  "));
    let names: Vec<_> = rows
        .filter_map(|row| Some(row.split_once(' ')?.0).filter(|name| !name.is_empty()))
        .collect();
    assert!(names.len() >= 13 && names.contains(&"devstone"), "{help}");
    for name in names {
        let folder = tempfile::Builder::new().prefix(name).tempdir().unwrap();
        let described = describe_example(name, folder.path());
        assert_eq!(
            devs_studio::devs(["devs", "check", described.to_str().unwrap()]),
            ExitCode::SUCCESS,
            "{name}"
        );
        for format in ["json", "svg", "dot", "html"] {
            convert(&described, format, format);
        }
        // The other formats have a fixed structure, and refuse a pool.
        let pivot: Value = serde_json::from_slice(&fs::read(&described).unwrap()).unwrap();
        if pivot["models"].as_array().unwrap().iter().all(|model| model["member"].is_null()) {
            for format in ["rust", "cdpp", "pydevs"] {
                convert(&described, format, format);
            }
        }
    }
}

/// All but the behaviour: the handlers, and the formulas of statistics.
fn structure(mut description: Description) -> Description {
    for model in &mut description.models {
        model.handlers.clear();
        for statistic in &mut model.statistics {
            (statistic.value, statistic.reads) = (None, Vec::new());
        }
        for variable in &mut model.state {
            variable.type_name = variable.type_name.rsplit("::").next().unwrap().to_owned();
        }
    }
    description
}

#[test]
fn rust_to_json_to_rust_keeps_the_structure() {
    let folder = tempfile::tempdir().unwrap();
    let module = convert(&describe(folder.path()), "rust", "net_switch.rs");
    assert_eq!(fs::read_to_string(module).unwrap(), include_str!("net_switch.rs"));
    assert_eq!(
        structure(Description::of_type::<net_switch::NetSwitch>()),
        structure(Description::of_type::<NetSwitch>())
    );
}

#[test]
fn rust_to_cdpp_to_json_keeps_the_structure() {
    let folder = tempfile::tempdir().unwrap();
    let json = convert(&convert(&describe(folder.path()), "cdpp", "net.ma"), "json", "back.json");
    let mut file: Value = serde_json::from_str(&fs::read_to_string(json).unwrap()).unwrap();
    let back: Vec<ModelDescription> = serde_json::from_value(file["models"].take()).unwrap();
    let original = Description::of_type::<NetSwitch>();

    assert_eq!(back.len(), original.models.len());
    for after in &back {
        let name = if after.name == "top" { &original.top } else { &after.name };
        let before = original.model(name).unwrap();
        let outline = |model: &ModelDescription| {
            let ports = [&model.inputs, &model.outputs]
                .map(|ports| Vec::from_iter(ports.iter().map(|port| port.name.clone())));
            let parts = model.components.iter().map(|part| (part.name.clone(), part.model.clone()));
            (model.kind, ports, Vec::from_iter(parts), model.couplings.clone())
        };
        assert_eq!(outline(after), outline(before));
    }
    let value = back[0].components[2].value.as_deref();
    assert_eq!(value, Some("Processor { service: Duration::from_secs(3) }"));
}
