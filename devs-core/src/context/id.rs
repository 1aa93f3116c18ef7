//! What tells the members of a pool apart.

use core::fmt;

use crate::{
    message::{Datum, Message, ParseError},
    save::{Save, Saving},
};

/// One member of a [`Pool`](crate::pool::Pool).
///
/// Each pool counts its members from 0 in order of creation, and never uses an id again.
#[derive(Save, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u64);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[diagnostic::do_not_recommend]
impl Message for Id {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        u64::parse(text).map(Self)
    }

    fn datum_of(id: &Self) -> Datum {
        u64::datum_of(&id.0)
    }
}
