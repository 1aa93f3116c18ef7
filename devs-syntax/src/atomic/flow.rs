//! The marks of a continuous model: `#[derivative(..)]`, `#[when(..)]` and `#[time_average]`.

use syn::{
    Attribute, Expr, Ident, ImplItem, ImplItemFn, ItemImpl, Meta, Token, punctuated::Punctuated,
};

use super::{Role, Style};
use crate::{Errors, Location, text_of};

const ROLES: [Role; 3] = [Role::Derivative, Role::Crossing, Role::Average];

/// What the marks on one method say.
#[derive(Default)]
pub struct FlowMarks {
    /// The fields whose derivatives it gives.
    pub variables: Vec<Ident>,
    /// It runs when one of these becomes true.
    pub conditions: Vec<Expr>,
    /// The marks as they were written, each on a line.
    pub source: String,
}

fn role_of(mark: &Attribute) -> Option<Role> {
    ROLES.into_iter().find(|role| mark.path().is_ident(role.name()))
}

/// The style that was given, unless the impl has a derivative and so must be continuous.
pub(super) fn style_meant(
    given: Style,
    item: &ItemImpl,
    is_reported: bool,
    errors: &mut Errors,
) -> Style {
    let mut marks = item.items.iter().flat_map(|member| match member {
        ImplItem::Fn(function) => &function.attrs[..],
        _ => &[],
    });
    let Some(mark) = marks.find(|mark| role_of(mark) == Some(Role::Derivative)) else {
        return given;
    };
    if given != Style::Continuous && !is_reported {
        let hint = "mark the impl `#[atomic(continuous)]`";
        errors.hinted(Location::of(mark), "only a continuous model has derivatives", hint);
    }
    Style::Continuous
}

/// Takes the marks off a method, and gives the role that they give it.
pub(super) fn take(
    function: &mut ImplItemFn,
    has_role: bool,
    errors: &mut Errors,
) -> (Option<Role>, FlowMarks) {
    let (mut first, mut flow) = (None, FlowMarks::default());
    for mark in function.attrs.extract_if(.., |mark| role_of(mark).is_some()) {
        let role = role_of(&mark);
        if has_role || first.is_some_and(|first| Some(first) != role) {
            let hint = "write a method for each mark, and let one call the other";
            errors.hinted(Location::of(&mark), "a method has one kind of mark", hint);
            continue;
        }
        first = role;
        flow.source += &(text_of(&mark) + "\n");
        if let Err((message, hint)) = flow.read(&mark) {
            errors.hinted(Location::of(&mark.meta), message, hint);
        }
    }
    (first, flow)
}

impl FlowMarks {
    fn read(&mut self, mark: &Attribute) -> Result<(), (&'static str, &'static str)> {
        match role_of(mark) {
            Some(Role::Derivative) => {
                let names = mark.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
                self.variables.extend(names.ok().filter(|names| !names.is_empty()).ok_or((
                    "`#[derivative]` takes the name of a field, or of several",
                    "as in `#[derivative(level)]`",
                ))?);
            }
            Some(Role::Crossing) => self.conditions.push(mark.parse_args().or(Err((
                "`#[when]` takes one condition",
                "as in `#[when(self.level >= 2.0)]`",
            )))?),
            _ if matches!(mark.meta, Meta::Path(_)) => {}
            _ => {
                return Err((
                    "`#[time_average]` takes no arguments",
                    "it averages what the method returns",
                ));
            }
        }
        Ok(())
    }
}
