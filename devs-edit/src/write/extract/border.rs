//! The couplings of a group: those inside it move, and those that cross its border get a port.

use devs_rules::camel_case;

use super::Group;
use crate::{
    Refusal,
    change::refuse,
    names::parent_of,
    picture::{Coupling, End, Formalism, Size},
    targets::Side,
    write::{
        Done, checks::component, lists::with_comments, mentions::owner, rename::port_word,
        variables::NewPort,
    },
};

/// A port on the group's border.
pub(super) struct Port {
    /// The side that it is on in the holder's couplings.
    pub side: Side,
    /// The end whose messages it carries. Couplings with the same one share the port.
    carries: End,
    name: String,
    pub text: String,
}

impl Group<'_, '_> {
    fn holds(&self, end: &End) -> bool {
        end.component.as_ref().is_some_and(|name| self.members.contains(name))
    }

    pub(super) fn take_coupling(&mut self, coupling: &Coupling) -> Done {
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
