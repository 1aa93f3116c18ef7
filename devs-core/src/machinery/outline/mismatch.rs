//! A formalism or a tick that does not suit a model. A generic model leaves it to the one above.

use super::{Declaration, Shape};
use crate::{machinery::base::Formalism, time::Resolution};

/// A fault, kept as data until a concrete model can report it.
#[derive(Clone, Copy)]
pub(crate) struct Mismatch {
    pub model: &'static str,
    /// The coupled model that holds it, and its name there.
    pub holder: Option<(&'static str, &'static str)>,
    pub cause: Cause,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause {
    Tick {
        tick: Resolution,
        tolerated: Resolution,
    },
    Formalism {
        inner: Formalism,
        outer: Formalism,
        atomic: bool,
    },
    /// A pool's member has a port with the name of one of the pool's own.
    TakenPort {
        member: &'static str,
        port: &'static str,
    },
    /// A pool's member has ports that the pool cannot take for its own.
    UnfitPorts {
        member: &'static str,
        most: usize,
    },
}

impl Mismatch {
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
        match (shape.formalism, shape.mismatch) {
            (Some(inner), _) if inner as u8 != outer as u8 => {
                let atomic = shape.height == 0 && !shape.is_pool;
                let cause = Cause::Formalism { inner, outer, atomic };
                Some(Self { model: shape.declaration.name, holder, cause })
            }
            (_, Some(mismatch @ Self { holder: None, .. })) => Some(Self { holder, ..mismatch }),
            (_, mismatch) => mismatch,
        }
    }
}
