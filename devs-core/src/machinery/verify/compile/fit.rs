//! Whether a component fits the coupled model that holds it: its type, its formalism and its time.

use super::{
    names::NameLists,
    ports::{Mention, find, suggestion, word},
    text::{refuse, same},
};
use crate::machinery::{
    base::{Direction, Formalism},
    outline::{Border, Mismatch, Shape},
};

/// A component's place in its parent, as `coupled!` sees it.
#[derive(Clone, Copy)]
pub struct Seat {
    pub parent: &'static str,
    pub formalism: Formalism,
    /// The name of the parent's time base, unless it or the component's may be generic.
    pub base: Option<&'static str>,
    pub name: &'static str,
    pub type_name: &'static str,
}

/// What the compiler can tell about the type of a component.
#[derive(Clone, Copy)]
pub struct Candidate {
    /// `None` if it is not a model.
    pub shape: Option<Shape>,
    /// Whether it has `#[derive(Model)]`.
    pub is_derived: bool,
    pub demands: Option<&'static [(Mention, Direction)]>,
    pub border: Option<&'static Border>,
    /// The names of its statistics, if they are known.
    pub statistics: Option<NameLists>,
}

/// A coupled model with components whose types are parameters. It is a model only if they suit it.
pub trait Template {
    /// The ports of those components that it couples.
    const DEMANDS: &'static [(Mention, Direction)];
}

#[must_use]
#[track_caller]
#[inline]
pub const fn require_fit(seat: Seat, candidate: Option<Candidate>) -> bool {
    let Some(candidate) = candidate else { return true };
    let Some(shape) = candidate.shape else { refuse_type(seat, candidate) };
    let (Seat { parent, formalism, base, name, .. }, own) = (seat, shape.declaration);
    if let Some(base) = base
        && !same(base, own.base)
    {
        refuse!(
            "the component `{0}` counts time in `{1}`, but `{2}` counts it in `{3}`",
            "one tree has one tick size: give `{4}` and `{2}` the same `#[time_base(..)]`",
            name,
            own.base,
            parent,
            base,
            own.name,
        );
    }
    match Mismatch::of_component(parent, formalism, name, &shape) {
        // The time base is a parameter, for which the macro put in a sample. Only a model above
        // knows the real one.
        Some(mismatch) if mismatch.is_about_tick() && base.is_none() => true,
        Some(mismatch) => mismatch.refuse(),
        None => true,
    }
}

#[track_caller]
#[inline]
const fn refuse_type(Seat { name, type_name, .. }: Seat, candidate: Candidate) -> ! {
    let hint = match candidate {
        Candidate { demands: Some(demands), .. } => {
            require_demands(name, type_name, demands);
            "each model that it is given must share its time base, and have payloads that convert \
             along its couplings"
        }
        Candidate { is_derived: true, .. } => {
            "it has `#[derive(Model)]` but no behaviour: put `#[atomic]` on its impl, and meet any \
             bounds of that impl\n\
             = help: a `Rule` for cells goes inside a `Space<..>`"
        }
        _ => {
            "an atomic model needs `#[derive(Model)]` on its struct and `#[atomic]` on its impl\n\
             = help: a component is written `M`, `[M; N]` or `Vec<M>`, and plain data belongs in \
             `parameters`"
        }
    };
    refuse!(
        "the component `{0}` has the type `{1}`, which is not a model",
        "{2}",
        name,
        type_name,
        hint
    )
}

#[track_caller]
#[inline]
const fn require_demands(name: &str, type_name: &str, mut demands: &[(Mention, Direction)]) {
    while let [(Mention { ports: Some(ports), owner, port, key, .. }, direction), rest @ ..] =
        demands
    {
        if find(ports.of(*direction), *key).is_none() {
            refuse!(
                "`{0}.{1}` has no {2} port `{3}`, which `{4}` couples",
                "{5}",
                name,
                owner,
                word(*direction),
                port,
                type_name,
                suggestion(port, ports.of(*direction), *direction).as_str(),
            );
        }
        demands = rest;
    }
}

#[must_use]
#[track_caller]
#[inline]
pub const fn require_time_base(is_time_base: bool, written: &str) -> bool {
    if !is_time_base {
        refuse!(
            "`{0}` is not a time base",
            "name the length of a tick, such as `Seconds`, `Millis`, `Nanos` or `Picos`",
            written,
        );
    }
    true
}

/// Whether a component is a pool, whose own ports have keys apart from its members'.
#[must_use]
pub const fn is_pool(candidate: Option<Candidate>) -> bool {
    matches!(candidate, Some(Candidate { shape: Some(Shape { is_pool: true, .. }), .. }))
}
