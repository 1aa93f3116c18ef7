//! Reads `.pal` files, which give each range of values a colour.

use std::path::{Path, PathBuf};

use super::{
    folder::{self, Folder},
    words::{Problems, Word},
};
use crate::structure::{
    behaviour::Colour,
    problem::{Problem, Span},
};

const MOST_COLOURS: usize = 1000;

/// The palette that the user names, or else the one that lies beside the model.
pub(super) fn read(folder: &mut Folder, space: Word, problems: &mut Problems) -> Vec<Colour> {
    let named = folder.options.palette.clone();
    let is_named = named.is_some();
    let Some(path) = named.or_else(|| beside(folder, space)) else { return Vec::new() };
    let text = match folder.read(&path) {
        Ok(text) => text,
        Err(message) => {
            let problem = if is_named { Problem::error } else { Problem::warning };
            problems.push(problem(space.span(), format!("the palette cannot be read: {message}")));
            return Vec::new();
        }
    };
    parse(text.whole()).unwrap_or_else(|(span, cause)| {
        let hint = "each line of a palette is `[low;high] red green blue`";
        problems
            .push(Problem::warning(span, format!("the palette is not used: {cause}")).hint(hint));
        Vec::new()
    })
}

/// The one named as the model file or as its space, or the only one.
fn beside(folder: &Folder, space: Word) -> Option<PathBuf> {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut all = folder::entries(folder.path());
    all.retain(|path| devs_files::extension(path) == "pal" && folder.allows(path));
    let named = |name: String| all.iter().find(|path| stem(path) == name);
    let only = all.first().filter(|_| all.len() == 1);
    named(stem(folder.model)).or_else(|| named(space.folded())).or(only).cloned()
}

fn parse(file: Word) -> Result<Vec<Colour>, (Span, String)> {
    let lines = file
        .lines()
        .map(Word::trim)
        .filter(|line| !line.text.is_empty() && !line.text.starts_with('%'));
    let lines: Vec<_> = lines.take(2 * MOST_COLOURS + 2).collect();
    let rows: Vec<_> = match &lines[..] {
        [heading, rest @ ..] if heading.is("validsavedfile") => {
            let (colours, ranges) = rest.split_at(rest.len() / 2);
            ranges.iter().zip(colours).map(|(&range, &colour)| vec![range, colour]).collect()
        }
        _ => lines.iter().map(|&line| vec![line]).collect(),
    };
    if rows.len() >= MOST_COLOURS {
        return Err((
            file.start..file.start,
            format!("it reaches the limit of {MOST_COLOURS} colours"),
        ));
    }
    let read = |row: &Vec<Word>| {
        colour(row).ok_or_else(|| (row[0].span(), "this is no range with a colour".to_owned()))
    };
    rows.iter().map(read).collect()
}

fn colour(lines: &[Word]) -> Option<Colour> {
    let fields = lines.iter().flat_map(|line| line.text.split(['[', ']', ';', ',', ' ', '\t']));
    let [low, high, rgb @ ..] =
        <[&str; 5]>::try_from(Vec::from_iter(fields.filter(|field| !field.is_empty()))).ok()?;
    let [low, high] =
        [low, high].map(|text| text.parse().ok().filter(|bound: &f64| bound.is_finite()));
    let [red, green, blue] = rgb.map(|text| text.parse().ok());
    Some(Colour { low: low?, high: high?, rgb: [red?, green?, blue?] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_formats_give_the_same_colours() {
        let expected = [
            Colour { low: -1.0, high: 0.5, rgb: [255, 0, 9] },
            Colour { low: 0.5, high: 2.0, rgb: [1, 2, 3] },
        ];
        for text in [
            "[-1;0.5] 255 0 9\n\n[0.5; 2.0]\t1 2 3",
            "VALIDSAVEDFILE\n255,0,9\n1,2,3\n-1.0,0.5\n0.5,2\n",
        ] {
            assert_eq!(parse(Word { text, start: 0 }).unwrap(), expected);
        }
        assert_eq!(
            parse(Word { text: "[0;1] 1 2 3\n[0;1] 1 2 256", start: 0 }).unwrap_err().0,
            12..25
        );
    }
}
