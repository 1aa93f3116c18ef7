//! No page of the manual is left out of the book, or out of the doctests.

use std::{fs, path::Path};

/// The files in `docs/` whose entry, as `entry_of` writes it, is not in the given list.
fn pages_missing_from(list: &str, entry_of: fn(&str) -> String) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let list = fs::read_to_string(root.join(list)).unwrap();
    let pages: Vec<_> = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(".md") && name != "SUMMARY.md")
        .collect();
    assert!(!pages.is_empty());
    pages.into_iter().filter(|page| !list.contains(&entry_of(page))).collect()
}

#[test]
fn every_page_is_in_the_summary() {
    assert_eq!(pages_missing_from("docs/SUMMARY.md", |page| format!("]({page})")), [""; 0]);
}

#[test]
fn every_page_is_in_the_doctests() {
    let list = "devs-ms-examples/src/manual.rs";
    assert_eq!(pages_missing_from(list, |page| format!("\"docs/{page}\"")), [""; 0]);
}
