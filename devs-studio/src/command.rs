//! The `devs` command: checks, converts and runs model files, and starts projects.

mod cache;
mod cargo;
mod input;
mod output;
mod project;
mod run;
mod toolkit;

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{Parser, Subcommand};
use devs_convert::{Format, export};
use devs_core::description::Paths;
use devs_files::{
    error::{Error, Result, file_name},
    pivot, write_stderr as tell,
};

use crate::studio;
use input::{Purpose, Reading};

/// Check, convert and run DEVS models, and start projects.
#[derive(Parser)]
#[command(name = "devs", version, max_term_width = 80)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the mistakes in a model file
    ///
    /// It applies the compiler's structural rules, and checks the rules of cells.
    Check(Input),
    /// Write a model file in another format
    ///
    /// It carries over the structure. Of behaviour, it translates only cell spaces, to Rust.
    Convert {
        #[command(flatten)]
        input: Input,
        /// The format to write
        #[arg(long, value_name = "FORMAT")]
        to: Format,
        /// The file to write, or - for standard output
        ///
        /// For cdpp, it is a .ma file or a folder.
        #[arg(short, long, value_name = "OUT", default_value = "-")]
        output: PathBuf,
        /// Replace files that exist
        #[arg(long)]
        force: bool,
    },
    /// Compile a CD++ Cell-DEVS model, and run it
    #[command(override_usage = "devs run [OPTIONS] <FILE> [FLAGS]...")]
    Run(run::Request),
    /// Write a small working project: a model, a test and a command line
    New(project::Request),
    /// Build, run and debug the project in this folder, in a browser
    Studio(studio::Request),
    /// Print the JSON Schema of the pivot format
    Schema,
}

#[derive(clap::Args)]
struct Input {
    /// A pivot file (JSON) or a CD++ .ma file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

/// Runs the `devs` command. The first argument is the program's name.
pub fn devs(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let mut words: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    if words.get(1).is_some_and(|word| word == "run") {
        let rest = words.split_off(2);
        words.extend(run::sort_words(rest));
    }
    let done = match Arguments::parse_from(words).command {
        Command::Check(input) => check_file(&input),
        Command::Convert { input, to, output, force } => convert(&input, to, &output, force),
        // As with any model, 1 means that the run failed, and 2 that it was refused.
        Command::Run(request) => return run::run(&request).unwrap_or_else(|error| error.report(2)),
        Command::New(request) => project::create(&request),
        Command::Studio(request) => studio::start(&request),
        Command::Schema => devs_files::write(Path::new("-"), pivot::SCHEMA, false),
    };
    done.map_or_else(|error| error.report(1), |()| ExitCode::SUCCESS)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn check_file(input: &Input) -> Result<()> {
    let path = &input.file;
    let description = input.reading.load(path, Purpose::Check)?.description;
    let models = counted(description.models.len(), "model");
    let atomics =
        counted(Paths::new(description).map_or(0, |paths| paths.atomics()), "atomic component");
    devs_files::write(
        Path::new("-"),
        format!("{}: ok, {models}, {atomics}\n", file_name(path)),
        false,
    )
}

fn convert(input: &Input, format: Format, output: &Path, force: bool) -> Result<()> {
    let path = &input.file;
    let source = input.reading.load(path, Purpose::Convert)?;
    let export = export(&source, format).map_err(|error| Error::in_file(path, error))?;
    let output =
        if format == Format::Cdpp { output::model_file(path, output) } else { output.into() };
    output::write(&export, &output, force)?;
    output::tell_notes(&export);
    Ok(())
}
