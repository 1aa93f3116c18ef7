//! The columns that hold one port's values.

use std::borrow::Cow;

use devs_files::{error::quote, trim};

use super::{Cells, Heading, heading::letters};
use crate::inputs::{
    intake::Intake,
    ports::{Address, Ports},
    values::{self, ValueCell},
};

/// A column for the whole value, or one for each field of a struct. With neither, the port takes
/// messages that hold nothing.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Payload {
    whole: Option<Column>,
    /// In the order in which the struct declares them.
    fields: Vec<Column>,
}

#[derive(Debug, PartialEq)]
struct Column {
    number: usize,
    unit: Option<String>,
    /// The field's name, and those of the fields within it.
    path: Vec<String>,
}

impl Payload {
    /// For a table whose rows each have one port. A field's column is `id`, `job.id` or `value.id`.
    pub(super) fn new(
        headings: &[Heading],
        whole: Option<usize>,
        port: usize,
        ports: &Ports,
    ) -> Self {
        let whole = whole.map(|number| Column::whole(number, &headings[number]));
        let (mut payload, names) = (Self { whole, fields: Vec::new() }, ports.fields(port));
        for (number, heading) in headings.iter().enumerate() {
            let owners = [&*ports.declared[port].name, "value", "data"];
            let is_owner =
                |owner: &str| owners.iter().any(|known| known.eq_ignore_ascii_case(owner));
            let mut owned = splits(&heading.text).filter(|(owner, _)| is_owner(owner));
            payload.fields.extend(owned.find_map(|(_, field)| Column::field(number, field, names)));
        }
        let owned = payload.fields.len();
        for (number, heading) in headings.iter().enumerate() {
            let is_new =
                |field: &Column| payload.fields[..owned].iter().all(|at| at.path != field.path);
            let field = Column::field(number, &heading.text, names).filter(is_new);
            payload.fields.extend(field);
        }
        payload.sort(names);
        payload
    }

    /// The port that a column is named after, as in `lane[2]` or `Delay (ms)`.
    pub(super) fn port_of(heading: &Heading, ports: &Ports) -> Option<Address> {
        let find = |name: &str| ports.find(&name.replace([' ', '-'], "_")).ok();
        let without_unit = || find(heading.text.strip_suffix(')')?.rsplit_once('(')?.0.trim());
        find(&heading.text).or_else(without_unit).or_else(|| find(&heading.name))
    }

    /// Adds a column named `job` or `job.id` to a wide table. Returns `false` if it repeats one.
    pub(super) fn add_to_wide(
        wide: &mut Vec<(Address, Self)>,
        number: usize,
        heading: &Heading,
        ports: &Ports,
    ) -> bool {
        let whole = Self::port_of(heading, ports).map(|to| (to, Column::whole(number, heading)));
        let field = |(port, field)| {
            let to = ports.find(port).ok()?;
            Some((to, Column::field(number, field, ports.fields(to.port))?))
        };
        let Some((to, column)) = whole.or_else(|| splits(&heading.text).find_map(field)) else {
            return true;
        };
        let known = wide.iter().position(|(known, _)| *known == to).unwrap_or(wide.len());
        if known == wide.len() {
            wide.push((to, Self::default()));
        }
        let payload = &mut wide[known].1;
        if column.path.is_empty() {
            return payload.whole.replace(column).is_none();
        }
        payload.fields.push(column);
        payload.sort(ports.fields(to.port));
        true
    }

    fn sort(&mut self, names: &[String]) {
        self.fields.sort_by_key(|field| names.iter().position(|name| *name == field.path[0]));
    }

    pub(super) fn whole(&self) -> Option<usize> {
        self.whole.as_ref().map(|column| column.number)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.columns().next().is_none()
    }

    pub(super) fn has_every_field(&self, names: &[String]) -> bool {
        !names.is_empty()
            && names.iter().all(|name| self.fields.iter().any(|field| field.path[0] == *name))
    }

    pub(super) fn reads(&self, number: usize) -> bool {
        self.columns().any(|column| column.number == number)
    }

    fn columns(&self) -> impl Iterator<Item = &Column> {
        self.whole.iter().chain(&self.fields)
    }

    pub(super) fn read<'a>(
        &'a self,
        cells: &Cells<'a>,
        to: Address,
        intake: &mut Intake,
    ) -> Result<Cow<'a, str>, String> {
        if let Some(whole) = &self.whole {
            let text = cells(whole.number);
            // A struct may have a field that is called `value`.
            let may_be_spread = !self.fields.is_empty()
                && (text.is_empty()
                    || self.fields.iter().any(|field| field.number == whole.number));
            if !may_be_spread || intake.ports.accepts(to, text) {
                return values::whole(text, whole.unit.as_deref(), to, intake);
            }
        }
        if !self.fields.is_empty() {
            let cell = |field: &'a Column| ValueCell {
                text: cells(field.number).into(),
                unit: field.unit.as_deref(),
                path: &field.path,
            };
            return values::spread(self.fields.iter().map(cell).collect(), to, intake)
                .map(Cow::Owned);
        }
        if intake.ports.is_signal(to.port) {
            return Ok("()".into());
        }
        let name = &intake.ports.declared[to.port].name;
        Err(format!("no column holds the values for the port `{name}`; --value-column names one"))
    }

    /// `None` if the port's cells in this row of a wide table hold no input.
    pub(super) fn read_if_filled<'a>(
        &'a self,
        cells: &Cells<'a>,
        to: Address,
        intake: &mut Intake,
    ) -> Result<Option<Cow<'a, str>>, String> {
        let texts = || self.columns().map(|column| trim(cells(column.number)));
        if texts().all(str::is_empty) {
            return Ok(None);
        }
        if texts().all(values::is_absent) {
            let name = &intake.ports.declared[to.port].name;
            let note = "in a table with a column for each port, `NA`, `N/A`, `NULL` and `NaN` are no input";
            intake.notes.note_once("absent", format_args!("{note}, as here for `{name}`"));
            return Ok(None);
        }
        if !intake.ports.is_signal(to.port) {
            return self.read(cells, to, intake).map(Some);
        }
        let text = texts().next().unwrap_or_default();
        match &*text.to_lowercase() {
            "1" | "1.0" | "x" | "true" | "yes" | "()" => Ok(Some("()".into())),
            "0" | "0.0" | "false" | "no" => Ok(None),
            _ => Err(format!(
                "the port `{}` takes no value, so its cell is `1` for an input and `0` or blank for none, \
                 and not {}",
                intake.ports.declared[to.port].name,
                quote(text)
            )),
        }
    }
}

impl Column {
    fn whole(number: usize, heading: &Heading) -> Self {
        Self { number, unit: heading.time_unit(), path: Vec::new() }
    }

    /// Reads `work`, `Work (min)`, `work_min` or `route.from`, if the struct has such a field.
    fn field(number: usize, text: &str, names: &[String]) -> Option<Self> {
        let heading = Heading::new(text);
        let named = |wanted: &str| names.iter().find(|name| letters(name) == wanted).cloned();
        if let Some(name) = named(&heading.letters()) {
            let unit = heading.bracketed.as_ref().and(heading.time_unit());
            return Some(Self { number, unit, path: vec![name] });
        }
        let path = match (heading.split_unit(), heading.name.split_once('.')) {
            ((stem, Some(_)), _) if named(&stem).is_some() => vec![named(&stem)?],
            (_, Some((outer, inner))) => [named(&letters(outer))?]
                .into_iter()
                .chain(inner.split('.').map(str::to_owned))
                .collect(),
            _ => return None,
        };
        Some(Self { number, unit: heading.time_unit(), path })
    }
}

/// Each way to cut a heading into a port and a field.
fn splits(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.match_indices(['.', '_', ' ']).map(|(at, _)| (&text[..at], &text[at + 1..]))
}
