//! What `-h` and `--help` say of the model, and which flags `-h` leaves out.

mod list;

use clap::{
    Arg, ArgAction, Command,
    error::{ContextKind, ErrorKind},
};
use devs_core::{DEFAULT_SEED, description::Port};
use devs_engine::{
    model::Subject,
    settings::{Key, Request, default_parameters},
};
use devs_files::error::{Error, printable, quote};

pub(super) use self::list::{Entry, List, SCREEN_LINES};
use self::list::{SCREEN_COLUMNS, cut};
use crate::flags;

/// The flags that `-h` shows, for the commands that have them.
const USUAL: &str = "--end --warm-up --seed --set --params --input --replications --sweep --json \
    --report JOURNAL --partial FOLDER --shards";

/// `--help`: every flag, and then the model's parameters, ports and statistics.
pub(super) fn long(command: Command, subject: &Subject, defaults: &Request) -> Command {
    let top = subject.top();
    let statistics = top.statistics.iter().map(|it| variable(&it.name, &it.type_name, &it.doc));
    let lists = [
        parameters(subject, defaults),
        List::new("Input ports", top.inputs.iter().map(port).collect()),
        List::new("Output ports", top.outputs.iter().map(port).collect()),
        List::new("Statistics", statistics.collect()),
    ];
    let lists = lists.map(|list| list.in_full()).concat();
    with_defaults(command, defaults).about(about(subject)).after_help(lists.trim_end().to_owned())
}

/// `-h`: the usual flags and the parameters, on one screen.
pub(super) fn short(command: Command, subject: &Subject, defaults: &Request) -> Command {
    const MORE: &str = "--help lists every flag and command, the ports and the statistics.";
    let has_inputs = !subject.top().inputs.is_empty();
    let shorten = |command: Command| {
        command.mut_args(|flag| {
            let id = flag.get_id().as_str();
            let is_usual = USUAL.split(' ').any(|usual| usual == id);
            let is_shown = is_usual && (has_inputs || id != "--input");
            first_clause(flag).hide(!is_shown).help_heading(None)
        })
    };
    let command = shorten(with_defaults(command, defaults))
        .mut_subcommands(|it| shorten(it).hide(true).after_help("--help lists every flag."))
        .about(cut(&about(subject), SCREEN_COLUMNS))
        .max_term_width(SCREEN_COLUMNS)
        // Its own line is better spent on a parameter.
        .disable_help_flag(true)
        .arg(
            Arg::new("help")
                .short('h')
                .long("help")
                .action(ArgAction::Help)
                .global(true)
                .hide(true),
        )
        .after_help(MORE);
    let taken = command.clone().render_help().to_string().lines().count();
    let parameters = parameters(subject, defaults).within(SCREEN_LINES.saturating_sub(taken));
    command.after_help(parameters + MORE)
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

/// Explains `--end 10 min`, where clap would take `min` for a command.
pub(super) fn stray_word(error: &clap::Error) -> Option<Error> {
    let word = error.get(ContextKind::InvalidSubcommand)?.to_string();
    (error.kind() == ErrorKind::ArgumentConflict).then(|| {
        let advice = match &*word {
            _ if flags::command().find_subcommand(&word).is_some() => {
                "a command comes before any flag"
            }
            "true" | "false" => "join it to its flag with `=`, as in --compare=false",
            _ => "a value with spaces needs quotes, as in --sweep 'rate=1..2 step 0.5'",
        };
        Error::new(format!("unexpected {}; {advice}", quote(&word)))
    })
}

/// The first paragraph of a doc comment, on one line.
pub(super) fn summary(doc: &str) -> String {
    let lines = doc.trim().lines().map(str::trim).take_while(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ")
}

fn about(subject: &Subject) -> String {
    let doc = &subject.top().doc;
    if doc.is_empty() { format!("Simulates {}", subject.name) } else { summary(doc) }
}

/// Puts the program's default of a flag after the first clause of its help.
fn with_defaults(command: Command, defaults: &Request) -> Command {
    let default = |key| defaults.settings.get(&key).map(|given| given.text.clone());
    command.mut_args(|flag| {
        let default = match flag.get_id().as_str() {
            "--end" => default(Key::End),
            "--warm-up" => default(Key::WarmUp),
            "--seed" => Some(DEFAULT_SEED.to_string()),
            _ => None,
        };
        let Some(default) = default else { return flag };
        let (clause, rest) = split_help(&flag);
        flag.help(format!("{clause} [default: {default}]{rest}"))
    })
}

fn first_clause(flag: Arg) -> Arg {
    let (clause, _) = split_help(&flag);
    flag.help(clause)
}

fn split_help(flag: &Arg) -> (String, String) {
    let mut help = flag.get_help().map(ToString::to_string).unwrap_or_default();
    let rest = help.split_off(help.find(';').unwrap_or(help.len()));
    (help, rest)
}

fn parameters(subject: &Subject, defaults: &Request) -> List {
    const LONGEST_VALUE: usize = 60;
    let own_defaults = default_parameters(subject);
    let entries = subject.top().parameters.iter().map(|parameter| {
        let name = &parameter.name;
        let chosen = defaults.parameters.get(name).map(|set| &set.values()[0].text);
        let own = parameter.value.as_ref().and(own_defaults.get(name)).map(|value| &value.0);
        let (note, brief) = match chosen.or(own).map(|it| cut(&printable(it), LONGEST_VALUE)) {
            Some(value) => (format!("[default: {value}]"), format!("{name}={value}")),
            None => ("[required]".to_owned(), format!("{name} (required)")),
        };
        Entry { note, brief, ..variable(name, &parameter.type_name, &parameter.doc) }
    });
    List::new("Parameters", entries.collect())
}

fn port(port: &Port) -> Entry {
    let index = if port.len.is_some() { "[i]" } else { "" };
    variable(&format!("{}{index}", port.name), &port.type_name, &port.doc)
}

fn variable(name: &str, type_name: &str, doc: &str) -> Entry {
    Entry::new(format!("{name}: {type_name}"), summary(doc))
}
