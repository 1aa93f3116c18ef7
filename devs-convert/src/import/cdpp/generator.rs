//! The section of a `Generator`, the source of events that CD++ has built in.

use devs_files::error::quote;

use super::{
    sections::Section,
    words::{Problems, Read, Word, refuse, refuse_with},
};
use crate::structure::{behaviour::Generator, problem::Problem};

const KEYS: [&str; 7] =
    ["distribution", "initial", "increment", "value", "mean", "deviation", "degreesFreedom"];
const DISTRIBUTIONS: [&str; 5] = ["constant", "exponential", "poisson", "normal", "chi"];

/// The largest mean that a Poisson draw takes.
const LARGEST: f64 = 1e15;

pub(super) fn read(
    name: Word,
    section: Option<&Section>,
    problems: &mut Problems,
) -> Read<Generator> {
    let shown = quote(name.text);
    let Some((section, family)) =
        section.and_then(|found| Some((found, found.value("distribution", problems)?)))
    else {
        let hint =
            "give it a section with lines such as `distribution : exponential` and `mean : 3`";
        return refuse_with(
            name.span(),
            format!("the generator {shown} has no `distribution`"),
            hint,
        );
    };
    section.check_keys("generator", &KEYS, problems);
    let mut required = |key, is_valid: fn(f64) -> bool, rule| match number(section, key, problems)?
    {
        Some((value, _)) if is_valid(value) => Ok(value),
        Some((_, word)) => refuse(word.span(), format!("`{key}` must be {rule}")),
        None => refuse(
            family.span(),
            format!("the generator {shown} needs `{key}` for this distribution"),
        ),
    };
    let mut positive =
        |key| required(key, |value| value > 0.0 && value <= LARGEST, "above 0, and at most 1e15");
    let gap = match &*family.folded() {
        "exponential" => ("exponential", vec![positive("mean")?]),
        "poisson" => ("poisson", vec![positive("mean")?]),
        "chi" => ("gamma", vec![positive("degreesFreedom")? / 2.0, 2.0]),
        "constant" => (
            "constant",
            vec![required("value", |value| value != 0.0, "other than 0, or time never passes")?],
        ),
        "normal" => {
            let mean = required("mean", f64::is_finite, "a number")?;
            ("normal", vec![mean, required("deviation", |value| value >= 0.0, "at least 0")?])
        }
        _ => {
            let hint =
                devs_rules::suggestion(family.text, "distributions", DISTRIBUTIONS.into_iter());
            return refuse_with(
                family.span(),
                format!("there is no distribution {}", quote(family.text)),
                hint,
            );
        }
    };
    let initial = whole(section, "initial", problems)?.unwrap_or(0.0);
    Ok(Generator { gap, initial, increment: whole(section, "increment", problems)?.unwrap_or(1.0) })
}

fn number<'a>(
    section: &Section<'a>,
    key: &str,
    problems: &mut Problems,
) -> Read<Option<(f64, Word<'a>)>> {
    let Some(word) = section.value(key, problems) else { return Ok(None) };
    match word.text.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(Some((value, word))),
        _ => refuse(word.span(), format!("`{key}` takes a number, not {}", quote(word.text))),
    }
}

fn whole(section: &Section, key: &str, problems: &mut Problems) -> Read<Option<f64>> {
    let Some((value, word)) = number(section, key, problems)? else { return Ok(None) };
    if value.fract() != 0.0 {
        let message = format!("CD++ reads `{key}` as a whole number, so it is {}", value.trunc());
        problems.push(Problem::warning(word.span(), message));
    }
    Ok(Some(value.trunc()))
}
