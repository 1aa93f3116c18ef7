//! Reading the struct and its attributes.

use devs_rules::Direction;
use quote::format_ident;
use syn::{Attribute, Data, DeriveInput, Expr, Member, Meta, parse_quote};

use super::{Field, Model, Permit};
use crate::{Errors, Header, Location, Variable, find_variable, hinted, name_of, take_attributes};

/// Reads a struct or an enum with its attributes.
pub fn parse(mut item: DeriveInput, errors: &mut Errors) -> Model {
    let mut header = Header::new(&mut item.attrs, item.vis, item.ident, item.generics, errors);
    read_ports(&mut header, &mut item.attrs, Direction::Input, errors);
    read_ports(&mut header, &mut item.attrs, Direction::Output, errors);
    header.settle_ports(&[], errors);
    let fields: Vec<_> = match item.data {
        Data::Struct(data) => {
            let members: Vec<_> = data.fields.members().collect();
            let fields = members.into_iter().zip(data.fields);
            fields.map(|(member, declared)| field(member, declared, errors)).collect()
        }
        Data::Enum(_) => {
            let (name, ty) = (format_ident!("state"), parse_quote!(Self));
            let variable = Variable { attributes: Vec::new(), name, ty, value: None };
            let is_watched = !take_attributes(&mut item.attrs, "watch").is_empty();
            vec![Field {
                member: None,
                variable,
                is_parameter: false,
                is_watched,
                is_statistic: false,
            }]
        }
        Data::Union(data) => {
            errors
                .add(Location::of(data.union_token), "a model is a struct or an enum, not a union");
            Vec::new()
        }
    };
    refuse_bare_fields(&mut header, &fields, errors);
    refuse_misplaced(
        &mut item.attrs,
        &["parameter", "initial", "watch", "statistic"],
        "a field",
        errors,
    );
    Model { header, fields, permits: Permit::take(&mut item.attrs, &Permit::ON_STRUCT, errors) }
}

fn read_ports(
    header: &mut Header,
    attributes: &mut Vec<Attribute>,
    direction: Direction,
    errors: &mut Errors,
) {
    let hint = format!("write `#[{direction}(job: u32)]`");
    // `coupled!` has its blocks in the plural, which invites the slip.
    let plural = take_attributes(attributes, &format!("{direction}s"));
    for attribute in &plural {
        let message =
            format!("an atomic model declares its ports with `{direction}`, in the singular");
        errors.hinted(Location::of(attribute.path()), message, &hint);
    }
    for attribute in take_attributes(attributes, &direction.to_string()).into_iter().chain(plural) {
        if let Meta::List(list) = attribute.meta {
            header.read_ports(direction, list.tokens, errors);
        } else {
            let message = format!("`#[{direction}]` takes a list of ports");
            errors.hinted(Location::of(attribute), message, &hint);
            header.doubt_ports(errors);
        }
    }
}

/// The length of a port array reads a field through `self`, unlike in `coupled!`.
fn refuse_bare_fields(header: &mut Header, fields: &[Field], errors: &mut Errors) {
    for port in header.inputs.iter_mut().chain(&mut header.outputs) {
        let mentioned = |field: &Field| find_variable(&port.len, &name_of(&field.variable.name));
        if let Some(field) = fields.iter().find_map(mentioned).filter(|_| !port.varies) {
            let message = format!("the length of `{}` needs `self` to read `{field}`", port.text());
            errors.hinted(field.span().into(), message, format!("write `self.{field}`"));
            (port.len, port.varies) = (Some(Expr::Verbatim(errors.placeholder())), true);
        }
    }
}

fn initial_value(attribute: &Attribute) -> syn::Result<Expr> {
    let value = attribute.parse_args()?;
    match find_variable(&value, "self") {
        None => Ok(value),
        Some(this) => Err(hinted(
            this.span(),
            "an initial value cannot read `self`, which does not exist yet",
            "name a parameter or an earlier field by itself, without `self.`",
        )),
    }
}

fn field(member: Member, mut field: syn::Field, errors: &mut Errors) -> Field {
    let parameter = take_attributes(&mut field.attrs, "parameter").pop();
    let initial = take_attributes(&mut field.attrs, "initial").pop();
    let is_watched = !take_attributes(&mut field.attrs, "watch").is_empty();
    let own = ["input", "output", "inputs", "outputs", "time_base", "resolution"];
    refuse_misplaced(&mut field.attrs, &own, "the struct", errors);

    let statistic = take_attributes(&mut field.attrs, "statistic").pop();
    if let (Some(attribute), None) = (&statistic, &field.ident) {
        let message = "only a field with a name can be a statistic";
        errors.hinted(Location::of(attribute), message, "give the struct named fields");
    }
    let is_statistic = statistic.is_some() && field.ident.is_some();
    let is_parameter = parameter.is_some() && field.ident.is_some();
    let value = match (&field.ident, parameter, initial) {
        (_, None, None) => None,
        (None, Some(attribute), _) | (None, _, Some(attribute)) => {
            let message = "only a field with a name can be a parameter or have an initial value";
            errors.hinted(Location::of(attribute), message, "give the struct named fields");
            None
        }
        (Some(name), Some(_), Some(initial)) => {
            let message = format!("`{name}` is a parameter, so it has no initial value of its own");
            errors.hinted(Location::of(initial), message, "write `#[parameter(default = ..)]`");
            None
        }
        (_, Some(parameter), _) => errors.keep(default_of(&parameter)).flatten(),
        (_, _, Some(initial)) => errors.keep(initial_value(&initial)),
    };
    let name = field.ident.unwrap_or_else(|| format_ident!("_{}", member));
    let variable = Variable { attributes: field.attrs, name, ty: field.ty, value };
    Field { member: Some(member), variable, is_parameter, is_watched, is_statistic }
}

fn default_of(parameter: &Attribute) -> syn::Result<Option<Expr>> {
    if matches!(parameter.meta, Meta::Path(_)) {
        return Ok(None);
    }
    match parameter.parse_args() {
        Ok(Meta::NameValue(setting)) if setting.path.is_ident("default") => Ok(Some(setting.value)),
        _ => Err(hinted(
            Location::of(&parameter.meta).end,
            "`#[parameter]` takes only a default",
            "write `#[parameter(default = 1.5)]`",
        )),
    }
}

fn refuse_misplaced(
    attributes: &mut Vec<Attribute>,
    names: &[&str],
    home: &str,
    errors: &mut Errors,
) {
    for name in names {
        for attribute in take_attributes(attributes, name) {
            let message = format!("`#[{name}]` belongs on {home}");
            errors.hinted(Location::of(attribute), message, "move it there");
        }
    }
}
