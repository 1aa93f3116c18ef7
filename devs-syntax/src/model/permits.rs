//! The checks of an atomic model, or of a field, that `#[permit(..)]` lifts.

use devs_rules::suggestion;
use syn::{Attribute, Data, Ident, Token, punctuated::Punctuated};

use crate::{Errors, fields_of, take_attributes};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Permit {
    NeverFires,
    UnusedPlan,
    DifferentDefault,
    TooLarge,
    Unreset,
    Unsaved,
}

impl Permit {
    pub const ON_STRUCT: [Self; 4] =
        [Self::NeverFires, Self::UnusedPlan, Self::DifferentDefault, Self::TooLarge];
    pub const ON_FIELD: [Self; 2] = [Self::Unreset, Self::Unsaved];

    pub fn name(self) -> &'static str {
        match self {
            Self::NeverFires => "never_fires",
            Self::UnusedPlan => "unused_plan",
            Self::DifferentDefault => "different_default",
            Self::TooLarge => "too_large",
            Self::Unreset => "unreset",
            Self::Unsaved => "unsaved",
        }
    }

    /// Whether a field's attributes give this permit.
    pub fn is_among(self, attributes: &[Attribute]) -> bool {
        Self::take(&mut attributes.to_vec(), &[self], &mut Errors::default()).contains(&self)
    }

    /// Reports each permit on one of the fields that is not in `known`.
    pub fn check_fields(data: &Data, known: &[Self], errors: &mut Errors) {
        for field in fields_of(data) {
            Self::take(&mut field.attrs.clone(), known, errors);
        }
    }

    /// Takes each `#[permit(..)]` out of `attributes`. Only those in `known` may stand here.
    pub(crate) fn take(
        attributes: &mut Vec<Attribute>,
        known: &[Self],
        errors: &mut Errors,
    ) -> Vec<Self> {
        let mut permits = Vec::new();
        for attribute in take_attributes(attributes, "permit") {
            let words = attribute.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
            for word in errors.keep(words).into_iter().flatten() {
                if let Some(&permit) = known.iter().find(|permit| word == permit.name()) {
                    permits.push(permit);
                } else {
                    let (text, names) = (word.to_string(), known.iter().map(|it| it.name()));
                    let hint = suggestion(&text, "checks that can be lifted here", names);
                    let message = format!("`{text}` cannot be permitted here");
                    errors.hinted(word.span().into(), message, hint);
                }
            }
        }
        permits
    }
}
