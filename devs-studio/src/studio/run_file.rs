//! A run file as the form of the run panel. A change to one key leaves the other lines as they are.

use devs_files::{
    Node,
    error::{Error, Result},
};
use serde::{Deserialize, Serialize};
use serde_json::Map;
use similar::{Algorithm, capture_diff_slices};
use toml_edit::{Array, Document, DocumentMut, Item, Value};

/// The run that has no name yet.
pub(super) const UNNAMED: &str = ".devs/run.toml";

/// Each value is as one would type it.
#[derive(Clone, Default, Serialize)]
pub(super) struct Form {
    pub settings: Map<String, serde_json::Value>,
    parameters: Map<String, serde_json::Value>,
    pub sweep: Map<String, serde_json::Value>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Table {
    Settings,
    Parameters,
    Sweep,
}

impl Table {
    fn name(self) -> Option<&'static str> {
        match self {
            Self::Settings => None,
            Self::Parameters => Some("parameters"),
            Self::Sweep => Some("sweep"),
        }
    }
}

/// Empty text removes the key.
#[derive(Deserialize)]
pub(super) struct Entry {
    pub table: Table,
    pub key: String,
    pub text: String,
}

/// Beside `Cargo.toml` there are other tools' files too.
pub(super) fn is_run_file(file: &str, text: &str) -> bool {
    const KEYS: [&str; 7] =
        ["end", "warm_up", "seed", "input", "replications", "parameters", "sweep"];
    let has_key = |document: DocumentMut| KEYS.iter().any(|key| document.contains_key(key));
    file.ends_with(".toml")
        && file != "Cargo.toml"
        && (file.contains('/') || text.parse().is_ok_and(has_key))
}

impl Form {
    pub fn read(file: &str, text: &str) -> Result<Self> {
        use devs_files::Content::{List, Table};

        let typed = |(key, node): (String, Node)| (key, node.into_text().into());
        let listed = |(key, node): (String, Node)| {
            let is_list = matches!(node.content, List(_));
            let text = node.into_text();
            (key, if is_list { &text[1..text.len() - 1] } else { &text }.into())
        };
        let mut form = Self::default();
        let root = Node::from_toml(file.as_ref(), text.trim_start_matches('\u{feff}'))?;
        let Table(fields) = root.content else { return Ok(form) };
        for (key, Node { line, content }) in fields {
            match (&*key, content) {
                ("parameters", Table(it)) => form.parameters.extend(it.into_iter().map(typed)),
                ("sweep", Table(it)) => form.sweep.extend(it.into_iter().map(listed)),
                (_, content) => form.settings.extend([listed((key, Node { line, content }))]),
            }
        }
        Ok(form)
    }

    pub fn is_empty(&self) -> bool {
        self.settings.is_empty() && self.parameters.is_empty() && self.sweep.is_empty()
    }
}

/// The file's text with these entries.
pub(super) fn with_entries(saved: &str, entries: &[Entry]) -> Result<String> {
    let body = saved.trim_start_matches('\u{feff}');
    let text = entries.iter().try_fold(body.replace("\r\n", "\n"), |text, it| it.set_in(&text))?;
    Ok(saved[..saved.len() - body.len()].to_owned() + &with_line_ends_of(body, &text))
}

/// Gives each line of `new` the end that it had in `old`. An added line ends like the one above.
fn with_line_ends_of(old: &str, new: &str) -> String {
    let ends: Vec<_> = old.match_indices('\n').map(|(at, _)| old[..at].ends_with('\r')).collect();
    let old = old.replace("\r\n", "\n");
    let [old, new] = [&*old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let mut text = String::new();
    for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let was = step.old_range();
        for (number, line) in new[step.new_range()].iter().enumerate() {
            let former = (was.start + number).min(was.end.saturating_sub(1));
            let is_crlf = ends.get(former).or(ends.last()) == Some(&true);
            text += &line.replace('\n', if is_crlf { "\r\n" } else { "\n" });
        }
    }
    text
}

impl Entry {
    fn set_in(&self, file: &str) -> Result<String> {
        let (key, text) = (&self.key, self.text.trim());
        if text.is_empty()
            && let Some(shorter) = self.cut_from(file)
        {
            return Ok(shorter);
        }
        let mut document: DocumentMut = file.parse().map_err(Error::new)?;
        let holder = match self.table.name() {
            None => document.as_item_mut(),
            Some(name) if text.is_empty() && !document.contains_key(name) => return Ok(file.into()),
            Some(name) => document.entry(name).or_insert_with(toml_edit::table),
        };
        let holder = holder.as_table_like_mut();
        let holder = holder.ok_or_else(|| Error::new("`parameters` and `sweep` must be tables"))?;
        let mut value = if self.table == Table::Sweep { swept(text) } else { scalar(text) };
        if text.is_empty() {
            holder.remove(key);
        } else if let Some(old) = holder.get_mut(key).and_then(Item::as_value_mut) {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        } else {
            holder.insert(key, value.into());
        }
        Ok(document.to_string())
    }

    /// The file without this key, if that has a line of its own. `toml_edit` would take the
    /// comments around it too.
    fn cut_from(&self, file: &str) -> Option<String> {
        let document = Document::parse(file).ok()?;
        let root = document.as_item();
        let holder = self.table.name().map_or(Some(root), |name| root.get(name))?.as_table()?;
        let value = holder.get(&self.key)?.as_value()?.span()?;
        let start = file[..value.start].rfind('\n').map_or(0, |at| at + 1);
        let rest = file[value.end..].trim_start_matches([' ', '\t']);
        Some([&file[..start], rest.strip_prefix('\n').unwrap_or(rest)].concat())
    }
}

/// Numbers and flags stay as they were typed, and all else is quoted.
fn scalar(text: &str) -> Value {
    let is_decimal = text.chars().all(|letter| letter.is_ascii_digit() || ".-".contains(letter));
    match text.parse() {
        Ok(number @ (Value::Integer(_) | Value::Float(_))) if is_decimal => number,
        Ok(flag @ Value::Boolean(_)) => flag,
        _ => text.into(),
    }
}

/// A range stays text. Anything else is a list, parted at commas outside brackets and quotes.
fn swept(text: &str) -> Value {
    let (mut depth, mut is_quoted) = (0_usize, false);
    let parts = text.split_terminator(|letter| {
        match letter {
            '"' => is_quoted = !is_quoted,
            '(' | '[' | '{' if !is_quoted => depth += 1,
            ')' | ']' | '}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        letter == ',' && depth == 0 && !is_quoted
    });
    // A list is shown with quotes around each value that has punctuation.
    let unquoted = |part: &str| match part.trim().parse() {
        Ok(Value::String(text)) => text.into_value().into(),
        _ => scalar(part.trim()),
    };
    match &parts.collect::<Vec<_>>()[..] {
        [range] if range.contains("..") => text.into(),
        parts => parts.iter().copied().map(unquoted).collect::<Array>().into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry(table: Table, key: &str, text: &str) -> Entry {
        Entry { table, key: key.into(), text: text.into() }
    }

    #[test]
    fn a_change_keeps_comments_and_unknown_keys() {
        let text =
            "# Rush hour\nend   = '8h' # a shift\nbatches = 20\n\n[parameters]\nrate = 2.50\n";
        let entries = [entry(Table::Settings, "end", "9h"), entry(Table::Settings, "seed", "7")];
        let changed = text.replace("'8h'", "\"9h\"").replace("20\n", "20\nseed = 7\n");
        assert_eq!(with_entries(text, &entries).unwrap(), changed);
        let on_windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(with_entries(&on_windows(text), &entries).unwrap(), on_windows(&changed));
    }

    #[test]
    fn each_line_keeps_its_own_end() {
        let text = "# Rush hour\r\nend = '8h'\nseed = 1\r\n\n[parameters]\r\nrate = 2\n";
        let entries = [entry(Table::Settings, "seed", "7"), entry(Table::Parameters, "n", "1")];
        let changed = text.replace("seed = 1", "seed = 7") + "n = 1\n";
        assert_eq!(with_entries(text, &entries).unwrap(), changed);
    }

    #[test]
    fn a_removed_key_leaves_its_comments() {
        let entries = [entry(Table::Settings, "end", ""), entry(Table::Parameters, "rate", "")];
        for (text, left) in [
            (
                "# Rush hour\nend = '8h'\n[parameters]\n# At noon\nrate = 2 # counted\nn = 1\n",
                "# Rush hour\n[parameters]\n# At noon\n# counted\nn = 1\n",
            ),
            ("parameters.rate = 2\nseed = 1\n", "seed = 1\n"),
            ("parameters = { rate = 2, n = 1 }\n", "parameters = { n = 1 }\n"),
        ] {
            assert_eq!(with_entries(text, &entries).unwrap(), left);
        }
    }

    #[test]
    fn a_sweep_is_read_back_as_it_was_meant() {
        for (typed, written) in [
            ("1, 2.50,3", "[1, 2.50, 3]"),
            ("2min..4min", "\"2min..4min\""),
            ("uniform(1s, 2s), 3s", "[\"uniform(1s, 2s)\", \"3s\"]"),
        ] {
            let text = with_entries("", &[entry(Table::Sweep, "x", typed)]).unwrap();
            assert_eq!(text, format!("[sweep]\nx = {written}\n"));
            let form = Form::read("run.toml", &text).unwrap();
            let shown = form.sweep["x"].as_str().unwrap();
            assert_eq!(with_entries("", &[entry(Table::Sweep, "x", shown)]).unwrap(), text);
        }
    }
}
