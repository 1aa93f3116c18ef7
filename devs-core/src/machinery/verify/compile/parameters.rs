//! The parameters that a coupled model gives a component.

use super::{
    names::is_listed,
    text::{Text, refuse},
};
use crate::machinery::base::ParameterNames;

/// How a type is constructed.
#[derive(Clone, Copy)]
pub enum Recipe {
    /// It does not implement `Construct`.
    Missing,
    /// Its `Parameters` were implemented by hand.
    Unknown,
    From(ParameterNames),
}

/// Carries a constant into a `where` clause.
pub struct Flag<const SET: bool>;

impl Recipe {
    /// The parameters that have no default and are not given, unless a name is unknown: the
    /// compiler refuses that one, and it is probably the missing one.
    #[inline]
    const fn unset(self, given: &[&str]) -> Text {
        let (Self::From(mut names), mut unset, mut known) = (self, Text::EMPTY, 0) else {
            return Text::EMPTY;
        };
        while let [(name, has_default), rest @ ..] = names {
            if is_listed(name, given) {
                known += 1;
            } else if !*has_default {
                unset.add_name(name);
            }
            names = rest;
        }
        if known == given.len() { unset } else { Text::EMPTY }
    }

    /// Whether each parameter has a default.
    #[must_use]
    #[inline]
    pub const fn needs_nothing(self) -> bool {
        self.unset(&[]).len() == 0
    }
}

/// Checks the component `name`, a `model` that is given these parameters.
#[must_use]
#[track_caller]
#[inline]
pub const fn require_parameters(recipe: Recipe, name: &str, model: &str, given: &[&str]) -> bool {
    let unset = recipe.unset(given);
    match recipe {
        Recipe::Missing => refuse!(
            "`{1}` cannot be constructed from parameters, as the component `{0}` asks",
            "each of its fields needs a `Default`, a `#[parameter]` or an `#[initial(..)]`, \
             and each of its components a way to start",
            name,
            model,
        ),
        Recipe::From([]) => refuse!(
            "`{1}` has no parameters, so `{2}` cannot be set here",
            "mark the field `#[parameter]`, or make the model yourself: `{0}: {1} = <expression>`",
            name,
            model,
            given[0],
        ),
        _ if unset.len() > 0 => refuse!(
            "the component `{0}` needs a value for {2}",
            "set it in the braces, or give it a default in `{1}`",
            name,
            model,
            unset.as_str(),
        ),
        _ => true,
    }
}
