//! The name of a column, as people write it.

/// The units that may end a name, as in `time_sec`, and how a time spells them.
const UNITS: [(&str, &str); 8] = [
    ("ns nsec nanos nanoseconds", "ns"),
    ("us usec micros microseconds", "us"),
    ("ms msec millis milliseconds", "ms"),
    ("s sec secs seconds", "s"),
    ("min mins minutes", "min"),
    ("h hr hrs hours", "h"),
    ("d days", "d"),
    ("weeks", "weeks"),
];

/// Other names for the column of times, without their spaces and underscores.
const TIME_NAMES: &str =
    "time timestamp datetime ts t simtime simulationtime eventtime arrivaltime timeofday";
const UNIX_NAMES: &str = "unix unixtime unixtimestamp epoch epochtime";

#[derive(Debug)]
pub(in crate::inputs) struct Heading {
    /// As it is written.
    pub(super) text: String,
    /// Without a unit in brackets.
    pub(super) name: String,
    /// The words of the name, in lower case.
    words: Vec<String>,
    /// What stands in brackets at its end, in lower case.
    pub(super) bracketed: Option<String>,
}

impl Heading {
    pub(in crate::inputs) fn new(text: &str) -> Self {
        let text = text.trim();
        let split = text.strip_suffix([')', ']']).and_then(|rest| rest.split_once(['(', '[']));
        let name = split.map_or(text, |(name, _)| name.trim());
        let bracketed = split.map(|(_, unit)| unit.trim().to_lowercase());
        Self { text: text.to_owned(), name: name.to_owned(), words: words(name), bracketed }
    }

    pub(in crate::inputs) fn is_blank(&self) -> bool {
        self.name.is_empty()
    }

    /// Whether a person who types `name` means this column.
    pub(super) fn is_named(&self, name: &str) -> bool {
        self.text.to_lowercase() == name.trim().to_lowercase()
            || !self.words.is_empty() && self.letters() == letters(name)
    }

    /// 0 if it is just `name`, and 1 if that has a unit in brackets.
    pub(super) fn rank_as(&self, name: &str) -> Option<u8> {
        self.name.eq_ignore_ascii_case(name).then_some(self.bracketed.is_some().into())
    }

    /// How surely this is the column of times, with 0 for the surest.
    pub(super) fn rank_as_time(&self) -> Option<u8> {
        let (stem, unit) = self.split_unit();
        let is_among = |names: &str| names.split(' ').any(|name| name == stem);
        let is_first_spelling = self.name.split_once(['_', '/']).is_some_and(|(name, written)| {
            name.trim().eq_ignore_ascii_case("time")
                && unit.is_some_and(|unit| unit != "d" && written.trim().eq_ignore_ascii_case(unit))
        });
        self.rank_as("time").or(match &*stem {
            _ if is_first_spelling => Some(1),
            _ if is_among(TIME_NAMES) || is_among(UNIX_NAMES) => Some(2),
            "date" => Some(3),
            "" if unit.is_some()
                && self.name.len() > 3
                && !self.name.contains([',', ';', '|', '\t']) =>
            {
                Some(4)
            }
            _ => None,
        })
    }

    /// The unit of its times, which may also be `unix-ms`, `utc` or whatever stands in brackets.
    pub(super) fn time_unit(&self) -> Option<String> {
        let (stem, suffix) = self.split_unit();
        let bracketed = self.bracketed.as_deref().map(|unit| usual_spelling(unit).unwrap_or(unit));
        let unit = bracketed.or(suffix);
        if UNIX_NAMES.split(' ').any(|name| name == stem) {
            return Some(format!("unix-{}", unit.filter(|unit| *unit != "utc").unwrap_or("s")));
        }
        unit.map(str::to_owned)
    }

    /// The name in lower case, with only its letters and digits.
    pub(super) fn letters(&self) -> String {
        self.words.concat()
    }

    /// The letters before a final unit or `utc`, and that unit. `TimeInSeconds` gives `time` and `s`.
    pub(super) fn split_unit(&self) -> (String, Option<&'static str>) {
        let Some((last, stem)) = self.words.split_last() else { return (String::new(), None) };
        let Some(unit) = usual_spelling(last).or((last == "utc").then_some("utc")) else {
            return (self.letters(), None);
        };
        let stem =
            stem.split_last().filter(|(last, _)| *last == "in").map_or(stem, |(_, stem)| stem);
        (stem.concat(), Some(unit))
    }
}

pub(super) fn letters(name: &str) -> String {
    words(name).concat()
}

fn usual_spelling(unit: &str) -> Option<&'static str> {
    UNITS
        .iter()
        .find(|(names, _)| names.split(' ').any(|name| name == unit))
        .map(|(_, usual)| *usual)
}

fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_uppercase() && previous.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
