//! A value on its way into a parameter, which may take `10` for `Some(10)`.

use devs_syntax::{Location, text_of, ungroup};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Expr, ExprCall, ExprMacro, ExprMethodCall, Path, Stmt, Type};

use super::generated_at;

/// `value`, which stands for what is `written`, as the type of `probe`.
pub fn converted(probe: &TokenStream, written: &Expr, value: TokenStream) -> TokenStream {
    if any_result(written, is_option) {
        return value;
    }
    let span = generated_at(Location::of(written).start);
    // A deeper reference makes more kinds of `Option` take only themselves.
    let strict_option = if any_result(written, may_hide_option) {
        Some(quote_spanned!(span=> &&&))
    } else {
        any_result(written, is_call).then(|| quote_spanned!(span=> &))
    };
    // With the braces, an error about the value's type does not speak of these calls.
    quote_spanned!(span=> (#strict_option &&#probe).setter().set({ #value }).into_parameter())
}

/// A parameter's default. A primitive type takes nothing but itself.
pub fn default_value(ty: &Type, value: &Expr) -> TokenStream {
    if text_of(ty).chars().all(|letter| letter.is_lowercase() || letter.is_numeric()) {
        return value.to_token_stream();
    }
    converted(&quote!(__devs::Probe::<#ty>::TYPE), value, value.to_token_stream())
}

/// Whether it is plainly an `Option`. Its content may then need the parameter's type in order to
/// coerce, as `&[1, 2]` does to a slice, and a conversion would hide that type.
fn is_option(value: &Expr) -> bool {
    match value {
        Expr::Path(path) => ends_in(&path.path, &["Some", "None"]),
        Expr::Call(call) => is_option(ungroup(&call.func)),
        Expr::MethodCall(call) => call.method == "then" || call.method == "then_some",
        _ => false,
    }
}

/// Whether such an `Option` could come out of it: a macro, a `break`, or a call that is given one.
fn may_hide_option(value: &Expr) -> bool {
    const NO_OPTION: [&str; 7] =
        ["vec", "format", "concat", "panic", "todo", "unimplemented", "unreachable"];
    match value {
        Expr::Macro(call) => !ends_in(&call.mac.path, &NO_OPTION),
        Expr::Loop(_) | Expr::Block(_) => true,
        Expr::Call(ExprCall { args, .. }) | Expr::MethodCall(ExprMethodCall { args, .. }) => {
            args.iter().any(|argument| any_result(argument, is_some))
        }
        _ => false,
    }
}

fn is_some(value: &Expr) -> bool {
    matches!(value, Expr::Call(_)) && is_option(value)
}

/// A generic function passes the type that is expected of its result on to its arguments.
fn is_call(value: &Expr) -> bool {
    matches!(value, Expr::Call(_) | Expr::MethodCall(_))
}

fn ends_in(path: &Path, names: &[&str]) -> bool {
    path.segments.last().is_some_and(|last| names.iter().any(|name| last.ident == name))
}

/// Whether any of the expressions that can give `value` its result passes the test.
fn any_result(value: &Expr, test: fn(&Expr) -> bool) -> bool {
    let in_block = |block: &Block| match block.stmts.last() {
        Some(Stmt::Expr(value, None)) => any_result(value, test),
        Some(Stmt::Macro(call)) => {
            test(&Expr::Macro(ExprMacro { attrs: Vec::new(), mac: call.mac.clone() }))
        }
        _ => false,
    };
    match ungroup(value) {
        Expr::Paren(inner) => any_result(&inner.expr, test),
        Expr::Block(inner) if inner.label.is_none() => in_block(&inner.block),
        Expr::Const(inner) => in_block(&inner.block),
        Expr::Unsafe(inner) => in_block(&inner.block),
        Expr::If(choice) => {
            let mut otherwise = choice.else_branch.iter();
            in_block(&choice.then_branch) || otherwise.any(|(_, value)| any_result(value, test))
        }
        Expr::Match(choice) => choice.arms.iter().any(|arm| any_result(&arm.body, test)),
        result => test(result),
    }
}
