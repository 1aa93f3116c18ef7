//! Moving a group of components into a coupled model of its own.

use std::ops::Range;

use devs_rules::camel_case;

use super::{
    Done, STREAMS,
    checks::{component, raw},
    components::braced,
    couplings::{component_of, rule_text, sound_rules},
    draft::{Draft, doc_comment, indented},
    lists::{block_text, with_comments},
    mentions::{entry_of, is_called, is_member, members, owner, variables},
    models::{formalism_attribute, time_base_attribute},
    rename::port_word,
    variables::NewPort,
};
use crate::{
    Refusal,
    change::refuse,
    file::{Cursor, File},
    names::parent_of,
    picture::{Coupled, Coupling, End, Formalism, Model, Size, Variable},
    targets::Side,
    types::{Bound, is_number},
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

/// A port on the group's border.
struct Port {
    /// The side that it is on in the holder's couplings.
    side: Side,
    /// The end whose messages it carries. Couplings with the same one share the port.
    carries: End,
    name: String,
    text: String,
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
    fn holds(&self, end: &End) -> bool {
        end.component.as_ref().is_some_and(|name| self.members.contains(name))
    }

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

    fn take_coupling(&mut self, coupling: &Coupling) -> Done {
        let Coupling { from, to, source, .. } = coupling;
        let first = self.draft.project.first(source);
        let tokens: Vec<_> =
            self.file.tokens(first.past_attributes().start()..source.end).collect();
        let (inner, outer) =
            (self.components_in(&tokens, true).len(), self.components_in(&tokens, false).len());
        match (self.holds(from), self.holds(to)) {
            (false, false) if inner == 0 => Ok(()),
            (true, true) if outer == 0 => {
                let (bytes, text) = with_comments(self.file, source);
                self.draft.doom(&self.file.excerpt(bytes));
                self.couplings.push(text);
                Ok(())
            }
            (true, false) if inner == 1 => self.cut(coupling, Side::From),
            (false, true) if inner == 1 => self.cut(coupling, Side::To),
            _ => {
                refuse!("`{}` looks at components on both sides of the group's border", source.text)
            }
        }
    }

    /// Cuts a coupling in two at a port of the group, which takes the place of its end on `side`.
    fn cut(&mut self, coupling: &Coupling, side: Side) -> Done {
        let (project, Coupling { from, to, tail, source }) = (self.draft.project, coupling);
        let inner = if side == Side::From { from } else { to };
        let (inside, lanes) = self.with_open_index(coupling, inner)?;
        // One source reaches the group once, however many of its members listen.
        let is_shared = side == Side::To && tail.is_none() && lanes.is_none();
        let (carries, carried_side) = if is_shared { (from, Side::From) } else { (&inside, side) };
        let known = self.ports.iter().position(|it| it.side == side && it.carries == *carries);
        let port = match known {
            Some(known) => self.ports[known].name.clone(),
            None => {
                let payload = project.payload_at(self.holder, carries, carried_side);
                let Some(payload) = payload else {
                    refuse!("the type of the messages in `{}` cannot be told", source.text)
                };
                let payload = self.draft.type_for(parent_of(&self.holder.id), &payload)?;
                let name = self.port_name(side, inner);
                let text = NewPort {
                    name: &name,
                    payload: &payload,
                    lanes: lanes.as_ref().map(|it| &*it.length),
                    doc: None,
                }
                .text();
                self.ports.push(Port { side, carries: carries.clone(), name: name.clone(), text });
                name
            }
        };
        let own = End {
            port: port.clone(),
            lane: lanes.as_ref().map(|it| it.variable.clone()),
            ..End::default()
        };
        let first = project.first(source).past_attributes();
        let attributes = self.file.dedented(source.start..first.start());
        let link = if side == Side::From {
            format!("{inside} -> {own}")
        } else {
            format!("{own} -> {inside}")
        };
        if !self.couplings.iter().any(|it| it.ends_with(&link)) {
            self.couplings.push(if is_shared { attributes + &link } else { link });
        }
        if is_shared && known.is_some() {
            self.draft.doom(source);
            return Ok(());
        }
        let word = port_word(first, side == Side::From);
        let end = if word.next().is("[") { word.next().partner() } else { word };
        let outer = End {
            component: Some(self.name.to_owned()),
            element: None,
            port,
            lane: lanes.map(|it| it.index),
        };
        self.draft.patch(self.file, owner(word).start()..end.end(), outer.to_string());
        if side == Side::To
            && self.is_repeated(coupling)
            && project.first(source).attribute_word("permit", "repeated_delivery").is_none()
        {
            self.draft.write_above(first, "#[permit(repeated_delivery)]\n");
        }
        Ok(())
    }

    /// Whether Classic DEVS would see one output reach the group at more than one port.
    fn is_repeated(&self, coupling: &Coupling) -> bool {
        let is_plain = |it: &Coupling| {
            it.tail.is_none()
                && [&it.to.element, &it.to.lane].into_iter().flatten().all(|it| is_fixed(it))
        };
        let rivals = self.coupled.couplings.iter().filter(|it| {
            it.source != coupling.source
                && self.holds(&it.to)
                && it.from.component == coupling.from.component
                && it.from.port == coupling.from.port
        });
        let is_merged =
            |it: &Coupling| is_plain(it) && is_plain(coupling) && it.from == coupling.from;
        let is_apart = |it: &Coupling| {
            let differ = |a: &Option<String>, b: &Option<String>| {
                a != b && [a, b].into_iter().flatten().all(|it| it.parse::<usize>().is_ok())
            };
            differ(&it.from.element, &coupling.from.element)
                || differ(&it.from.lane, &coupling.from.lane)
        };
        let has_loop = coupling
            .tail
            .as_ref()
            .is_some_and(|tail| tail.starts_with("for") || tail.contains(" for "));
        self.coupled.formalism == Formalism::Classic
            && (has_loop || rivals.into_iter().any(|it| !is_merged(it) && !is_apart(it)))
    }

    /// An index that the holder computes crosses the border as a lane.
    fn with_open_index(
        &self,
        coupling: &Coupling,
        end: &End,
    ) -> Result<(End, Option<Lanes>), Refusal> {
        let is_open = |index: &Option<String>| index.as_ref().is_some_and(|it| !is_fixed(it));
        let component = component(self.holder, end.component.as_deref().unwrap_or_default())?;
        let socket = component
            .inputs
            .iter()
            .chain(&component.outputs)
            .find(|it| it.name == end.port && it.lanes.is_some());
        let values = self.holder.parameters.iter().chain(&self.coupled.constants);
        let is_taken = |name: &String| {
            values.clone().any(|it| it.name == *name) || self.holder.component(name).is_some()
        };
        let variable = (0..)
            .map(|n| format!("i{}", "_".repeat(n)))
            .find(|name| !is_taken(name))
            .unwrap_or_default();
        let mut inside = end.clone();
        let (index, length) = match (is_open(&end.element), is_open(&end.lane), &component.size) {
            (false, false, _) => return Ok((inside, None)),
            (true, false, Size::Array(length)) => (&mut inside.element, Some(length.clone())),
            (false, true, _) => {
                let length = socket.and_then(|it| it.lanes.clone());
                (&mut inside.lane, length.filter(|it| it.parse::<usize>().is_ok() || is_taken(it)))
            }
            _ => (&mut inside.element, None),
        };
        let Some(length) = length else {
            refuse!(
                "`{}` needs a port array of unknown length: take both its ends into the group",
                coupling.source.text
            );
        };
        let index = index.replace(variable.clone()).unwrap_or_default();
        Ok((inside, Some(Lanes { length, index, variable })))
    }

    fn port_name(&self, side: Side, end: &End) -> String {
        let longer = format!("{}_{}", end.component.as_deref().unwrap_or_default(), end.port);
        let numbered = (2..).map(|number| format!("{longer}_{number}"));
        let is_free = |name: &String| {
            !self.ports.iter().any(|it| it.side == side && camel_case(&it.name) == camel_case(name))
        };
        [end.port.clone(), longer.clone()]
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default()
    }

    /// A formula about members alone moves whole. Of another, each `member.statistic` is passed up.
    fn take_statistic(&mut self, statistic: &Variable) -> Done {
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

/// The port array that carries a computed index.
struct Lanes {
    length: String,
    /// The index as the holder writes it.
    index: String,
    /// The name that it has inside the group.
    variable: String,
}

fn is_fixed(index: &str) -> bool {
    index == "*" || index.parse::<usize>().is_ok()
}

/// What must follow a statistic of this type for it to be read without being moved.
fn cloned(ty: &str) -> &'static str {
    if is_number(ty) || matches!(ty, "Tally" | "Count" | "Duration" | "Time") {
        ""
    } else {
        ".clone()"
    }
}
