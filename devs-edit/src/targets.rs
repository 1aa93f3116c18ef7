//! Which ports may be coupled to which.

use devs_rules::{Direction, Index, Item, Name, Network, Permits, Severity, Subscript};

use crate::{
    Project, Refusal,
    change::refuse,
    instance::Instance,
    picture::{Component, End, Formalism, Model, Size, Target},
    types::Type,
};

/// An end of a coupling.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    From,
    To,
}

impl Project {
    /// Every port at which a coupling from `from` might end in a coupled model.
    ///
    /// # Errors
    /// If there is no such model, or it has no such port that sends.
    pub fn targets(&self, model: &str, from: &End) -> Result<Vec<Target>, Refusal> {
        self.partners(self.model(model)?, from, Side::From)
    }

    /// Every port at which a coupling to `to` might start.
    ///
    /// # Errors
    /// If there is no such model, or it has no such port that receives.
    pub fn origins(&self, model: &str, to: &End) -> Result<Vec<Target>, Refusal> {
        self.partners(self.model(model)?, to, Side::To)
    }

    fn partners(&self, model: &Model, picked: &End, side: Side) -> Result<Vec<Target>, Refusal> {
        let picked = self.checked_end(model, picked, side)?;
        let other = if side == Side::From { Side::To } else { Side::From };
        let target = |end: End| {
            let (from, to) = if side == Side::From { (&picked, &end) } else { (&end, &picked) };
            let refusal =
                self.broken_rule(model, from, to).or_else(|| self.mismatch(model, from, to));
            Target { end, refusal }
        };
        Ok(ends(model, other).into_iter().map(target).collect())
    }

    /// The end with `*` for each index that it lacks.
    pub(crate) fn checked_end(&self, model: &Model, end: &End, side: Side) -> Result<End, Refusal> {
        let find = |side| {
            let mut all = ends(model, side).into_iter();
            all.find(|it| it.component == end.component && it.port == end.port)
        };
        if let Some(End { element, lane, .. }) = find(side) {
            let (element, lane) = (end.element.clone().or(element), end.lane.clone().or(lane));
            return Ok(End { element, lane, ..end.clone() });
        }
        match (end.component.as_deref().map(|name| model.component(name)), side) {
            (Some(None), _) => refuse!("`{}` has no component of `{end}`", model.name),
            (Some(Some(Component { model: None, .. })), _) => Ok(end.clone()),
            (_, Side::From) if find(Side::To).is_some() => {
                refuse!("`{end}` receives messages, so a coupling cannot start there")
            }
            (_, Side::To) if find(Side::From).is_some() => {
                refuse!("`{end}` sends messages, so a coupling cannot end there")
            }
            _ => refuse!("`{}` has no port `{end}`", model.name),
        }
    }

    pub(crate) fn payload_at(&self, holder: &Model, end: &End, side: Side) -> Option<Type> {
        let instance = match &end.component {
            Some(name) => self.instance(holder, holder.component(name)?)?,
            None => Instance::own(holder),
        };
        let is_input = (side == Side::To) == end.component.is_some();
        let ports =
            instance.ports(self, if is_input { Direction::Input } else { Direction::Output });
        Some(ports.into_iter().find(|it| it.port.name == end.port)?.payload)
    }

    /// Why the payload does not convert, if it is certain not to.
    pub(crate) fn mismatch(&self, model: &Model, from: &End, to: &End) -> Option<String> {
        let sent = self.payload_at(model, from, Side::From)?;
        let taken = self.payload_at(model, to, Side::To)?;
        (!self.types.may_convert(&sent, &taken)).then(|| {
            let (sent, taken) = (self.types.show(&sent), self.types.show(&taken));
            format!("`{from}` sends `{sent}`, but `{to}` takes `{taken}`")
        })
    }

    /// Asks the structural rules about a network of only the two ends and the couplings between them.
    fn broken_rule(&self, model: &Model, from: &End, to: &End) -> Option<String> {
        let coupling = |from, to, tail: Option<&String>, stars| devs_rules::Coupling {
            from: endpoint(from, stars),
            to: endpoint(to, if stars == "*" { stars } else { "j" }),
            clauses: tail.filter(|tail| !tail.starts_with("via")).cloned(),
            via: tail.filter(|tail| tail.starts_with("via")).cloned(),
            permits: Permits::default(),
            location: (),
        };
        let between = model.couplings().iter().filter(|it| {
            it.from.component == from.component
                && it.from.port == from.port
                && it.to.component == to.component
        });
        let mut couplings: Vec<_> =
            between.map(|it| coupling(&it.from, &it.to, it.tail.as_ref(), "*")).collect();
        // The user has yet to choose an index, so one that is open clashes with none.
        couplings.push(coupling(from, to, None, "i"));
        let candidate = Item::Coupling(couplings.len() - 1);

        let size =
            |is_array: bool| if is_array { devs_rules::Size::Vec } else { devs_rules::Size::One };
        let ports = |ports: &[crate::picture::Port]| {
            let port = |it: &crate::picture::Port| devs_rules::Port {
                name: Name::new(&it.name, ()),
                size: size(it.lanes.is_some()),
            };
            ports.iter().map(port).collect()
        };
        let joined = model
            .components()
            .iter()
            .filter(|it| [from, to].iter().any(|end| end.component.as_ref() == Some(&it.name)));
        let components = joined.map(|it| devs_rules::Component {
            name: Name::new(&it.name, ()),
            size: size(it.size != Size::One),
            permits: Permits {
                feedback: it.member.is_some() && it.size == Size::One,
                ..Permits::default()
            },
        });
        let permit = self.first(&model.source).attribute_word("permit", "repeated_delivery");
        let network = Network {
            classic: model.coupled.as_ref()?.formalism == Formalism::Classic,
            permits: Permits {
                unconnected: true,
                repeated_delivery: permit.is_some(),
                feedback: false,
            },
            inputs: ports(&model.inputs),
            outputs: ports(&model.outputs),
            components: components.collect(),
            couplings,
            select: Vec::new(),
        };
        let mut findings = devs_rules::check(&network).into_iter();
        findings
            .find(|it| it.item == candidate && it.severity == Severity::Error)
            .map(|it| it.message)
    }
}

/// Every port that can stand on one side of a coupling.
fn ends(model: &Model, side: Side) -> Vec<End> {
    let star = |is_array: bool| is_array.then(|| "*".to_owned());
    let (own, inner) = match side {
        Side::From => (&model.inputs, Direction::Output),
        Side::To => (&model.outputs, Direction::Input),
    };
    let own = own.iter().map(|port| End {
        port: port.name.clone(),
        lane: star(port.lanes.is_some()),
        ..End::default()
    });
    let of_components = model.components().iter().flat_map(|component| {
        let sockets =
            if inner == Direction::Input { &component.inputs } else { &component.outputs };
        sockets.iter().map(move |socket| End {
            component: Some(component.name.clone()),
            element: star(component.size != Size::One),
            port: socket.name.clone(),
            lane: star(socket.lanes.is_some()),
        })
    });
    own.chain(of_components).collect()
}

/// An end for the rules, with `star` for each `*`.
fn endpoint(end: &End, star: &str) -> devs_rules::Endpoint<()> {
    let subscript = |text: &String| {
        let index = match if text == "*" { star } else { text } {
            "*" => Index::All,
            text => text.parse().map_or_else(|_| Index::Computed(text.to_owned()), Index::At),
        };
        Subscript { index, location: () }
    };
    devs_rules::Endpoint {
        component: end.component.as_ref().map(|name| Name::new(name, ())),
        index: end.element.as_ref().map(subscript),
        port: Name::new(&end.port, ()),
        lane: end.lane.as_ref().map(subscript),
    }
}
