//! The messages that `docs/errors.md` quotes are the real ones.

use std::collections::BTreeSet;

use crate::case::{Case, read};

/// Each quotation follows a comment that names its case. It may leave lines out.
#[test]
fn each_quotation_is_in_its_snapshot() {
    let page = read("../docs/errors.md");
    let mut quoted = BTreeSet::new();
    for section in page.split("<!-- case: ").skip(1) {
        let (name, rest) = section.split_once(" -->\n```text\n").unwrap();
        let (quotation, case) = (rest.split_once("\n```").unwrap().0, Case::named(name));
        let mut real = case.snapshot.lines();
        for line in quotation.lines() {
            assert!(real.any(|real| real == line), "{name} does not say:\n{line}");
        }
        quoted.insert(name);
    }
    assert_eq!(quoted.len(), page.matches("```text").count(), "a quotation names no case");
    assert!(!quoted.is_empty());
}
