//! Reads the attribute and its struct.

use std::mem;

use devs_syntax::{Errors, Header, Location, hinted, take_attributes};
use proc_macro2::TokenStream;
use syn::{
    Field, Fields, Ident, ItemStruct, LitStr, Token,
    parse::{Parse, ParseStream},
    parse_quote,
};

pub struct Stub {
    pub arguments: Arguments,
    /// Without its fields.
    pub item: ItemStruct,
    pub header: Header,
    pub parameters: Vec<Field>,
    pub statistics: Vec<Field>,
}

pub struct Arguments {
    pub model: LitStr,
    pub unit: LitStr,
    pub timeout: LitStr,
}

pub fn stub(arguments: TokenStream, item: TokenStream, errors: &mut Errors) -> Option<Stub> {
    // The model is emitted in spite of a mistake, so that its uses add no errors.
    let arguments = errors.keep(syn::parse2(arguments)).unwrap_or_else(|| parse_quote!("_:_"));
    let mut item: ItemStruct = errors.keep(syn::parse2(item))?;
    // The derive reports mistakes in the ports.
    let header = devs_syntax::model::parse(item.clone().into(), &mut Errors::default()).header;
    let (mut parameters, mut statistics) = (Vec::new(), Vec::new());
    for mut field in mem::replace(&mut item.fields, Fields::Unit) {
        let is_parameter = field.attrs.iter().any(|mark| mark.path().is_ident("parameter"));
        let is_statistic = !take_attributes(&mut field.attrs, "statistic").is_empty();
        match (&field.ident, is_parameter, is_statistic) {
            (Some(_), true, false) => parameters.push(field),
            (Some(_), false, true) => statistics.push(field),
            _ => errors.hinted(
                Location::of(&field),
                "the state of a stub is in Python",
                "a field has a name, and is either a `#[parameter]` or a `#[statistic]`",
            ),
        }
    }
    Some(Stub { arguments, item, header, parameters, statistics })
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let unnamed = |span| {
            let hint = r#"write `"module:Class"` or `"file.py:Class"`"#;
            hinted(span, "a stub names its Python model", hint)
        };
        let model: LitStr = input.parse().map_err(|error| unnamed(error.span()))?;
        if !model.value().contains(':') {
            return Err(unnamed(model.span()));
        }
        let mut arguments = Self { model, unit: parse_quote!("1s"), timeout: parse_quote!("60s") };
        while !input.is_empty() && input.parse::<Token![,]>().map(|_| !input.is_empty())? {
            let name: Ident = input.parse()?;
            let setting = match &*name.to_string() {
                "unit" => &mut arguments.unit,
                "timeout" => &mut arguments.timeout,
                _ => {
                    let message = format!("a stub has no setting `{name}`");
                    return Err(hinted(name.span(), message, "it has `unit` and `timeout`"));
                }
            };
            input.parse::<Token![=]>()?;
            *setting = input.parse()?;
        }
        Ok(arguments)
    }
}
