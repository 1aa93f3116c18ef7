//! Walking a tree of models without knowing their types. No step of a run does this.

mod describe;
mod members;
mod messages;

use alloc::{format, string::String, vec::Vec};
use core::{cell::Cell, fmt, ops::Range};

pub(crate) use self::members::{each_model, find_in_pools};
use crate::{
    Model,
    machinery::{
        base::{Direction, Place},
        outline::{
            ALL, AnyPool, EndOutline, Extent, Link, Members, Outline, PortOutline, Reflect, Shape,
            Spot, Subscript,
        },
    },
    observe::AnySpace,
};

impl<M: Model> Reflect for M {
    fn outline(&self) -> &'static Outline {
        M::outline()
    }

    fn shape(&self) -> &'static Shape {
        &const { M::SHAPE }
    }

    fn lanes(&self, direction: Direction, port: usize) -> usize {
        M::lanes(self, direction, port)
    }

    fn members(&self, component: usize) -> &dyn Members {
        M::members(self, component).expect("the outline lists this component")
    }

    fn links(&self, coupling: usize, from: Spot, each: &mut dyn FnMut(Link)) {
        M::links(self, coupling, from, each);
    }

    fn space(&self) -> Option<&dyn AnySpace> {
        M::space(self)
    }

    fn pool(&self) -> Option<&dyn AnyPool> {
        M::pool(self)
    }

    fn flows(&self) -> bool {
        M::FLOWS
    }

    fn show(&self, variable: usize, at: Option<u128>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if const { M::FLOWS }
            && let Some(ticks) = at
        {
            return M::show_flowed(self, ticks, variable, f);
        }
        M::show_variable(self, variable, f)
    }
}

impl<M: Model> Members for M {
    fn count(&self) -> usize {
        1
    }

    fn member(&self, _: usize) -> &dyn Reflect {
        self
    }
}

impl<M: Model, const N: usize> Members for [M; N] {
    fn count(&self) -> usize {
        N
    }

    fn member(&self, element: usize) -> &dyn Reflect {
        &self[element]
    }
}

impl<M: Model> Members for Vec<M> {
    fn count(&self) -> usize {
        self.len()
    }

    fn member(&self, element: usize) -> &dyn Reflect {
        &self[element]
    }
}

/// The number of atomic models at or below `model`.
pub(crate) fn slots_in(model: &dyn Reflect) -> usize {
    model.shape().slots.unwrap_or_else(|| {
        let components = (0..model.outline().components.len()).map(|at| model.members(at));
        components
            .flat_map(|members| (0..members.count()).map(|at| slots_in(members.member(at))))
            .sum()
    })
}

/// The path of the model at `place`, as in `clients[3].queue`.
pub(crate) fn path_of(top: &dyn Reflect, place: Place) -> String {
    model_at(top, place).0
}

/// The path of the model at `place`, and the model.
pub(crate) fn model_at(top: &dyn Reflect, place: Place) -> (String, &dyn Reflect) {
    if let Some(found) = find_in_pools(top, place) {
        return found;
    }
    let (mut model, mut offset, mut steps) = (top, place.first, Vec::new());
    while model.shape().height > place.height {
        let level = CoupledRef(model);
        let Some((component, element)) = level.locate(&mut offset) else { break };
        steps.push(level.name(component, element));
        model = model.members(component).member(element);
    }
    (steps.join("."), model)
}

/// Each cell space at or below `model`, with its path from there.
pub(crate) fn spaces_in(model: &dyn Reflect) -> Vec<(String, &dyn AnySpace)> {
    let mut spaces = Vec::from_iter(model.space().map(|space| (String::new(), space)));
    for component in 0..model.outline().components.len() {
        let members = model.members(component);
        for element in 0..members.count() {
            spaces.extend(spaces_in(members.member(element)).into_iter().map(|(path, space)| {
                let name = CoupledRef(model).name(component, element);
                (if path.is_empty() { name } else { format!("{name}.{path}") }, space)
            }));
        }
    }
    spaces
}

/// A coupled model, seen with its couplings.
#[derive(Clone, Copy)]
pub(crate) struct CoupledRef<'a>(pub &'a dyn Reflect);

impl<'a> CoupledRef<'a> {
    /// The component and element that have the slot `offset`, which becomes an offset within it.
    fn locate(self, offset: &mut usize) -> Option<(usize, usize)> {
        for component in 0..self.0.outline().components.len() {
            let members = self.0.members(component);
            for element in 0..members.count() {
                match offset.checked_sub(slots_in(members.member(element))) {
                    Some(rest) => *offset = rest,
                    None => return Some((component, element)),
                }
            }
        }
        None
    }

    /// As in `proxy` or `clients[3]`.
    pub fn name(self, component: usize, element: usize) -> String {
        let outline = &self.0.outline().components[component];
        match (outline.size, element) {
            (Extent::One, _) => outline.name.into(),
            (_, ALL) => format!("{}[*]", outline.name),
            _ => format!("{}[{element}]", outline.name),
        }
    }

    pub fn source(self, coupling: usize) -> CouplingEnd<'a> {
        CouplingEnd::new(self, &self.0.outline().couplings[coupling].from, Direction::Input)
    }

    pub fn target(self, coupling: usize) -> CouplingEnd<'a> {
        CouplingEnd::new(self, &self.0.outline().couplings[coupling].to, Direction::Output)
    }

    /// Lists a coupling's links, with their indices unchecked.
    pub fn links(self, coupling: usize, each: &mut dyn FnMut(Link)) {
        self.follow_links(coupling, &Cell::default(), each);
    }

    /// [`Self::links`], with `trying` following the source's variables in case the modeller's
    /// expressions panic.
    pub fn follow_links(self, coupling: usize, trying: &Cell<Spot>, each: &mut dyn FnMut(Link)) {
        let outline = &self.0.outline().couplings[coupling];
        let spot = |end: &EndOutline| Spot { element: end.element.index(), lane: end.lane.index() };
        let written = spot(&outline.from);
        if !outline.is_computed() {
            return each(Link { from: written, to: spot(&outline.to) });
        }
        let source = self.source(coupling);
        let binds_lane = matches!(outline.from.lane, Subscript::Bound(_));
        let try_from = |from: Spot, each: &mut dyn FnMut(Link)| {
            trying.set(from);
            self.0.links(coupling, from, each);
        };
        if !binds_lane && !matches!(outline.from.element, Subscript::Bound(_)) {
            return try_from(written, each);
        }
        let count = source.count();
        let elements = match outline.from.element {
            Subscript::At(element) if element >= count => {
                return each(Link { from: written, to: spot(&outline.to) });
            }
            Subscript::At(element) => element..element + 1,
            _ => 0..count,
        };
        for element in elements {
            if !binds_lane {
                try_from(Spot { element, ..written }, each);
                continue;
            }
            // Lanes differ between elements, so an expression for the element is tried on each.
            for lane in 0..source.lanes(element) {
                try_from(Spot { element, lane }, &mut |link| {
                    if link.from.element == element || link.from.element >= count {
                        each(link);
                    }
                });
            }
        }
    }
}

/// One end of a coupling in one instance of a coupled model.
#[derive(Clone, Copy)]
pub(crate) struct CouplingEnd<'a> {
    level: CoupledRef<'a>,
    members: Option<&'a dyn Members>,
    pub outline: &'static EndOutline,
    pub direction: Direction,
}

impl<'a> CouplingEnd<'a> {
    /// `own` is the direction that the port has if it is the level's own.
    fn new(level: CoupledRef<'a>, outline: &'static EndOutline, own: Direction) -> Self {
        let members = outline.component.map(|component| level.0.members(component));
        let direction = if members.is_none() { own } else { own.opposite() };
        Self { level, members, outline, direction }
    }

    pub fn count(self) -> usize {
        self.members.map_or(1, Members::count)
    }

    pub fn model(self, element: usize) -> &'a dyn Reflect {
        self.members.map_or(self.level.0, |members| members.member(element))
    }

    pub fn lanes(self, element: usize) -> usize {
        match self.outline.lane {
            Subscript::Absent => 1,
            _ => self.model(element).lanes(self.direction, self.outline.port),
        }
    }

    pub fn port(self) -> &'static PortOutline {
        self.outline.port(self.level.0.outline(), self.direction)
    }

    /// The elements that a spot stands for.
    pub fn elements(self, spot: Spot) -> Range<usize> {
        if spot.element == ALL { 0..self.count() } else { spot.element..spot.element + 1 }
    }

    /// The single ports that a spot stands for.
    pub fn expand(self, spot: Spot) -> impl Iterator<Item = Spot> {
        self.elements(spot).flat_map(move |element| {
            let lanes =
                if spot.lane == ALL { 0..self.lanes(element) } else { spot.lane..spot.lane + 1 };
            lanes.map(move |lane| Spot { element, lane })
        })
    }

    /// As in `self` or `clients[3]`.
    pub fn owner(self, element: usize) -> String {
        let component = self.outline.component;
        component.map_or_else(|| "self".into(), |component| self.level.name(component, element))
    }

    /// As in `clients[3].to[1]`.
    pub fn name(self, spot: Spot) -> String {
        let (owner, port) = (self.owner(spot.element), self.port().name);
        match (self.outline.lane, spot.lane) {
            (Subscript::Absent, _) => format!("{owner}.{port}"),
            (_, ALL) => format!("{owner}.{port}[*]"),
            (_, lane) => format!("{owner}.{port}[{lane}]"),
        }
    }
}

impl EndOutline {
    /// The port at this end of a coupling of `level`.
    fn port(&self, level: &'static Outline, direction: Direction) -> &'static PortOutline {
        let owner = self.component.map_or(level, |at| (level.components[at].outline)());
        match direction {
            Direction::Input => &owner.inputs[self.port],
            Direction::Output => &owner.outputs[self.port],
        }
    }
}
