//! What the columns of a table mean, or the keys of a JSON object.

mod choose;
mod heading;
mod payload;

use devs_files::{error::quote, trim};

use self::payload::Payload;
pub(super) use self::{choose::Flaw, heading::Heading};
use super::{intake::Intake, notes::Notes, ports::Address, times::TimeCells, values};

/// The text in each column of one row.
pub(super) type Cells<'a> = dyn Fn(usize) -> &'a str + 'a;

#[derive(Debug, PartialEq)]
pub(super) struct Layout {
    pub(super) time: usize,
    /// The column of dates for times of day.
    pub(super) date: Option<usize>,
    /// The unit of times that have none, from a heading such as `Time (ms)`.
    pub(super) unit: Option<String>,
    shape: Shape,
    /// The column `class`, and the ports whose jobs take their class from it.
    class: Option<(usize, Vec<usize>)>,
    /// Its columns are `time`, `port` and `value`, or those that flags name.
    pub(super) is_standard: bool,
    /// What the user should know of how the columns were chosen.
    choices: Option<String>,
}

#[derive(Debug, PartialEq)]
enum Shape {
    /// A column names each row's port. Each port has its way to its value.
    Long { port: usize, payloads: Vec<Payload> },
    /// Each port has its own columns, and a blank cell is no input.
    Wide(Vec<(Address, Payload)>),
    /// Every row is an input for one port.
    Single(Address, Payload),
}

impl Layout {
    /// The column that names the port, if one does.
    pub(super) fn port(&self) -> Option<usize> {
        if let Shape::Long { port, .. } = self.shape { Some(port) } else { None }
    }

    /// The column that holds whole values, if all ports share one.
    pub(super) fn value(&self) -> Option<usize> {
        match &self.shape {
            Shape::Long { payloads, .. } => payloads.first()?.whole(),
            Shape::Single(_, payload) => payload.whole(),
            Shape::Wide(_) => None,
        }
    }

    pub(super) fn reads(&self, column: usize) -> bool {
        let class = self.class.as_ref().map(|(column, _)| *column);
        [Some(self.time), self.date, self.port(), class].contains(&Some(column))
            || match &self.shape {
                Shape::Long { payloads, .. } => {
                    payloads.iter().any(|payload| payload.reads(column))
                }
                Shape::Wide(ports) => ports.iter().any(|(_, payload)| payload.reads(column)),
                Shape::Single(_, payload) => payload.reads(column),
            }
    }

    pub(super) fn tell_choices(&self, notes: &mut Notes) {
        self.choices.iter().for_each(|choices| notes.note_once("columns", choices));
    }

    /// Adds the inputs of one row. `unit` is that of a time that has none.
    pub(super) fn read<'a>(
        &'a self,
        cells: &Cells<'a>,
        unit: Option<&str>,
        intake: &mut Intake,
    ) -> Result<(), String> {
        let (time, date) = (trim(cells(self.time)), self.date.map(|date| trim(cells(date))));
        let time = intake.time(TimeCells { time, date, unit })?;
        let add = |to: Address, value: &str, intake: &mut Intake| {
            match self.class.as_ref().filter(|(_, ports)| ports.contains(&to.port)) {
                Some((class, _)) => {
                    let job = values::in_class(value, trim(cells(*class)))?;
                    intake.ports.check(to, &job)?;
                    intake.add(time, to, &job);
                }
                None => intake.add(time, to, value),
            }
            Ok::<(), String>(())
        };
        match &self.shape {
            Shape::Long { port, payloads } => {
                let to = intake.ports.find(trim(cells(*port)))?;
                let value = payloads[to.port].read(cells, to, intake)?;
                add(to, &value, intake)?;
            }
            Shape::Single(to, payload) => {
                let value = payload.read(cells, *to, intake)?;
                add(*to, &value, intake)?;
            }
            Shape::Wide(ports) => {
                for (to, payload) in ports {
                    if let Some(value) = payload.read_if_filled(cells, *to, intake)? {
                        add(*to, &value, intake)?;
                    }
                }
            }
        }
        Ok(())
    }
}

fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 12;
    let mut names = names.into_iter().map(quote);
    let shown: Vec<_> = names.by_ref().take(MOST).collect();
    shown.join(", ") + if names.next().is_some() { ", ..." } else { "" }
}
