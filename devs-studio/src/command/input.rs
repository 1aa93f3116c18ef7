//! Reads the model file that a subcommand is given, and shows its problems.

use std::path::{Path, PathBuf};

use devs_convert::{Options, Severity, Source, excerpt};
use devs_files::{
    Limits,
    error::{Error, Result, file_name},
};

use super::{counted, tell};

/// A pivot file may be one line.
const LIMITS: Limits = Limits { file: 16 << 20, line: 16 << 20 };

/// How to read a model file.
#[derive(clap::Args)]
pub(super) struct Reading {
    /// The file's encoding, if it is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    pub(super) encoding: Option<String>,
    /// Also let a CD++ model include files from this folder, besides its own
    #[arg(long, value_name = "FOLDER")]
    allow: Vec<PathBuf>,
    /// The colours of a CD++ cell space [default: the .pal file beside the model]
    #[arg(long, value_name = "FILE")]
    palette: Option<PathBuf>,
}

/// What a model is read for, which settles what it is refused for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Check,
    Convert,
    Run,
}

impl Reading {
    pub(super) fn load(&self, path: &Path, purpose: Purpose) -> Result<Source> {
        let text = devs_files::read_text_as(path, LIMITS, self.encoding.as_deref())?;
        if text.guessed {
            let guess = "is not Unicode, so it is read as Windows-1252; --encoding names another";
            tell(&format!("warning: {} {guess}\n", file_name(path)));
        }
        let options = Options {
            encoding: self.encoding.clone(),
            allowed: self.allow.clone(),
            palette: self.palette.clone(),
            is_to_run: purpose == Purpose::Run,
        };
        let mut source = Source::read(path, &text.text, &options);
        let refused = if purpose == Purpose::Check { Severity::Mendable } else { Severity::Error };
        for problem in source.problems.iter_mut().filter(|problem| problem.severity > refused) {
            problem.severity = Severity::Warning;
        }
        tell(&excerpt::render(&source.files, &source.problems));
        match source.problems.iter().filter(|problem| problem.severity <= refused).count() {
            0 => Ok(source),
            errors => {
                Err(Error::in_file(path, format!("the model has {}", counted(errors, "error"))))
            }
        }
    }
}
