//! The behaviour that a CD++ file holds itself: its cell spaces and its generators.

use std::collections::BTreeMap;

use super::rules::Group;

/// Models are named by their numbers in the description.
#[derive(Debug, Default)]
pub(crate) struct Behaviour {
    pub(crate) spaces: BTreeMap<usize, Space>,
    /// The class `Generator`, where it means the one that CD++ has built in.
    pub(crate) generator: Option<usize>,
    /// The settings of each instance of that class, by its parent and its place there.
    pub(crate) generators: BTreeMap<(usize, usize), Generator>,
    pub(crate) palette: Vec<Colour>,
}

/// A cell's coordinates.
pub(crate) type Position = Vec<usize>;

/// From a cell to a neighbour.
pub(crate) type Offset = Vec<i32>;

#[derive(Debug, Default)]
pub(crate) struct Space {
    pub(crate) shape: Vec<usize>,
    pub(crate) is_inertial: bool,
    pub(crate) is_wrapped: bool,
    pub(crate) neighbours: Vec<Offset>,
    /// What neighbours see. The first is the default port, `out`.
    pub(crate) neighbour_ports: Vec<String>,
    pub(crate) initial: Table,
    pub(crate) variables: Vec<(String, Table)>,
    pub(crate) groups: Vec<Group>,
    /// The group of the cells that are in no zone.
    pub(crate) local_group: Option<usize>,
    /// A later zone wins.
    pub(crate) zones: Vec<Zone>,
    /// The ports of cells that links lead to, in alphabetical order.
    pub(crate) inputs: Vec<CellPort>,
    /// The ports of cells that links come from, and those that rules send on.
    pub(crate) outputs: Vec<CellPort>,
    /// In milliseconds, for an input that has no group.
    pub(crate) default_delay: u64,
}

/// A value for each cell. NaN is undefined.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub(crate) usual: f64,
    /// By the number of the cell, last axis fastest.
    pub(crate) others: BTreeMap<usize, f64>,
}

/// A box of cells, with both its corners.
#[derive(Debug)]
pub(crate) struct Zone {
    pub(crate) first: Position,
    pub(crate) last: Position,
    pub(crate) group: usize,
}

/// A name that some cells have a port by.
#[derive(Debug, Default)]
pub(crate) struct CellPort {
    pub(crate) name: String,
    /// Each a cell, and the number of the space's port that it is linked to.
    pub(crate) links: Vec<(Position, usize)>,
    /// For an input, the group that each cell evaluates when it comes.
    pub(crate) groups: BTreeMap<Position, usize>,
}

#[derive(Debug)]
pub(crate) struct Generator {
    /// A constructor of `Distribution`, and its arguments.
    pub(crate) gap: (&'static str, Vec<f64>),
    pub(crate) initial: f64,
    pub(crate) increment: f64,
}

/// One line of a `.pal` file.
#[derive(Debug, PartialEq)]
pub(crate) struct Colour {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) rgb: [u8; 3],
}

impl Behaviour {
    /// Whether the behaviour of this atomic model is known.
    pub(crate) fn covers(&self, model: usize) -> bool {
        self.spaces.contains_key(&model) || self.generator == Some(model)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.spaces.is_empty() && self.generator.is_none()
    }
}

impl Table {
    pub(crate) fn set(&mut self, cell: usize, value: f64) {
        if value.to_bits() == self.usual.to_bits() {
            self.others.remove(&cell);
        } else {
            self.others.insert(cell, value);
        }
    }
}

/// Coordinates as CD++ writes them: `(3,-1)`.
pub(crate) fn tuple(items: &[impl ToString]) -> String {
    format!("({})", items.iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
}
