//! Shows problems as a compiler does: the message, the place and the line.

use std::path::Path;

use devs_files::error::printable;

use super::problem::{Problem, Severity, Span};

/// The most problems that are shown, and that get a costly hint.
pub const MOST_SHOWN: usize = 100;

/// The most characters of a line that are shown before a span, and from its start.
const WINDOW: (usize, usize) = (100, 140);
const LONGEST_MESSAGE: usize = 600;

/// The problems, the gravest first.
pub fn render(path: &Path, text: &str, problems: &[Problem<Span>]) -> String {
    let ends = text.match_indices('\n').map(|(at, _)| at + 1);
    let file = File { path, text, starts: [0].into_iter().chain(ends).collect() };
    let mut sorted: Vec<_> = problems.iter().collect();
    sorted.sort_by_key(|problem| (problem.severity, problem.location.start));

    let mut shown = String::new();
    for problem in sorted.into_iter().take(MOST_SHOWN) {
        let label = if problem.severity == Severity::Warning { "warning" } else { "error" };
        shown += &format!("{label}: {}\n", shorten(&problem.message));
        shown += &file.excerpt(&problem.location, "^", "");
        if let Some(earlier) = &problem.related {
            shown += &file.excerpt(earlier, "-", " the earlier one");
        }
        if let Some(hint) = &problem.hint {
            shown += &format!("      = hint: {}\n", shorten(hint));
        }
        shown.push('\n');
    }
    if problems.len() > MOST_SHOWN {
        shown += &format!("... and {} more\n", problems.len() - MOST_SHOWN);
    }
    shown
}

pub fn shorten(message: &str) -> String {
    let cut = message.floor_char_boundary(LONGEST_MESSAGE);
    printable(&message[..cut]) + if cut < message.len() { "..." } else { "" }
}

struct File<'a> {
    path: &'a Path,
    text: &'a str,
    starts: Vec<usize>,
}

impl File<'_> {
    fn excerpt(&self, span: &Span, mark: &str, label: &str) -> String {
        let number = self.starts.partition_point(|&start| start <= span.start);
        let before = &self.text[self.starts[number - 1]..span.start];
        let rest = self.text[span.start..].split('\n').next().unwrap_or_default();
        let column = before.chars().count() + 1;

        let visible = |text: &str| printable(&text.replace('\t', "    "));
        let (before, rest) = (
            before[before.ceil_char_boundary(before.len().saturating_sub(WINDOW.0))..].trim_start(),
            &rest[..rest.floor_char_boundary(WINDOW.1)],
        );
        let marked = visible(&rest[..span.len().min(rest.len())]).chars().count().max(1);
        let (before, rest) = (visible(before), visible(rest.trim_end()));
        let underline = " ".repeat(before.chars().count()) + &mark.repeat(marked);
        let path = self.path.display();
        format!(
            "    --> {path}:{number}:{column}\n{number:>5} | {before}{rest}\n      | {underline}{label}\n"
        )
    }
}
