//! One Rust module for `devs-core`.

mod atomic;
mod coupled;
mod layout;
mod messages;
mod space;
mod spelling;

use devs_core::description::Permit;

use super::{Export, code::Code, notes::Notes};
use crate::structure::behaviour::Behaviour;
use crate::{
    resolved::{Field, Operand, Resolved},
    structure::{syntax::Type, time_bases},
};
use spelling::{Names, Types};

pub(crate) fn export(resolved: &Resolved, behaviour: &Behaviour) -> Export {
    let mut notes = Notes::new(resolved);
    if !behaviour.is_empty() {
        let mut models = resolved.models.iter().enumerate();
        notes.translates_behaviour(
            models.all(|(number, model)| model.is_coupled() || behaviour.covers(number)),
        );
    }
    let (names, types) = spelling::assign(resolved, behaviour, &mut notes);
    let base = time_bases::name(&resolved.description.tick).filter(|&base| base != "Nanos");
    let mut writer =
        Writer { resolved, behaviour, names: &names, types, base, notes, code: Code::default() };
    for &number in resolved.order.iter().filter(|&&number| behaviour.generator != Some(number)) {
        writer.code.blank();
        if resolved.models[number].is_coupled() {
            writer.coupled(number)
        } else if let Some(space) = behaviour.spaces.get(&number) {
            writer.space(number, space)
        } else {
            writer.atomic(number)
        }
    }

    let Writer { types, mut notes, code: models, .. } = writer;
    let mut code = Code::default();
    if !behaviour.is_empty() {
        code.line("use devs_cdpp::*;");
    }
    code.line(if behaviour.spaces.is_empty() {
        "use devs_core::prelude::*;"
    } else {
        "use devs_core::{cells::*, prelude::*};"
    });
    if let Some(base) = base {
        code.blank();
        for alias in ["Time", "Duration", "DenseTime"] {
            code.line(format!("pub type {alias} = {alias}In<{base}>;"));
        }
    }
    messages::write(&resolved.description.messages, types, &mut code, &mut notes);
    let (notes, heading) = notes.finish("//");
    let (main, top) =
        (heading + &code.finish() + &models.finish(), names[resolved.top].model.clone());
    Export { main, beside: Vec::new(), notes, top }
}

struct Writer<'a> {
    resolved: &'a Resolved<'a>,
    behaviour: &'a Behaviour,
    names: &'a [Names],
    types: Types,
    /// The time base, unless it is the default.
    base: Option<&'static str>,
    notes: Notes,
    code: Code,
}

impl Writer<'_> {
    /// The documentation and the declaration of each input or output of a model.
    fn ports<'a>(
        &mut self,
        resolved: &'a Resolved,
        number: usize,
        are_inputs: bool,
    ) -> Vec<(&'a str, String)> {
        let (model, names) = (resolved.models[number].source, &self.names[number]);
        let (ports, names) = if are_inputs {
            (&model.inputs, &names.inputs)
        } else {
            (&model.outputs, &names.outputs)
        };
        let ports = ports.iter().zip(names).map(|(port, name)| {
            let len = port.len.map(|len| format!("[{len}]")).unwrap_or_default();
            (
                &*port.doc,
                format!("{name}{len}: {}", self.types.spell(&Type::parse(&port.type_name))),
            )
        });
        ports.collect()
    }

    /// Writes items between `open` and `close`, on one line if they are short and undocumented.
    fn list(&mut self, open: &str, items: &[(&str, String)], close: &str) {
        let flat = items.iter().map(|(_, item)| &**item).collect::<Vec<_>>().join(", ");
        let pad = if open.ends_with('{') { " " } else { "" };
        let flat = format!("{open}{pad}{flat}{pad}{close}");
        if items.iter().all(|(doc, _)| doc.trim().is_empty()) && self.code.fits(flat.len()) {
            return items.first().into_iter().for_each(|_| self.code.line(&flat));
        }
        self.code.open(open);
        for (doc, item) in items {
            self.code.comment("///", doc);
            self.code.line(format!("{item},"));
        }
        self.code.close(close);
    }

    /// An operand of the type `of`, which stands in the model `scope`.
    fn operand(&self, scope: usize, operand: &Operand, of: &Type) -> String {
        match operand {
            Operand::Literal(value) => value.to_rust(of),
            Operand::Field(field) => {
                let is_copy = of.is_plain() && *of != Type::String;
                format!(
                    "{}{}",
                    self.names[scope].fields[*field],
                    if is_copy { "" } else { ".clone()" }
                )
            }
        }
    }

    /// Marks a value that was code.
    fn mark_untranslated(&mut self, field: &Field) {
        if let (Some(text), None) = (&field.source.value, &field.value) {
            self.code.comment("//", &format!("TODO: the value was {text}"));
        }
    }

    /// The type of a statistic: its own if that can be reported, or else a real number.
    fn statistic_type(&mut self, number: usize, statistic: usize) -> String {
        fn is_reported(of: &Type) -> bool {
            match of {
                Type::Option(item) | Type::Vec(item) | Type::Array(item, _) => is_reported(item),
                _ => of.is_plain(),
            }
        }
        let model = self.resolved.models[number].source;
        let statistic = &model.statistics[statistic];
        let of = Type::parse(&statistic.type_name);
        let is_collector = matches!(&of, Type::Foreign(name) if ["Count", "Tally", "Histogram"].contains(&&**name));
        if is_reported(&of) || is_collector {
            return self.types.spell_state(&of, self.base);
        }
        let [name, of] =
            [&statistic.name, &statistic.type_name].map(|text| devs_files::error::quote(text));
        self.notes.add_in(model, format!("the statistic {name} is an `f64` in place of {of}"));
        "f64".to_owned()
    }

    fn time_base(&mut self) {
        if let Some(base) = self.base {
            self.code.line(format!("#[time_base({base})]"));
        }
    }

    /// Writes those of the permits that are `allowed` here.
    fn permits(&mut self, permits: &[Permit], allowed: &[Permit]) {
        let words =
            allowed.iter().filter(|permit| permits.contains(permit)).map(|permit| match permit {
                Permit::ZeroDelayLoop => "zero_delay_loop",
                Permit::RepeatedDelivery => "repeated_delivery",
                _ => "unconnected",
            });
        let words = words.collect::<Vec<_>>().join(", ");
        if !words.is_empty() {
            self.code.line(format!("#[permit({words})]"));
        }
    }
}
