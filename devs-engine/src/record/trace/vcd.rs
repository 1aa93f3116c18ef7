//! A trace as a value change dump, for waveform viewers.
//!
//! The format declares its time scale and its signals first. So that these fit what really
//! happens, the changes wait in a temporary file until the run ends. A pipe cannot wait for ever:
//! once enough changes are held, every possible signal is declared and the rest flows at once.

mod signals;
mod timescale;

use std::{
    fs::File,
    io::{self, BufRead, BufReader, BufWriter, Seek, Write},
};

use devs_core::description::Description;
use devs_files::{NewFile, cannot_write, error::Result, tell};

use self::{
    signals::{Kind, Signals, TRANSITION, port_signal},
    timescale::Timescale,
};
use super::{CellRecord, MessageRecord, Moment, PathFilter, TransitionRecord, Writer};
use crate::{
    model::clock::{Clock, NEVER, Ticks},
    settings::{Plan, Settings},
    version::FORMAT_VERSION,
};

/// The bytes of changes that a pipe waits for, in a run with an end and in one without.
const MOST_HELD: u64 = 32 << 20;
const MOST_HELD_IF_ENDLESS: u64 = 1 << 20;
/// The time scale of an endless run in a pipe leaves room for it to last this many times longer.
const HEADROOM: Ticks = 1000;

pub(super) struct Vcd<'a> {
    file: NewFile,
    stage: Stage,
    signals: Signals,
    description: &'a Description,
    filter: PathFilter,
    top: String,
    clock: Clock,
    end: Ticks,
    /// The time of the latest change.
    time: Option<Ticks>,
    /// A power of ten that divides every time so far.
    grain: Ticks,
    /// The last time in the file, in the unit of its time scale.
    stamp: Option<u128>,
}

enum Stage {
    Holding(Held),
    Flowing(Timescale),
}

/// Changes that wait for their declarations, with their times in ticks.
struct Held {
    file: BufWriter<File>,
    size: u64,
}

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).inspect(|&written| self.size += written as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Stage {
    /// Where changes go.
    fn out<'a>(&'a mut self, file: &'a mut NewFile) -> &'a mut dyn Write {
        match self {
            Self::Holding(held) => held,
            Self::Flowing(_) => file,
        }
    }
}

impl<'a> Vcd<'a> {
    pub(super) fn new(
        file: NewFile,
        description: &'a Description,
        filter: PathFilter,
        plan: &Plan,
    ) -> Result<Self> {
        // Beside the trace, since the system's temporary folder may be in memory.
        let beside = file.folder().map_or_else(tempfile::tempfile, tempfile::tempfile_in);
        let held = BufWriter::new(beside.map_err(|error| cannot_write(file.path(), &error))?);
        Ok(Self {
            file,
            stage: Stage::Holding(Held { file: held, size: 0 }),
            signals: Signals::new(plan.clock),
            description,
            filter,
            top: plan.settings.model.clone(),
            clock: plan.clock,
            end: plan.end,
            time: None,
            grain: 10_u128.pow(38),
            stamp: None,
        })
    }

    fn advance(&mut self, time: Ticks) -> io::Result<()> {
        let is_endless = self.end == NEVER;
        let most_held = if is_endless { MOST_HELD_IF_ENDLESS } else { MOST_HELD };
        if matches!(&self.stage, Stage::Holding(held) if held.size > most_held)
            && self.file.folder().is_none()
        {
            self.signals.foresee(self.description, &self.filter);
            self.release(if is_endless { time.saturating_mul(HEADROOM) } else { self.end })?;
        }
        if self.time.replace(time) == Some(time) {
            return Ok(());
        }
        while !time.is_multiple_of(self.grain) {
            self.grain /= 10;
        }
        match &mut self.stage {
            Stage::Holding(held) => writeln!(held, "#{time}"),
            &mut Stage::Flowing(scale) => self.write_time(scale, time),
        }
    }

    fn write_time(&mut self, scale: Timescale, time: Ticks) -> io::Result<()> {
        let stamp = scale.count(time);
        if self.stamp.replace(stamp) == Some(stamp) {
            Ok(())
        } else {
            writeln!(self.file, "#{stamp}")
        }
    }

    /// Writes the declarations and the changes that were held, on a scale that reaches `last`.
    fn release(&mut self, last: Ticks) -> io::Result<Timescale> {
        if let Stage::Flowing(scale) = self.stage {
            return Ok(scale);
        }
        let scale = Timescale::choose(self.clock, self.grain, last);
        writeln!(self.file, "$timescale {scale} $end")?;
        self.signals.declare(&mut self.file, &self.top)?;
        if let Stage::Holding(mut held) = std::mem::replace(&mut self.stage, Stage::Flowing(scale))
        {
            held.file.rewind()?;
            let (mut lines, mut line) = (BufReader::new(held.file.get_ref()), String::new());
            while lines.read_line(&mut line)? > 0 {
                match line.strip_prefix('#').and_then(|time| time.trim_end().parse().ok()) {
                    Some(time) => self.write_time(scale, time)?,
                    None => self.file.write_all(line.as_bytes())?,
                }
                line.clear();
            }
        }
        Ok(scale)
    }

    /// Says what the format could not hold, in the file and to the user.
    fn warn(&mut self, loss: &str) -> io::Result<()> {
        tell!("warning: in the VCD, {loss}; a .jsonl or .csv trace has exact times");
        writeln!(self.file, "$comment Here {loss}. $end")
    }
}

impl Writer for Vcd<'_> {
    fn begin(&mut self, _: &Settings) -> io::Result<()> {
        writeln!(self.file, "$version devs-trace {FORMAT_VERSION} $end")
    }

    fn message(&mut self, at: Moment, record: &MessageRecord) -> io::Result<()> {
        self.advance(at.time)?;
        let signal = (record.path, port_signal(&record.port_name, record.event));
        let (out, kind) = (self.stage.out(&mut self.file), Kind::of(&record.port.type_name));
        self.signals.set_counted(out, signal, kind, &record.value)
    }

    fn transition(&mut self, at: Moment, record: &TransitionRecord) -> io::Result<()> {
        self.advance(at.time)?;
        let (out, path) = (self.stage.out(&mut self.file), record.path);
        self.signals.set_counted(out, (path, TRANSITION.to_owned()), Kind::Text, record.event)?;
        for (variable, text) in &record.watched {
            let kind = Kind::of_watched(&variable.type_name, text);
            self.signals.set(out, (path, variable.name.clone()), kind, text)?;
        }
        Ok(())
    }

    fn cell(
        &mut self,
        at: Moment,
        CellRecord { path, coordinates, value }: &CellRecord,
    ) -> io::Result<()> {
        self.advance(at.time)?;
        let name = format!("cell{}", coordinates.replace(['(', ','], "$").replace(')', ""));
        let kind = if value.parse::<bool>().is_ok() { Kind::Flag } else { Kind::Real };
        // An undefined number must not make its signal one of text.
        let value = if *value == "?" { "NaN" } else { value };
        self.signals.set(self.stage.out(&mut self.file), (path, name), kind, value).map(drop)
    }

    fn truncated(&mut self, at: Moment, reason: &str) -> io::Result<()> {
        self.advance(at.time)?;
        writeln!(self.stage.out(&mut self.file), "$comment truncated: {reason} $end")
    }

    fn end(&mut self, at: Moment, _reason: &str) -> io::Result<()> {
        self.advance(at.time)?;
        let scale = self.release(at.time)?;
        if !scale.is_exact(self.grain) {
            self.warn(&format!("times are rounded down to {scale}"))?;
        }
        if !scale.holds(at.time) {
            self.warn("the last times are past the 64 bits that viewers read")?;
        }
        Ok(())
    }

    fn size(&self) -> u64 {
        match &self.stage {
            Stage::Holding(held) => held.size,
            Stage::Flowing(_) => self.file.size(),
        }
    }

    fn commit(self: Box<Self>, written: io::Result<()>) -> Result<()> {
        self.file.commit_if(written)
    }
}
