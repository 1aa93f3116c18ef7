//! Decimal commas. Whether `1,500` is one and a half or fifteen hundred, only the rest of its
//! file can tell.

use std::path::Path;

use devs_files::error::{Error, Result, quote};

use super::{Ports, Row};

/// A number with one point or comma, and perhaps an exponent or a unit.
#[derive(Clone, Copy)]
struct Marked {
    has_comma: bool,
    /// The mark could also separate thousands.
    is_doubtful: bool,
}

/// Gives every time and number a decimal point. Semicolons between cells suggest decimal commas.
pub(super) fn to_points(
    path: &Path,
    rows: &mut [Row],
    semicolons: bool,
    ports: &Ports,
) -> Result<()> {
    let (mut commas, mut points) = (false, false);
    for (_, marked) in rows.iter_mut().flat_map(|row| numbers(row, ports)) {
        commas |= marked.has_comma && !marked.is_doubtful;
        points |= !marked.has_comma && !marked.is_doubtful;
    }
    let comma_is_decimal = !points && (commas || semicolons);
    let point_is_decimal = !commas && (points || !semicolons);
    for row in rows {
        let line = row.line;
        for (text, Marked { has_comma, is_doubtful }) in numbers(row, ports) {
            if is_doubtful && !(if has_comma { comma_is_decimal } else { point_is_decimal }) {
                return Err(Error::at_line(path, line, ambiguous(text)));
            }
            if has_comma {
                *text = text.replacen(',', ".", 1);
            }
        }
    }
    Ok(())
}

/// The time and the value, where they have a mark. A port that takes `1,5` as it is takes text.
fn numbers<'a>(row: &'a mut Row, ports: &Ports) -> impl Iterator<Item = (&'a mut String, Marked)> {
    let is_text = || ports.accepts(&row.port, &row.value.replacen('.', ",", 1));
    let (time, value) = (marked(&row.time), marked(&row.value).filter(|_| !is_text()));
    let cells = [(&mut row.time, time), (&mut row.value, value)];
    cells.into_iter().filter_map(|(text, marked)| Some((text, marked?)))
}

fn marked(text: &str) -> Option<Marked> {
    let unsigned = text.trim_start_matches(['+', '-']);
    let (whole, rest) = unsigned.split_once([',', '.'])?;
    let suffix = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let decimals = rest.len() - suffix.len();
    let is_number = whole.bytes().all(|byte| byte.is_ascii_digit()) && decimals > 0;
    (is_number && !suffix.contains([',', '.'])).then(|| Marked {
        has_comma: unsigned.as_bytes()[whole.len()] == b',',
        is_doubtful: decimals == 3
            && (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && !suffix.starts_with(['e', 'E']),
    })
}

fn ambiguous(text: &str) -> String {
    let mark = text.find([',', '.']).expect("a marked number");
    let (whole, rest) = (&text[..mark], &text[mark + 1..]);
    let (digits, unit) = rest.split_at(3);
    let decimals = digits.strip_suffix('0').map_or_else(|| format!("{digits}0"), str::to_owned);
    format!(
        "{} is ambiguous: its mark may be a decimal mark or may separate thousands; write {} or {}",
        quote(text),
        quote(&format!("{}{decimals}{unit}", &text[..=mark])),
        quote(&format!("{whole}{rest}"))
    )
}
