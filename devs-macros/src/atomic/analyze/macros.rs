//! Macros in a method, whose expansion cannot be seen from here.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, ImplItemFn, Macro};

const PANICS: [&str; 4] = ["panic", "unreachable", "todo", "unimplemented"];

/// The other standard macros that do no more than evaluate their arguments.
const PLAIN: &str = "assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne cfg \
    dbg eprint eprintln print println format format_args write writeln matches vec";

/// The attributes that leave a method's body as it is.
const INERT: &str = "doc allow expect warn deny forbid inline cold must_use track_caller \
    deprecated cfg clippy rustfmt";

fn is_listed(name: &Ident, list: &str) -> bool {
    list.split(' ').any(|listed| name == listed)
}

fn is_standard(name: &Ident) -> bool {
    is_listed(name, PLAIN) || PANICS.iter().any(|panic| name == panic)
}

pub(super) fn never_returns(call: &Macro) -> bool {
    PANICS.iter().any(|name| call.path.is_ident(name))
}

/// Whether the tokens call a macro that is not one of the standard ones above.
pub(super) fn calls_unknown(tokens: TokenStream) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Group(group), ..] => calls_unknown(group.stream()),
        // A keyword is no name, so `if !(..)` is no call.
        [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_), ..] => {
            bang.as_char() == '!'
                && !is_standard(name)
                && syn::parse2::<syn::Ident>(name.to_token_stream()).is_ok()
        }
        _ => false,
    })
}

pub(super) fn has_attribute_macro(function: &ImplItemFn) -> bool {
    let is_inert = |attribute: &Attribute| {
        attribute.path().segments.first().is_some_and(|first| is_listed(&first.ident, INERT))
    };
    !function.attrs.iter().all(is_inert)
}

/// Whether a macro may add code of any kind to the function.
pub(super) fn may_rewrite(function: &ImplItemFn) -> bool {
    has_attribute_macro(function) || calls_unknown(function.block.to_token_stream())
}
