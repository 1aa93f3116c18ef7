//! A checked description with numbers for its names, data for its text, and no computed coupling.
//!
//! Exporters write code from this alone.

mod build;
mod explicit;

use devs_core::description::{Description, ModelDescription, Permit, Port, Size, Variable};

use crate::structure::syntax::{Type, Value};

#[derive(Debug)]
pub(crate) struct Resolved<'a> {
    pub(crate) description: &'a Description,
    pub(crate) top: usize,
    /// Numbered as in the description.
    pub(crate) models: Vec<Model<'a>>,
    /// The models' numbers, each after those of its components.
    pub(crate) order: Vec<usize>,
    /// What was lost or changed on the way here.
    pub(crate) notes: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Model<'a> {
    pub(crate) source: &'a ModelDescription,
    /// The parameters, then the constants, then the state.
    pub(crate) fields: Vec<Field<'a>>,
    pub(crate) parts: Vec<Part>,
    pub(crate) wires: Vec<Wire>,
    /// Each member is a part, and perhaps one element of it.
    pub(crate) select: Vec<Vec<(usize, Option<usize>)>>,
    /// Whether a zero-delay loop may close here.
    pub(crate) permits_loops: bool,
}

#[derive(Debug)]
pub(crate) struct Field<'a> {
    pub(crate) source: &'a Variable,
    pub(crate) role: Role,
    pub(crate) of: Type,
    pub(crate) value: Option<Operand>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Parameter,
    Constant,
    State,
}

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Literal(Value),
    /// A field of the model in which the operand stands.
    Field(usize),
}

/// A component whose elements all have one model.
#[derive(Debug)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) doc: String,
    pub(crate) model: usize,
    pub(crate) size: Size,
    /// Values for parameters of its model.
    pub(crate) settings: Vec<(usize, Operand)>,
    /// The expression that constructs it, where the settings do not say all of it.
    pub(crate) untranslated: Option<String>,
    pub(crate) permits: Vec<Permit>,
}

/// A coupling whose indices are constants or `[*]`.
#[derive(Debug)]
pub(crate) struct Wire {
    pub(crate) from: End,
    pub(crate) to: End,
    /// The position of the described coupling that it comes from.
    pub(crate) origin: usize,
    pub(crate) permits: Vec<Permit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct End {
    /// `None` for the coupled model itself.
    pub(crate) part: Option<usize>,
    pub(crate) element: Pick,
    pub(crate) port: usize,
    pub(crate) lane: Pick,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pick {
    /// There is no array to pick from.
    Only,
    At(usize),
    /// Each of this many.
    All(usize),
}

impl Pick {
    pub(crate) fn at(self) -> Option<usize> {
        if let Self::At(index) = self { Some(index) } else { None }
    }

    fn count(self) -> usize {
        if let Self::All(len) = self { len } else { 1 }
    }

    fn each(self) -> impl Iterator<Item = Self> + Clone {
        (0..self.count())
            .map(move |index| if let Self::All(_) = self { Self::At(index) } else { self })
    }
}

impl End {
    fn each(self) -> impl Iterator<Item = Self> + Clone {
        let lanes = move |element| self.lane.each().map(move |lane| Self { element, lane, ..self });
        self.element.each().flat_map(lanes)
    }
}

impl Wire {
    /// How many [`links`](Self::links) there are, or the largest number.
    pub(crate) fn count_links(&self) -> usize {
        let picks = [self.from.element, self.from.lane, self.to.element, self.to.lane];
        picks.into_iter().map(Pick::count).fold(1, usize::saturating_mul)
    }

    /// The pairs of single ports that it joins.
    pub(crate) fn links(&self) -> impl Iterator<Item = (End, End)> {
        let senders = (self.count_links() > 0).then(|| self.from.each()).into_iter().flatten();
        senders.flat_map(|from| self.to.each().map(move |to| (from, to)))
    }
}

impl Model<'_> {
    pub(crate) fn is_coupled(&self) -> bool {
        self.source.kind.is_coupled()
    }

    pub(crate) fn fields_with(
        &self,
        role: Role,
    ) -> impl Iterator<Item = (usize, &Field<'_>)> + Clone {
        self.fields.iter().enumerate().filter(move |(_, field)| field.role == role)
    }
}

impl<'a> Resolved<'a> {
    /// The model that owns the port at one end of a wire of `model`, and whether it is an input.
    pub(crate) fn owner(&self, model: usize, end: End, is_target: bool) -> (usize, bool) {
        end.part
            .map_or((model, !is_target), |part| (self.models[model].parts[part].model, is_target))
    }

    pub(crate) fn port(&self, model: usize, end: End, is_target: bool) -> &'a Port {
        let (owner, is_input) = self.owner(model, end, is_target);
        let owner = self.models[owner].source;
        &(if is_input { &owner.inputs } else { &owner.outputs })[end.port]
    }
}
