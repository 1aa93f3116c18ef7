//! What a message's type is made of, for the description.

use alloc::vec::Vec;
use core::any::type_name;

/// Gives a form when it is needed, since a type may hold itself.
pub type FormOf = fn() -> Form;

/// A struct or one variant: its name, the names of its fields unless they have none, and their forms.
pub type Case = (&'static str, &'static [&'static str], Vec<FormOf>);

/// One type of message. Not a public interface.
#[derive(Debug)]
pub struct Form {
    /// With its module path.
    pub(crate) name: &'static str,
    pub(crate) is_enum: bool,
    /// Empty unless the type has `#[derive(Message)]`.
    pub(crate) cases: Vec<Case>,
    /// What a container holds.
    pub(crate) items: Vec<FormOf>,
}

impl Form {
    pub(crate) fn holding<T>(items: &[FormOf]) -> Self {
        Self { name: type_name::<T>(), is_enum: false, cases: Vec::new(), items: items.into() }
    }

    /// The form that `#[derive(Message)]` gives.
    #[must_use]
    pub fn derived(
        name: &'static str,
        is_enum: bool,
        cases: &[(&'static str, &'static [&'static str], &[FormOf])],
    ) -> Self {
        let cases = cases.iter().map(|&(name, names, forms)| (name, names, forms.into()));
        Self { name, is_enum, cases: cases.collect(), items: Vec::new() }
    }
}
