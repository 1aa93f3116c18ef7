//! The structs and enums that cross a model's ports.

use alloc::vec::Vec;

use crate::{
    description::{Field, MessageType, Variant},
    machinery::outline::{Outline, shorten},
    message::form::{Case, Form},
};

/// Collects each type once, in the order in which the ports lead to it.
#[derive(Default)]
pub(super) struct MessageTypes {
    pub found: Vec<MessageType>,
    seen: Vec<&'static str>,
}

impl MessageTypes {
    pub fn add_ports_of(&mut self, model: &Outline) {
        for ports in [model.inputs, model.outputs] {
            ports.iter().enumerate().for_each(|(number, port)| self.add(&(port.form)(number)));
        }
    }

    fn add(&mut self, form: &Form) {
        let Err(place) = self.seen.binary_search(&form.name) else { return };
        self.seen.insert(place, form.name);
        let variant = |case: &Case| Variant { name: case.0.into(), fields: fields(case) };
        if let Some(first) = form.cases.first() {
            let mut message = MessageType { name: shorten(form.name), ..MessageType::default() };
            if form.is_enum {
                message.variants = form.cases.iter().map(variant).collect();
            } else {
                message.fields = fields(first);
            }
            self.found.push(message);
        }
        let parts = form.cases.iter().flat_map(|(_, _, forms)| forms).chain(&form.items);
        parts.for_each(|part| self.add(&part()));
    }
}

fn fields((_, names, forms): &Case) -> Vec<Field> {
    let name = |at| names.get(at).copied().unwrap_or_default();
    let forms = forms.iter().enumerate();
    forms
        .map(|(at, form)| Field { name: name(at).into(), type_name: shorten(form().name) })
        .collect()
}
