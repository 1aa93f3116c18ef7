//! The mistakes that an impl shows by itself. Those that need the ports are left to `const` checks.

mod flow;

use devs_syntax::{
    Errors, Location,
    atomic::{Behavior, FlowMarks, Method, Role, Style, signature::returned},
    is_disabled, name_of, text_of,
};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{ImplItem, ImplItemFn};

pub(super) fn behavior(behavior: &mut Behavior, errors: &mut Errors) {
    if behavior.is_mixed || refuse_other_style(behavior, errors) {
        behavior.is_mixed = true;
        // Its statistics are of no style, and a coupled model may read them.
        for method in behavior.methods.iter_mut().filter(|it| it.role == Role::Statistic) {
            method.arguments = method.role.read_signature(behavior.style, &method.item.sig).ok();
        }
        return;
    }
    adopt_near_misses(behavior, errors);
    check_signatures(behavior, errors);
    check_handlers(behavior, errors);
    check_companions(behavior, errors);
    if behavior.style == Style::Continuous {
        flow::check(behavior, errors);
    }
}

/// The functions that have no role and that nothing in the impl calls.
fn strays(behavior: &Behavior) -> Vec<ImplItemFn> {
    fn calls(tokens: TokenStream, name: &str) -> bool {
        let tokens: Vec<_> = tokens.into_iter().collect();
        tokens.iter().enumerate().any(|(at, token)| match token {
            TokenTree::Group(group) => calls(group.stream(), name),
            TokenTree::Ident(word) if word == name => {
                let before = at.checked_sub(1).map(|before| tokens[before].to_string());
                let after = tokens.get(at + 1).map(ToString::to_string);
                let is_call = after.is_some_and(|after| after.starts_with(['(', ':']));
                before.is_some_and(|before| before == ":" || (before == "." && is_call))
            }
            _ => false,
        })
    }
    let functions = || {
        behavior.item.items.iter().filter_map(|member| match member {
            ImplItem::Fn(function) => Some(function),
            _ => None,
        })
    };
    let is_stray = |function: &&ImplItemFn| {
        let name = &function.sig.ident;
        !is_disabled(&function.attrs)
            && !behavior.methods.iter().any(|method| method.item.sig.ident == *name)
            && !functions().any(|caller| calls(caller.block.to_token_stream(), &name.to_string()))
    };
    functions().filter(is_stray).cloned().collect()
}

/// Reports the first method that belongs to another style.
fn refuse_other_style(behavior: &Behavior, errors: &mut Errors) -> bool {
    let own = behavior.style;
    let by_name = strays(behavior).into_iter().find_map(|function| {
        let fits = |style: &Style| {
            let named = style.roles().iter().find(|role| function.sig.ident == role.name());
            named.is_some_and(|role| role.is_signature(*style, &function.sig))
        };
        let style = Style::ALL.into_iter().find(fits)?;
        Some((function.sig.ident.clone(), style, ""))
    });
    let by_handler = || {
        behavior.all(Role::Handler).find_map(|Method { item, .. }| {
            let plans = returned(&item.sig).is_some_and(|ty| text_of(ty).contains("Duration"));
            match (own, plans) {
                (Style::Textbook | Style::Update, true) => {
                    Some((item.sig.ident.clone(), Style::Handlers, ", as it returns a duration,"))
                }
                (Style::Update, false) => {
                    Some((item.sig.ident.clone(), Style::Textbook, ", as an `#[on]` handler,"))
                }
                _ => None,
            }
        })
    };
    let Some((name, style, reason)) = by_name.or_else(by_handler) else { return false };
    let names: Vec<_> = own.roles().iter().map(|role| role.name()).collect();
    errors.hinted(
        name.span().into(),
        format!(
            "`{name}`{reason} belongs to the {} style, but `{}` is in the {} style",
            style.name(),
            behavior.name,
            own.name()
        ),
        format!(
            "one impl has one style: mark it `{}`, or use the methods of the {} style: `{}`",
            style.attribute(),
            own.name(),
            names.join("`, `")
        ),
    );
    true
}

/// Reports each misspelt method, and gives it the role that was meant so that nothing is lacking.
fn adopt_near_misses(behavior: &mut Behavior, errors: &mut Errors) {
    for function in strays(behavior) {
        let name = name_of(&function.sig.ident);
        let meant = (behavior.style.roles().iter().copied())
            .filter(|&role| behavior.find(role).is_none())
            .filter(|role| role.is_signature(behavior.style, &function.sig))
            .map(|role| (strsim::osa_distance(&name, role.name()), role))
            .min_by_key(|&(edits, _)| edits);
        if let Some((..=2, role)) = meant {
            errors.hinted(
                function.sig.ident.span().into(),
                format!(
                    "the simulator never calls `{name}`, and `{}` has no `{}`",
                    behavior.name,
                    role.name()
                ),
                format!("did you mean `{}`? If not, move `{name}` to another impl", role.name()),
            );
            let flow = FlowMarks::default();
            behavior.methods.push(Method {
                role,
                port: None,
                flow,
                item: function,
                arguments: None,
            });
        }
    }
}

fn check_signatures(behavior: &mut Behavior, errors: &mut Errors) {
    let (style, model) = (behavior.style, name_of(&behavior.name));
    for Method { role, item, arguments, .. } in &mut behavior.methods {
        let name = item.sig.ident.to_string();
        match role.read_signature(style, &item.sig) {
            Ok(read) => *arguments = Some(read),
            Err(problem) => errors.hinted(
                Location::of(&item.sig),
                format!("`{name}` {problem}"),
                role.example(style, &name, &model),
            ),
        }
    }
}

fn check_handlers(behavior: &mut Behavior, errors: &mut Errors) {
    let bag = behavior.find(Role::External).or(behavior.find(Role::Unplanned));
    let bag = bag.map(|method| method.role.name());
    let mut handled = Vec::new();
    for method in &mut behavior.methods {
        let Some(port) = &method.port else { continue };
        let (text, name) = (name_of(port), method.item.sig.ident.clone());
        let other = handled.iter().find(|(earlier, _)| *earlier == text);
        if let Some(other) = other.map(|(_, other)| format!("{other}")).or(bag.map(str::to_owned)) {
            let hint = match bag {
                Some(bag) => format!(
                    "`{bag}` takes the messages of every port: remove it, or the `#[on]` handlers"
                ),
                None => "remove one of them, or call it from the other".to_owned(),
            };
            let message =
                format!("the input port `{text}` has two handlers, `{other}` and `{name}`");
            errors.hinted(port.span().into(), message, hint);
            if bag.is_some() {
                return;
            }
            method.arguments = None;
        }
        handled.push((text, name));
    }
}

/// Some methods mean nothing without another.
fn check_companions(behavior: &Behavior, errors: &mut Errors) {
    let model = &behavior.name;
    let at = |method: &Method| Location::from(method.item.sig.ident.span());
    let scheduled = [Role::Internal, Role::Output, Role::Confluent]
        .into_iter()
        .find_map(|role| behavior.find(role));
    match (behavior.find(Role::TimeAdvance), scheduled) {
        (None, Some(method)) => errors.hinted(
            at(method),
            format!(
                "`{model}` has `{}` but no `time_advance`, so it would never run",
                method.role.name()
            ),
            "add `fn time_advance(&self) -> Duration`, which says when",
        ),
        (Some(method), _) if behavior.find(Role::Internal).is_none() => errors.hinted(
            at(method),
            format!(
                "`{model}` has `time_advance` but no `internal`, so nothing happens when it is due"
            ),
            "add `fn internal(&mut self)`, or remove `time_advance` if the model only receives",
        ),
        _ => {}
    }
    if behavior.style == Style::Update && behavior.find(Role::Update).is_none() {
        let hint = Role::Update.example(Style::Update, "update", &name_of(model));
        errors.hinted(
            model.span().into(),
            format!("`{model}` is in the update style but has no `update`"),
            hint,
        );
    }
}
