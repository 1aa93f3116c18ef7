//! The part of `--help` that comes from the model.

use clap::{
    Command,
    builder::styling::Style,
    error::{ContextKind, ErrorKind},
};
use devs_core::{DEFAULT_SEED, description::Port};
use devs_engine::{
    model::Subject,
    settings::{Key, Request, default_parameters},
};
use devs_files::error::{Error, printable};

/// Adds the model's documentation, the program's defaults, and the lists of parameters, ports and
/// statistics.
pub(super) fn describe(mut command: Command, subject: &Subject, defaults: &Request) -> Command {
    let default = |key| defaults.settings.get(&key).map(|given| given.text.clone());
    let flags = [
        ("end", default(Key::End)),
        ("warm_up", default(Key::WarmUp)),
        ("seed", Some(DEFAULT_SEED.to_string())),
    ];
    for (flag, default) in flags {
        let Some(default) = default else { continue };
        command = command.mut_arg(flag, |flag| {
            let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
            flag.help(format!("{help} [default: {default}]"))
        });
    }
    let (top, own_defaults) = (subject.top(), default_parameters(subject));
    let parameters = top.parameters.iter().map(|parameter| {
        let chosen = defaults.parameters.get(&parameter.name).map(|set| &set.values()[0].text);
        let own = parameter.value.as_ref().and(own_defaults.get(&parameter.name));
        let default = match chosen.or(own.map(|value| &value.0)) {
            Some(value) => format!("[default: {}]", shortened(value)),
            None => "[required]".to_owned(),
        };
        (
            format!("{}: {}", parameter.name, parameter.type_name),
            format!("{} {default}", summary(&parameter.doc)),
        )
    });
    let statistics = top.statistics.iter();
    let statistics =
        statistics.map(|at| (format!("{}: {}", at.name, at.type_name), summary(&at.doc)));
    let lists = [
        list("Parameters", parameters.collect()),
        list("Input ports", top.inputs.iter().map(port).collect()),
        list("Output ports", top.outputs.iter().map(port).collect()),
        list("Statistics", statistics.collect()),
    ];
    let about =
        if top.doc.is_empty() { format!("Simulates {}", subject.name) } else { summary(&top.doc) };
    command.about(about).after_help(lists.concat().trim_end().to_owned())
}

/// Leaves the flags that most studies use, each with the start of its help, so that `-h` fits on a screen.
pub(super) fn shorten(command: Command) -> Command {
    const USUAL: &str = "end warm_up seed set params input replications sweep scenarios compare \
        precision statistics sample every json csv series records report output trace";
    let lists = command.get_after_help().map(|lists| format!("{}\n\n", lists.ansi()));
    let command = command.mut_args(|flag| {
        let is_usual = USUAL.split(' ').any(|usual| flag.get_id() == usual);
        let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
        let (text, default) = help.split_at(help.find(" [default").unwrap_or(help.len()));
        let first_clause = text.split([';', ',']).next().unwrap_or_default();
        flag.help(format!("{first_clause}{default}")).hide(!is_usual).help_heading(None)
    });
    command
        .after_help(lists.unwrap_or_default().trim_start().to_owned() + "--help lists every flag.")
}

/// Explains `--rate 2` and `rate=2`, where clap would offer some flag that is spelled alike.
pub(super) fn misplaced_parameter(error: &clap::Error, subject: &Subject) -> Option<Error> {
    let word = match error.kind() {
        ErrorKind::UnknownArgument => error.get(ContextKind::InvalidArg),
        _ => error.get(ContextKind::InvalidSubcommand),
    };
    let name = word?.to_string().split('=').next()?.trim_start_matches('-').replace('-', "_");
    let is_parameter = subject.top().parameters.iter().any(|parameter| parameter.name == name);
    is_parameter.then(|| Error::new(format!("`{name}` is a parameter: write --set {name}=VALUE")))
}

/// The first paragraph of a doc comment, on one line.
pub(super) fn summary(doc: &str) -> String {
    let lines = doc.trim().lines().map(str::trim).take_while(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ")
}

/// A heading and two columns, as clap lists flags. Nothing if there are no entries.
pub(super) fn list(heading: &str, entries: Vec<(String, String)>) -> String {
    const WIDEST: usize = 40;
    let widths = entries.iter().map(|(name, _)| name.chars().count().min(WIDEST));
    let Some(width) = widths.max() else { return String::new() };
    let (bold, style) = (Style::new().bold(), Style::new().bold().underline());
    let mut text = format!("{style}{heading}:{style:#}\n");
    for (name, doc) in entries {
        let indent = format!("\n{:1$}", "", width + 4);
        let doc = wrapped(&doc, 96 - width).join(&indent);
        text += format!(
            "  {bold}{name}{bold:#}{:1$}  {doc}",
            "",
            width.saturating_sub(name.chars().count())
        )
        .trim_end();
        text += "\n";
    }
    text + "\n"
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < width => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

fn port(port: &Port) -> (String, String) {
    let index = if port.len.is_some() { "[i]" } else { "" };
    (format!("{}{index}: {}", port.name, port.type_name), summary(&port.doc))
}

fn shortened(value: &str) -> String {
    let end = value.floor_char_boundary(60);
    printable(&value[..end]) + if end < value.len() { "..." } else { "" }
}
