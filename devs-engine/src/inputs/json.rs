//! Reads inputs from JSON Lines, or from a JSON array of the same objects.

use devs_files::{
    Content, Node, Window,
    error::{Error, Result},
    trim, with_plain_line_ends,
};
use serde::de::IgnoredAny;

use super::{
    intake::Intake,
    layout::{Heading, Layout},
};

/// Whether text with no telling name is JSON. A title such as `[draft]` may begin a CSV file.
pub(super) fn begins(text: &str) -> bool {
    let text = text.trim_start();
    let within = text.strip_prefix('[').map(str::trim_start);
    text.starts_with('{') || within.is_some_and(|items| items.starts_with(['{', ']']))
}

pub(super) fn read(mut window: Window, intake: &mut Intake) -> Result<()> {
    let mut objects = Objects::default();
    if window.text().trim_start().starts_with('[') {
        return read_array(window, &mut objects, intake);
    }
    while let Some((line, text)) = window.next_line()? {
        if !trim(text).is_empty() {
            let object = Node::from_json(intake.path, text, line)?;
            objects.add(object, intake).map_err(|why| intake.error(why))?;
        }
    }
    Ok(())
}

/// An array may be of any length and all on one line, so it is read item by item.
fn read_array(mut window: Window, objects: &mut Objects, intake: &mut Intake) -> Result<()> {
    let path = intake.path;
    let invalid =
        |line, cause: &str| Error::at_line(path, line, format!("this is not valid JSON: {cause}"));
    next_mark(&mut window)?;
    window.skip(1);
    let mut item = 0;
    while next_mark(&mut window)? != Some(']') {
        if item > 0 {
            if !window.text().starts_with(',') {
                return Err(invalid(
                    window.line(),
                    &format!("expected `,` or `]` after item {item}"),
                ));
            }
            window.skip(1);
            next_mark(&mut window)?;
        }
        item += 1;
        let in_item = |why: &dyn std::fmt::Display| format!("{why} (item {item} of the array)");
        let len = value_len(&mut window)?;
        let object =
            Node::from_json(path, &with_plain_line_ends(&window.text()[..len]), window.line());
        let object = object.map_err(|error| Error::new(in_item(&error)))?;
        objects.add(object, intake).map_err(|why| intake.error(in_item(&why)))?;
        window.skip(len);
    }
    window.skip(1);
    next_mark(&mut window)?
        .map_or(Ok(()), |_| Err(invalid(window.line(), "text follows the array")))
}

/// Moves past spaces, and returns the character after them.
fn next_mark(window: &mut Window) -> Result<Option<char>> {
    while window.text().trim_start().is_empty() && window.widen()? {}
    window.skip(window.text().len() - window.text().trim_start().len());
    Ok(window.text().chars().next())
}

/// The length of the value with which the window begins. If that is not valid, it is all the text.
fn value_len(window: &mut Window) -> Result<usize> {
    loop {
        let mut values =
            serde_json::Deserializer::from_str(window.text()).into_iter::<IgnoredAny>();
        let may_be_cut = match values.next() {
            Some(Ok(_)) => return Ok(values.byte_offset()),
            // A number that is cut short is no error of the end of input.
            Some(Err(error)) => {
                error.is_eof() || window.text().ends_with(['-', '+', '.', 'e', 'E'])
            }
            None => true,
        };
        if !(may_be_cut && window.widen()?) {
            return Ok(window.text().len());
        }
    }
}

/// An object is a row that brings its own header. Most have the keys of one before.
#[derive(Default)]
struct Objects {
    layouts: Vec<(Vec<String>, Layout)>,
}

impl Objects {
    fn add(&mut self, object: Node, intake: &mut Intake) -> Result<(), String> {
        const MOST_KEPT: usize = 16;
        intake.notes.line = object.line;
        let Content::Table(fields) = object.content else {
            let example = r#"{"time": "2.5s", "port": "job", "value": 1}"#;
            return Err(format!("expected an object, such as {example}"));
        };
        let has_keys = |keys: &[String]| {
            keys.len() == fields.len() && (0..keys.len()).all(|at| keys[at] == fields[at].0)
        };
        let known = self.layouts.iter().position(|(keys, _)| has_keys(keys));
        if known.is_none() {
            let keys: Vec<_> = fields.iter().map(|(key, _)| key.clone()).collect();
            let headings: Vec<_> = keys.iter().map(|key| Heading::new(key)).collect();
            let layout = Layout::new(&headings, intake.ports, intake.options);
            let layout = layout.map_err(|flaw| flaw.of_object())?;
            layout.tell_choices(&mut intake.notes);
            self.layouts.truncate(MOST_KEPT);
            self.layouts.insert(0, (keys, layout));
        }
        let mut cells = Vec::with_capacity(fields.len());
        for (_, value) in fields {
            cells.push(value.into_text());
        }
        let layout = &self.layouts[known.unwrap_or(0)].1;
        layout.read(&|column| &cells[column], layout.unit.as_deref(), intake)
    }
}
