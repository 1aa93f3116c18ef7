//! What atomic and coupled models declare alike.

use devs_rules::{Direction, Item, check_ports};
use proc_macro2::TokenStream;
use syn::{Attribute, Generics, Ident, Type, Visibility};

use crate::{
    Errors, ListOf, Location, Port, doc_of, hinted, name_of, possible_reads, take_attributes,
    text_of,
};

pub struct Header {
    pub vis: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub doc: String,
    pub time_base: Option<Type>,
    pub resolution: Option<Type>,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// The error after which ports may be missing. It stands for their list in other items' checks.
    pub ports_in_doubt: Option<TokenStream>,
}

impl Header {
    /// Takes the attributes about time out of `attributes`. It has no ports yet.
    pub fn new(
        attributes: &mut Vec<Attribute>,
        vis: Visibility,
        name: Ident,
        generics: Generics,
        errors: &mut Errors,
    ) -> Self {
        Self {
            vis,
            name,
            generics,
            doc: doc_of(attributes),
            time_base: take_base(attributes, "time_base", errors),
            resolution: take_base(attributes, "resolution", errors),
            inputs: Vec::new(),
            outputs: Vec::new(),
            ports_in_doubt: None,
        }
    }

    pub fn text(&self) -> String {
        name_of(&self.name)
    }

    pub fn is_generic(&self) -> bool {
        !self.generics.params.is_empty()
    }

    pub fn ports(&self, direction: Direction) -> &[Port] {
        match direction {
            Direction::Input => &self.inputs,
            Direction::Output => &self.outputs,
        }
    }

    pub fn read_ports(&mut self, direction: Direction, tokens: TokenStream, errors: &mut Errors) {
        let before = errors.count();
        let read = ListOf::commas("port").parse(tokens, Port::parse, errors);
        match direction {
            Direction::Input => self.inputs.extend(read),
            Direction::Output => self.outputs.extend(read),
        }
        if errors.count() > before {
            self.doubt_ports(errors);
        }
    }

    pub fn doubt_ports(&mut self, errors: &Errors) {
        self.ports_in_doubt = Some(errors.placeholder());
    }

    /// Reports the ports that clash, and marks the arrays whose length reads `self` or `fields`.
    pub fn settle_ports(&mut self, fields: &[String], errors: &mut Errors) {
        separate_clashes(&mut self.inputs, Direction::Input, errors);
        separate_clashes(&mut self.outputs, Direction::Output, errors);
        for port in self.inputs.iter_mut().chain(&mut self.outputs) {
            port.varies = port.len.as_ref().is_some_and(|len| {
                possible_reads(len)
                    .iter()
                    .any(|name| name == "self" || fields.contains(&name_of(name)))
            });
        }
    }
}

/// Leaves one port of each name, so that whichever one a use meant, it gives no further error.
fn separate_clashes(ports: &mut Vec<Port>, direction: Direction, errors: &mut Errors) {
    let for_rules: Vec<_> = ports.iter().map(Port::for_rules).collect();
    let mut repeats = Vec::new();
    for finding in check_ports(&for_rules, direction) {
        errors.finding(&finding);
        let (Item::Input(later) | Item::Output(later)) = finding.item else { continue };
        match ports[..later].iter().position(|port| port.text() == ports[later].text()) {
            None => ports[later].variant += &format!("_{later}"),
            Some(first) => {
                if text_of(&ports[first].payload) != text_of(&ports[later].payload) {
                    ports[first].payload = errors.unknown_type();
                }
                repeats.push(later);
            }
        }
    }
    for later in repeats.into_iter().rev() {
        ports.remove(later);
    }
}

fn take_base(attributes: &mut Vec<Attribute>, name: &str, errors: &mut Errors) -> Option<Type> {
    let taken = take_attributes(attributes, name);
    if let Some(second) = taken.get(1) {
        errors.hinted(
            Location::of(second),
            format!("`#[{name}]` is given twice"),
            "remove one of them",
        );
    }
    errors.keep(taken.first()?.parse_args().map_err(|error| {
        let hint = format!("as in `#[{name}(Micros)]` or `#[{name}(Picos)]`");
        hinted(error.span(), format!("`#[{name}]` takes the name of a time base"), hint)
    }))
}
