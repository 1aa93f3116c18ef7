//! Adding couplings and select rules, and mending the rules when components go.

use super::{
    Done,
    checks::{check_value, component},
    draft::Draft,
};
use crate::{
    change::refuse,
    file::File,
    picture::{End, Formalism, Model},
    targets::Side,
};

/// The component in a member of a select rule, such as `xs[2]`.
pub fn component_of(member: &str) -> &str {
    member.split('[').next().unwrap_or(member).trim()
}

/// The rules less what could never apply: repeated members, rules of one, and rules that hold all
/// the members of an earlier one.
pub fn sound_rules(rules: impl Iterator<Item = Vec<String>>) -> Vec<Option<Vec<String>>> {
    let mut sound: Vec<Option<Vec<String>>> = Vec::new();
    for rule in rules {
        let mut members = Vec::new();
        rule.into_iter().for_each(|it| members.extend((!members.contains(&it)).then_some(it)));
        let is_held = |earlier: &String| {
            members.iter().any(|it| it == earlier || component_of(it) == earlier)
        };
        let is_shadowed = sound.iter().flatten().any(|earlier| earlier.iter().all(is_held));
        sound.push((members.len() > 1 && !is_shadowed).then_some(members));
    }
    sound
}

pub fn rule_text(members: &[String]) -> String {
    format!("[{}]", members.join(", "))
}

impl Draft<'_> {
    pub fn add_coupling(
        &mut self,
        model: &Model,
        from: &End,
        to: &End,
        tail: Option<&str>,
    ) -> Done {
        let from = self.project.checked_end(model, from, Side::From)?;
        let to = self.project.checked_end(model, to, Side::To)?;
        for index in [&from.element, &from.lane, &to.element, &to.lane].into_iter().flatten() {
            (index != "*").then(|| check_value(index)).transpose()?;
        }
        let tail = tail.map(|tail| tail.trim_end_matches(';'));
        if let Some(tail) = tail {
            let code = File::of_text(tail);
            if !code.at(0).is_any(&["for", "if", "via"])
                || code.at(0).onwards().any(|it| it.is(";"))
            {
                refuse!(
                    "only `for`, `if` and `via` can follow a coupling, each with matching brackets"
                );
            }
            self.import_for(model, tail, None);
        }
        self.warn_of_mismatch(model, &from, &to, tail);
        let tail = tail.map(|tail| format!(" {tail}")).unwrap_or_default();
        self.add_to_block(model, "couplings", &[format!("{from} -> {to}{tail}")]);
        Ok(())
    }

    pub fn warn_of_mismatch(&mut self, model: &Model, from: &End, to: &End, tail: Option<&str>) {
        let code = File::of_text(tail.unwrap_or_default());
        if !code.at(0).onwards().any(|it| it.is("via"))
            && let Some(mismatch) = self.project.mismatch(model, from, to)
        {
            self.warn(format!("{mismatch}. Convert the message with `via`."));
        }
    }

    pub fn add_select(&mut self, model: &Model, members: &[String]) -> Done {
        if model.coupled.as_ref().is_some_and(|it| it.formalism != Formalism::Classic) {
            refuse!(
                "only Classic DEVS has select rules: in `{}`, all that are due act together",
                model.name
            );
        }
        if members.len() < 2 {
            refuse!("a select rule needs at least two components, the winner first");
        }
        for member in members {
            component(model, component_of(member))?;
        }
        self.add_to_block(model, "select", &[rule_text(members)]);
        Ok(())
    }

    /// Replaces each member of each rule, or leaves it out.
    pub fn mend_rules(&mut self, model: &Model, member: impl Fn(&String) -> Option<String>) {
        let rules = model.coupled.as_ref().map_or(&[][..], |it| &it.select);
        let mended =
            sound_rules(rules.iter().map(|rule| rule.members.iter().filter_map(&member).collect()));
        let is_touched =
            rules.iter().flat_map(|it| &it.members).any(|it| member(it).as_ref() != Some(it));
        for (rule, members) in rules.iter().zip(mended).filter(|_| is_touched) {
            match members {
                Some(members) if members == rule.members => {}
                Some(members) => self.patch(
                    &self.project.files[&rule.source.file],
                    rule.source.range(),
                    rule_text(&members),
                ),
                None => _ = self.doom(&rule.source),
            }
        }
    }
}
