//! The `devs` command: checks and converts model files, and starts projects.

mod output;
mod project;

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{Parser, Subcommand};
use devs_convert::{Format, Severity, Source, excerpt, export};
use devs_core::description::{Description, Paths};
use devs_files::{
    Limits,
    error::{Error, Result},
    pivot, write_stderr as tell,
};

/// A pivot file may be one line.
const LIMITS: Limits = Limits { file: 16 << 20, line: 16 << 20 };

/// Check and convert DEVS models, and start projects.
#[derive(Parser)]
#[command(name = "devs", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Apply the compiler's structural rules to a model file
    Check(Input),
    /// Write a model's structure in another format; behaviour is not translated
    Convert {
        #[command(flatten)]
        input: Input,
        /// The format to write
        #[arg(long, value_name = "FORMAT")]
        to: Format,
        /// The file to write, or - for standard output; for cdpp, a .ma file or a folder
        #[arg(short, long, value_name = "OUT", default_value = "-")]
        output: PathBuf,
        /// Replace files that exist
        #[arg(long)]
        force: bool,
    },
    /// Write a small working project: a model, a test and a command line
    New(project::Request),
    /// Print the JSON Schema of the pivot format
    Schema,
}

#[derive(clap::Args)]
struct Input {
    /// A pivot file (JSON) or a CD++ .ma file
    file: PathBuf,
    /// The file's encoding, if it is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

/// Runs the `devs` command. The first argument is the program's name.
pub fn devs(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let done = match Arguments::parse_from(arguments).command {
        Command::Check(input) => check_file(&input),
        Command::Convert { input, to, output, force } => convert(&input, to, &output, force),
        Command::New(request) => project::create(&request),
        Command::Schema => devs_files::write(Path::new("-"), pivot::SCHEMA, false),
    };
    done.map_or_else(|error| error.report(1), |()| ExitCode::SUCCESS)
}

/// Reads a file and shows its problems. It is refused for any as grave as `refused`.
fn load(Input { file: path, encoding }: &Input, refused: Severity) -> Result<Description> {
    let text = devs_files::read_text_as(path, LIMITS, encoding.as_deref())?;
    if text.guessed {
        let guess = "is not Unicode, so it is read as Windows-1252; --encoding names another";
        tell(&format!("warning: {} {guess}\n", path.display()));
    }
    let Source { description, mut problems } = Source::read(path, &text.text);
    for problem in problems.iter_mut().filter(|problem| problem.severity > refused) {
        problem.severity = Severity::Warning;
    }
    tell(&excerpt::render(path, &text.text, &problems));
    match problems.iter().filter(|problem| problem.severity <= refused).count() {
        0 => Ok(description),
        errors => Err(Error::in_file(path, format!("the model has {}", counted(errors, "error")))),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn check_file(input: &Input) -> Result<()> {
    let path = &input.file;
    let description = load(input, Severity::Mendable)?;
    let models = counted(description.models.len(), "model");
    let atomics =
        counted(Paths::new(description).map_or(0, |paths| paths.atomics()), "atomic component");
    devs_files::write(
        Path::new("-"),
        format!("{}: ok, {models}, {atomics}\n", path.display()),
        false,
    )
}

fn convert(input: &Input, format: Format, output: &Path, force: bool) -> Result<()> {
    let path = &input.file;
    let description = load(input, Severity::Error)?;
    let export = export(&description, format).map_err(|error| Error::in_file(path, error))?;
    let output =
        if format == Format::Cdpp { output::model_file(path, output) } else { output.into() };
    output::write(&export, &output, force)?;
    for note in export.notes.iter().take(excerpt::MOST_SHOWN) {
        tell(&format!("note: {}\n", excerpt::shorten(note)));
    }
    if export.notes.len() > excerpt::MOST_SHOWN {
        tell("note: the other notes are at the top of the output\n");
    }
    Ok(())
}
