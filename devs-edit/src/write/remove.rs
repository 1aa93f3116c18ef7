//! Removing a part, and what cannot stand without it.

use super::{
    Done,
    checks::raw,
    couplings::component_of,
    draft::Draft,
    mentions::{entry_from, entry_of, is_called, is_member, members, owner, variables},
};
use crate::{
    Project,
    change::refuse,
    file::Cursor,
    picture::{Component, Coupling, End, Excerpt, Model, Part, Size, Variable},
};

impl Project {
    /// Each coupling that names a port of a model, with whether it starts there.
    pub(super) fn couplings_at<'a>(
        &'a self,
        model: &'a Model,
        port: &Part,
    ) -> Vec<(&'a Coupling, bool)> {
        let is_input = matches!(port, Part::Input(_));
        let is_at = |end: &End, owner: Option<&str>| {
            end.component.as_deref() == owner && Some(&*end.port) == port.name()
        };
        let places = self
            .holders(model)
            .into_iter()
            .map(|(holder, it)| (holder, Some(&*it.name), !is_input));
        let found = places.chain([(model, None, is_input)]).flat_map(|(holder, owner, starts)| {
            let couplings = holder.couplings().iter();
            couplings
                .filter(move |it| is_at(if starts { &it.from } else { &it.to }, owner))
                .map(move |it| (it, starts))
        });
        found.collect()
    }

    /// Where a formula reads a statistic of a component, or of the members of a pool.
    pub(super) fn readings(
        &self,
        formula: &Variable,
        component: &Component,
        name: &str,
    ) -> Vec<Cursor<'_>> {
        let code = || self.code_of(&formula.source);
        if component.member.is_some() {
            // As in `calls.members.total("wait")`, or with `"wait.mean"`.
            let keys = members(code(), &component.name, "members")
                .map(|it| it.next().next().next().next());
            return keys
                .filter(|it| it.text().split(['"', '.', '[']).nth(1) == Some(name))
                .collect();
        }
        if component.size == Size::One {
            return members(code(), &component.name, name).filter(|&it| !is_called(it)).collect();
        }
        // The elements of an array are read through names that a closure gives them.
        let is_named = variables(code(), &component.name).next().is_some();
        let is_of_other = |word: Cursor| {
            let owner = owner(word);
            !owner.is(&component.name)
                && !code().any(|it| {
                    it.is(owner.text())
                        && it.previous().is_any(&["|", "&", "(", ",", "for"])
                        && !it.next().is_any(&[".", "["])
                })
        };
        code()
            .filter(|&it| {
                is_named && it.is(name) && is_member(it) && !is_called(it) && !is_of_other(it)
            })
            .collect()
    }

    /// Where an atomic model's code names a port: on the outbox or the inbox, or as a variant.
    pub(super) fn port_uses(
        &self,
        model: &Model,
        port: &Part,
    ) -> (Vec<Cursor<'_>>, Vec<Cursor<'_>>) {
        let name = port.name().unwrap_or_default();
        let (carrier, variants) =
            if matches!(port, Part::Input(_)) { ("Inbox", "Input") } else { ("Outbox", "Output") };
        let mut uses = Vec::new();
        for ty in self.uses_of(&format!("{}{carrier}", model.id)) {
            // The type is that of an argument, whose function's body follows the list.
            let Some(list) = ty.parent().filter(|it| it.is("(")) else { continue };
            let colon = list
                .children()
                .take_while(|it| it.start() < ty.start())
                .filter(|it| it.is(":") && !it.starts("::") && !it.follows(":"))
                .last();
            if let (Some(colon), Some(body)) = (colon, list.onwards().find(|it| it.is("{"))) {
                uses.extend(members(
                    body.file.tokens(body.inside()),
                    colon.previous().text(),
                    name,
                ));
            }
        }
        let variant = devs_rules::camel_case(name);
        let paths = self.uses_of(&format!("{}{variants}", model.id)).into_iter();
        let variants = paths.filter(|it| it.next().starts("::")).map(|it| it.next().next().next());
        (uses, variants.filter(|it| it.is(&variant)).collect())
    }
}

impl<'a> Draft<'a> {
    pub fn remove(&mut self, model: &'a Model, part: &Part) -> Done {
        let (project, source) = (self.project, model.source_of(part)?);
        let is_method = |name: &String| {
            model.methods().iter().any(|it| it.name == *name && it.source == *source)
        };
        match part {
            Part::Coupling(_) | Part::Select(_) => _ = self.doom(source),
            Part::Input(name) | Part::Output(name) => {
                self.doom(source);
                for (coupling, _) in project.couplings_at(model, part) {
                    self.drop_with_notice(&coupling.source);
                }
                let is_handler = |port: &Option<String>| {
                    port.as_ref() == Some(name) && matches!(part, Part::Input(_))
                };
                for handler in model.methods().iter().filter(|it| is_handler(&it.port)) {
                    self.doom(&handler.source);
                }
                let mut senders = model.methods().iter().filter(|it| it.sends()).peekable();
                if senders.peek().is_some()
                    && senders.all(|it| self.is_doomed(&it.source))
                    && !model.outputs.is_empty()
                {
                    self.warn(format!(
                        "That handler was all that sent, so `{}` needs another that does.",
                        model.name
                    ));
                }
                let (uses, variants) = project.port_uses(model, part);
                self.warn_of_uses(name, uses.into_iter().chain(variants));
            }
            Part::Statistic(name) | Part::Method(name) if is_method(name) => {
                self.doom(source);
                self.drop_statistic(model, name);
                self.warn_if_nothing_flows(model);
                let calls = members(project.own_code(model).into_iter(), "self", name);
                self.warn_of_uses(name, calls.filter(|&it| is_called(it)));
            }
            // The field stays, as state.
            Part::Statistic(name) if model.atomic.is_some() => {
                for mark in project.first(source).attributes().filter(|it| it.is("statistic")) {
                    self.delete(
                        mark.file,
                        mark.previous().previous().start()..mark.previous().partner().end(),
                    );
                }
                self.drop_statistic(model, name);
            }
            Part::Statistic(name) | Part::Method(name) => {
                self.doom(source);
                self.drop_statistic(model, name);
            }
            Part::Parameter(name)
            | Part::Constant(name)
            | Part::State(name)
            | Part::Component(name) => {
                if !project.name_token(source).is(name) {
                    refuse!(
                        "`{}` is not a struct with named fields, so change it as text",
                        model.name
                    );
                }
                model.check_is_not_solver(part)?;
                self.doom(source);
                for derivative in
                    model.methods().iter().filter(|it| it.variables == [name.as_str()])
                {
                    self.doom(&derivative.source);
                }
                self.warn_if_nothing_flows(model);
                self.remove_field(model, part, name);
                return self.settle_default(model);
            }
        }
        Ok(())
    }

    fn warn_if_nothing_flows(&mut self, model: &Model) {
        let mut derivatives =
            model.methods().iter().filter(|it| !it.variables.is_empty()).peekable();
        if derivatives.peek().is_some() && derivatives.all(|it| self.is_doomed(&it.source)) {
            self.warn(format!("That was the last derivative, so `{}` needs another.", model.name));
        }
    }

    fn remove_field(&mut self, model: &'a Model, part: &Part, name: &str) {
        let project = self.project;
        let mut literals = project.literals(model, "");
        if let Part::Parameter(_) = part {
            literals.extend(project.literals(model, "Parameters"));
            let given = project.holders(model).into_iter().flat_map(|(_, it)| &it.arguments);
            given.filter(|it| it.name == name).for_each(|it| _ = self.doom(&it.source));
        }
        for first in literals.into_iter().filter_map(|open| entry_of(open, name)) {
            self.doom(&entry_from(first));
        }
        let names_it = |tokens: Vec<Cursor>| variables(tokens.into_iter(), name).next().is_some();
        if let Part::Component(_) = part {
            for coupling in
                model.couplings().iter().filter(|it| names_it(project.tokens(&it.source).collect()))
            {
                self.doom(&coupling.source);
            }
            self.mend_rules(model, |member| (component_of(member) != name).then(|| member.clone()));
            for statistic in &model.statistics {
                let code: Vec<_> = project.code_of(&statistic.source).collect();
                if members(code.iter().copied(), "self", name).next().is_some() || names_it(code) {
                    self.drop_formula(model, statistic);
                }
            }
        } else {
            for component in model.components() {
                for argument in component.arguments.iter().filter(|it| it.value == raw(name)) {
                    self.doom(&argument.source);
                    self.warn(format!(
                        "`{}` is no longer given its `{}`.",
                        component.name, argument.name
                    ));
                    self.warn_if_required(model, component, &argument.name);
                }
            }
            if model.atomic.is_some()
                && model.statistics.iter().any(|it| Some(&it.source) == model.source_of(part).ok())
            {
                self.drop_statistic(model, name);
            }
            self.warn_of_uses(name, variables(project.field_scope(model).into_iter(), name));
        }
        let reads = members(project.own_code(model).into_iter(), "self", name);
        self.warn_of_uses(name, reads.filter(|&it| !is_called(it)));
    }

    pub fn drop_with_notice(&mut self, source: &Excerpt) {
        if self.doom(source) {
            let first = self.project.first(source).past_attributes();
            self.warn(format!(
                "`{}` was removed too.",
                first.file.dedented(first.start()..source.end)
            ));
        }
    }

    /// A formula goes whole: with one term left out it would give a plausible wrong number.
    fn drop_formula(&mut self, model: &'a Model, statistic: &Variable) {
        if !self.is_doomed(&statistic.source) {
            self.drop_with_notice(&statistic.source);
            self.drop_statistic(model, &statistic.name);
        }
    }

    /// Removes the formulas that read a statistic, in its model and above.
    fn drop_statistic(&mut self, model: &'a Model, name: &str) {
        let project = self.project;
        if !model.statistics.iter().any(|it| it.name == name) {
            return;
        }
        for (later, _) in project.later_readings(model, name) {
            self.drop_formula(model, later);
        }
        for (holder, component) in project.holders(model) {
            self.drop_readers(holder, component, name);
        }
    }

    pub fn drop_readers(&mut self, holder: &'a Model, component: &Component, statistic: &str) {
        for formula in &holder.statistics {
            if !self.project.readings(formula, component, statistic).is_empty() {
                self.drop_formula(holder, formula);
            }
        }
    }
}
