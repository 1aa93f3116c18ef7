//! Shows problems as a compiler does: the message, the place and the line.

use devs_files::error::{file_name, printable};

use super::{
    files::Files,
    problem::{Problem, Severity, Span},
};

/// The most problems that are shown, and that get a costly hint.
pub const MOST_SHOWN: usize = 100;

/// The most characters of a line that are shown before a span, and from its start.
const WINDOW: (usize, usize) = (100, 140);
const LONGEST_MESSAGE: usize = 600;

/// The problems, the gravest first.
pub fn render(files: &Files, problems: &[Problem<Span>]) -> String {
    let mut sorted: Vec<_> = problems.iter().collect();
    sorted.sort_by_key(|problem| (problem.severity, problem.location.start));

    let mut shown = String::new();
    for problem in sorted.into_iter().take(MOST_SHOWN) {
        let label = if problem.severity == Severity::Warning { "warning" } else { "error" };
        shown += &format!("{label}: {}\n", shorten(&problem.message));
        shown += &excerpts(files, &problem.location, "^", "");
        if let Some(earlier) = &problem.related {
            shown += &excerpts(files, earlier, "-", " the earlier one");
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

/// The line as it was written, and for a line of a macro, the line that uses the macro.
fn excerpts(files: &Files, span: &Span, mark: &str, label: &str) -> String {
    let (written, used_at) = files.written(span);
    let used = used_at.map(|span| excerpt(files, &span, "-", " the macro is used here"));
    excerpt(files, &written, mark, label) + &used.unwrap_or_default()
}

fn excerpt(files: &Files, span: &Span, mark: &str, label: &str) -> String {
    let file = files.file_at(span.start);
    let (number, line_start) = file.line(span.start);
    let (before, rest) = file.text.split_at(span.start - file.start);
    let (before, rest) = (&before[line_start..], rest.split('\n').next().unwrap_or_default());
    let column = before.chars().count() + 1;

    let visible = |text: &str| printable(&text.replace('\t', "    "));
    let (before, rest) = (
        before[before.ceil_char_boundary(before.len().saturating_sub(WINDOW.0))..].trim_start(),
        &rest[..rest.floor_char_boundary(WINDOW.1)],
    );
    let marked = visible(&rest[..rest.floor_char_boundary(span.len())]).chars().count().max(1);
    let (before, rest) = (visible(before), visible(rest.trim_end()));
    let underline = " ".repeat(before.chars().count()) + &mark.repeat(marked);
    let path = printable(&file_name(&file.path).to_string());
    format!(
        "    --> {path}:{number}:{column}\n{number:>5} | {before}{rest}\n      | {underline}{label}\n"
    )
}
