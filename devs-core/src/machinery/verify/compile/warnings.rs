//! Warnings that depend on a constant.
//!
//! Generated code reads the field `warning` of a type that the constant chooses. In one type that
//! field is deprecated, with the words of the warning.

use super::Gate;

pub struct NoWarning {
    pub warning: (),
}

/// `W` if `CONDITION` holds, and else [`NoWarning`].
pub type WarnIf<const CONDITION: bool, W> = <Gate<CONDITION> as Chooses<W>>::Type;

pub trait Chooses<W> {
    type Type;
}

impl<W> Chooses<W> for Gate<true> {
    type Type = W;
}

impl<W> Chooses<W> for Gate<false> {
    type Type = NoWarning;
}
