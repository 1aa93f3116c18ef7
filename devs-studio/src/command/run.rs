//! `devs run`: converts a model to Rust, builds it, and hands over to its command line.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

use devs_convert::{Format, export};
use devs_files::error::{Error, Result};

use super::{
    cache::Cache,
    input::{Purpose, Reading},
    project,
};

/// The flags of [`Reading`]. A model takes `--encoding` too, for its inputs.
const OWN_FLAGS: [&str; 3] = ["--allow", "--palette", "--encoding"];

#[derive(clap::Args)]
pub(super) struct Request {
    #[command(flatten)]
    reading: Reading,
    /// A CD++ .ma file of cell spaces and generators
    file: PathBuf,
    /// The flags of any model, such as --end 10s; `devs run FILE --help` lists them
    #[arg(last = true, value_name = "FLAGS")]
    flags: Vec<OsString>,
}

/// Puts a `--` between the words after `run` that are for `devs` and those that are for the model.
pub(super) fn sort_words(words: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let (mut own, mut passed, mut has_file) = (Vec::new(), Vec::new(), false);
    let mut words = words.into_iter().filter(|word| word != "--");
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        let (name, has_value) =
            text.split_once('=').map_or((&*text, false), |(name, _)| (name, true));
        if OWN_FLAGS.contains(&name) {
            own.push(word.clone());
            own.extend((!has_value).then(|| words.next()).flatten());
        } else if has_file {
            passed.push(word);
        } else {
            has_file = text == "-" || !text.starts_with('-');
            own.push(word);
        }
    }
    own.into_iter().chain(["--".into()]).chain(passed).collect()
}

pub(super) fn run(Request { reading, file, flags }: &Request) -> Result<ExitCode> {
    let mut source = reading.load(file, Purpose::Run)?;
    if !source.is_complete() {
        let message = "a pivot file holds a model's structure and no behaviour, so it cannot run";
        return Err(Error::in_file(file, message));
    }
    source.note_checksum();
    let rust = export(&source, Format::Rust).map_err(|error| Error::in_file(file, error))?;
    let name = project::model_name(file);
    let program =
        Cache::open()?.program(&name, &project::main_source(&rust.top, &name), &rust.main)?;

    let mut command = Command::new(&program);
    command.args(flags);
    if flags.iter().any(|flag| flag.to_string_lossy().starts_with("--input")) {
        command.args(reading.encoding.iter().flat_map(|name| ["--encoding", name]));
    }
    hand_over(command, &program)
}

/// The model takes the place of this process, so signals reach it and its exit code is ours.
#[cfg(unix)]
fn hand_over(mut command: Command, program: &Path) -> Result<ExitCode> {
    Err(Error::in_file(program, std::os::unix::process::CommandExt::exec(&mut command)))
}

#[cfg(not(unix))]
fn hand_over(mut command: Command, program: &Path) -> Result<ExitCode> {
    let status = command.status().map_err(|error| Error::in_file(program, error))?;
    Ok(status
        .code()
        .and_then(|code| u8::try_from(code).ok())
        .map_or(ExitCode::FAILURE, ExitCode::from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flags_of_devs_may_stand_anywhere() {
        for (given, sorted) in [
            (
                "--allow a m.ma --end 1s --palette=p --force",
                "--allow a m.ma --palette=p -- --end 1s --force",
            ),
            ("m.ma -- --help", "m.ma -- --help"),
            ("--help", "--help --"),
            ("- --output -", "- -- --output -"),
        ] {
            assert_eq!(
                sort_words(given.split(' ').map(OsString::from)),
                Vec::from_iter(sorted.split(' '))
            );
        }
    }
}
