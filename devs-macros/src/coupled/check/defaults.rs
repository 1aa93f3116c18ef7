//! A derived `Default` that disagrees with the values that the model declares.

use devs_syntax::{
    coupled::{Construction, Coupled},
    find_mention, is_default, name_of,
};
use syn::{Attribute, Expr, Path, Token, punctuated::Punctuated};

use crate::warning::Warning;

pub(super) fn warning(model: &Coupled) -> Option<Warning> {
    if model.permits.different_default || !model.attributes.iter().any(derives_default) {
        return None;
    }
    // What follows from the parameters may well be the default when they are.
    let names = model.value_names();
    let differs = |value: &Expr| {
        !is_default(value) && names.iter().all(|name| find_mention(value, name).is_none())
    };
    let values = model.values.iter().map(|value| &value.variable);
    let values = values.filter(|it| it.value.as_ref().is_some_and(differs)).map(|it| &it.name);
    let components = model.components.iter().filter(|component| match &component.construction {
        Construction::Expression(value) => differs(value),
        Construction::Parameters(settings) => settings.iter().any(|setting| differs(&setting.expr)),
    });
    let ignored: Vec<_> = values.chain(components.map(|component| &component.name)).collect();
    let (first, name) = (ignored.first()?, model.header.text());
    let ignored = ignored.iter().map(|it| name_of(it)).collect::<Vec<_>>().join("`, `");
    let message = format!(
        "`#[derive(Default)]` ignores the declared value of `{ignored}`, so `{name}::default()` \
         differs from the model that a run constructs"
    );
    let hint = format!(
        "remove `Default` and use `{name}::construct(Default::default(), rng)`, or mark the struct \
         `#[permit(different_default)]`"
    );
    Some(Warning::new("different_default", first.span(), message, hint))
}

fn derives_default(attribute: &Attribute) -> bool {
    let traits = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
    let is_default = |path: &Path| path.segments.last().is_some_and(|last| last.ident == "Default");
    attribute.path().is_ident("derive") && traits.is_ok_and(|traits| traits.iter().any(is_default))
}
