//! Several models in one program.

use std::{env, path::Path, process::ExitCode};

use devs_files::{
    cannot_write,
    error::{Error, unknown},
};

use super::{
    Program, Status, exit_code,
    help::{self, Entry, List, SCREEN_LINES},
    program_name,
};

/// Runs the program that the first argument names. Without one, it lists them all.
///
/// ```no_run
/// # use devs_core::prelude::*;
/// # #[derive(Model, Default)]
/// # struct Bank {}
/// # #[atomic]
/// # impl Bank {}
/// # type Shop = Bank;
/// use devs_run::Program;
///
/// fn main() -> std::process::ExitCode {
///     devs_run::catalogue([
///         Program::new::<Bank>().name("bank").end("8h"),
///         Program::new::<Shop>().name("shop").end("12h"),
///     ])
/// }
/// ```
#[must_use = "return it from `main`"]
pub fn catalogue(programs: impl IntoIterator<Item = Program>) -> ExitCode {
    choose(programs.into_iter().collect())
}

fn choose(mut programs: Vec<Program>) -> ExitCode {
    let name = |program: &Program| program.name.clone().unwrap_or_else(|| program.subject().name);
    let names: Vec<_> = programs.iter().map(name).collect();
    let mut words = env::args_os().skip(1);
    let first = words.next().unwrap_or_default().to_string_lossy().into_owned();
    if let Some(chosen) = names.iter().position(|name| *name == first) {
        return programs.swap_remove(chosen).start(true, words.collect());
    }
    let known = || names.iter().map(String::as_str);
    exit_code(match &*first {
        "" => list(&programs, &names, false).map(|()| Status::Refused),
        "-h" | "--help" | "help" => list(&programs, &names, first == "-h").map(|()| Status::Done),
        flag if flag.starts_with('-') => {
            let known = known().collect::<Vec<_>>().join(", ");
            Err(Error::new(format!("the name of a model comes first. The models are: {known}")))
        }
        name => Err(Error::new(unknown("model", name, known()))),
    })
}

fn list(programs: &[Program], names: &[String], is_short: bool) -> Result<(), Error> {
    /// The usage, a blank line, and the two lines that say what else to ask.
    const OTHER_LINES: usize = 4;
    let entry = |(program, name): (&Program, &String)| {
        Entry::new(name.clone(), help::summary(&program.subject().top().doc))
    };
    let models = List::new("Models", programs.iter().zip(names).map(entry).collect());
    let name = program_name();
    let mut text = if is_short {
        models.within(SCREEN_LINES - OTHER_LINES) + "--help says in full what each model is.\n"
    } else {
        models.in_full()
    };
    text += &format!("`{name} <MODEL> -h` lists a model's options and parameters.");
    let mut command = clap::Command::new(&name)
        .override_usage(format!("{name} <MODEL> [OPTIONS]"))
        .disable_help_flag(true)
        .after_help(text);
    command.print_help().map_err(|error| cannot_write(Path::new("-"), &error))
}
