//! The skeleton of an atomic model, which runs and stays passive.

use devs_core::description::Kind;

use super::Writer;
use crate::{
    resolved::{Field, Role},
    structure::{syntax::Type, time_bases},
};

impl Writer<'_> {
    pub(super) fn atomic(&mut self, number: usize) {
        let (model, name) = (&self.resolved.models[number], &self.names[number].model);
        let is_built = |field: &Field| field.role == Role::Parameter || field.value.is_some();
        self.code.comment("///", &model.source.doc);
        self.code.line(if model.fields.iter().any(is_built) {
            "#[derive(Model)]"
        } else {
            "#[derive(Model, Default)]"
        });
        for (open, are_inputs) in [("#[input(", true), ("#[output(", false)] {
            let ports = self.ports(self.resolved, number, are_inputs);
            self.list(open, &ports, ")]");
        }
        self.time_base();
        if let Some(resolution) = model.source.resolution.as_deref().and_then(time_bases::name) {
            self.code.line(format!("#[resolution({resolution})]"));
        }
        if model.fields.is_empty() {
            self.code.line(format!("pub struct {name} {{}}"));
        } else {
            self.code.open(format!("pub struct {name} {{"));
            (0..model.fields.len()).for_each(|field| self.field(number, field));
            self.code.close("}");
        }
        self.code.blank();
        self.behaviour(number);
    }

    fn field(&mut self, number: usize, position: usize) {
        let field = &self.resolved.models[number].fields[position];
        self.mark_untranslated(field);
        self.code.comment("///", &field.source.doc);
        let value = field.value.as_ref().map(|value| self.operand(number, value, &field.of));
        match (field.role, &value) {
            (Role::Parameter, Some(value)) => {
                self.code.line(format!("#[parameter(default = {value})]"))
            }
            (Role::Parameter, None) => self.code.line("#[parameter]"),
            (_, Some(value)) => self.code.line(format!("#[initial({value})]")),
            (_, None) => {}
        }
        if field.source.watched {
            self.code.line("#[watch]");
        }
        let of = match field.role {
            Role::Constant if value.is_none() => {
                format!("Constant<{}>", self.types.spell(&field.of))
            }
            Role::State => self.types.spell_state(&field.of, self.base),
            _ => self.types.spell(&field.of),
        };
        self.code.line(format!("pub {}: {of},", self.names[number].fields[position]));
    }

    fn behaviour(&mut self, number: usize) {
        let (model, names) = (self.resolved.models[number].source, &self.names[number]);
        let options = [
            (model.kind == Kind::Handlers).then_some("handlers"),
            (model.kind == Kind::Update).then_some("update"),
            model.instantaneous.then_some("instantaneous"),
        ];
        let options = options.into_iter().flatten().collect::<Vec<_>>().join(", ");
        self.code.line(if options.is_empty() {
            "#[atomic]".to_owned()
        } else {
            format!("#[atomic({options})]")
        });
        self.code.open(format!("impl {} {{", names.model));

        let outbox =
            (!model.outputs.is_empty()).then(|| format!("_out: &mut impl {}Outbox", names.model));
        let (own, shared) = (Some("&mut self".to_owned()), Some("&self".to_owned()));
        let never = Some(("Duration", "Duration::INFINITY"));
        match model.kind {
            Kind::Handlers => {
                self.method(
                    "initialize",
                    [own.clone()],
                    never,
                    "return the time until the first planned event",
                );
                self.method(
                    "planned",
                    [own, outbox],
                    never,
                    "send outputs, change the state and plan the next event",
                );
                self.input_handlers(number, never);
            }
            Kind::Update => {
                let inbox =
                    (!model.inputs.is_empty()).then(|| format!("_inbox: &{}Inbox", names.model));
                let never = Some(("DenseTime", "DenseTime::INFINITY"));
                self.method(
                    "initialize",
                    [own.clone()],
                    never,
                    "return the instant of the first update",
                );
                self.method(
                    "update",
                    [own, inbox, outbox],
                    never,
                    "take inputs, send outputs and return the next instant",
                );
            }
            _ => {
                self.method(
                    "time_advance",
                    [shared.clone()],
                    never,
                    "return the time until the next internal transition",
                );
                if outbox.is_some() {
                    self.method("output", [shared, outbox], None, "send the outputs");
                }
                self.method("internal", [own], None, "change the state after the output");
                self.input_handlers(number, None);
            }
        }
        for (position, (statistic, name)) in
            model.statistics.iter().zip(&names.statistics).enumerate()
        {
            let of = self.statistic_type(number, position);
            self.code.gap();
            self.code.comment("///", &statistic.doc);
            self.code.line("#[statistic]");
            self.function(
                name,
                &["&self".to_owned()],
                Some((&of, "Default::default()")),
                "compute this statistic",
            );
        }
        self.code.close("}");
    }

    fn input_handlers(&mut self, number: usize, result: Option<(&str, &str)>) {
        let (model, names) = (self.resolved.models[number].source, &self.names[number]);
        let context = self.base.map_or("Context".to_owned(), |base| format!("Context<'_, {base}>"));
        for ((port, name), handler) in model.inputs.iter().zip(&names.inputs).zip(&names.handlers) {
            let mut arguments = vec!["&mut self".to_owned()];
            arguments.extend(port.len.map(|_| "_index: usize".to_owned()));
            arguments
                .push(format!("_message: {}", self.types.spell(&Type::parse(&port.type_name))));
            arguments.push(format!("_cx: &mut {context}"));
            self.code.gap();
            self.code.line(format!("#[on({name})]"));
            self.function(handler, &arguments, result, "change the state on this input");
        }
    }

    fn method<const N: usize>(
        &mut self,
        name: &str,
        arguments: [Option<String>; N],
        result: Option<(&str, &str)>,
        task: &str,
    ) {
        self.code.gap();
        self.function(name, &arguments.into_iter().flatten().collect::<Vec<_>>(), result, task);
    }

    /// Laid out as rustfmt would. A `result` is a type and a value of it.
    fn function(
        &mut self,
        name: &str,
        arguments: &[String],
        result: Option<(&str, &str)>,
        task: &str,
    ) {
        let end = result.map_or(") {".to_owned(), |(of, _)| format!(") -> {of} {{"));
        let flat = format!("fn {name}({}{end}", arguments.join(", "));
        if self.code.fits(flat.len()) {
            self.code.open(flat);
        } else {
            self.code.open(format!("fn {name}("));
            arguments.iter().for_each(|argument| self.code.line(format!("{argument},")));
            self.code.close("");
            self.code.open(end);
        }
        self.code.line(format!("// TODO: {task}."));
        result.into_iter().for_each(|(_, value)| self.code.line(value));
        self.code.close("}");
    }
}
