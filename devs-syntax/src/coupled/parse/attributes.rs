//! The attributes that `coupled!` reads. It leaves all others on their item.

use devs_rules::{nearest, suggestion};
use syn::{Attribute, Ident, Meta, Token, punctuated::Punctuated};

use crate::{
    Errors, Location,
    coupled::{Formalism, Permits},
    take_attributes,
};

pub(super) const PERMITS: [&str; 6] = [
    "zero_delay_loop",
    "repeated_delivery",
    "unconnected",
    "unfed",
    "different_default",
    "too_large",
];

/// Reports each misspelt attribute of the struct, and reads it as the one that was meant.
pub(super) fn adopt_near_misses(attributes: &mut Vec<Attribute>, errors: &mut Errors) {
    const OURS: [&str; 5] = ["parallel", "super_dense", "permit", "time_base", "resolution"];
    for classic in take_attributes(attributes, "classic") {
        let hint = "remove it: a model is Classic unless it is `#[parallel]` or `#[super_dense]`";
        errors.hinted(Location::of(classic), "`coupled!` has no attribute `classic`", hint);
    }
    for attribute in attributes {
        let Some(name) = attribute.path().get_ident().cloned() else { continue };
        let Some(meant) = nearest(&name.to_string(), OURS).filter(|meant| name != meant) else {
            continue;
        };
        let message = format!("`coupled!` has no attribute `{name}`");
        errors.hinted(name.span().into(), message, format!("did you mean `{meant}`?"));
        let (Meta::Path(path)
        | Meta::List(syn::MetaList { path, .. })
        | Meta::NameValue(syn::MetaNameValue { path, .. })) = &mut attribute.meta;
        *path = Ident::new(meant, name.span()).into();
    }
}

pub(super) fn formalism(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Formalism {
    let parallel = take_attributes(attributes, "parallel");
    let dense = take_attributes(attributes, "super_dense");
    for attribute in parallel.iter().chain(&dense) {
        errors.keep(attribute.meta.require_path_only());
    }
    match (parallel.is_empty(), dense.is_empty()) {
        (_, false) => Formalism::SuperDense,
        (false, true) => Formalism::Parallel,
        (true, true) => Formalism::Classic,
    }
}

/// Takes each `#[permit(..)]` out of `attributes`. Only the checks in `known` can be lifted here.
pub(super) fn permits(
    attributes: &mut Vec<Attribute>,
    known: &[&str],
    errors: &mut Errors,
) -> Permits {
    let mut permits = Permits::default();
    for attribute in take_attributes(attributes, "permit") {
        let words = attribute.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
        for word in errors.keep(words).into_iter().flatten() {
            let text = word.to_string();
            if !known.contains(&&*text) {
                let hint = match &*text {
                    "zero_delay_loop" | "different_default" | "too_large" => {
                        "put it on the coupled model's struct".to_owned()
                    }
                    _ => suggestion(&text, "checks that can be lifted here", known.iter().copied()),
                };
                errors.hinted(
                    word.span().into(),
                    format!("`{text}` cannot be permitted here"),
                    hint,
                );
            }
            match nearest(&text, PERMITS) {
                Some("unconnected") => permits.unconnected = true,
                Some("different_default") => permits.different_default = true,
                Some("too_large") => permits.too_large = true,
                Some("unfed") => permits.unfed = true,
                Some("zero_delay_loop") => permits.zero_delay_loop = true,
                Some("repeated_delivery") => permits.repeated_delivery = true,
                _ => {}
            }
        }
    }
    permits
}
