//! A diagnostic of the compiler in one line, for someone who knows little Rust.

use serde_json::Value;

/// What the compiler says of a newcomer's usual mistakes, and how to mend each.
const ADVICE: [(&[&str], &str); 5] = [
    (
        &[
            "expected `Duration`, found integer",
            "expected `Duration`, found floating-point",
            "invalid suffix `ms`",
            "invalid suffix `s`",
            "invalid suffix `min`",
            "invalid suffix `h`",
        ],
        "in Rust, write a duration as `Duration::from_mins(3)` or `Duration::ZERO`",
    ),
    (&["`+=` cannot be applied to type `Count`"], "count with `.increment()` or `.add(n)`"),
    (
        &["expected `f64`, found `Tally`", "expected `f64`, found `Histogram`"],
        "add `.mean()` to get its mean",
    ),
    (
        &["cannot find type `float`", "cannot find type `double`"],
        "a number with a fraction is an `f64`",
    ),
    (&["cannot find type `int`"], "a whole number is an `i64`, or a `u64` if it is never negative"),
];

pub(super) fn headline(diagnostic: &Value, span: Option<&Value>) -> Option<String> {
    // The compiler spells out an alias such as `Time`, which is the only name that most users know.
    let mut words = compilers_words(diagnostic, span)?
        .replace("devs_core::prelude::", "")
        .replace("TimeIn<Nanos>", "Time")
        .replace("DurationIn<Nanos>", "Duration");
    let mut known = ADVICE.iter();
    if let Some((_, advice)) = known.find(|(signs, _)| signs.iter().any(|it| words.contains(it))) {
        words.extend(["; ", advice]);
    }
    Some(words)
}

/// The message, with the label of its span and any near name that the compiler found.
fn compilers_words(diagnostic: &Value, span: Option<&Value>) -> Option<String> {
    let message = diagnostic["message"].as_str()?;
    // The toolkit's own checks speak through a constant that panics, or a deprecated item.
    let note = message.strip_prefix("use of deprecated").and_then(|it| it.split_once("`: "));
    if let Some(own) = message.strip_prefix("evaluation panicked: ").or(note.map(|(_, it)| it)) {
        let lines = own.lines().map(|line| line.trim().trim_start_matches("= help: "));
        return Some(lines.collect::<Vec<_>>().join("\n"));
    }
    let mut words = message.to_owned();
    let is_news = |label: &&str| !message.contains(label) && *label != "not found in this scope";
    if let Some(label) = span.and_then(|it| it["label"].as_str()).filter(is_news) {
        words.extend([": ", label]);
    }
    let mut children = diagnostic["children"].as_array().into_iter().flatten();
    let similar =
        children.find(|it| it["message"].as_str().is_some_and(|it| it.contains("similar name")));
    if let Some(name) = similar.and_then(|it| it["spans"][0]["suggested_replacement"].as_str()) {
        words.extend(["; did you mean `", name, "`?"]);
    }
    Some(words)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_headline_is_in_the_manuals_words_and_says_nothing_twice() {
        for (message, label, plain) in [
            (
                "mismatched types",
                "expected `DenseTimeIn<Nanos>`, found `TimeIn<Picos>`",
                "mismatched types: expected `DenseTime`, found `TimeIn<Picos>`",
            ),
            (
                "mismatched types",
                "expected `DurationIn<Nanos>`, found integer",
                "mismatched types: expected `Duration`, found integer; \
                 in Rust, write a duration as `Duration::from_mins(3)` or `Duration::ZERO`",
            ),
            (
                "cannot find type `float` in this scope",
                "not found in this scope",
                "cannot find type `float` in this scope; a number with a fraction is an `f64`",
            ),
        ] {
            let span = json!({ "label": label });
            assert_eq!(headline(&json!({ "message": message }), Some(&span)).unwrap(), plain);
        }
    }
}
