//! A model file of either format, read and checked.

mod cdpp;

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use devs_core::description::{Description, ModelDescription};
use devs_files::pivot;

use crate::{
    check::check,
    structure::{
        behaviour::Behaviour,
        files::Files,
        problem::{Problem, Severity, Span, has_errors},
    },
};

/// How a CD++ file is read.
#[derive(Debug, Default)]
pub struct Options {
    /// Of the files that it names, where they are not Unicode.
    pub encoding: Option<String>,
    /// The folders, besides its own, in which it may name files.
    pub allowed: Vec<PathBuf>,
    /// By default, the `.pal` file beside it.
    pub palette: Option<PathBuf>,
    /// Whether all its behaviour must be known.
    pub is_to_run: bool,
}

/// What a file describes, which is whole only if no problem is an error.
#[derive(Debug, Default)]
pub struct Source {
    pub description: Description,
    pub(crate) behaviour: Behaviour,
    pub problems: Vec<Problem<Span>>,
    /// What the spans of the problems point into.
    pub files: Files,
}

impl Source {
    /// The content tells the format; the name decides only for a file that starts like neither.
    pub fn read(path: &Path, text: &str, options: &Options) -> Self {
        let (mut files, text) = (Files::default(), Rc::<str>::from(text));
        files.add(path, Rc::clone(&text));
        let named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        let is_pivot = match text.trim_start().chars().next() {
            Some('{') => true,
            Some('%' | '#') => false,
            _ => named_json,
        };
        if is_pivot {
            Self { files, ..Self::pivot(&text) }
        } else {
            Self::cdpp(text, cdpp::Folder::new(path, options, files))
        }
    }

    /// Whether the file holds the behaviour of all its atomic models.
    pub fn is_complete(&self) -> bool {
        let is_known = |(number, model): (usize, &ModelDescription)| {
            model.kind.is_coupled() || self.behaviour.covers(number)
        };
        self.description.models.iter().enumerate().all(is_known)
    }

    /// Ends the top model's documentation with a checksum of the files.
    ///
    /// A journal knows its model by the description, which holds no rules. With this, the runs of
    /// an edited file are not mixed with earlier ones.
    pub fn note_checksum(&mut self) {
        let Description { top, models, .. } = &mut self.description;
        if let Some(model) = models.iter_mut().find(|model| model.name == *top) {
            let sum = self.files.checksum();
            let doc = format!("{}\n\nThe checksum of its files is {sum:016x}.", model.doc);
            model.doc = doc.trim_start().to_owned();
        }
    }

    /// Whether its Rust needs the crate `devs-cdpp`.
    pub fn has_behaviour(&self) -> bool {
        !self.behaviour.is_empty()
    }

    fn pivot(text: &str) -> Self {
        match pivot::read(text) {
            Ok(description) => {
                let mut locator = pivot::Locator::new(text);
                let problems = check(&description).into_iter().map(|mut problem| {
                    problem.hint = problem.hint.map(|hint| in_pivot_words(&hint));
                    problem.map(|site| locator.find(site.steps()))
                });
                Self { problems: problems.collect(), description, ..Self::default() }
            }
            Err(pivot::Malformed { message, offset }) => {
                Self { problems: vec![Problem::error(offset..offset, message)], ..Self::default() }
            }
        }
    }

    fn cdpp(text: Rc<str>, mut folder: cdpp::Folder) -> Self {
        let cdpp::Import { description, behaviour, spans, mut problems } =
            cdpp::read_model(text, &mut folder);
        if !has_errors(&problems) {
            problems.extend(check(&description).into_iter().map(|mut problem| {
                // CD++ has no way to lift a check.
                problem.hint = problem.hint.filter(|hint| !hint.contains("#[permit"));
                // Its names need not suit Rust.
                if problem.severity == Severity::Mendable {
                    problem.severity = Severity::Warning;
                }
                problem.map(|site| spans.find(site))
            }));
        }
        Self { description, behaviour, problems, files: folder.files }
    }
}

/// The rules give their hints in the words of `coupled!`.
fn in_pivot_words(hint: &str) -> String {
    hint.replace("#[permit(", r#""permits": [""#)
        .replace(")]`", r#""]`"#)
        .replace("#[parallel]", r#""kind": "parallel""#)
}
