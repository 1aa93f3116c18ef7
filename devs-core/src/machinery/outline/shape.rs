//! What the compiler knows about a model and everything below it.

use super::{Extent, Mismatch};
use crate::{
    machinery::base::{BehaviorFlags, Formalism, Style},
    time::Resolution,
};

/// What a model's struct says about it.
#[derive(Clone, Copy)]
pub struct Declaration {
    pub name: &'static str,
    /// The name of its time base.
    pub base: &'static str,
    pub tick: Resolution,
    /// The coarsest tick that it tolerates.
    pub resolution: Option<Resolution>,
    /// A generic model cannot check itself, so the first concrete model above it does.
    pub generic: bool,
    /// Whether the length of a port array depends on the instance.
    pub varies: bool,
}

/// What `coupled!` adds to a [`Declaration`].
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent fact")]
pub struct Assembly {
    pub formalism: Formalism,
    /// Whether its couplings read parameters.
    pub varies: bool,
    /// Whether its couplings may form a cycle, and whether those that are not computed do.
    pub cyclic: bool,
    pub plainly_cyclic: bool,
    pub permits_loops: bool,
}

#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent fact")]
pub struct Shape {
    pub declaration: Declaration,
    /// The number of atomic models, if no `Vec` has a say in it.
    pub slots: Option<usize>,
    /// How many of those can wait for a finite time, if `slots` is known.
    pub timers: usize,
    /// The number of levels of coupled models.
    pub height: usize,
    /// `None` for an atomic model that serves any.
    pub formalism: Option<Formalism>,
    /// Whether instances can differ in their sizes or links.
    pub varies: bool,
    /// Whether any atomic model has a random stream.
    pub draws: bool,
    /// Whether any waits for its whole bag, and so for the second half of a Parallel round.
    pub settles: bool,
    /// Whether any can leave its plan until then.
    pub plans_late: bool,
    /// Whether any can answer an input at once.
    pub instantaneous: bool,
    /// Whether `build()` must look for a zero-delay loop.
    pub may_loop: bool,
    /// Whether the compiler has yet to look for one.
    pub unsearched: bool,
    pub is_pool: bool,
    /// Whether it is a pool or holds one.
    pub has_pools: bool,
    /// Whether it is a continuous model or holds one.
    pub has_flows: bool,
    /// A fault in a generic model, which has yet to be reported.
    pub(crate) mismatch: Option<Mismatch>,
}

impl Shape {
    pub(crate) const fn atomic(
        declaration: Declaration,
        flags: BehaviorFlags,
        draws: bool,
    ) -> Self {
        let dense = flags.dense || matches!(flags.style, Style::Update);
        Self {
            declaration,
            slots: Some(1),
            timers: flags.timed as usize,
            height: 0,
            formalism: if dense { Some(Formalism::SuperDense) } else { None },
            varies: declaration.varies,
            draws,
            settles: flags.waits_for_bag(),
            plans_late: flags.plans_late(),
            instantaneous: !flags.shortcuts.is_empty(),
            may_loop: false,
            unsearched: false,
            is_pool: false,
            has_pools: false,
            has_flows: false,
            mismatch: if declaration.generic { Mismatch::of_tick(&declaration) } else { None },
        }
    }

    /// The shape of a coupled model, from each component's name, shape and size.
    #[must_use]
    pub const fn coupled(
        declaration: Declaration,
        assembly: Assembly,
        mut components: &[(&'static str, Self, Extent)],
    ) -> Self {
        let mut shape = Self {
            declaration,
            slots: Some(0),
            timers: 0,
            height: 1,
            formalism: Some(assembly.formalism),
            varies: declaration.varies || assembly.varies,
            draws: false,
            settles: false,
            plans_late: false,
            instantaneous: false,
            may_loop: false,
            unsearched: false,
            is_pool: false,
            has_pools: false,
            has_flows: false,
            mismatch: if declaration.generic { Mismatch::of_tick(&declaration) } else { None },
        };
        while let [(name, part, size), rest @ ..] = components {
            shape.slots = match (shape.slots, part.slots_for(*size)) {
                (Some(before), Some(slots)) => Some(before + slots),
                _ => None,
            };
            shape.timers += part.timers * size.least();
            if part.height >= shape.height {
                shape.height = part.height + 1;
            }
            shape.varies |= part.varies || matches!(size, Extent::Varying);
            shape.draws |= part.draws;
            shape.has_pools |= part.has_pools;
            shape.has_flows |= part.has_flows;
            shape.settles |= part.settles;
            shape.plans_late |= part.plans_late;
            shape.instantaneous |= part.instantaneous;
            shape.may_loop |= part.may_loop;
            shape.unsearched |= part.unsearched && part.declaration.generic;
            if shape.mismatch.is_none() {
                shape.mismatch =
                    Mismatch::of_component(declaration.name, assembly.formalism, name, part);
            }
            components = rest;
        }
        let at_risk = shape.instantaneous && !assembly.permits_loops;
        shape.may_loop = at_risk && (shape.may_loop || assembly.cyclic);
        shape.unsearched = at_risk && (shape.unsearched || assembly.plainly_cyclic);
        shape
    }

    /// Whether any atomic model may wait for the second half of a Parallel round.
    pub(crate) const fn may_settle(&self, is_observed: bool, has_batches: bool) -> bool {
        self.settles || is_observed || (self.plans_late && has_batches)
    }

    /// The number of atomic models in a component of this shape.
    #[must_use]
    pub const fn slots_for(&self, size: Extent) -> Option<usize> {
        match (self.slots, size) {
            (slots, Extent::One) => slots,
            (Some(each), Extent::Fixed(len)) => Some(each * len),
            _ => None,
        }
    }
}
