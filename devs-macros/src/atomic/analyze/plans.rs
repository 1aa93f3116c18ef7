//! The delays that a method can return.

use devs_syntax::{
    atomic::{Method, signature::returned},
    find_mention, literal_index, ungroup,
};
use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{
    Block, Expr, ExprAsync, ExprClosure, ExprPath, ExprReturn, Ident, ImplItemFn, Item, Macro,
    Stmt, Type,
    visit::{self, Visit},
};

use super::macros;

const DURATIONS: [&str; 4] = ["Duration", "DurationIn", "DenseDuration", "DenseDurationIn"];
const UNITS: [&str; 8] = ["days", "hours", "mins", "secs", "millis", "micros", "nanos", "ticks"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PlannedDelay {
    Zero,
    Infinity,
    Other,
}

/// All that one function can return.
pub(super) struct Plans<'a> {
    pub values: Vec<(PlannedDelay, &'a Expr)>,
    /// Whether it may also return something that cannot be seen.
    pub has_hidden: bool,
    /// Whether the reading takes a name such as `map_or` or `panic!` for the standard one.
    presumes: bool,
    /// The path of its return type, without generic arguments.
    result: Vec<&'a Ident>,
}

impl<'a> Plans<'a> {
    pub fn of(method: &'a Method) -> Self {
        Self::of_function(&method.item)
    }

    pub fn of_function(function: &'a ImplItemFn) -> Self {
        let mut plans = Self::of_block(&function.block, returned(&function.sig));
        plans.has_hidden |= macros::has_attribute_macro(function);
        plans
    }

    fn of_block(body: &'a Block, result: Option<&'a Type>) -> Self {
        let mut plans = Self::none(result);
        plans.add_block(body);
        plans.visit_block(body);
        plans
    }

    /// The values of one expression of the type `result`.
    pub fn of_value(value: &'a Expr, result: Option<&'a Type>) -> Self {
        let mut plans = Self::none(result);
        plans.add(value);
        plans
    }

    fn none(result: Option<&'a Type>) -> Self {
        let result = match result {
            Some(Type::Path(ty)) => ty.path.segments.iter().map(|segment| &segment.ident).collect(),
            _ => Vec::new(),
        };
        Self { values: Vec::new(), has_hidden: false, presumes: false, result }
    }

    pub fn has(&self, wanted: PlannedDelay) -> bool {
        self.values.iter().any(|&(delay, _)| delay == wanted)
    }

    pub fn is_only(&self, allowed: &[PlannedDelay]) -> bool {
        !self.has_hidden && self.values.iter().all(|(delay, _)| allowed.contains(delay))
    }

    /// The schedule has no place for such a model, so nothing may be presumed.
    pub fn is_surely_untimed(&self) -> bool {
        !self.presumes && self.is_only(&[PlannedDelay::Zero, PlannedDelay::Infinity])
    }

    fn add_block(&mut self, block: &'a Block) {
        match block.stmts.last() {
            Some(Stmt::Expr(value, None) | Stmt::Expr(value @ Expr::Return(_), _)) => {
                self.add(value);
            }
            Some(Stmt::Macro(call))
                if call.attrs.is_empty() && macros::never_returns(&call.mac) => {}
            _ => self.has_hidden = true,
        }
    }

    fn add(&mut self, value: &'a Expr) {
        // Under a `#[cfg]` it may be absent, and what stands before it is then the value.
        self.has_hidden |= has_attribute(value);
        match ungroup(value) {
            Expr::If(choice) => {
                self.add_block(&choice.then_branch);
                choice.else_branch.iter().for_each(|(_, otherwise)| self.add(otherwise));
            }
            Expr::Match(choice) => choice.arms.iter().for_each(|arm| self.add(&arm.body)),
            Expr::Block(inner) if inner.label.is_none() => self.add_block(&inner.block),
            Expr::Return(_) => {}
            Expr::Macro(call) if macros::never_returns(&call.mac) => {}
            Expr::MethodCall(call) if call.method == "map_or" && !is_self(&call.receiver) => {
                self.presumes = true;
                call.args.iter().for_each(|argument| self.add_or_call(argument));
            }
            value => {
                let delay = self.classify(value);
                self.values.push((delay, value));
            }
        }
    }

    fn add_or_call(&mut self, argument: &'a Expr) {
        let Expr::Closure(closure) = ungroup(argument) else { return self.add(argument) };
        self.add(&closure.body);
        self.visit_expr(&closure.body);
    }

    fn classify(&mut self, value: &Expr) -> PlannedDelay {
        match value {
            Expr::Path(path) => match self.member_of_duration(path).as_deref() {
                Some("ZERO") => PlannedDelay::Zero,
                Some("INFINITY") => PlannedDelay::Infinity,
                _ => PlannedDelay::Other,
            },
            Expr::Call(call) if call.args.len() == 1 && literal_index(&call.args[0]) == Some(0) => {
                let Expr::Path(path) = ungroup(&call.func) else { return PlannedDelay::Other };
                let function = self.member_of_duration(path).unwrap_or_default();
                match function.strip_prefix("from_") {
                    Some(unit) if UNITS.contains(&unit) => PlannedDelay::Zero,
                    _ => PlannedDelay::Other,
                }
            }
            _ => PlannedDelay::Other,
        }
    }

    /// The `ZERO` of `Duration::ZERO`. A constant of that name elsewhere may hold anything.
    fn member_of_duration(&mut self, path: &ExprPath) -> Option<String> {
        let names: Vec<_> = path.path.segments.iter().map(|segment| &segment.ident).collect();
        let (member, owner) = names.split_last().filter(|_| path.qself.is_none())?;
        let type_name = owner.last()?;
        // The return type is a duration under any name, as the compiler checks.
        let is_result = owner == self.result;
        self.presumes |= !is_result;
        (is_result || DURATIONS.iter().any(|name| type_name == name)).then(|| member.to_string())
    }
}

/// Finds each `return`, which closures, `async` blocks and nested functions keep to themselves.
impl<'a> Visit<'a> for Plans<'a> {
    fn visit_expr_return(&mut self, statement: &'a ExprReturn) {
        statement.expr.iter().for_each(|value| self.add(value));
        visit::visit_expr_return(self, statement);
    }

    fn visit_macro(&mut self, call: &Macro) {
        self.presumes = true;
        self.has_hidden |= macros::calls_unknown(call.to_token_stream())
            || find_mention(&call.tokens, "return").is_some();
    }

    fn visit_expr_closure(&mut self, _: &ExprClosure) {}

    fn visit_expr_async(&mut self, _: &ExprAsync) {}

    /// An item in the body may give a name another meaning.
    fn visit_item(&mut self, item: &Item) {
        if !matches!(item, Item::Fn(_) | Item::Const(_) | Item::Static(_)) {
            self.presumes = true;
            self.has_hidden |= !matches!(item, Item::Use(_))
                || self.result.iter().any(|name| find_mention(item, &name.to_string()).is_some());
        }
    }
}

pub(in crate::atomic) fn is_self(value: &Expr) -> bool {
    matches!(ungroup(value), Expr::Path(path) if path.path.is_ident("self"))
}

fn has_attribute(value: &Expr) -> bool {
    let first = value.to_token_stream().into_iter().next();
    matches!(first, Some(TokenTree::Punct(mark)) if mark.as_char() == '#')
}
