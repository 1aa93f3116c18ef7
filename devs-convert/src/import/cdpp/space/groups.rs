//! The rule groups that one space names, each read once.

use devs_files::error::quote;
use indexmap::IndexMap;

use super::{Context, is_space};
use crate::{
    import::cdpp::{
        rules::{self, Scope},
        sections::{Section, Sections},
        words::{Problems, Read, Word, refuse, refuse_with},
    },
    structure::rules::Group,
};

pub(super) struct Groups<'a> {
    sections: &'a Sections<'a>,
    /// By folded name, each with its fallback.
    named: IndexMap<String, (&'a Section<'a>, Option<usize>)>,
}

impl<'a> Groups<'a> {
    pub(super) fn new(sections: &'a Sections<'a>) -> Self {
        Self { sections, named: IndexMap::new() }
    }

    pub(super) fn number(&mut self, name: Word) -> Read<usize> {
        if let Some(number) = self.named.get_index_of(&name.folded()) {
            return Ok(number);
        }
        let has_rules = |section: &&Section| section.values("rule").next().is_some();
        let Some(section) = self.sections.get(&name.folded()).filter(has_rules) else {
            let known = self.sections.values().filter(has_rules).map(|section| section.name.text);
            let hint = devs_rules::suggestion(name.text, "rule groups", known);
            return refuse_with(
                name.span(),
                format!("there is no section {} with rules", quote(name.text)),
                hint,
            );
        };
        Ok(self.named.insert_full(name.folded(), (section, None)).0)
    }

    /// Like [`number`](Self::number), for the group of an input, which may name others with `else`.
    pub(super) fn with_fallbacks(&mut self, name: Word, problems: &mut Problems) -> Read<usize> {
        const LONGEST: usize = 100;
        let mut path = vec![self.number(name)?];
        while let Some(&last) = path.last()
            && let (section, None) = self.named[last]
            && let Some(name) = section.value("else", problems)
        {
            let next = self.number(name)?;
            if path.contains(&next) {
                return refuse(name.span(), format!("{} falls back on itself", quote(name.text)));
            }
            if path.len() == LONGEST {
                return refuse(
                    name.span(),
                    format!("more groups fall back on one another than the limit of {LONGEST}"),
                );
            }
            self.named[last].1 = Some(next);
            path.push(next);
        }
        Ok(path[0])
    }

    pub(super) fn read(self, scope: &mut Scope, context: &mut Context) -> Vec<Group> {
        let Context { folder, problems, size, .. } = context;
        let groups = self.named.into_values().map(|(section, fallback)| {
            if !is_space(section) && section.entries("components").next().is_none() {
                section.check_keys("rule group", &["rule", "else"], problems);
            }
            Group {
                name: section.name.text.to_owned(),
                origin: folder.files.origin(&section.name.span()),
                rules: rules::read(section, scope, size, &folder.files, problems),
                fallback,
            }
        });
        groups.collect()
    }
}
