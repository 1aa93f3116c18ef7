//! Whether a component fits the coupled model that holds it: its type, its formalism and its time.

use super::{
    ports::{Mention, find, suggestion, word},
    text::{refuse, same, text},
};
use crate::{
    kernel::Formalism,
    observe::Direction,
    time::Resolution,
    verify::{Declaration, Shape},
};

/// A fault, kept as data until a concrete model can report it.
#[derive(Clone, Copy)]
pub(crate) struct Misfit {
    model: &'static str,
    /// The coupled model that holds it, and its name there.
    holder: Option<(&'static str, &'static str)>,
    cause: Cause,
}

#[derive(Clone, Copy)]
enum Cause {
    Tick { tick: Resolution, tolerated: Resolution },
    Formalism { inner: Formalism, outer: Formalism, atomic: bool },
}

impl Misfit {
    pub const fn of_tick(declaration: &Declaration) -> Option<Self> {
        let Declaration { name, tick, resolution, .. } = *declaration;
        match resolution {
            Some(tolerated) if tick.is_coarser_than(tolerated) => {
                Some(Self { model: name, holder: None, cause: Cause::Tick { tick, tolerated } })
            }
            _ => None,
        }
    }

    pub const fn of_component(
        parent: &'static str,
        outer: Formalism,
        name: &'static str,
        shape: &Shape,
    ) -> Option<Self> {
        let holder = Some((parent, name));
        match (shape.formalism, shape.misfit) {
            (Some(inner), _) if inner as u8 != outer as u8 => {
                let cause = Cause::Formalism { inner, outer, atomic: shape.height == 0 };
                Some(Self { model: shape.declaration.name, holder, cause })
            }
            (_, Some(misfit @ Self { holder: None, .. })) => Some(Self { holder, ..misfit }),
            (_, misfit) => misfit,
        }
    }

    #[track_caller]
    const fn refuse(self) -> ! {
        let (subject, parent) = match self.holder {
            Some((parent, name)) => (
                text!("the component `{0}` of `{1}` is a `{2}`, which", name, parent, self.model),
                parent,
            ),
            None => (text!("`{0}`", self.model), ""),
        };
        match self.cause {
            Cause::Tick { tick, tolerated } => refuse!(
                "{0} needs a tick of {1} or finer, but its time base ticks every {2}",
                "choose a finer `#[time_base(..)]`",
                subject.as_str(),
                tolerated.label(),
                tick.label(),
            ),
            Cause::Formalism { outer, atomic: true, .. } => refuse!(
                "{0} needs super-dense time, but `{1}` is {2}",
                "the update style and `DenseDuration` stand only in a `#[super_dense]` model: mark `{1}` so",
                subject.as_str(),
                parent,
                adjective(outer),
            ),
            Cause::Formalism { inner, outer, .. } => refuse!(
                "{0} is {1}, but `{2}` is {3}",
                "one tree has one formalism: give `{4}` and `{2}` the same attribute",
                subject.as_str(),
                adjective(inner),
                parent,
                adjective(outer),
                self.model,
            ),
        }
    }
}

const fn adjective(formalism: Formalism) -> &'static str {
    match formalism {
        Formalism::Classic => "Classic",
        Formalism::Parallel => "`#[parallel]`",
        Formalism::SuperDense => "`#[super_dense]`",
    }
}

/// A component as `coupled!` sees it.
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
}

/// A coupled model with components whose types are parameters. It is a model only if they suit it.
pub trait Template {
    /// The ports of those components that it couples.
    const DEMANDS: &'static [(Mention, Direction)];
}

#[must_use]
#[track_caller]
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
    match Misfit::of_component(parent, formalism, name, &shape) {
        // The tick is that of a sample, so only a model above can judge it.
        Some(Misfit { cause: Cause::Tick { .. }, .. }) if base.is_none() => true,
        Some(misfit) => misfit.refuse(),
        None => true,
    }
}

#[track_caller]
const fn refuse_type(Seat { name, type_name, .. }: Seat, candidate: Candidate) -> ! {
    let hint = match candidate {
        Candidate { demands: Some(demands), .. } => {
            require_demands(name, type_name, demands);
            "each model that it is given must share its time base, and have payloads that convert \
             along its couplings"
        }
        Candidate { is_derived: true, .. } => {
            "it has `#[derive(Model)]` but no behaviour: put `#[atomic]` on its impl, and meet any \
             bounds of that impl"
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

/// Checks that a model's time base is as fine as it asks.
#[track_caller]
pub const fn require_resolution(declaration: &Declaration) {
    if let Some(misfit) = Misfit::of_tick(declaration) {
        misfit.refuse();
    }
}

/// Reports what no concrete model above a generic one could.
#[track_caller]
pub(crate) const fn require_sound_top(shape: &Shape) {
    if let Some(misfit) = shape.misfit {
        misfit.refuse();
    }
}
