//! The methods that the simulator calls, as they are first written.

use super::{
    Done,
    checks::raw,
    draft::{Draft, indented},
    lists::WIDTH,
};
use crate::{
    change::refuse,
    picture::{Method, Model, Port, Style},
};

/// What the signatures of a model's methods depend on.
pub struct Signatures<'a> {
    pub name: &'a str,
    /// With their angle brackets.
    pub generics: &'a str,
    pub time_base: Option<&'a str>,
    pub style: Style,
}

/// The methods that a new model starts with.
pub fn first_roles(style: Style) -> &'static [&'static str] {
    match style {
        Style::Textbook => &["time_advance", "output", "internal"],
        Style::Handlers => &["initialize", "planned"],
        Style::Update => &["update"],
        Style::Continuous => &[],
    }
}

impl Signatures<'_> {
    /// A type of time on the model's base, and the path to its constants.
    fn timed(&self, name: &str) -> (String, String) {
        match self.time_base {
            Some(base) => (format!("{name}In<{base}>"), format!("{name}In")),
            None => (name.to_owned(), name.to_owned()),
        }
    }

    pub fn context(&self) -> String {
        self.time_base.map_or_else(|| "Context".to_owned(), |base| format!("Context<{base}>"))
    }

    pub fn method(&self, role: &str) -> String {
        let Self { name, generics, .. } = self;
        let out = &*format!("out: &mut impl {name}Outbox{generics}");
        let inbox = &*format!("inbox: &{name}Inbox{generics}");
        let cx = &*format!("cx: &mut {}", self.context());
        let (time, constants) =
            self.timed(if self.style == Style::Update { "DenseTime" } else { "Duration" });
        let (never, zero) = (&*format!("{constants}::INFINITY"), &*format!("{constants}::ZERO"));
        let (arguments, hint, result): (&[&str], _, _) = match role {
            "time_advance" => (
                &["&self"],
                "How long until the next internal event, if no input comes first.",
                never,
            ),
            "initial_elapsed" => (&["&self"], "How long the first state has already lasted.", zero),
            "output" => (&["&self", out], "Send what is due, with `out.port(value)`.", ""),
            "internal" => (&["&mut self"], "Change the state, now that the time is up.", ""),
            "external" => (&["&mut self", inbox, cx], "Take in the messages of every port.", ""),
            "confluent" => {
                (&["&mut self", inbox, cx], "The time is up, and messages have come too.", "")
            }
            "init" => (&["&mut self", cx], "Prepare the first state.", ""),
            "initialize" => (&["&mut self", cx], "When the first event is planned.", never),
            "planned" => (
                &["&mut self", out, cx],
                "Send with `out.port(value)`, and plan the next event.",
                never,
            ),
            "unplanned" => (
                &["&mut self", inbox, cx],
                "Take in the messages, and plan the next event.",
                "cx.remaining()",
            ),
            "update" => (
                &["&mut self", inbox, out, cx],
                "Read, send, and say when to be called next.",
                never,
            ),
            "warm_up" => (&["&mut self", cx], "Forget what was measured during the warm-up.", ""),
            _ => (&["&mut self", cx], "The run has ended.", ""),
        };
        let returned = (!result.is_empty()).then_some(&*time);
        stub(role, arguments, returned, format!("// {hint}\n{result}").trim_end())
    }

    fn handler(&self, name: &str, port: &Port) -> String {
        let is_taken = matches!(&*port.name, "cx" | "out" | "lane") || raw(&port.name) != port.name;
        let variable = if port.payload == "()" {
            "()"
        } else if is_taken {
            "message"
        } else {
            &port.name
        };
        let (message, cx) =
            (format!("{variable}: {}", port.payload), format!("cx: &mut {}", self.context()));
        let lane = port.lanes.as_ref().map(|_| "lane: usize");
        let arguments: Vec<_> =
            [Some("&mut self"), lane, Some(&message), Some(&cx)].into_iter().flatten().collect();
        let (duration, _) = self.timed("Duration");
        let (returned, body) = match self.style {
            Style::Continuous => {
                (None, "// Take the message in. The variables have flowed until now.")
            }
            Style::Handlers => (
                Some(&*duration),
                "// Take the message in, and plan the next event.\ncx.remaining()",
            ),
            _ => {
                (None, "// Take the message in. `cx.elapsed()` is the time since the last change.")
            }
        };
        format!("#[on({})]\n{}", port.name, stub(name, &arguments, returned, body))
    }
}

pub fn function(name: &str, arguments: &[&str], returned: Option<&str>, body: &str) -> String {
    let returned = returned.map(|ty| format!(" -> {ty}")).unwrap_or_default();
    let mut head = format!("fn {name}({}){returned} {{", arguments.join(", "));
    if head.len() + "    ".len() > WIDTH {
        head = format!("fn {name}(\n{},\n){returned} {{", indented(&arguments.join(",\n")));
    }
    format!("{head}\n{}\n}}", indented(body))
}

/// A handler that is yet to be filled in. It takes every argument that it may need, and none gets
/// a `_` before its name, so that the user can write `out` and `cx` as the manual does.
fn stub(name: &str, arguments: &[&str], returned: Option<&str>, body: &str) -> String {
    let allowance = if arguments.len() > 1 { "#[allow(unused_variables)]\n" } else { "" };
    allowance.to_owned() + &function(name, arguments, returned, body)
}

pub fn derivative(name: &str, variable: &str) -> String {
    let body = format!("// The change of `{variable}` per second.\n0.0");
    format!("#[derivative({})]\n{}", raw(variable), function(name, &["&self"], Some("f64"), &body))
}

/// A method with one of the marks of a continuous model.
fn flow_method(
    model: &Model,
    signatures: &Signatures,
    role: &str,
    variable: Option<&str>,
) -> Option<String> {
    let mut state = model.atomic.iter().flat_map(|it| &it.state).filter(|it| it.ty == "f64");
    let example = state.next().map_or("0.0".to_owned(), |it| format!("self.{}", raw(&it.name)));
    Some(match role {
        "derivative" => derivative(&free_name(model, &format!("{}_rate", variable?)), variable?),
        "when" => {
            let out = format!("out: &mut impl {}Outbox{}", signatures.name, signatures.generics);
            let body = "// The condition has just become true. Send with `out.port(value)`.";
            let method = stub(&free_name(model, "reached"), &["&mut self", &out], None, body);
            format!("#[when({example} >= 1.0)]\n{method}")
        }
        "time_average" => {
            format!(
                "#[time_average]\n{}",
                function(&free_name(model, "mean"), &["&self"], Some("f64"), &example)
            )
        }
        _ => return None,
    })
}

fn free_name(model: &Model, wanted: &str) -> String {
    let is_free =
        |name: &String| model.check_method_name(name).and(model.check_statistic_name(name)).is_ok();
    let numbered = (2..).map(|number| format!("{wanted}_{number}"));
    std::iter::once(wanted.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
}

fn has(model: &Model, role: &str) -> bool {
    model.methods().iter().any(|method| method.role.as_deref() == Some(role))
}

impl<'a> Draft<'a> {
    pub fn signatures(&self, model: &'a Model) -> Signatures<'a> {
        let start = model.behaviour().map(|it| it.start);
        let item = self.project.impls_of(model).find(|it| Some(it.bytes.start) == start);
        Signatures {
            name: &model.name,
            generics: item
                .and_then(|it| it.ty.find('<').map(|at| &it.ty[at..]))
                .unwrap_or_default(),
            time_base: model.time_base.as_deref(),
            style: model.atomic.as_ref().map(|it| it.style).unwrap_or_default(),
        }
    }

    pub fn add_handler(&mut self, model: &'a Model, role: &str, port: Option<&str>) -> Done {
        let mut addable = model.atomic.iter().flat_map(|it| &it.addable);
        if !addable.any(|it| it.role == role && it.port.as_deref() == port) {
            refuse!("`{}` cannot take another handler `{}`", model.name, port.unwrap_or(role));
        }
        let signatures = self.signatures(model);
        if let Some(port) = model.inputs.iter().find(|it| role == "on" && Some(&*it.name) == port) {
            let name = free_name(model, &format!("on_{}", port.name));
            return self.add_methods(model, &[signatures.handler(&name, port)]);
        }
        if let Some(method) = flow_method(model, &signatures, role, port) {
            return self.add_methods(model, &[method]);
        }
        // None of these is ever called unless the model has a time advance and an internal transition.
        let scheduled = ["time_advance", "output", "internal", "confluent"];
        let roles = if scheduled.contains(&role) { &scheduled[..] } else { &[role] };
        let is_needed = |it: &&&str| {
            **it == role || (matches!(**it, "time_advance" | "internal") && !has(model, it))
        };
        let methods: Vec<_> =
            roles.iter().filter(is_needed).map(|role| signatures.method(role)).collect();
        self.add_methods(model, &methods)
    }

    /// Adds what a model needs for a port that it has just been given.
    pub fn serve_port(&mut self, model: &'a Model, input: Option<&str>) -> Done {
        let Some(atomic) = &model.atomic else { return Ok(()) };
        let sends = model.methods().iter().any(Method::sends);
        let wanted = atomic.addable.iter().find(|it| match input {
            Some(_) => it.role == "on" && it.port.as_deref() == input,
            None if atomic.style == Style::Continuous => !sends && it.role == "when",
            None => !sends && matches!(&*it.role, "output" | "planned"),
        });
        wanted.map_or(Ok(()), |it| self.add_handler(model, &it.role, input))
    }

    pub fn add_methods(&mut self, model: &Model, methods: &[String]) -> Done {
        let Some(behaviour) = model.behaviour() else {
            refuse!("`{}` has no `#[atomic]` impl", model.name)
        };
        let (body, text) = (self.project.body(behaviour), methods.join("\n\n"));
        if let Some(module) = self.project.types.names.module_at(&behaviour.file, behaviour.start) {
            let generics: Vec<_> = model.generics.iter().map(|it| it.name.as_str()).collect();
            self.import_into(module, &text, &generics, None);
        }
        let gap = if body.children().next().is_some() { "\n" } else { "" };
        self.add_lines(body, &format!("{gap}{text}"));
        Ok(())
    }
}
