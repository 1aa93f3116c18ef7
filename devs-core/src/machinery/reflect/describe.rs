//! From outlines and an instance to the description.

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

use super::{CoupledRef, messages::MessageTypes};
use crate::{
    Model,
    description::{
        Component, Coupling, Description, Endpoint, Handler, Index, Member, ModelDescription,
        Paths, Permit, Port, Size, Stretch, Variable,
    },
    machinery::{
        base::{Direction, catch_panic},
        outline::{
            ALL, ComponentOutline, EndOutline, Extent, HandlerOutline, Link, Outline, PortOutline,
            Reflect, Spot, Subscript, VariableOutline, shorten,
        },
    },
    time::TimeBase,
};

impl Description {
    /// Describes a model, with its sizes and computed links as they are in this instance.
    #[must_use]
    pub fn of<M: Model>(model: &M) -> Self {
        Describer::describe_top(M::outline(), Some(model), M::Base::TICK.label())
    }

    /// Describes a model's type: each `Vec` is empty, and no computed link is listed.
    #[must_use]
    pub fn of_type<M: Model>() -> Self {
        Describer::describe_top(M::outline(), None, M::Base::TICK.label())
    }
}

impl Paths {
    /// Indexes the description of a model.
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "a model that exists has a sound description")]
    pub fn of<M: Model>(model: &M) -> Self {
        Self::new(Description::of(model)).expect("a model's own description is whole")
    }
}

/// All in which two uses of one type can differ.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Variant {
    type_name: &'static str,
    inputs: Vec<usize>,
    outputs: Vec<usize>,
    /// For each component, runs of a model's number and a length. An empty one has a run of 0.
    components: Vec<Vec<(usize, usize)>>,
    links: Vec<Option<Vec<Link>>>,
    /// For a pool, the number of its members' model.
    member: Option<usize>,
}

#[derive(Default)]
struct Describer {
    models: Vec<ModelDescription>,
    messages: MessageTypes,
    numbers: BTreeMap<Variant, usize>,
    /// The models that are the same in every use, by their types' names: bare types, and live ones.
    uniform: [BTreeMap<&'static str, usize>; 2],
    uses_of_name: BTreeMap<String, usize>,
}

impl Describer {
    fn describe_top(
        outline: &'static Outline,
        model: Option<&dyn Reflect>,
        tick: &str,
    ) -> Description {
        let mut describer = Self::default();
        let top = describer.describe(outline, model);
        let top = describer.models[top].name.clone();
        let Self { models, messages, .. } = describer;
        Description { top, tick: tick.into(), models, messages: messages.found }
    }

    /// Describes a model unless its like is described already, and returns its number.
    fn describe(&mut self, outline: &'static Outline, model: Option<&dyn Reflect>) -> usize {
        let (type_name, live) = ((outline.name)(), usize::from(model.is_some()));
        let uniform = model.is_none_or(|model| !model.shape().varies);
        if let (true, Some(&number)) = (uniform, self.uniform[live].get(type_name)) {
            return number;
        }
        let variant = Variant {
            type_name,
            inputs: lanes(outline.inputs, model, Direction::Input),
            outputs: lanes(outline.outputs, model, Direction::Output),
            components: (0..outline.components.len())
                .map(|component| self.runs(outline, model, component))
                .collect(),
            links: (0..outline.couplings.len()).map(|at| links(model?, at)).collect(),
            member: outline.member.map(|member| self.describe(member(), None)),
        };
        let number = self.number(outline, variant);
        if uniform {
            self.uniform[live].insert(type_name, number);
        }
        number
    }

    fn runs(
        &mut self,
        outline: &'static Outline,
        model: Option<&dyn Reflect>,
        component: usize,
    ) -> Vec<(usize, usize)> {
        let part = &outline.components[component];
        let members = model.map(|model| model.members(component));
        let Some(members) = members.filter(|members| members.count() > 0) else {
            return [(self.describe((part.outline)(), None), part.size.least())].into();
        };
        if !members.member(0).shape().varies {
            return [(self.describe((part.outline)(), Some(members.member(0))), members.count())]
                .into();
        }
        let mut runs: Vec<(usize, usize)> = Vec::new();
        for element in 0..members.count() {
            let number = self.describe((part.outline)(), Some(members.member(element)));
            match runs.last_mut() {
                Some((last, len)) if *last == number => *len += 1,
                _ => runs.push((number, 1)),
            }
        }
        runs
    }

    fn number(&mut self, outline: &'static Outline, variant: Variant) -> usize {
        if let Some(&number) = self.numbers.get(&variant) {
            return number;
        }
        let name = shorten(variant.type_name);
        let uses = self.uses_of_name.entry(name.clone()).or_default();
        *uses += 1;
        let name = if *uses == 1 { name } else { format!("{name}#{uses}") };
        self.models.push(self.model(name, outline, &variant));
        self.messages.add_ports_of(outline);
        self.numbers.insert(variant, self.models.len() - 1);
        self.models.len() - 1
    }

    fn model(
        &self,
        name: String,
        outline: &'static Outline,
        variant: &Variant,
    ) -> ModelDescription {
        let variables = |outlines: &[VariableOutline]| outlines.iter().map(variable).collect();
        let member = |&(component, index): &(usize, _)| Member {
            component: outline.components[component].name.into(),
            index,
        };
        let mut model = ModelDescription {
            name,
            member: variant.member.map(|member| self.models[member].name.clone()),
            doc: outline.doc.into(),
            kind: outline.kind,
            instantaneous: outline.instantaneous,
            resolution: outline.resolution.map(|resolution| resolution.label().into()),
            inputs: outline.inputs.iter().zip(&variant.inputs).map(port).collect(),
            outputs: outline.outputs.iter().zip(&variant.outputs).map(port).collect(),
            parameters: variables(outline.parameters),
            constants: variables(outline.constants),
            state: variables(outline.state),
            statistics: (outline.field_statistics.iter().chain(outline.statistics))
                .map(variable)
                .collect(),
            handlers: outline.handlers.iter().map(handler).collect(),
            components: (outline.components.iter().zip(&variant.components))
                .map(|(part, runs)| self.component(part, runs))
                .collect(),
            couplings: (variant.links.iter().enumerate())
                .map(|(number, links)| coupling(outline, number, links.as_deref()))
                .collect(),
            select: outline.select.iter().map(|rule| rule.iter().map(member).collect()).collect(),
            permits: outline.permits.into(),
        };
        // A pool's first ports are those of its members, with an address around each message.
        if let Some(member) = variant.member.map(|member| &self.models[member]) {
            let sides = [
                (&mut model.inputs, &member.inputs, "To"),
                (&mut model.outputs, &member.outputs, "Sent"),
            ];
            for (ports, passed, envelope) in sides {
                for port in &mut ports[..passed.len()] {
                    port.type_name = format!("{envelope}<{}>", port.type_name);
                }
            }
        }
        model
    }

    fn component(&self, outline: &ComponentOutline, runs: &[(usize, usize)]) -> Component {
        let stretch =
            |&(number, len): &(usize, _)| Stretch { model: self.models[number].name.clone(), len };
        let mut permits = outline.permits.to_vec();
        // A cell space or a pool is often a whole world, with nothing to be coupled to.
        let Outline { has_cells, member, .. } = (outline.outline)();
        if (*has_cells || member.is_some()) && !permits.contains(&Permit::Unconnected) {
            permits.push(Permit::Unconnected);
        }
        Component {
            name: outline.name.into(),
            doc: outline.doc.into(),
            model: stretch(&runs[0]).model,
            size: match outline.size {
                Extent::One => Size::One,
                Extent::Fixed(len) => Size::Array(len),
                Extent::Varying => Size::Vec(runs.iter().map(|(_, len)| len).sum()),
            },
            stretches: if runs.len() > 1 { runs.iter().map(stretch).collect() } else { Vec::new() },
            value: outline.value.map(Into::into),
            reads: strings(outline.reads),
            permits,
        }
    }
}

fn lanes(ports: &[PortOutline], model: Option<&dyn Reflect>, direction: Direction) -> Vec<usize> {
    (ports.iter().enumerate())
        .map(|(at, port)| model.map_or(port.size.least(), |model| model.lanes(direction, at)))
        .collect()
}

/// The links of a computed coupling, unless they are too many or it panics, as `build()` will say.
fn links(model: &dyn Reflect, coupling: usize) -> Option<Vec<Link>> {
    if !model.outline().couplings[coupling].is_computed() {
        return None;
    }
    let mut links = Vec::new();
    let mut keep = |link| links.extend((links.len() <= Coupling::MAX_LINKS).then_some(link));
    catch_panic(|| CoupledRef(model).links(coupling, &mut keep)).ok()?;
    (links.len() <= Coupling::MAX_LINKS).then_some(links)
}

fn coupling(level: &'static Outline, number: usize, links: Option<&[Link]>) -> Coupling {
    let outline = &level.couplings[number];
    let from = |spot| endpoint(level, &outline.from, Direction::Output, spot);
    let to = |spot| endpoint(level, &outline.to, Direction::Input, spot);
    Coupling {
        from: from(None),
        to: to(None),
        clauses: outline.clauses.map(Into::into),
        via: outline.via.map(Into::into),
        links: links.map(|links| {
            links.iter().map(|link| (from(Some(link.from)), to(Some(link.to)))).collect()
        }),
        permits: outline.permits.into(),
    }
}

/// An end as written, or at one spot. `direction` is that of its port if it is a component's.
fn endpoint(
    level: &'static Outline,
    end: &EndOutline,
    direction: Direction,
    spot: Option<Spot>,
) -> Endpoint {
    let index = |subscript, at| match (subscript, at) {
        (Subscript::Absent, _) => None,
        (_, Some(ALL)) | (Subscript::All, None) => Some(Index::All),
        (_, Some(at)) | (Subscript::At(at), None) => Some(Index::At(at)),
        (Subscript::Bound(text) | Subscript::Expression(text), None) => {
            Some(Index::Computed(text.into()))
        }
    };
    let direction = if end.component.is_some() { direction } else { direction.opposite() };
    Endpoint {
        component: end.component.map(|component| level.components[component].name.into()),
        index: index(end.element, spot.map(|spot| spot.element)),
        port: end.port(level, direction).name.into(),
        lane: index(end.lane, spot.map(|spot| spot.lane)),
    }
}

fn port((outline, &lanes): (&PortOutline, &usize)) -> Port {
    Port {
        name: outline.name.into(),
        doc: outline.doc.into(),
        type_name: outline.payload.text(),
        len: outline.is_array().then_some(lanes),
    }
}

fn variable(outline: &VariableOutline) -> Variable {
    Variable {
        name: outline.name.into(),
        doc: outline.doc.into(),
        type_name: outline.type_name.text(),
        value: outline.value.map(Into::into),
        reads: strings(outline.reads),
        watched: outline.watched,
    }
}

fn handler(outline: &HandlerOutline) -> Handler {
    Handler {
        name: outline.name.into(),
        role: outline.role,
        port: outline.port.map(Into::into),
        doc: outline.doc.into(),
        source: outline.source.into(),
    }
}

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.into()).collect()
}
