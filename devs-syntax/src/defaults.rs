//! Telling a type's default by the way it is written.

use syn::{Expr, Lit};

use crate::{text_of, ungroup};

/// Whether it is a usual way to write a type's default: zero, false or empty.
pub fn is_default(value: &Expr) -> bool {
    let ends_in = |path: &Expr, names: &[&str]| {
        let Expr::Path(path) = ungroup(path) else { return false };
        path.path.segments.last().is_some_and(|last| names.iter().any(|name| last.ident == name))
    };
    match ungroup(value) {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => number.base10_digits() == "0",
            Lit::Float(number) => number.base10_parse::<f64>().is_ok_and(|number| number == 0.0),
            Lit::Bool(flag) => !flag.value,
            Lit::Str(text) => text.value().is_empty(),
            _ => false,
        },
        Expr::Path(_) => ends_in(value, &["None", "ZERO", "PhantomData"]),
        Expr::Call(call) if ends_in(&call.func, &["with_capacity"]) => true,
        Expr::Call(call) => {
            let is_conversion = text_of(&call.func).contains("::from");
            (is_conversion || ends_in(&call.func, &["new", "default"]))
                && call.args.iter().all(is_default)
        }
        Expr::MethodCall(call) => call.args.is_empty() && is_default(&call.receiver),
        Expr::Macro(call) => call.mac.tokens.is_empty(),
        Expr::Repeat(array) => is_default(&array.expr),
        Expr::Array(array) => array.elems.iter().all(is_default),
        Expr::Tuple(tuple) => tuple.elems.iter().all(is_default),
        _ => false,
    }
}
