//! What a spreadsheet leaves in a cell that it could not compute. Comments begin with `#` too.

use devs_files::Record;

/// Those that have neither `/`, `!` nor `?`.
const PLAIN_CODES: [&str; 7] =
    ["NV", "NB", "BRAK", "YOK", "HIÁNYZIK", "NENÍ_K_DISPOZICI", "GETTING_DATA"];

pub(super) fn begins_with_error(record: &Record) -> bool {
    let first = record.get(0);
    // A line of nothing but `#` is a rule between comments.
    let is_rule = record.texts().all(|text| text.trim_matches('#').is_empty());
    // A failed look-up spreads along its row, in whatever language.
    let is_repeated = code(first).is_some() && record.texts().skip(1).any(|text| text == first);
    (is_spreadsheet_error(first) || is_repeated) && !is_rule
}

/// `#VALUE!`, `#NAME?` and `#N/A` in any language, or the `#####` of a narrow column.
pub(super) fn is_spreadsheet_error(cell: &str) -> bool {
    code(cell).is_some_and(|code| {
        let is_overflow = code.len() > 1 && code.bytes().all(|byte| byte == b'#');
        let is_not_available =
            code.chars().nth(1) == Some('/') && code.starts_with(char::is_alphabetic);
        is_overflow || is_not_available || code.ends_with(['!', '?']) || PLAIN_CODES.contains(&code)
    })
}

/// What follows the `#`, if that is one word in capitals.
fn code(cell: &str) -> Option<&str> {
    let code = cell.strip_prefix('#').filter(|code| !code.is_empty())?;
    (!code.contains(|letter: char| letter.is_lowercase() || letter.is_whitespace())).then_some(code)
}
