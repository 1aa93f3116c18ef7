//! What a method does with its context or its outbox.

use devs_syntax::{
    atomic::{Argument, Method},
    name_of,
};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{FnArg, Pat};

/// The methods that are called on an argument. `None` if it is used in any other way.
pub(super) fn methods_called(method: &Method, wanted: Argument) -> Option<Vec<Ident>> {
    let mut calls = Vec::new();
    let parameters = method.item.sig.inputs.iter().skip(1);
    for (parameter, &argument) in parameters.zip(method.arguments.iter().flatten()) {
        if let FnArg::Typed(parameter) = parameter
            && argument == wanted
        {
            match &*parameter.pat {
                Pat::Wild(_) => {}
                Pat::Ident(name) if name.subpat.is_none() => {
                    scan(method.item.block.to_token_stream(), &name_of(&name.ident), &mut calls)?;
                }
                _ => return None,
            }
        }
    }
    Some(calls)
}

fn scan(tokens: TokenStream, variable: &str, calls: &mut Vec<Ident>) -> Option<()> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for at in 0..tokens.len() {
        match &tokens[at..] {
            [TokenTree::Group(group), ..] => scan(group.stream(), variable, calls)?,
            [TokenTree::Ident(name), after @ ..] if name_of(name) == variable => match after {
                [TokenTree::Punct(dot), TokenTree::Ident(method), ..] if dot.as_char() == '.' => {
                    calls.push(method.clone());
                }
                _ => return None,
            },
            [TokenTree::Literal(text), ..] if is_formatted(variable, &text.to_string()) => {
                return None;
            }
            _ => {}
        }
    }
    Some(())
}

fn is_formatted(variable: &str, text: &str) -> bool {
    text.contains(&format!("{{{variable}:")) || text.contains(&format!("{{{variable}}}"))
}
