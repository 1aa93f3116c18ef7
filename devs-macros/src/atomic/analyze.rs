//! What a model's code plainly does and does not do.

use devs_syntax::{
    atomic::{Argument, Behavior, Method, Role, Style},
    literal_index, text_of, ungroup,
};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    Block, Expr, ExprClosure, ExprPath, ExprReturn, FnArg, Item, Pat, Stmt,
    ext::IdentExt,
    visit::{self, Visit},
};

#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    pub instantaneous: bool,
    /// Whether it may plan a delay other than `ZERO` or `INFINITY`.
    pub timed: bool,
    pub context: ContextUse,
}

/// What the model may ask of its context. The kernel keeps nothing for the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct ContextUse {
    pub elapsed: bool,
    pub remaining: bool,
    pub rng: bool,
}

pub(super) fn facts(behavior: &Behavior) -> Facts {
    let mut context = ContextUse::default();
    behavior.methods.iter().for_each(|method| context.add_method(method));
    let answers = delays(behavior, |role| role != Role::Initialize);
    Facts {
        instantaneous: behavior.says_instantaneous || (answers.zero && !answers.other),
        timed: behavior.style == Style::Update || delays(behavior, |_| true).other,
        context,
    }
}

impl ContextUse {
    fn add_method(&mut self, method: &Method) {
        let parameters = method.item.sig.inputs.iter().skip(1);
        for (parameter, argument) in parameters.zip(method.arguments.iter().flatten()) {
            if let (FnArg::Typed(parameter), &Argument::Context { mutable }) = (parameter, argument)
            {
                match &*parameter.pat {
                    Pat::Wild(_) => {}
                    Pat::Ident(name) if name.subpat.is_none() => {
                        self.scan(
                            method.item.block.to_token_stream(),
                            &name.ident.unraw(),
                            mutable,
                        );
                    }
                    _ => self.add_anything(mutable),
                }
            }
        }
    }

    fn scan(&mut self, tokens: TokenStream, context: &Ident, mutable: bool) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            match (token, &tokens[at + 1..]) {
                (TokenTree::Group(group), _) => self.scan(group.stream(), context, mutable),
                (TokenTree::Ident(name), [TokenTree::Punct(dot), TokenTree::Ident(method), ..])
                    if name.unraw() == *context && dot.as_char() == '.' =>
                {
                    match method.to_string().as_str() {
                        "now" | "instant" | "stop" | "fail" => {}
                        "elapsed" | "dense_elapsed" => self.elapsed = true,
                        "remaining" => self.remaining = true,
                        "rng" => self.rng = true,
                        _ => self.add_anything(mutable),
                    }
                }
                (TokenTree::Ident(name), _) if name.unraw() == *context => {
                    self.add_anything(mutable)
                }
                _ => {}
            }
        }
    }

    /// The context goes where this macro cannot follow it.
    fn add_anything(&mut self, mutable: bool) {
        *self = Self { elapsed: true, remaining: true, rng: self.rng || mutable };
    }
}

/// The delays that the methods with a `wanted` role can plan.
fn delays(behavior: &Behavior, wanted: fn(Role) -> bool) -> Results {
    let plans = |method: &&Method| match (behavior.style, method.role) {
        (Style::Textbook, Role::TimeAdvance)
        | (Style::Handlers, Role::Initialize | Role::Handler | Role::Unplanned | Role::Planned) => {
            wanted(method.role)
        }
        _ => false,
    };
    let mut results = Results::default();
    for method in behavior.methods.iter().filter(plans) {
        results.add_block(&method.item.block);
        results.visit_block(&method.item.block);
    }
    results
}

/// The kinds of value that some functions can return.
#[derive(Default)]
struct Results {
    zero: bool,
    other: bool,
}

impl Results {
    fn add_block(&mut self, block: &Block) {
        match block.stmts.last() {
            Some(Stmt::Expr(value, None)) => self.add(value),
            Some(Stmt::Expr(Expr::Return(_), _)) => {}
            Some(Stmt::Macro(call)) if never_returns(&call.mac) => {}
            _ => self.other = true,
        }
    }

    fn add(&mut self, value: &Expr) {
        match ungroup(value) {
            Expr::If(choice) => {
                self.add_block(&choice.then_branch);
                choice.else_branch.iter().for_each(|(_, otherwise)| self.add(otherwise));
            }
            Expr::Match(choice) => choice.arms.iter().for_each(|arm| self.add(&arm.body)),
            Expr::Block(inner) if inner.label.is_none() => self.add_block(&inner.block),
            Expr::Return(_) => {}
            Expr::Macro(call) if never_returns(&call.mac) => {}
            Expr::Path(path) if ends_in(path, "INFINITY") => {}
            Expr::Path(path) if ends_in(path, "ZERO") => self.zero = true,
            Expr::MethodCall(call) if call.method == "map_or" => {
                for argument in &call.args {
                    match argument {
                        Expr::Closure(closure) => self.add(&closure.body),
                        value => self.add(value),
                    }
                }
            }
            Expr::Call(call)
                if text_of(&call.func).contains("Duration")
                    && call.args.len() == 1
                    && literal_index(&call.args[0]) == Some(0) =>
            {
                self.zero = true;
            }
            _ => self.other = true,
        }
    }
}

/// Finds each `return`, which closures and nested items keep to themselves.
impl Visit<'_> for Results {
    fn visit_expr_return(&mut self, statement: &ExprReturn) {
        statement.expr.iter().for_each(|value| self.add(value));
        visit::visit_expr_return(self, statement);
    }

    fn visit_expr_closure(&mut self, _: &ExprClosure) {}

    fn visit_item(&mut self, _: &Item) {}
}

fn ends_in(path: &ExprPath, name: &str) -> bool {
    path.path.segments.last().is_some_and(|last| last.ident == name)
}

fn never_returns(call: &syn::Macro) -> bool {
    ["panic", "unreachable", "todo", "unimplemented"].iter().any(|name| call.path.is_ident(name))
}
