//! The statistics that read members of a group, which must now pass through the group.

use super::Group;
use crate::{
    change::refuse,
    names::parent_of,
    picture::Variable,
    types::{Bound, is_number},
    write::{
        Done,
        checks::{component, raw},
        draft::doc_comment,
        mentions::{is_called, is_member, variables},
    },
};

impl Group<'_, '_> {
    /// A formula about members alone moves whole. Of another, each `member.statistic` is passed up.
    pub(super) fn take_statistic(&mut self, statistic: &Variable) -> Done {
        let project = self.draft.project;
        let code: Vec<_> = project.code_of(&statistic.source).collect();
        let inner = self.components_in(&code, true);
        let is_field = |name: &str| {
            self.holder.component(name).is_some() || self.values().any(|it| it.name == name)
        };
        let others = self
            .holder
            .statistics
            .iter()
            .map(|it| &*it.name)
            .filter(|it| !is_field(it))
            .chain(["self"]);
        let reads_more = !self.components_in(&code, false).is_empty()
            || others
                .into_iter()
                .any(|name| variables(code.iter().copied(), name).next().is_some());
        let Some(formula) = statistic.value.as_ref().filter(|_| !inner.is_empty()) else {
            return Ok(());
        };
        if !reads_more {
            let start = project
                .name_token(&statistic.source)
                .onwards()
                .find(|it| it.is("="))
                .map(|it| it.next().start());
            let passed = self.pass_up(&statistic.name, &statistic.ty, &statistic.doc, formula);
            self.draft.patch(
                self.file,
                start.unwrap_or(statistic.source.end)..statistic.source.end,
                passed,
            );
            return Ok(());
        }
        for word in inner {
            let read = word.next().next();
            let instance = project.instance(self.holder, component(self.holder, word.text())?);
            let found = instance.filter(|_| is_member(read) && !is_called(read)).and_then(|it| {
                let model = it.pool.unwrap_or(it.model);
                let declared = model.statistics.iter().find(|it| read.is(&it.name))?;
                let mut bound = it.bound;
                let base = self.holder.time_base.as_deref().unwrap_or("devs_core::time::Nanos");
                let base = project.types.read(parent_of(&self.holder.id), base, &Bound::new());
                bound.extend(it.pool.map(|_| ("B".to_owned(), base)));
                Some(project.types.read(parent_of(&model.id), &declared.ty, &bound))
            });
            let Some(ty) = found else {
                refuse!(
                    "the statistic `{}` mixes `{}` with what stays outside: split it in two first",
                    statistic.name,
                    word.text()
                );
            };
            let ty = self.draft.type_for(parent_of(&self.holder.id), &ty)?;
            let formula = format!("{}{}", &self.file.text[word.start()..read.end()], cloned(&ty));
            let passed =
                self.pass_up(&format!("{}_{}", word.text(), read.text()), &ty, "", &formula);
            self.draft.patch(self.file, word.start()..read.end(), passed);
        }
        Ok(())
    }

    /// Gives the group a statistic, and returns the holder's way to read it.
    fn pass_up(&mut self, name: &str, ty: &str, doc: &str, formula: &str) -> String {
        let mut name = name.to_owned();
        let entry =
            |name: &str| format!("{}{}: {ty} = {formula}", doc_comment(Some(doc)), raw(name));
        while self.statistics.iter().any(|(it, text)| *it == name && *text != entry(&name)) {
            name += "_too";
        }
        if !self.statistics.iter().any(|(it, _)| *it == name) {
            self.statistics.push((name.clone(), entry(&name)));
        }
        format!("{}.{}{}", self.name, raw(&name), cloned(ty))
    }
}

/// What must follow a statistic of this type for it to be read without being moved.
fn cloned(ty: &str) -> &'static str {
    if is_number(ty) || matches!(ty, "Tally" | "Count" | "Duration" | "Time") {
        ""
    } else {
        ".clone()"
    }
}
