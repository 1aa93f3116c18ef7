//! Code that tells the solver's search how far apart the sides of each comparison are.

use devs_syntax::{
    Location,
    atomic::{Method, signature::returned},
    find_mention, name_of, ungroup,
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{
    BinOp, Block, Expr, ExprArray, ExprAssign, ExprBinary, ExprCall, ExprField, ExprGroup, ExprLit,
    ExprMethodCall, ExprParen, ExprReturn, ExprTuple, ExprUnary, ImplItemFn, Lit, Local, Member,
    RangeLimits, Stmt, Type, UnOp,
};

use crate::{
    atomic::analyze::is_self,
    emit::{generated_at, ident_at, self_to_this},
};

/// Adds a condition to `__reading`.
pub(super) fn watch(condition: &Expr, comparisons: &mut usize) -> TokenStream {
    let time = find_mention(condition, "t").map(|t| quote!(let #t = __seconds;));
    let holds = self_to_this(with_gaps(condition, comparisons, of_numbers));
    quote!({ #time let __holds: bool = #holds; __reading.end_condition(__holds); })
}

/// Adds the comparisons of an averaged `bool` to `__reading`, so that it is seen however briefly it holds.
pub(super) fn watch_share(method: &Method, comparisons: &mut usize) -> Option<TokenStream> {
    let ImplItemFn { sig, block, .. } = &method.item;
    let is_bool = matches!(returned(sig)?, Type::Path(ty) if ty.path.is_ident("bool"));
    let [before @ .., Stmt::Expr(last, None)] = &block.stmts[..] else { return None };
    (is_bool && find_mention(block, "return").is_none()).then_some(())?;
    let first = *comparisons;
    let holds = with_gaps(last, comparisons, of_numbers);
    let code = self_to_this(quote!(#(#before)* let _: bool = #holds;));
    let time = sig.inputs.iter().skip(1);
    (*comparisons > first).then(|| quote!({ #(let #time = __seconds;)* #code }))
}

/// Adds the comparisons in a derivative's `if`s to `__reading`, so that no step passes over a branch.
/// They may read local variables, so this runs a copy of the whole method.
pub(super) fn watch_branches(
    method: &Method,
    flowing: &[String],
    comparisons: &mut usize,
) -> Option<TokenStream> {
    let ImplItemFn { sig, block, .. } = &method.item;
    let (first, rate, mut block) = (*comparisons, returned(sig)?, block.clone());
    Branches { flowing, comparisons }.block(&mut block);
    let (time, code) = (sig.inputs.iter().skip(1), self_to_this(block));
    (*comparisons > first).then(|| quote!({ #(let #time = __seconds;)* (|| -> #rate #code)(); }))
}

/// Puts [`with_gaps`] into each `if` that runs at most once, and so not into loops or closures.
struct Branches<'a> {
    flowing: &'a [String],
    comparisons: &'a mut usize,
}

impl Branches<'_> {
    fn block(&mut self, block: &mut Block) {
        for statement in &mut block.stmts {
            match statement {
                Stmt::Local(Local { init: Some(value), .. }) => self.expression(&mut value.expr),
                Stmt::Expr(value, _) => self.expression(value),
                _ => {}
            }
        }
    }

    fn expression(&mut self, value: &mut Expr) {
        let parts: Vec<&mut Expr> = match value {
            Expr::If(branch) => {
                if self.may_change(&branch.cond) && !has_let(&branch.cond) {
                    *branch.cond =
                        Expr::Verbatim(with_gaps(&branch.cond, self.comparisons, of_any_type));
                }
                self.block(&mut branch.then_branch);
                branch.else_branch.iter_mut().map(|(_, other)| &mut **other).collect()
            }
            Expr::Block(inner) => return self.block(&mut inner.block),
            Expr::Binary(ExprBinary { left, right, .. })
            | Expr::Assign(ExprAssign { left, right, .. }) => vec![left, right],
            Expr::Paren(ExprParen { expr, .. })
            | Expr::Group(ExprGroup { expr, .. })
            | Expr::Unary(ExprUnary { expr, .. })
            | Expr::Return(ExprReturn { expr: Some(expr), .. }) => vec![expr],
            Expr::Tuple(ExprTuple { elems, .. })
            | Expr::Array(ExprArray { elems, .. })
            | Expr::Call(ExprCall { args: elems, .. }) => elems.iter_mut().collect(),
            Expr::MethodCall(call) => call.args.iter_mut().chain([&mut *call.receiver]).collect(),
            Expr::Match(choice) => choice.arms.iter_mut().map(|arm| &mut *arm.body).collect(),
            _ => Vec::new(),
        };
        parts.into_iter().for_each(|part| self.expression(part));
    }

    /// Whether a value may change between events. Only literals, constants and the fields that do
    /// not flow are known not to.
    fn may_change(&self, value: &Expr) -> bool {
        match ungroup(value) {
            Expr::Lit(_) => false,
            Expr::Path(name) => (name.path.get_ident())
                .is_some_and(|name| !name_of(name).starts_with(char::is_uppercase)),
            Expr::Field(ExprField { base, member: Member::Named(name), .. }) if is_self(base) => {
                self.flowing.contains(&name_of(name))
            }
            Expr::Unary(unary) => self.may_change(&unary.expr),
            Expr::Binary(binary) => self.may_change(&binary.left) || self.may_change(&binary.right),
            _ => true,
        }
    }
}

/// Whether a condition binds a pattern, and so cannot stand in parentheses.
fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(binary) => has_let(&binary.left) || has_let(&binary.right),
        other => matches!(other, Expr::Let(_)),
    }
}

/// `(a..b).contains(&x)` as two comparisons.
fn bounds_of(call: &ExprMethodCall) -> Option<Expr> {
    let (Expr::Range(range), Expr::Reference(value)) =
        (ungroup(&call.receiver), call.args.first()?)
    else {
        return None;
    };
    let (low, high, value) = (range.start.as_ref()?, range.end.as_ref()?, &value.expr);
    let at = call.method.span();
    let below = match range.limits {
        RangeLimits::HalfOpen(_) => quote_spanned!(at=> >),
        RangeLimits::Closed(_) => quote_spanned!(at=> >=),
    };
    let bounds = quote_spanned!(at=> #value >= #low && #high #below #value);
    syn::parse2(bounds).ok().filter(|_| call.method == "contains")
}

/// Writes the comparison with this number, so that it also tells how far its sides are apart.
type Compare = fn(&ExprBinary, usize) -> TokenStream;

/// The same condition, with each comparison written by `compare`.
fn with_gaps(condition: &Expr, count: &mut usize, compare: Compare) -> TokenStream {
    use BinOp::{And, Ge, Gt, Le, Lt, Or};
    match ungroup(condition) {
        Expr::Binary(binary) if matches!(binary.op, And(_) | Or(_)) => {
            let [left, right] =
                [&binary.left, &binary.right].map(|side| with_gaps(side, count, compare));
            let operator = binary.op;
            quote!((#left #operator #right))
        }
        Expr::Binary(binary) if matches!(binary.op, Lt(_) | Le(_) | Gt(_) | Ge(_)) => {
            compare(binary, std::mem::replace(count, *count + 1))
        }
        Expr::Binary(binary) => quote!((#binary)),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
            let (operator, inner) = (unary.op, with_gaps(&unary.expr, count, compare));
            quote!(#operator #inner)
        }
        Expr::MethodCall(call) if let Some(bounds) = bounds_of(call) => {
            with_gaps(&bounds, count, compare)
        }
        other => quote_spanned!(generated_at(Location::of(other).start)=> (#other)),
    }
}

/// A comparison whose sides must be numbers or times.
fn of_numbers(ExprBinary { left, op, right, .. }: &ExprBinary, number: usize) -> TokenStream {
    let test = match op {
        BinOp::Lt(_) => "is_lt",
        BinOp::Le(_) => "is_le",
        BinOp::Gt(_) => "is_gt",
        _ => "is_ge",
    };
    let at = Location::of(op).start;
    let test = ident_at(test, at);
    quote_spanned!(generated_at(at)=> __reading.compare(#number, #left, #right, ::core::cmp::Ordering::#test))
}

/// A comparison of any type, since a derivative is ordinary Rust.
fn of_any_type(ExprBinary { left, op, right, .. }: &ExprBinary, number: usize) -> TokenStream {
    // A plain side is written again, so that the compiler's error about it is the same as in the
    // method itself, and is shown once. Any other side may move a value, and is evaluated once.
    let [first, second] = [(left, quote!(*__left)), (right, quote!(*__right))]
        .map(|(side, bound)| if is_plain(side) { quote!(#side) } else { bound });
    quote!((match (&(#left), &(#right)) {
        (__left, __right) => {
            let __holds = #first #op #second;
            __reading.note(#number, __ode::Side(__left).size(), __ode::Side(__right).size(), __devs::Some(__holds))
        }
    }))
}

/// Whether a value is a literal, a variable or a field of one.
fn is_plain(value: &Expr) -> bool {
    match value {
        Expr::Field(ExprField { base: inner, .. }) | Expr::Unary(ExprUnary { expr: inner, .. }) => {
            is_plain(inner)
        }
        // A copy that is compared with nothing would be an `i32`, which this one may not fit.
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse::<i32>().is_ok(),
        other => matches!(other, Expr::Lit(_) | Expr::Path(_)),
    }
}
