//! The macro of `devs-python`. It writes an ordinary atomic model.

mod emit;
mod parse;

use devs_syntax::Errors;
use proc_macro::TokenStream;
use quote::quote;

/// Makes a struct an atomic model that stands for a model of xdevs or PyDEVS.
///
/// The first argument names a class or a function that makes the model: `"module:Name"`, or
/// `"folder/file.py:Name"`. Both are looked for in the crate's folder first.
///
/// | Write | For |
/// |---|---|
/// | `unit = "1min"` | the length of 1.0 on the Python model's clock; a second by default |
/// | `timeout = "5s"` | the longest wait for one call; 60 s by default, or `DEVS_PYTHON_TIMEOUT` |
/// | `#[input(..)]`, `#[output(..)]`, `#[time_base(..)]` | as in any atomic model |
/// | a `#[parameter]` field | a keyword argument of the class; a time becomes a float |
/// | a `#[statistic]` field | an attribute of the Python model, or a method without arguments |
#[proc_macro_attribute]
pub fn stub(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let stub = parse::stub(arguments.into(), item.into(), &mut errors);
    let model = stub.as_ref().map(emit::model);
    quote!(#errors #model).into()
}
