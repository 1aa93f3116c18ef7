//! A trace as CSV: one row for each event, and one for each watched variable after a transition.

use std::io;

use devs_files::{NewFile, error::Result, write_csv_row};

use super::{CellRecord, MessageRecord, Moment, TransitionRecord, Writer};
use crate::{model::clock::Clock, settings::Settings};

pub(super) struct Csv {
    pub(super) file: NewFile,
    pub(super) clock: Clock,
}

impl Csv {
    fn row(&mut self, at: Moment, cells: [&str; 6]) -> io::Result<()> {
        let (time, seconds) = (self.clock.show(at.time), self.clock.seconds(at.time));
        let moment =
            [time.to_string(), format!("{seconds:?}"), at.counter.to_string(), at.step.to_string()];
        write_csv_row(&mut self.file, moment.iter().map(String::as_str).chain(cells))
    }
}

impl Writer for Csv {
    fn begin(&mut self, _: &Settings) -> io::Result<()> {
        write_csv_row(
            &mut self.file,
            "time,seconds,counter,step,event,path,name,value,elapsed,planned".split(','),
        )
    }

    fn message(&mut self, at: Moment, record: &MessageRecord) -> io::Result<()> {
        self.row(at, [record.event, record.path, &record.port_name, &record.value, "", ""])
    }

    fn transition(&mut self, at: Moment, record: &TransitionRecord) -> io::Result<()> {
        let TransitionRecord { event, path, elapsed, planned, watched } = record;
        let [elapsed, planned] = [elapsed, planned].map(|span| self.clock.show(*span).to_string());
        self.row(at, [event, path, "", "", &elapsed, &planned])?;
        let mut watched = watched.iter();
        watched.try_for_each(|(variable, text)| {
            self.row(at, ["state", path, &variable.name, text, "", ""])
        })
    }

    fn cell(
        &mut self,
        at: Moment,
        CellRecord { path, coordinates, value }: &CellRecord,
    ) -> io::Result<()> {
        self.row(at, ["cell", &format!("{path}{coordinates}"), "", value, "", ""])
    }

    fn truncated(&mut self, at: Moment, reason: &str) -> io::Result<()> {
        self.row(at, ["truncated", "", "", reason, "", ""])
    }

    fn end(&mut self, at: Moment, reason: &str) -> io::Result<()> {
        self.row(at, ["end", "", "", reason, "", ""])
    }

    fn size(&self) -> u64 {
        self.file.size()
    }

    fn commit(self: Box<Self>, written: io::Result<()>) -> Result<()> {
        self.file.commit_if(written)
    }
}
