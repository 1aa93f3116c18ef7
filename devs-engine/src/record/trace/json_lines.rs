//! A trace as JSON Lines: a header, and then one object for each event.

use std::{fmt::Display, io};

use devs_core::message::Datum;
use devs_files::{NewFile, error::Result, write_json_line};
use indexmap::IndexMap;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::{CellRecord, MessageRecord, Moment, TransitionRecord, Writer};
use crate::{
    model::{clock::Clock, listen::datum_of},
    settings::{Settings, Typed},
    version::FORMAT_VERSION,
};

pub(super) struct JsonLines {
    pub(super) file: NewFile,
    pub(super) clock: Clock,
}

#[derive(Serialize)]
struct Line<'a> {
    time: Text<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counter: Option<u64>,
    step: u64,
    event: &'a str,
    #[serde(flatten)]
    details: Details<'a>,
    seconds: f64,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Details<'a> {
    Message {
        path: &'a str,
        port: &'a str,
        value: Typed<'a>,
        data: Datum,
    },
    Transition {
        path: &'a str,
        elapsed: Text<'a>,
        planned: Text<'a>,
        #[serde(skip_serializing_if = "IndexMap::is_empty")]
        state: IndexMap<&'a str, Typed<'a>>,
    },
    Cell {
        path: String,
        value: Typed<'a>,
    },
    End {
        value: &'a str,
    },
}

struct Text<'a>(&'a dyn Display);

impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self.0)
    }
}

impl JsonLines {
    fn line(&mut self, at: Moment, event: &str, details: Details) -> io::Result<()> {
        let (time, counter) = (self.clock.show(at.time), (at.counter > 0).then_some(at.counter));
        let seconds = self.clock.seconds(at.time);
        let line = Line { time: Text(&time), counter, step: at.step, event, details, seconds };
        write_json_line(&mut self.file, &line)
    }
}

impl Writer for JsonLines {
    fn begin(&mut self, settings: &Settings) -> io::Result<()> {
        let header =
            json!({"format": "devs-trace", "version": FORMAT_VERSION, "settings": settings});
        write_json_line(&mut self.file, &header)
    }

    fn message(&mut self, at: Moment, record: &MessageRecord) -> io::Result<()> {
        let MessageRecord { event, path, port, port_name, value, payload } = record;
        let value = Typed { text: value, type_name: &port.type_name };
        self.line(
            at,
            event,
            Details::Message { path, port: port_name, value, data: datum_of(*payload) },
        )
    }

    fn transition(&mut self, at: Moment, record: &TransitionRecord) -> io::Result<()> {
        let [elapsed, planned] = [record.elapsed, record.planned].map(|span| self.clock.show(span));
        let state = record.watched.iter().map(|(variable, text)| {
            (&*variable.name, Typed { text, type_name: &variable.type_name })
        });
        let (elapsed, planned, state) = (Text(&elapsed), Text(&planned), state.collect());
        self.line(
            at,
            record.event,
            Details::Transition { path: record.path, elapsed, planned, state },
        )
    }

    fn cell(
        &mut self,
        at: Moment,
        CellRecord { path, coordinates, value }: &CellRecord,
    ) -> io::Result<()> {
        let (path, value) = (format!("{path}{coordinates}"), Typed { text: value, type_name: "" });
        self.line(at, "cell", Details::Cell { path, value })
    }

    fn truncated(&mut self, at: Moment, reason: &str) -> io::Result<()> {
        self.line(at, "truncated", Details::End { value: reason })
    }

    fn end(&mut self, at: Moment, reason: &str) -> io::Result<()> {
        self.line(at, "end", Details::End { value: reason })
    }

    fn size(&self) -> u64 {
        self.file.size()
    }

    fn commit(self: Box<Self>, written: io::Result<()>) -> Result<()> {
        self.file.commit_if(written)
    }
}
