//! Renaming a part, wherever it is named.

use devs_rules::{Direction, camel_case};

use super::{
    Done, STREAMS,
    checks::{is_role, raw},
    draft::Draft,
    mentions::{entry_of, is_called, is_member, is_shorthand, members, owner, variables},
};
use crate::{
    Project,
    change::refuse,
    file::Cursor,
    picture::{Model, Part, Variable},
};

impl Project {
    /// The tokens in which a model's fields are named without `self`.
    pub(super) fn field_scope(&self, model: &Model) -> Vec<Cursor<'_>> {
        let Some(atomic) = &model.atomic else { return self.coupled_code(model) };
        let sources = atomic
            .state
            .iter()
            .map(|it| &it.source)
            .chain(atomic.methods.iter().map(|it| &it.source));
        let marks = sources.flat_map(|source| self.first(source).attributes());
        let marks = marks.filter(|it| it.is_any(&["initial", "derivative"]) && it.next().is("("));
        marks.flat_map(|it| it.file.tokens(it.next().inside())).collect()
    }

    /// Each `"name"` in `Program::new::<Model>().set("name", ..)`.
    fn settings_of(&self, model: &Model, name: &str) -> Vec<Cursor<'_>> {
        let programs =
            self.picture.programs.iter().filter(|it| it.model.as_ref() == Some(&model.id));
        let chains = programs.flat_map(|it| {
            self.last(&it.source).partner().onwards().take_while(|it| !it.is_any(&[",", ";"]))
        });
        let keys = chains.filter(|&it| it.is("set") && is_member(it)).map(|it| it.next().next());
        keys.filter(|it| it.is(&format!("{name:?}"))).collect()
    }

    /// Where later formulas of a coupled model read one of its statistics.
    pub(super) fn later_readings<'a>(
        &'a self,
        model: &'a Model,
        name: &str,
    ) -> Vec<(&'a Variable, Cursor<'a>)> {
        let Some(coupled) = &model.coupled else { return Vec::new() };
        let is_hidden = model.component(name).is_some()
            || model.parameters.iter().chain(&coupled.constants).any(|it| it.name == name);
        let later =
            model.statistics.iter().skip_while(|it| it.name != name).skip(1).filter(|_| !is_hidden);
        later
            .flat_map(|it| variables(self.code_of(&it.source), name).map(move |word| (it, word)))
            .collect()
    }
}

/// The word of the port at one end of a coupling, which starts at `first`.
pub fn port_word(first: Cursor, is_source: bool) -> Cursor {
    let mut ports = first.past_attributes().onwards().filter(|&it| is_member(it));
    ports.nth(usize::from(!is_source)).unwrap_or(first)
}

impl<'a> Draft<'a> {
    pub fn rename(&mut self, model: &'a Model, part: &Part, to: &str) -> Done {
        let (project, source) = (self.project, model.source_of(part)?);
        let declared = project.name_token(source);
        let Some(name) = part.name().filter(|name| declared.is(name)) else {
            refuse!("this {} has no name", part.noun());
        };
        if name == to {
            return Ok(());
        }
        model.check_is_not_solver(part)?;
        let method = model.methods().iter().find(|it| it.source == *source);
        let is_statistic = model.statistics.iter().any(|it| it.source == *source);
        if is_statistic {
            model.check_statistic_name(to)?;
            self.rename_statistic(model, name, to)?;
        }
        match (part, method) {
            (Part::Input(_) | Part::Output(_), _) => self.rename_port(model, part, name, to)?,
            (_, Some(method)) if method.role.is_some() && is_role(name) => {
                refuse!("the simulator knows `{name}` by its name, which must stay");
            }
            (_, Some(_)) => {
                model.check_method_name(to)?;
                let calls = project.own_code(model).into_iter().filter(|it| it.is(name));
                let calls = calls.filter(|&it| {
                    (is_member(it) && owner(it).is("self") && is_called(it))
                        || it.path() == format!("Self::{name}")
                });
                calls.for_each(|call| self.respell(call, to));
            }
            (Part::Statistic(_), None) if model.coupled.is_some() => {}
            _ => self.rename_field(model, name, to)?,
        }
        self.respell(declared, to);
        if let Part::Component(_) = part {
            self.warn(STREAMS);
        }
        Ok(())
    }

    fn rename_port(&mut self, model: &'a Model, port: &Part, name: &str, to: &str) -> Done {
        let project = self.project;
        let is_input = matches!(port, Part::Input(_));
        model.check_port_name(if is_input { Direction::Input } else { Direction::Output }, to)?;
        for (coupling, starts) in project.couplings_at(model, port) {
            self.respell(port_word(project.first(&coupling.source), starts), to);
        }
        for handler in
            model.methods().iter().filter(|it| is_input && it.port.as_deref() == Some(name))
        {
            let marks = project.first(&handler.source).attributes().filter(|it| it.is("on"));
            marks.for_each(|mark| self.respell(mark.next().next(), to));
        }
        let (uses, variants) = project.port_uses(model, port);
        uses.into_iter().for_each(|word| self.respell(word, to));
        variants.into_iter().for_each(|word| self.respell(word, camel_case(to)));
        Ok(())
    }

    fn rename_statistic(&mut self, model: &'a Model, name: &str, to: &str) -> Done {
        let project = self.project;
        let later: Vec<_> =
            project.later_readings(model, name).into_iter().map(|(_, word)| word).collect();
        if !later.is_empty() {
            project.check_field_name(model, to)?;
        }
        self.rename_variables(later, name, to);
        for (holder, component) in project.holders(model) {
            for word in
                holder.statistics.iter().flat_map(|it| project.readings(it, component, name))
            {
                self.respell(word, word.text().replacen(name, to, 1));
            }
        }
        Ok(())
    }

    fn rename_field(&mut self, model: &'a Model, name: &str, to: &str) -> Done {
        let project = self.project;
        project.check_field_name(model, to)?;
        let scope = project.field_scope(model);
        if let Some(word) = variables(scope.iter().copied(), to).next() {
            refuse!(
                "`{to}` already means something else on line {}: choose another name",
                word.file.line(word.start())
            );
        }
        self.rename_variables(variables(scope.into_iter(), name).collect(), name, to);
        let reads = members(project.own_code(model).into_iter(), "self", name);
        let reads = reads.filter(|&it| !is_called(it));
        for word in reads.chain(project.reads_through_arguments(model, name)) {
            self.respell(word, to);
        }

        let literals =
            project.literals(model, "").into_iter().chain(project.literals(model, "Parameters"));
        let mut labels: Vec<_> = literals.filter_map(|open| entry_of(open, name)).collect();
        for (holder, component) in project.holders(model) {
            let arguments = component.arguments.iter().filter(|it| it.name == name);
            labels.extend(arguments.map(|it| project.name_token(&it.source)));
            let reads = members(project.own_code(holder).into_iter(), &component.name, name);
            let through_self = reads.filter(|&it| !is_called(it) && is_member(owner(it)));
            through_self.for_each(|word| self.respell(word, to));
        }
        for key in project.settings_of(model, name) {
            self.respell(key, format!("{to:?}"));
        }
        for label in labels {
            self.respell(
                label,
                if label.next().is(":") { to.to_owned() } else { format!("{to}: {}", raw(name)) },
            );
        }
        Ok(())
    }

    fn rename_variables(&mut self, words: Vec<Cursor<'a>>, name: &str, to: &str) {
        for word in words {
            self.respell(
                word,
                if is_shorthand(word) { format!("{}: {to}", raw(name)) } else { to.to_owned() },
            );
        }
    }
}
