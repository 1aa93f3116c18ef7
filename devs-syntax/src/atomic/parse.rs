//! Finding the methods that the simulator calls.

use devs_rules::suggestion;
use proc_macro2::{Span, TokenStream};
use syn::{
    FnArg, GenericArgument, Generics, Ident, ImplItem, ImplItemFn, Item, ItemImpl, Lifetime,
    PathArguments, Token, Type,
    parse::{ParseStream, Parser},
    parse_quote,
    punctuated::Punctuated,
};

use super::{Behavior, FlowMarks, Method, Role, Style, flow, unparsed::parse_leniently};
use crate::{
    Errors, Location, hinted, is_disabled, model::Permit, parse_name, take_attributes, ungroup_type,
};

/// Reads the arguments of the attribute and the impl under it. `None` if that is no such impl.
pub fn parse(arguments: TokenStream, item: TokenStream, errors: &mut Errors) -> Option<Behavior> {
    let Item::Impl(mut item) = parse_leniently(item)? else {
        let hint = "the struct takes `#[derive(Model)]`, and its `impl` takes `#[atomic]`";
        errors.hinted(Span::call_site().into(), "`#[atomic]` belongs on an impl", hint);
        return None;
    };
    let name = match ungroup_type(&item.self_ty) {
        Type::Path(ty) if item.trait_.is_none() => ty.path.segments.last()?.ident.clone(),
        _ => {
            let message = "`#[atomic]` belongs on a model's own impl, as in `impl Server`";
            let hint = "the methods need no trait, and `#[atomic]` finds them by their names";
            errors.hinted(Location::of(&item.self_ty), message, hint);
            return None;
        }
    };
    let before = errors.count();
    let (style, says_instantaneous) = options(arguments, errors);
    let is_mixed = errors.count() > before;
    let style = flow::style_meant(style, &item, is_mixed, errors);
    let mut methods = Vec::new();
    for member in &mut item.items {
        if let ImplItem::Fn(function) = member
            && !is_disabled(&function.attrs)
        {
            drop_disabled_parameters(function);
            methods.extend(method(function, style, errors));
        }
    }
    let permits = Permit::take(&mut item.attrs, &[Permit::NeverFires, Permit::UnusedPlan], errors);
    let (model, generics) = name_lifetimes(&item);
    Some(Behavior {
        item,
        model,
        generics,
        name,
        style,
        says_instantaneous,
        permits,
        methods,
        is_mixed,
    })
}

fn drop_disabled_parameters(function: &mut ImplItemFn) {
    let is_off = |input: &FnArg| matches!(input, FnArg::Typed(it) if is_disabled(&it.attrs));
    let inputs = std::mem::take(&mut function.sig.inputs).into_pairs();
    function.sig.inputs = inputs.filter(|input| !is_off(input.value())).collect();
}

/// Generated signatures mention the model's type, where a `'_` would mean another lifetime.
fn name_lifetimes(item: &ItemImpl) -> (Type, Generics) {
    let (mut model, mut generics) = (ungroup_type(&item.self_ty).clone(), item.generics.clone());
    if let Type::Path(ty) = &mut model
        && let Some(last) = ty.path.segments.last_mut()
        && let PathArguments::AngleBracketed(arguments) = &mut last.arguments
    {
        for (number, argument) in arguments.args.iter_mut().enumerate() {
            if let GenericArgument::Lifetime(lifetime) = argument
                && lifetime.ident == "_"
            {
                *lifetime = Lifetime::new(&format!("'__{number}"), Span::call_site());
                generics.params.insert(0, parse_quote!(#lifetime));
            }
        }
    }
    (model, generics)
}

fn options(arguments: TokenStream, errors: &mut Errors) -> (Style, bool) {
    const KNOWN: [&str; 4] = ["handlers", "update", "continuous", "instantaneous"];
    let (mut style, mut instantaneous) = (Style::Textbook, false);
    let words = Punctuated::<Ident, Token![,]>::parse_terminated.parse2(arguments);
    for word in errors.keep(words).into_iter().flatten() {
        match (word.to_string().as_str(), style) {
            ("instantaneous", _) => instantaneous = true,
            ("handlers", Style::Textbook) => style = Style::Handlers,
            ("update", Style::Textbook) => style = Style::Update,
            ("continuous", Style::Textbook) => style = Style::Continuous,
            ("continuous", _) | ("handlers" | "update", Style::Continuous) => errors.hinted(
                word.span().into(),
                "a model has one style",
                "keep `continuous`, which has the methods of the handler style too",
            ),
            ("handlers" | "update", _) => errors.hinted(
                word.span().into(),
                "a model has one style",
                "keep `handlers` or `update`",
            ),
            (text, _) => errors.hinted(
                word.span().into(),
                format!("`#[atomic]` has no option `{text}`"),
                suggestion(text, "options", KNOWN.into_iter()),
            ),
        }
    }
    (style, instantaneous)
}

/// Takes our attributes off a function, and says what it is if the simulator calls it.
fn method(function: &mut ImplItemFn, style: Style, errors: &mut Errors) -> Option<Method> {
    let marks = take_attributes(&mut function.attrs, "on");
    let is_statistic = !take_attributes(&mut function.attrs, "statistic").is_empty();
    let is_marked = is_statistic || !marks.is_empty();
    let flowing = (style == Style::Continuous).then(|| flow::take(function, is_marked, errors));
    let (flow_role, flow): (_, FlowMarks) = flowing.unwrap_or_default();
    let mut port = None;
    let role = if let Some(mark) = marks.first() {
        let one_port = |input: ParseStream| parse_name(input, "the name of an input port");
        port = errors.keep(mark.parse_args_with(one_port).map_err(|_| {
            hinted(
                Location::of(&mark.meta).end,
                "`#[on]` takes the name of one input port",
                "as in `#[on(job)]`",
            )
        }));
        if let Some(second) = marks.get(1) {
            let hint = "write a handler for each port, and let both call one method";
            errors.hinted(Location::of(second), "a method handles one port", hint);
        }
        Role::Handler
    } else if is_statistic {
        Role::Statistic
    } else if let Some(role) = flow_role {
        role
    } else {
        *style.roles().iter().find(|role| function.sig.ident == role.name())?
    };
    // The signature is the simulator's choice, so the modeller gets no lint about it.
    function.attrs.push(parse_quote! {
        #[allow(
            clippy::inline_always,
            clippy::unused_self,
            clippy::must_use_candidate,
            clippy::needless_pass_by_value,
            clippy::needless_pass_by_ref_mut,
            clippy::trivially_copy_pass_by_ref,
            clippy::ignored_unit_patterns,
        )]
    });
    // Within its one caller, a method's context dissolves into the few values that it reads.
    if !function.attrs.iter().any(|attribute| attribute.path().is_ident("inline")) {
        function.attrs.push(match role {
            Role::Handler | Role::Output | Role::Internal | Role::Planned => {
                parse_quote!(#[inline(always)])
            }
            _ => parse_quote!(#[inline]),
        });
    }
    Some(Method { role, port, flow, item: function.clone(), arguments: None })
}
