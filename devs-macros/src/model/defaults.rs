//! A derived `Default` that disagrees with the values that the fields declare.

use std::fs;

use devs_syntax::{
    find_mention, is_default,
    model::{Field, Model, Permit},
    name_of,
};
use proc_macro2::Span;

use crate::warning::Warning;

pub(super) fn check(model: &Model) -> Option<Warning> {
    let ignored: Vec<_> = model.fields.iter().filter(|field| differs(field, model)).collect();
    let first = ignored.first()?;
    if model.permits.contains(&Permit::DifferentDefault) || !derives_default(&attribute_text()?) {
        return None;
    }
    let names: Vec<_> = ignored.iter().map(|field| name_of(&field.variable.name)).collect();
    let (model, permit) = (model.header.text(), Permit::DifferentDefault.name());
    let message = format!(
        "`#[derive(Default)]` ignores the declared value of `{}`, so `{model}::default()` differs \
         from the model that a run constructs",
        names.join("`, `"),
    );
    let hint = format!(
        "remove `Default` and use `{model}::construct(Default::default(), rng)`, write \
         `impl Default` by hand, or mark the struct `#[permit({permit})]`"
    );
    Some(Warning::of_derive(permit, first.variable.name.span(), message, hint))
}

/// Whether a field declares a value other than its type's default. One that follows from other
/// fields is unknown: it may well be the default when they are.
fn differs(field: &Field, model: &Model) -> bool {
    let Some(value) = &field.variable.value else { return false };
    let reads = |other: &Field| find_mention(value, &name_of(&other.variable.name)).is_some();
    !is_default(value) && (field.is_parameter || !model.fields.iter().any(reads))
}

/// The source file, cut in two before the `Model` of this `#[derive(..)]`.
///
/// A derive is not shown the derives beside it, and no bound tells a derived `Default` from one
/// that was written to agree. Where there is no such file, as in an editor, there is no warning.
fn attribute_text() -> Option<(String, String)> {
    let derive = Span::call_site();
    let (mut text, start) = (fs::read_to_string(derive.local_file()?).ok()?, derive.start());
    let line: usize =
        text.split_inclusive('\n').take(start.line.checked_sub(1)?).map(str::len).sum();
    let (column, _) = text[line..].char_indices().nth(start.column)?;
    let after = text.split_off(line + column);
    after.starts_with(&derive.source_text()?).then_some((text, after))
}

/// Whether `Default` is derived in the run of attributes that spans the cut between two texts.
fn derives_default((before, after): &(String, String)) -> bool {
    let (before, after) = (without_comments(before), without_comments(after));
    let Some((earlier, own)) = before.rsplit_once("#[") else { return false };
    let mut later = after.split("#[");
    let own = format!("{own}{}", later.next().unwrap_or_default());
    let is_whole =
        |attribute: &&str| attribute.trim_end().ends_with(']') && !attribute.contains('{');
    // The last attribute runs on into the item, so it is the first that is not whole.
    let more = if is_whole(&&*own) { later.clone().take_while(is_whole).count() + 1 } else { 0 };
    let others = earlier.rsplit("#[").take_while(is_whole).chain(later.take(more));
    others.chain([&*own]).any(|attribute| {
        let list =
            attribute.trim_start().strip_prefix("derive").and_then(|it| it.split(')').next());
        list.unwrap_or_default().split(['(', ',', ':']).any(|name| name.trim() == "Default")
    })
}

fn without_comments(text: &str) -> String {
    text.lines().filter_map(|line| line.split("//").next()).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    fn derives_default(source: &str) -> bool {
        let (before, after) = source.split_at(source.find("Model").unwrap());
        super::derives_default(&(before.to_owned(), after.to_owned()))
    }

    #[test]
    fn default_is_found_in_any_derive_of_the_item() {
        for source in [
            "#[derive(Model, Default)] struct A;",
            "#[derive(\n  core::default::Default, // why\n  Model,\n)]\nstruct A;",
            "#[derive(Default)]\n/// Text.\n#[input(x: [u8; 2])]\n#[derive(Model)] struct A;",
            "#[derive(Model)] #[input(x: u8)] #[derive(Clone, Default)] pub struct A;",
        ] {
            assert!(derives_default(source), "{source}");
        }
    }

    #[test]
    fn the_default_of_another_item_or_in_a_comment_is_not() {
        for source in [
            "#[derive(Default)] struct B([u8; 2]); #[derive(Model)] struct A;",
            "#[derive(Model)] struct A { x: u8 } #[derive(Default)] struct B;",
            "#[derive(Model)] #[input(x: u8)] struct A; #[derive(Default)] struct B;",
            "// #[derive(Default)]\n#[derive(Model /* , Default */, SmartDefault)] struct A;",
        ] {
            assert!(!derives_default(source), "{source}");
        }
    }
}
