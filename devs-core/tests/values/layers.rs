//! The crate's imports run one way, in the order that `docs/architecture.md` draws.

use std::{fs, path::Path};

/// Lowest first. A module may import those of earlier rows. A row of several modules is a cycle.
/// A module that is not listed, such as `exports`, comes last.
const LAYERS: &[&[&str]] = &[
    &["devs_macros"],
    &["base"],
    &["save"],
    &["constant"],
    &["message"],
    &["time"],
    &["timers"],
    &["random"],
    &["statistics"],
    &["error"],
    &["context"],
    &["construct"],
    &["description"],
    &["observe"],
    &["outline"],
    &["kernel", "model"],
    &["atomic"],
    &["coupled"],
    &["reflect"],
    &["probe"],
    &["verify"],
    &["inspect"],
    &["simulation"],
    &["real_time"],
    &["prelude"],
    &["blocks"],
    &["cells"],
    &["pool"],
    &["queueing"],
    &["ties"],
];

fn layer(module: &str) -> usize {
    LAYERS.iter().position(|row| row.contains(&module)).unwrap_or(LAYERS.len())
}

/// Each path in the tree at the start of `text`: `a::{b, c}` gives `a::b` and `a::c`.
fn paths(text: &str) -> Vec<String> {
    let (mut paths, mut prefixes, mut path) = (Vec::new(), Vec::new(), String::new());
    for letter in text.chars() {
        match letter {
            _ if letter.is_alphanumeric() || "_:".contains(letter) => path.push(letter),
            '{' if path.is_empty() || path.ends_with("::") => prefixes.push(path.clone()),
            _ if prefixes.is_empty() => break,
            ',' | '}' => {
                paths.push(path);
                prefixes.truncate(prefixes.len() - usize::from(letter == '}'));
                path = prefixes.last().cloned().unwrap_or_default();
            }
            _ => {}
        }
    }
    paths.push(path);
    paths.retain(|path| !path.is_empty() && !path.ends_with("::"));
    paths
}

/// The module that a path from the crate's root leads to, also through a re-export in `lib.rs`.
fn module_of<'a>(path: &'a str, exports: &'a [String]) -> &'a str {
    let name = path.split("::").next().unwrap();
    let export = exports.iter().find(|export| export.rsplit("::").next() == Some(name));
    export
        .map_or(path, String::as_str)
        .trim_start_matches("machinery::")
        .split("::")
        .next()
        .unwrap()
}

/// Lists each module's imports from the file or folder at `path`.
fn imports(root: &Path, path: &Path, found: &mut Vec<(String, String)>) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|it| imports(root, &it.unwrap().path(), found));
    }
    let module = path.strip_prefix(root).unwrap().with_extension("");
    let Some(module) = module.iter().find(|&part| part != "machinery") else { return };
    let text = fs::read_to_string(path).unwrap();
    let code: String = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
    let paths = code.split("crate::").skip(1).flat_map(paths);
    found.extend(paths.map(|path| (module.to_string_lossy().into(), path)));
}

#[test]
fn no_module_imports_a_higher_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let lib = fs::read_to_string(root.join("lib.rs")).unwrap();
    let mut exports: Vec<_> = lib.split("\npub use ").skip(1).flat_map(paths).collect();
    // Where a trait and its derive share a name, the trait counts.
    exports.sort_by_key(|export| export.starts_with("devs_macros"));
    let mut found = Vec::new();
    imports(&root, &root, &mut found);
    assert!(found.contains(&("kernel".into(), "machinery::base::Place".into())));

    found.retain(|(module, path)| layer(module_of(path, &exports)) > layer(module));
    assert_eq!(found, [], "these modules import a higher layer");
}
