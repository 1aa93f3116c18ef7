//! A whole `coupled!` model.

use std::collections::HashSet;

use devs_core::description::{
    Kind,
    Permit::{RepeatedDelivery, Unconnected, ZeroDelayLoop},
    Size,
};
use devs_files::error::quote;

use super::{Writer, space};
use crate::structure::behaviour::Generator;
use crate::{
    resolved::{End, Part, Pick, Role, Wire},
    structure::syntax::Type,
};

impl Writer<'_> {
    pub(super) fn coupled(&mut self, number: usize) {
        let (model, names) = (&self.resolved.models[number], &self.names[number]);
        self.code.open("coupled! {");
        self.code.comment("///", &model.source.doc);
        match model.source.kind {
            Kind::Parallel => self.code.line("#[parallel]"),
            Kind::SuperDense => self.code.line("#[super_dense]"),
            _ => {}
        }
        self.time_base();
        let mut permits = model.source.permits.clone();
        permits.extend(model.permits_loops.then_some(ZeroDelayLoop));
        self.permits(&permits, &[ZeroDelayLoop, RepeatedDelivery, Unconnected]);
        self.code.open(format!("pub struct {} {{", names.model));

        self.variables(number, "parameters", Role::Parameter);
        self.variables(number, "constants", Role::Constant);
        for (open, are_inputs) in [("inputs {", true), ("outputs {", false)] {
            let ports = self.ports(self.resolved, number, are_inputs);
            self.list(open, &ports, "}");
        }
        let touched: HashSet<_> =
            model.wires.iter().flat_map(|wire| [wire.from.part, wire.to.part]).collect();
        // The inputs that one wire reaches all of. Other tools allow an input that nothing feeds.
        let targets = model.wires.iter().map(|wire| wire.to);
        let fed: HashSet<_> = targets
            .filter(|to| to.element.at().or(to.lane.at()).is_none())
            .map(|to| (to.part, to.port))
            .collect();
        self.block("components", model.parts.iter().enumerate(), |writer, (position, part)| {
            let mut inputs = 0..writer.names[part.model].inputs.len();
            let is_fed = writer.behaviour.generator == Some(part.model)
                || inputs.all(|port| fed.contains(&(Some(position), port)));
            writer.component(number, position, part, touched.contains(&Some(position)), is_fed);
        });
        self.block("couplings", &model.wires, |writer, wire| writer.coupling(number, wire));
        self.block("select", &model.select, |writer, rule| {
            let members = rule.iter().map(|&(part, element)| {
                format!("{}{}", names.parts[part], index(element.map_or(Pick::Only, Pick::At)))
            });
            writer.code.line(format!("[{}];", members.collect::<Vec<_>>().join(", ")));
        });
        self.block(
            "statistics",
            model.source.statistics.iter().enumerate(),
            |writer, (position, statistic)| {
                let formula = statistic.value.as_ref().map(|text| format!(", which was {text}"));
                writer.code.comment(
                    "//",
                    &format!("TODO: compute this statistic{}", formula.unwrap_or(".".into())),
                );
                writer.code.comment("///", &statistic.doc);
                let of = writer.statistic_type(number, position);
                writer
                    .code
                    .line(format!("{}: {of} = Default::default(),", names.statistics[position]));
            },
        );
        self.code.close("}");
        self.code.close("}");
    }

    /// Writes nothing if there are no items.
    fn block<T>(
        &mut self,
        keyword: &str,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.code.open(format!("{keyword} {{"));
            items.for_each(|item| write(self, item));
            self.code.close("}");
        }
    }

    fn variables(&mut self, number: usize, keyword: &str, role: Role) {
        self.block(
            keyword,
            self.resolved.models[number].fields_with(role),
            |writer, (position, field)| {
                writer.mark_untranslated(field);
                writer.code.comment("///", &field.source.doc);
                let value = match &field.value {
                    Some(value) => format!(" = {}", writer.operand(number, value, &field.of)),
                    None if role == Role::Constant => " = Default::default()".to_owned(),
                    None => String::new(),
                };
                let (name, of) =
                    (&writer.names[number].fields[position], writer.types.spell(&field.of));
                writer.code.line(format!("{name}: {of}{value},"));
            },
        );
    }

    fn component(
        &mut self,
        number: usize,
        position: usize,
        part: &Part,
        is_touched: bool,
        is_fed: bool,
    ) {
        let (inner, names) = (&self.resolved.models[part.model], &self.names[part.model]);
        if let Some(text) = &part.untranslated {
            self.code.comment("//", &format!("TODO: this was made by {text}"));
        }
        self.code.comment("///", &part.doc);
        let is_permitted = self.resolved.models[number].source.permits.contains(&Unconnected);
        self.permits(
            if is_touched || is_permitted { &part.permits } else { &[Unconnected] },
            &[Unconnected],
        );
        if is_touched && !is_fed {
            self.code.line("#[permit(unfed)]");
        }

        let start = format!("pub {}: ", self.names[number].parts[position]);
        if let Some(space) = self.behaviour.spaces.get(&part.model) {
            return self.code.line(format!("{start}{},", space::type_name(&names.model, space)));
        }
        if let Some(Generator { gap: (family, arguments), initial, increment }) =
            self.behaviour.generators.get(&(number, position))
        {
            let arguments = arguments
                .iter()
                .map(|argument| format!("{argument:?}"))
                .collect::<Vec<_>>()
                .join(", ");
            let settings = [
                format!("gap: devs_core::random::Distribution::{family}({arguments})"),
                format!("initial: {initial:?}"),
                format!("increment: {increment:?}"),
            ];
            return self.list(
                &(start + "Generator {"),
                &settings.map(|setting| ("", setting)),
                "},",
            );
        }
        let settings = part.settings.iter().map(|(field, value)| {
            let (name, value) =
                (&names.fields[*field], self.operand(number, value, &inner.fields[*field].of));
            ("", if *name == value { value } else { format!("{name}: {value}") })
        });
        // `coupled!` leaves no parameter without a value.
        let unset = inner.fields_with(Role::Parameter).filter(|(position, field)| {
            field.value.is_none() && part.settings.iter().all(|(set, _)| set != position)
        });
        let unset = unset.map(|(at, _)| ("", format!("{}: Default::default()", names.fields[at])));
        let settings: Vec<_> = settings.chain(unset).collect();
        let model = &names.model;
        let declared = match part.size {
            Size::Vec(len) => return self.vec(&start, part, len, &settings),
            Size::Array(len) => format!("{start}[{model}; {len}]"),
            _ => start + model,
        };
        if settings.is_empty() {
            self.code.line(declared + ",");
        } else {
            self.list(&(declared + " {"), &settings, "},");
        }
    }

    fn vec(&mut self, start: &str, part: &Part, len: usize, settings: &[(&str, String)]) {
        let model = &self.names[part.model].model;
        self.notes.add("each `Vec` of components has the length that it had when it was described");
        self.code.open(format!("{start}Vec<{model}> = (0..{len}).map(|_| {{"));
        if settings.is_empty() {
            self.code.line("Construct::construct(Default::default(), rng)");
        } else {
            let mut fields: Vec<_> = settings.iter().map(|(_, setting)| &**setting).collect();
            if fields.len() < self.resolved.models[part.model].fields_with(Role::Parameter).count()
            {
                fields.push("..Default::default()");
            }
            self.code
                .line(format!("let parameters = {model}Parameters {{ {} }};", fields.join(", ")));
            self.code.line("Construct::construct(parameters, rng)");
        }
        self.code.close("}).collect(),");
    }

    fn coupling(&mut self, number: usize, wire: &Wire) {
        let model = self.resolved.models[number].source;
        let (from, to) = (self.end(number, wire.from, false), self.end(number, wire.to, true));
        let [sent, taken] = [(wire.from, false), (wire.to, true)].map(|(end, is_target)| {
            Type::parse(&self.resolved.port(number, end, is_target).type_name)
        });
        let task = match &model.couplings[wire.origin].via {
            Some(via) => Some(format!("the function {}", quote(via))),
            None if sent.converts_to(&taken) => None,
            None => Some(format!("the conversion from `{from}` to `{to}`")),
        };
        let via = task.map(|task| {
            self.notes
                .add_in(model, format!("{task} is left to be written, and panics until it is"));
            self.code.comment("//", &format!("TODO: write {task}."));
            let (sent, taken) = (self.types.spell(&sent), self.types.spell(&taken));
            format!(r#" via |_: {sent}| -> {taken} {{ todo!("coupling {}") }}"#, wire.origin + 1)
        });
        self.permits(&wire.permits, &[RepeatedDelivery]);
        self.code.line(format!("{from} -> {to}{};", via.unwrap_or_default()));
    }

    fn end(&self, number: usize, end: End, is_target: bool) -> String {
        let (owner, is_input) = self.resolved.owner(number, end, is_target);
        let ports = if is_input { &self.names[owner].inputs } else { &self.names[owner].outputs };
        let part = end.part.map_or("self", |part| &self.names[number].parts[part]);
        format!("{part}{}.{}{}", index(end.element), ports[end.port], index(end.lane))
    }
}

fn index(pick: Pick) -> String {
    match pick {
        Pick::Only => String::new(),
        Pick::At(at) => format!("[{at}]"),
        Pick::All(_) => "[*]".to_owned(),
    }
}
