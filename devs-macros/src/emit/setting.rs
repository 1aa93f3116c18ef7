//! A value on its way into a parameter, which may take `10` for `Some(10)`.

use devs_syntax::{Location, text_of, ungroup};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Expr, Stmt, Type};

use super::generated_at;

/// `value`, which stands for what is `written`, as the type of `probe`.
pub fn converted(probe: &TokenStream, written: &Expr, value: TokenStream) -> TokenStream {
    if is_option(written) {
        return value;
    }
    let span = generated_at(Location::of(written).start);
    // With the braces, an error about the value's type does not speak of these calls.
    quote_spanned!(span=> (&&#probe).setter().set({ #value }).into_parameter())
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
    match ungroup(value) {
        Expr::Path(path) => path
            .path
            .segments
            .last()
            .is_some_and(|last| last.ident == "Some" || last.ident == "None"),
        Expr::Call(call) => is_option(&call.func),
        Expr::MethodCall(call) => call.method == "then" || call.method == "then_some",
        Expr::Block(inner) => ends_in_option(&inner.block),
        Expr::If(choice) => {
            let mut otherwise = choice.else_branch.iter();
            ends_in_option(&choice.then_branch) || otherwise.any(|(_, value)| is_option(value))
        }
        Expr::Match(choice) => choice.arms.iter().any(|arm| is_option(&arm.body)),
        _ => false,
    }
}

fn ends_in_option(block: &Block) -> bool {
    matches!(block.stmts.last(), Some(Stmt::Expr(value, None)) if is_option(value))
}
