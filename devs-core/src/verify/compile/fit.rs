//! Whether a component fits the coupled model that holds it: its formalism and its time.

use super::text::{HELP, Text, same};
use crate::{
    kernel::Formalism,
    time::{Resolution, TimeBase},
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
        let (mut text, parent) = match self.holder {
            Some((parent, name)) => (
                Text::of(&[
                    "the component `",
                    name,
                    "` of `",
                    parent,
                    "` is a `",
                    self.model,
                    "`, which ",
                ]),
                parent,
            ),
            None => (Text::of(&["`", self.model, "` "]), ""),
        };
        match self.cause {
            Cause::Tick { tick, tolerated } => text.add(&[
                "needs a tick of ",
                tolerated.label(),
                " or finer, but its time base ticks every ",
                tick.label(),
                HELP,
                "choose a finer time base",
            ]),
            Cause::Formalism { outer, atomic: true, .. } => text.add(&[
                "needs super-dense time, but `",
                parent,
                "` is ",
                adjective(outer),
                HELP,
                "mark `",
                parent,
                "` `#[super_dense]`",
            ]),
            Cause::Formalism { inner, outer, .. } => text.add(&[
                "is ",
                adjective(inner),
                ", but `",
                parent,
                "` is ",
                adjective(outer),
                HELP,
                "the coupled models of one tree share one formalism: give `",
                self.model,
                "` and `",
                parent,
                "` the same attribute",
            ]),
        }
        text.refuse()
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
    /// The name of the parent's time base, unless that is generic.
    pub base: Option<&'static str>,
    pub name: &'static str,
    pub type_name: &'static str,
}

/// Checks a component, given its shape if it is a model.
#[must_use]
#[track_caller]
pub const fn require_fit(seat: Seat, shape: Option<Shape>) -> bool {
    let Seat { parent, formalism, base, name, type_name } = seat;
    let Some(shape) = shape else {
        Text::of(&[
            "the component `", name, "` has the type `", type_name, "`, which is not a model", HELP,
            "an atomic model needs `#[derive(Model)]` on its struct and an `#[atomic]` impl", HELP,
            "a component is written `M`, `[M; N]` or `Vec<M>`, and plain data belongs in `parameters`",
        ])
        .refuse();
    };
    let own = shape.declaration;
    if let Some(base) = base
        && !same(base, own.base)
    {
        Text::of(&[
            "the component `",
            name,
            "` counts time in `",
            own.base,
            "`, but `",
            parent,
            "` counts it in `",
            base,
            "`",
            HELP,
            "one tree has one tick size: give `",
            own.name,
            "` and `",
            parent,
            "` the same `#[time_base(..)]`",
        ])
        .refuse();
    }
    if let Some(misfit) = Misfit::of_component(parent, formalism, name, &shape) {
        misfit.refuse();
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

/// The time base of a generic component, which no `const fn` can check.
#[diagnostic::on_unimplemented(
    message = "this component counts time in `{Self}`, but the coupled model counts it in `{B}`",
    label = "another tick size",
    note = "one tree has one tick size: give both models the same `#[time_base(..)]`"
)]
pub trait SameBase<B> {}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> SameBase<B> for B {}

pub fn require_same_base<Inner: SameBase<Outer>, Outer>() {}

/// The payload of a port, against the type that its handler takes.
#[diagnostic::on_unimplemented(
    message = "this handler takes `{T}`, but its port carries `{Self}`",
    label = "write `{Self}` here",
    note = "a handler takes its message by value, with the type that `#[input(..)]` gives"
)]
pub trait HandledAs<T> {
    fn pass(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> HandledAs<T> for T {
    #[inline(always)]
    fn pass(self) -> T {
        self
    }
}
