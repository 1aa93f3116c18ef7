//! Gives each name a spelling that the target language accepts, and that no other name has.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};

const LONGEST: usize = 48;

/// The rules of one kind of name.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Any text as an identifier.
    pub(super) spell: fn(&str) -> String,
    /// What a name takes up, such as its lower-case form or the names derived from it.
    pub(super) claims: fn(&str) -> Vec<String>,
    /// Words, separated by spaces, that are already taken.
    pub(super) reserved: &'static [&'static str],
    /// What follows a reserved word.
    pub(super) escape: &'static str,
}

/// One namespace.
pub(super) struct Namer {
    style: Style,
    taken: HashSet<String>,
    /// The last number that was tried after each spelling.
    tried: HashMap<String, usize>,
}

impl Namer {
    pub(super) fn new(style: Style) -> Self {
        Self { style, taken: HashSet::new(), tried: HashMap::new() }
    }

    /// A name for each one wanted. Those that are fit as they are have first choice.
    pub(super) fn assign<T: AsRef<str>>(&mut self, wanted: &[T]) -> Vec<String> {
        let spelled: Vec<_> = wanted.iter().map(|name| self.spell(name.as_ref())).collect();
        let kept =
            spelled.iter().zip(wanted).map(|(new, old)| new == old.as_ref() && self.take(new));
        let kept: Vec<_> = kept.collect();
        let names = spelled.into_iter().zip(kept);
        names.map(|(name, is_kept)| if is_kept { name } else { self.numbered(name) }).collect()
    }

    fn spell(&self, wanted: &str) -> String {
        let mut name = (self.style.spell)(wanted);
        name.truncate(LONGEST);
        let mut reserved = self.style.reserved.iter().flat_map(|words| words.split(' '));
        if reserved.any(|word| word == name) { name + self.style.escape } else { name }
    }

    fn take(&mut self, name: &str) -> bool {
        let claims = (self.style.claims)(name);
        let is_free = !claims.iter().any(|claim| self.taken.contains(claim));
        if is_free {
            self.taken.extend(claims);
        }
        is_free
    }

    fn numbered(&mut self, stem: String) -> String {
        let joint = if self.style.escape == "_" && !stem.ends_with('_') { "_" } else { "" };
        let mut name = stem.clone();
        while !self.take(&name) {
            let number = self.tried.entry(stem.clone()).and_modify(|last| *last += 1).or_insert(2);
            name = format!("{stem}{joint}{number}");
        }
        name
    }
}

pub(super) fn itself(name: &str) -> Vec<String> {
    vec![name.to_owned()]
}

/// ASCII letters, digits and single underscores, with a letter first.
pub(super) fn plain(name: &str) -> String {
    let ascii = deunicode::deunicode(name);
    let words =
        ascii.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_");
    if name.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        name
    } else {
        format!("x{name}")
    }
}

pub(super) fn snake_case(name: &str) -> String {
    plain(name).to_snake_case()
}

pub(super) fn camel_case(name: &str) -> String {
    let name = plain(name);
    let is_fit =
        name.starts_with(|letter: char| letter.is_ascii_uppercase()) && !name.contains('_');
    if is_fit { name } else { name.to_upper_camel_case() }
}

/// The names to ask for: `Switch` for `Switch<u32>`, unless there is another `Switch`.
pub(super) fn without_arguments<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<&'a str> {
    let stem = |name: &'a str| name.split('<').next().unwrap_or_default();
    let mut uses: HashMap<_, usize> = HashMap::new();
    names.clone().for_each(|name| *uses.entry(stem(name)).or_default() += 1);
    names.map(|name| if uses[stem(name)] == 1 { stem(name) } else { name }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fit_names_stay_and_the_others_give_way() {
        let style =
            Style { spell: snake_case, claims: itself, reserved: &["self super"], escape: "_" };
        let wanted = ["jobIn", "job_in", "job-in", "self", "Self", "2nd", "año", "?", "MAC1"];
        let expected =
            ["job_in_2", "job_in", "job_in_3", "self_", "self_2", "x2nd", "ano", "x", "mac1"];
        assert_eq!(Namer::new(style).assign(&wanted), expected);
    }
}
