//! A port's declaration: `job: u32` or `lane[4]: u32`.

use devs_rules::{Name, Size, camel_case};
use syn::{
    Attribute, Expr, Ident, Token, Type, TypeReference, bracketed, parse::ParseStream, token,
};

use crate::{Errors, Location, doc_of, literal_index, name_of, parse_name, text_of, ungroup_type};

pub struct Port {
    pub doc: String,
    pub name: Ident,
    /// Its name in `XInput` or `XOutput`.
    pub variant: String,
    /// The length of a port array.
    pub len: Option<Expr>,
    /// Whether that length depends on the instance.
    pub varies: bool,
    pub payload: Type,
    /// Whether it is an input that may be left unfed.
    pub is_optional: bool,
}

impl Port {
    pub fn parse(input: ParseStream, errors: &mut Errors) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let doc = doc_of(&attributes);
        let is_optional = attributes.iter().any(|attribute| attribute.path().is_ident("optional"));
        let name = parse_name(input, "the name of a port")?;
        let mut len = None;
        if input.peek(token::Bracket) {
            let content;
            bracketed!(content in input);
            len = Some(content.parse()?);
        }
        let (variant, payload) = (camel_case(&name_of(&name)), payload(input, &name, errors)?);
        Ok(Self { doc, name, variant, len, varies: false, payload, is_optional })
    }

    pub fn text(&self) -> String {
        name_of(&self.name)
    }

    pub fn for_rules(&self) -> devs_rules::Port<Location> {
        let size = self.len.as_ref().map_or(Size::One, |len| Size::Array(literal_index(len)));
        devs_rules::Port { name: Name::new(self.text(), self.name.span().into()), size }
    }
}

fn payload(input: ParseStream, port: &Ident, errors: &mut Errors) -> syn::Result<Type> {
    let text = name_of(port);
    if input.parse::<Option<Token![:]>>()?.is_none() {
        errors.hinted(
            port.span().into(),
            format!("the port `{text}` needs the type of its messages"),
            format!("write `{port}: u32`, or `{port}: ()` for a bare signal"),
        );
        return Ok(errors.unknown_type());
    }
    let ty = input.parse()?;
    if let Type::Reference(TypeReference { lifetime: None, .. }) = ungroup_type(&ty) {
        errors.hinted(
            Location::of(&ty),
            format!("the port `{text}` carries `{}`, but a message cannot borrow", text_of(&ty)),
            "send an owned value such as a `String` or a `Vec`, or share it read-only in an `Arc`",
        );
        return Ok(errors.unknown_type());
    }
    Ok(ty)
}
