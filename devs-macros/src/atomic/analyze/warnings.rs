//! Models that compile but cannot do what they say.

use devs_syntax::{
    atomic::{Argument, Behavior, Method, Role, Style, signature::returned},
    find_mention, is_disabled, mentions_generics,
    model::Permit,
    name_of, text_of, ungroup,
};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    Expr, ExprPath, Ident, ImplItem, ImplItemFn, Pat, Stmt,
    visit::{self, Visit},
};

use super::{
    macros, planners,
    plans::{PlannedDelay, Plans, is_self},
};

/// How many helpers, constants and variables are followed to find a plan's value.
const MAX_DEPTH: usize = 3;

/// A warning, unless the struct permits it or the compiler finds its condition false.
pub struct Doubt {
    pub permit: Permit,
    pub span: Span,
    pub message: String,
    pub hint: String,
    pub condition: Condition,
}

/// What the compiler has yet to confirm.
pub enum Condition {
    Always,
    NoInputs,
    /// A constant `bool`.
    Holds(TokenStream),
}

pub fn warnings(behavior: &Behavior) -> impl Iterator<Item = Doubt> {
    let all = [never_fires(behavior), unused_plan(behavior)].into_iter().flatten();
    all.filter(|warning| !behavior.permits.contains(&warning.permit))
}

/// A model with work to do when it is due, which it never is.
fn never_fires(behavior: &Behavior) -> Option<Doubt> {
    let idle = [Role::Planned, Role::Update, Role::Output, Role::Internal]
        .into_iter()
        .find_map(|role| behavior.find(role).filter(|method| does_anything(method)))?;
    let is_passive = |role| planners(behavior).filter(|it| it.role == role).all(never_plans);
    let (reason, hint, condition) = match behavior.style {
        Style::Textbook if is_passive(Role::TimeAdvance) => (
            "`time_advance` is always infinite",
            "return a finite duration when it has something to do",
            Condition::Always,
        ),
        Style::Textbook => return None,
        _ if !is_passive(Role::Initialize) => return None,
        Style::Continuous
            if planners(behavior).any(|it| it.role != Role::Planned && !never_plans(it)) =>
        {
            return None;
        }
        Style::Continuous => (
            "no other method returns a plan",
            "return the time until that event from `fn initialize(&mut self) -> Duration`, or from a handler",
            Condition::Always,
        ),
        Style::Handlers if is_passive(Role::Handler) && is_passive(Role::Unplanned) => (
            "nothing plans its first event",
            "return the time until that event from `fn initialize(&mut self) -> Duration`, or from a handler",
            Condition::Always,
        ),
        Style::Handlers if behavior.find(Role::Handler).is_some() => return None,
        Style::Handlers => (
            "it has no inputs, and nothing plans its first event",
            "return the time until that event from `fn initialize(&mut self) -> Duration`",
            Condition::NoInputs,
        ),
        Style::Update => (
            "it has no inputs, and nothing gives its first instant",
            "return that instant from `fn initialize(&mut self) -> DenseTime`",
            if idle.takes(Argument::Inbox) { Condition::NoInputs } else { Condition::Always },
        ),
    };
    let (model, name) = (name_of(&behavior.name), &idle.item.sig.ident);
    let fault =
        if behavior.style == Style::Continuous { "plans nothing" } else { "can never fire" };
    Some(Doubt {
        permit: Permit::NeverFires,
        span: name.span(),
        message: format!("`{model}` {fault}, so `{name}` never runs: {reason}"),
        hint: hint.to_owned(),
        condition,
    })
}

/// A passive model may spell out the methods that it has no use for.
fn does_anything(method: &Method) -> bool {
    match &method.item.block.stmts[..] {
        [] => false,
        [Stmt::Macro(call)] => !macros::never_returns(&call.mac),
        [Stmt::Expr(Expr::Macro(call), _)] => !macros::never_returns(&call.mac),
        [Stmt::Expr(..)] => !Plans::of(method).is_only(&[PlannedDelay::Infinity]),
        _ => true,
    }
}

/// Whether it returns only infinity, or the plan that the model had.
fn never_plans(method: &Method) -> bool {
    let keeps_plan = |value: &Expr| match value {
        Expr::MethodCall(call) if call.method == "remaining" => {
            let context = method.item.sig.inputs.iter().skip(1).zip(method.typed_arguments());
            context.filter(|(_, (argument, _))| matches!(argument, Argument::Context { .. })).any(
                |(parameter, _)| text_of(parameter).starts_with(&(text_of(&call.receiver) + ":")),
            )
        }
        _ => false,
    };
    let plans = Plans::of(method);
    !plans.has_hidden
        && plans
            .values
            .iter()
            .all(|&(delay, value)| delay == PlannedDelay::Infinity || keeps_plan(value))
}

/// A handler-style model that plans an event, but has no `planned` to run then.
fn unused_plan(behavior: &Behavior) -> Option<Doubt> {
    if !behavior.style.has_handlers() || behavior.find(Role::Planned).is_some() {
        return None;
    }
    let search = |method| {
        let mut search = FiniteSearch { behavior, is_found: false, constants: Vec::new() };
        search.plans(&Plans::of(method), &method.item, 0);
        (method, search)
    };
    let searches: Vec<_> = planners(behavior).map(search).collect();
    let (name, condition) = match searches.iter().find(|(_, search)| search.is_found) {
        Some((method, _)) => (&method.item.sig.ident, Condition::Always),
        None => {
            let constants: Vec<_> = searches.iter().flat_map(|(_, it)| &it.constants).collect();
            (!constants.is_empty()).then_some(())?;
            (&behavior.name, Condition::Holds(quote!(#(#constants)||*)))
        }
    };
    let model = name_of(&behavior.name);
    Some(Doubt {
        permit: Permit::UnusedPlan,
        span: name.span(),
        message: format!(
            "`{model}` plans an event after a finite time, but has no `planned` to run then"
        ),
        hint: "add `fn planned(&mut self) -> Duration`, or return `Duration::INFINITY`".to_owned(),
        condition,
    })
}

/// Looks for a plan that is meant to be finite: a field, a message, a draw, or a sum of such.
struct FiniteSearch<'a> {
    behavior: &'a Behavior,
    is_found: bool,
    /// For each constant that is planned, an expression that tells whether it is finite.
    constants: Vec<TokenStream>,
}

impl FiniteSearch<'_> {
    fn plans(&mut self, plans: &Plans<'_>, function: &ImplItemFn, depth: usize) {
        for &(delay, value) in plans.values.iter().filter(|_| depth <= MAX_DEPTH) {
            match delay {
                PlannedDelay::Zero => self.is_found = true,
                PlannedDelay::Infinity => {}
                PlannedDelay::Other => self.value(value, function, depth),
            }
        }
    }

    fn value(&mut self, value: &Expr, function: &ImplItemFn, depth: usize) {
        let text = text_of(value);
        match value {
            Expr::Path(path) => self.name(path, function, depth),
            Expr::MethodCall(call) if is_self(&call.receiver) => self.helper(&call.method, depth),
            _ if text.contains("INFINITY") || text.contains("remaining") => {}
            Expr::Call(call) => match ungroup(&call.func) {
                Expr::Path(path) if let Some(name) = own_member(path) => self.helper(name, depth),
                _ => self.is_found |= text_of(&call.func).contains("::from_"),
            },
            Expr::Field(_) | Expr::Index(_) | Expr::Binary(_) | Expr::MethodCall(_) => {
                self.is_found = true;
            }
            _ => {}
        }
    }

    fn helper(&mut self, name: &Ident, depth: usize) {
        for member in &self.behavior.item.items {
            if let ImplItem::Fn(helper) = member
                && helper.sig.ident == *name
                && !is_disabled(&helper.attrs)
            {
                self.plans(&Plans::of_function(helper), helper, depth + 1);
            }
        }
    }

    /// A plan that is a variable, a parameter or a constant.
    fn name(&mut self, path: &ExprPath, function: &ImplItemFn, depth: usize) {
        let result = returned(&function.sig);
        let mut names = Definitions { wanted: path, values: Vec::new(), is_local: false };
        names.visit_impl_item_fn(function);
        let own_constants = self.behavior.item.items.iter().filter_map(|member| match member {
            ImplItem::Const(constant)
                if own_member(path) == Some(&constant.ident) && !is_disabled(&constant.attrs) =>
            {
                Some(&constant.expr)
            }
            _ => None,
        });
        let values: Vec<_> = names.values.into_iter().chain(own_constants).collect();
        if !values.is_empty() {
            for value in values {
                self.plans(&Plans::of_value(value, result), function, depth + 1);
            }
        } else if names.is_local {
            // A helper may be given infinity, but a handler's parameter is a message.
            self.is_found |= depth == 0 && find_mention(&function.sig, &text_of(path)).is_some();
        } else if self.is_visible_outside(&quote!(#path #result), function) {
            self.constants.push(quote!(({ let __plan: #result = #path; __plan.is_finite() })));
        }
    }

    /// Whether the names surely exist beside the impl, and mean there what they do in `function`.
    fn is_visible_outside(&self, names: &TokenStream, function: &ImplItemFn) -> bool {
        !macros::may_rewrite(function)
            && !mentions_generics(names, &self.behavior.generics)
            && !mentions_generics(names, &function.sig.generics)
            && ["cfg", "cfg_attr"]
                .iter()
                .all(|word| find_mention(&self.behavior.item, word).is_none())
    }
}

/// The `x` of `Self::x`.
fn own_member(path: &ExprPath) -> Option<&Ident> {
    let segments = &path.path.segments;
    (segments.len() == 2 && segments[0].ident == "Self").then(|| &segments[1].ident)
}

/// Finds where a function itself gives a meaning to a name.
struct Definitions<'a> {
    wanted: &'a ExprPath,
    values: Vec<&'a Expr>,
    /// Whether the name may mean something else outside the function.
    is_local: bool,
}

impl<'a> Visit<'a> for Definitions<'a> {
    fn visit_local(&mut self, local: &'a syn::Local) {
        let pattern = if let Pat::Type(typed) = &local.pat { &*typed.pat } else { &local.pat };
        if text_of(pattern) == text_of(self.wanted) {
            self.values.extend(local.init.as_ref().map(|init| &*init.expr));
        }
        visit::visit_local(self, local);
    }

    fn visit_pat_ident(&mut self, pattern: &'a syn::PatIdent) {
        self.is_local |= self.wanted.path.is_ident(&pattern.ident);
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_item(&mut self, item: &'a syn::Item) {
        self.is_local = true;
        if let syn::Item::Const(constant) = item
            && self.wanted.path.is_ident(&constant.ident)
        {
            self.values.push(&constant.expr);
        }
    }
}
