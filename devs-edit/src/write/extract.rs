//! Moving a group of components into a coupled model of its own.

mod border;
mod statistics;

use std::ops::Range;

use self::border::Port;
use super::{
    Done, STREAMS,
    checks::{component, raw},
    components::braced,
    couplings::{component_of, rule_text, sound_rules},
    draft::{Draft, doc_comment, indented},
    lists::{block_text, with_comments},
    mentions::{entry_of, members, variables},
    models::{formalism_attribute, time_base_attribute},
};
use crate::{
    Refusal,
    change::refuse,
    file::{Cursor, File},
    picture::{Coupled, Model, Variable},
    targets::Side,
};

/// The new model in the making, with the entries of its blocks.
struct Group<'a, 'd> {
    draft: &'d mut Draft<'a>,
    holder: &'a Model,
    coupled: &'a Coupled,
    file: &'a File,
    members: &'d [String],
    /// Its name as a component of the holder.
    name: &'d str,
    ports: Vec<Port>,
    components: Vec<String>,
    couplings: Vec<String>,
    statistics: Vec<(String, String)>,
}

impl<'a> Draft<'a> {
    pub fn extract(
        &mut self,
        holder: &'a Model,
        members: &[String],
        model: &str,
        name: &str,
    ) -> Done {
        let project = self.project;
        let (Some(coupled), false) = (&holder.coupled, members.is_empty()) else {
            refuse!("choose the components for `{model}`");
        };
        members.iter().try_for_each(|member| component(holder, member).map(drop))?;
        if !members.iter().any(|member| member == name) {
            project.check_field_name(holder, name)?;
        }
        if let Some(opaque) = holder.opaque.first() {
            refuse!(
                "first mend line {} of {}, which may name these components",
                opaque.line,
                opaque.file
            );
        }
        let (file, (ports, components, couplings, statistics)) =
            (&project.files[&holder.source.file], Default::default());
        let mut group = Group {
            draft: self,
            holder,
            coupled,
            file,
            members,
            name,
            ports,
            components,
            couplings,
            statistics,
        };
        let place = group.take_components();
        coupled.couplings.iter().try_for_each(|it| group.take_coupling(it))?;
        holder.statistics.iter().try_for_each(|it| group.take_statistic(it))?;
        let (text, arguments) = group.finish(model)?;

        let comma = if file.before(place.end).is(",") { "," } else { "" };
        self.write(file, place, &format!("{name}: {model}{}{comma}", braced(&arguments)));
        self.add_item(&project.spot(Some(&holder.id))?, model, &text)?;
        self.warn(STREAMS);
        Ok(())
    }
}

impl<'a> Group<'a, '_> {
    /// The words among `tokens` that name a component in the group, or else one outside it.
    fn components_in(&self, tokens: &[Cursor<'a>], inside: bool) -> Vec<Cursor<'a>> {
        let components =
            self.coupled.components.iter().filter(|it| self.members.contains(&it.name) == inside);
        components.flat_map(|it| variables(tokens.iter().copied(), &it.name)).collect()
    }

    /// Returns the bytes of the first member and its comments, where the group is to stand.
    fn take_components(&mut self) -> Range<usize> {
        let taken: Vec<_> =
            self.coupled.components.iter().filter(|it| self.members.contains(&it.name)).collect();
        let (place, first) = with_comments(self.file, &taken[0].source);
        self.components.push(first);
        for component in &taken[1..] {
            let (bytes, text) = with_comments(self.file, &component.source);
            self.draft.doom(&self.file.excerpt(bytes));
            self.components.push(text);
        }
        let between = self.coupled.components.iter().filter(|it| {
            (taken[0].source.start..=taken[taken.len() - 1].source.start).contains(&it.source.start)
        });
        if between.count() > taken.len() {
            self.draft.warn("The group's components now come one after the other, which can change the order of simultaneous events.");
        }
        let project = self.draft.project;
        let (code, literals) = (project.own_code(self.holder), project.literals(self.holder, ""));
        for member in self.members {
            self.draft.warn_of_uses(member, members(code.iter().copied(), "self", member));
            self.draft.warn_of_uses(member, literals.iter().filter_map(|&it| entry_of(it, member)));
        }
        place
    }

    fn values(&self) -> impl Iterator<Item = &'a Variable> + Clone + use<'a> {
        self.holder.parameters.iter().chain(&self.coupled.constants)
    }

    fn take_rules(&mut self) -> Vec<String> {
        let (members, name) = (self.members, self.name);
        let is_inside = |member: &String| members.iter().any(|it| it == component_of(member));
        let rules = self.coupled.select.iter().map(|rule| &rule.members);
        if rules.clone().any(|rule| rule.iter().any(is_inside) && !rule.iter().all(is_inside)) {
            self.draft.warn(
                "A select rule across the group's border now ranks the group as a whole: check it.",
            );
        }
        self.draft.mend_rules(self.holder, |it| {
            Some(if is_inside(it) { name.to_owned() } else { it.clone() })
        });
        let inner = sound_rules(
            rules.map(|rule| rule.iter().filter(|it| is_inside(it)).cloned().collect()),
        );
        inner.iter().flatten().map(|members| rule_text(members)).collect()
    }

    /// The new model's source, and the parameters that the holder passes to it.
    fn finish(mut self, model: &str) -> Result<(String, Vec<String>), Refusal> {
        let select = self.take_rules();
        let ports = |side| {
            self.ports.iter().filter(|it| it.side == side).map(|it| it.text.clone()).collect()
        };
        let mut blocks = vec![
            ("inputs", ports(Side::To)),
            ("outputs", ports(Side::From)),
            ("components", self.components.clone()),
            ("couplings", self.couplings.clone()),
            ("select", select),
            ("statistics", self.statistics.iter().map(|(_, entry)| entry.clone()).collect()),
        ];
        let body = |blocks: &[(&str, Vec<String>)]| {
            let filled = blocks.iter().filter(|(_, entries)| !entries.is_empty());
            filled.map(|(name, entries)| block_text(name, entries)).collect::<Vec<_>>().join("\n")
        };
        let code = File::of_text(&format!(
            "{} {}",
            body(&blocks),
            self.holder.time_base.as_deref().unwrap_or_default()
        ));
        let reads = |name: &str| variables(code.tokens(code.whole()), name).next().is_some();
        if let Some(generic) = self
            .holder
            .generics
            .iter()
            .find(|it| code.tokens(code.whole()).any(|word| word.is(&it.name)))
        {
            refuse!("the group depends on the generic `{}`, so extract it as text", generic.name);
        }
        let passed: Vec<_> = self.values().filter(|it| reads(&it.name)).collect();
        let declared = passed
            .iter()
            .map(|it| format!("{}{}: {}", doc_comment(Some(&it.doc)), raw(&it.name), it.ty));
        blocks.insert(0, ("parameters", declared.collect()));

        let first = self.draft.project.first(&self.holder.source);
        let kept = first.attributes().filter(|it| it.is_any(&["derive", "permit"])).map(|word| {
            let bracket = word.previous();
            self.file.dedented(bracket.previous().start()..bracket.partner().end()) + "\n"
        });
        let text = format!(
            "{}{}{}pub struct {model} {{\n{}\n}}",
            kept.collect::<String>(),
            formalism_attribute(self.coupled.formalism),
            time_base_attribute(self.holder.time_base.as_deref()),
            indented(&body(&blocks)),
        );
        Ok((
            format!("coupled! {{\n{}\n}}", indented(&text)),
            passed.iter().map(|it| raw(&it.name)).collect(),
        ))
    }
}
