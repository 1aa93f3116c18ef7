//! A model file of either format, read and checked.

mod cdpp;

use std::path::Path;

use devs_core::description::Description;
use devs_files::pivot;

use crate::{
    check::check,
    structure::problem::{Problem, Severity, Span, has_errors},
};

/// What a file describes, which is whole only if no problem is an error.
#[derive(Debug, Default)]
pub struct Source {
    pub description: Description,
    pub problems: Vec<Problem<Span>>,
}

impl Source {
    /// The content tells the format; the name decides only for a file that starts like neither.
    pub fn read(path: &Path, text: &str) -> Self {
        let named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        let is_pivot = match text.trim_start().chars().next() {
            Some('{') => true,
            Some('%' | '#') => false,
            _ => named_json,
        };
        if is_pivot { Self::pivot(text) } else { Self::cdpp(text) }
    }

    fn pivot(text: &str) -> Self {
        match pivot::read(text) {
            Ok(description) => {
                let mut locator = pivot::Locator::new(text);
                let problems = check(&description).into_iter().map(|mut problem| {
                    problem.hint = problem.hint.map(|hint| in_pivot_words(&hint));
                    problem.map(|site| locator.find(site.steps()))
                });
                Self { problems: problems.collect(), description }
            }
            Err(pivot::Malformed { message, offset }) => {
                Self { problems: vec![Problem::error(offset..offset, message)], ..Self::default() }
            }
        }
    }

    fn cdpp(text: &str) -> Self {
        let cdpp::Import { description, spans, mut problems } = cdpp::read_model(text);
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
        Self { description, problems }
    }
}

/// The rules give their hints in the words of `coupled!`.
fn in_pivot_words(hint: &str) -> String {
    hint.replace("#[permit(", r#""permits": [""#)
        .replace(")]`", r#""]`"#)
        .replace("#[parallel]", r#""kind": "parallel""#)
}
