//! Mistakes in the source, from its parser or the compiler, each at its line and its part.

use std::path::Path;

use devs_edit::{
    Project,
    picture::{Place, Slip},
};
use serde::Serialize;
use serde_json::Value;

use super::headline::headline;

#[derive(Clone, Serialize)]
pub(super) struct Problem {
    /// `error` or `warning`.
    pub level: &'static str,
    message: String,
    /// All that the compiler said.
    detail: String,
    at: Option<Position>,
    place: Option<Place>,
}

#[derive(Clone, Serialize)]
struct Position {
    file: String,
    /// From 1.
    line: usize,
    /// The stretch of that line, in the units of a JavaScript string.
    from: usize,
    to: usize,
}

impl Problem {
    pub fn unplaced(level: &'static str, message: &str, detail: &str) -> Self {
        Self { level, message: message.into(), detail: detail.into(), at: None, place: None }
    }

    pub fn of_slip(Slip { message, source }: &Slip, project: &Project) -> Self {
        Self::unplaced("error", message, "").placed(project, &source.file, source.start, source.end)
    }

    /// Reads one of rustc's diagnostics about the package in `root`.
    pub fn of_diagnostic(diagnostic: &Value, root: &Path, project: &Project) -> Option<Self> {
        let level = match diagnostic["level"].as_str()? {
            "warning" => "warning",
            level if level.starts_with("error") => "error",
            _ => return None,
        };
        let span = diagnostic["spans"].as_array()?.iter().find(|span| span["is_primary"] == true);
        let message = headline(diagnostic, span)?;
        let problem =
            Self::unplaced(level, &message, diagnostic["rendered"].as_str().unwrap_or(""));

        // Within a macro of another crate, the project's line is that of the call.
        let mut calls = std::iter::successors(span, |span| span["expansion"].get("span"));
        let own = calls.find_map(|span| {
            let byte = |key: &str| usize::try_from(span[key].as_u64()?).ok();
            let file = own_file(span["file_name"].as_str()?, root, project)?;
            Some((file, byte("byte_start")?, byte("byte_end")?))
        });
        match own {
            Some((file, start, end)) => Some(problem.placed(project, file, start, end)),
            None => (level == "error").then_some(problem),
        }
    }

    /// Whether the page would list the two alike.
    pub fn repeats(&self, other: &Self) -> bool {
        let [line, other_line] =
            [self, other].map(|it| it.at.as_ref().map(|at| (&at.file, at.line)));
        self.message == other.message && self.place == other.place && line == other_line
    }

    fn placed(self, project: &Project, file: &str, start: usize, end: usize) -> Self {
        let text = project.sources().get(file);
        let Some((above, rest)) = text.and_then(|text| text.split_at_checked(start)) else {
            return self;
        };
        let left = above.rsplit('\n').next().unwrap_or("").trim_start_matches('\u{feff}');
        let marked = rest.get(..end.saturating_sub(start)).and_then(|it| it.lines().next());
        let from = left.encode_utf16().count();
        let to = from + marked.map_or(0, |marked| marked.encode_utf16().count());
        let at = Position { file: file.into(), line: above.matches('\n').count() + 1, from, to };
        Self { at: Some(at), place: project.picture().place(file, start), ..self }
    }
}

/// The compiler names a file from the root of the workspace, which may lie above the project.
fn own_file<'a>(name: &str, root: &Path, project: &'a Project) -> Option<&'a str> {
    root.ancestors().find_map(|workspace| {
        let path = workspace.join(name);
        let relative = path.strip_prefix(root).ok()?;
        project.sources().keys().map(String::as_str).find(|file| Path::new(file) == relative)
    })
}
