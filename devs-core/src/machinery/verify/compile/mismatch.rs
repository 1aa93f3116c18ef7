//! The errors for a formalism or a tick that does not suit a model.

use super::text::{Text, refuse, text};
use crate::machinery::{
    base::Formalism,
    outline::{Cause, Declaration, Mismatch, Shape},
};

impl Mismatch {
    #[inline]
    pub(super) const fn is_about_tick(self) -> bool {
        matches!(self.cause, Cause::Tick { .. })
    }

    #[track_caller]
    #[inline]
    pub(super) const fn refuse(self) -> ! {
        let (subject, parent) = match self.holder {
            Some((parent, name)) => (
                text!(
                    "the component `{0}` of `{1}` has the type `{2}`, which",
                    name,
                    parent,
                    self.model
                ),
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
            Cause::TakenPort { member, port } => refuse!(
                "{0} has a port `{2}` of its own, and so cannot pass on the port `{2}` of `{1}`",
                "rename that port of `{1}`",
                subject.as_str(),
                member,
                port,
            ),
            Cause::UnfitPorts { member, most } => refuse!(
                "{0} cannot pass on the ports of `{1}`",
                "a member has at most {2} ports each way, and the length of its port arrays is a \
                 constant; wrap `{1}` in a coupled model with such ports",
                subject.as_str(),
                member,
                Text::number(most as i128).as_str(),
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

#[inline]
const fn adjective(formalism: Formalism) -> &'static str {
    match formalism {
        Formalism::Classic => "Classic",
        Formalism::Parallel => "`#[parallel]`",
        Formalism::SuperDense => "`#[super_dense]`",
    }
}

/// Checks that a model's time base is as fine as it asks.
#[track_caller]
#[inline]
pub const fn require_resolution(declaration: &Declaration) {
    if let Some(mismatch) = Mismatch::of_tick(declaration) {
        mismatch.refuse();
    }
}

/// Reports what no concrete model above a generic one could.
#[track_caller]
#[inline]
pub(crate) const fn require_sound_top(shape: &Shape) {
    if let Some(mismatch) = shape.mismatch {
        mismatch.refuse();
    }
}
