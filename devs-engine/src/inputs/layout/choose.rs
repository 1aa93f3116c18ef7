//! Chooses the columns of the time, the port and the value from their headings.

use devs_files::error::{quote, unknown};

use super::{Heading, Layout, Payload, Shape, heading::letters, listed};
use crate::inputs::{
    Options,
    ports::{Address, Ports},
};

/// Why headings give no layout.
#[derive(Debug)]
pub(in crate::inputs) enum Flaw {
    /// There is no column for the `time`, the `port` or the `value`.
    Lacks(&'static str),
    /// A flag names a column that is not there. It holds the message.
    Unknown(String),
    Twice(String),
    /// Two columns could serve as the `time`, the `port` or the `value`.
    Rivals(&'static str, String, String),
}

type Result<T> = std::result::Result<T, Flaw>;

impl Flaw {
    pub(in crate::inputs) fn of_header(&self, source: &str) -> String {
        match self {
            Self::Lacks(role) => {
                format!("the header {} has no column `{role}`; {}", quote(source), remedy(role))
            }
            Self::Twice(name) => format!("the header has two columns {}", quote(name)),
            _ => self.of_object(),
        }
    }

    pub(in crate::inputs) fn of_object(&self) -> String {
        match self {
            Self::Lacks(role) => format!("the key `{role}` is missing; {}", remedy(role)),
            Self::Unknown(message) => message.clone(),
            Self::Twice(name) => format!("the key {} is given twice", quote(name)),
            Self::Rivals(role, one, other) => format!(
                "{} and {} could both be the {role}; choose with --{role}-column",
                quote(one),
                quote(other)
            ),
        }
    }
}

fn remedy(role: &str) -> &'static str {
    match role {
        "time" => "--time-column names another",
        "port" => {
            "--port-column names another, and --input-port sends every row to one port; \
             or name each column after its port"
        }
        _ => "--value-column names another",
    }
}

impl Layout {
    pub(in crate::inputs) fn new(
        headings: &[Heading],
        ports: &Ports,
        options: &Options,
    ) -> Result<Self> {
        let columns = Columns { headings, ports, options };
        let (time, date) = columns.time()?;
        let shape = columns.shape([Some(time), date])?;
        let unit = headings[time].time_unit();
        let mut layout =
            Self { time, date, unit, shape, class: None, is_standard: false, choices: None };
        // The job's data may have a field of that name, which then has the column.
        layout.class = columns.class().filter(|(column, _)| !layout.reads(*column));
        let is_plain = |column: Option<usize>, flag: Option<&str>, name| {
            column.is_some_and(|column| flag.is_some() || headings[column].rank_as(name).is_some())
        };
        let is_time_plain =
            options.time_column.is_some() || headings[time].rank_as_time() <= Some(1);
        layout.is_standard = is_time_plain
            && (options.input_port.is_some()
                || is_plain(layout.port(), options.port_column, "port"))
            && (ports.declared.is_empty()
                || is_plain(layout.value(), options.value_column, "value"));
        let unread =
            (0..headings.len()).filter(|&at| !layout.reads(at) && !headings[at].is_blank());
        let unread = listed(unread.map(|at| &*headings[at].text));
        if (!layout.is_standard || options.input_port.is_some()) && !unread.is_empty() {
            let time = quote(&headings[time].text);
            layout.choices =
                Some(format!("the times are read from {time}, and nothing from {unread}"));
        }
        Ok(layout)
    }
}

struct Columns<'a> {
    headings: &'a [Heading],
    ports: &'a Ports<'a>,
    options: &'a Options<'a>,
}

impl Columns<'_> {
    /// The column of times, and that of their dates.
    fn time(&self) -> Result<(usize, Option<usize>)> {
        let time = match self.options.time_column {
            Some(name) => match (self.named(name, "time"), name.split_once(['+', ','])) {
                (Err(_), Some((date, time))) => {
                    return Ok((self.named(time, "time")?, Some(self.named(date, "time")?)));
                }
                (found, _) => found?,
            },
            None => {
                let is_free = |heading: &Heading, rank: &u8| {
                    *rank <= 1 || !self.ports.is_known(&heading.text)
                };
                let rank = |heading: &Heading| {
                    heading.rank_as_time().filter(|rank| is_free(heading, rank))
                };
                self.best("time", rank)?.ok_or(Flaw::Lacks("time"))?
            }
        };
        // `arrival_time` goes with `arrival_date`.
        let twin = self.headings[time].letters().replace("time", "date");
        let names =
            [&*twin, "date", if self.options.time_column.is_none() { "day" } else { "date" }];
        let is_date = |at: usize, name| at != time && self.headings[at].letters() == name;
        let date = names
            .into_iter()
            .find_map(|name| (0..self.headings.len()).find(|&at| is_date(at, name)));
        Ok((time, date))
    }

    fn shape(&self, times: [Option<usize>; 2]) -> Result<Shape> {
        let Options { port_column, value_column, input_port, .. } = *self.options;
        if let Some(port) = input_port {
            let to = self.ports.find(port).map_err(Flaw::Unknown)?;
            return self.single(to);
        }
        let port = port_column.map(|name| self.named(name, "port")).transpose()?;
        if let Some(port) =
            port.map_or_else(|| self.best("port", |at| at.rank_as("port")), |at| Ok(Some(at)))?
        {
            return self.long(port);
        }
        let wide = if value_column.is_some() { Vec::new() } else { self.wide(times)? };
        if !wide.is_empty() {
            return Ok(Shape::Wide(wide));
        }
        let addresses =
            || (0..self.ports.declared.len()).filter_map(|port| self.ports.sole_address(port));
        let is_field = |heading: &Heading| {
            addresses().any(|to| {
                self.ports.fields(to.port).iter().any(|name| letters(name) == heading.letters())
            })
        };
        let is_port = |heading: &Heading| {
            let names = ["portname", "inputport", "input", "event", "eventtype", "signal"];
            (names.contains(&&*heading.letters()) && !is_field(heading)).then_some(2)
        };
        if let Some(port) = self.best("port", is_port)? {
            return self.long(port);
        }
        // No column says which port is meant, so only one may fit.
        let mut fitting = addresses().filter(|to| {
            self.ports.declared.len() == 1
                || Payload::new(self.headings, None, to.port, self.ports)
                    .has_every_field(self.ports.fields(to.port))
        });
        match (fitting.next(), fitting.next()) {
            (Some(to), None) => self.single(to),
            _ => Err(Flaw::Lacks("port")),
        }
    }

    fn long(&self, port: usize) -> Result<Shape> {
        let (value, count) = (self.value()?, self.ports.declared.len());
        let payloads: Vec<_> =
            (0..count).map(|to| Payload::new(self.headings, value, to, self.ports)).collect();
        let is_readable = (0..count).any(|to| !payloads[to].is_empty() || self.ports.is_signal(to));
        (is_readable || value.is_some())
            .then_some(Shape::Long { port, payloads })
            .ok_or(Flaw::Lacks("value"))
    }

    fn single(&self, to: Address) -> Result<Shape> {
        let own = || {
            self.headings
                .iter()
                .position(|heading| Payload::port_of(heading, self.ports) == Some(to))
        };
        let payload = Payload::new(self.headings, self.value()?.or_else(own), to.port, self.ports);
        let is_readable = !payload.is_empty() || self.ports.is_signal(to.port);
        is_readable.then_some(Shape::Single(to, payload)).ok_or(Flaw::Lacks("value"))
    }

    /// The ports that have columns of their own, in the order of those.
    fn wide(&self, times: [Option<usize>; 2]) -> Result<Vec<(Address, Payload)>> {
        let mut wide = Vec::new();
        for (column, heading) in self.headings.iter().enumerate() {
            if !times.contains(&Some(column))
                && !Payload::add_to_wide(&mut wide, column, heading, self.ports)
            {
                return Err(Flaw::Twice(heading.text.clone()));
            }
        }
        Ok(wide)
    }

    fn value(&self) -> Result<Option<usize>> {
        if let Some(name) = self.options.value_column {
            return self.named(name, "value").map(Some);
        }
        let is_alias =
            |heading: &Heading| ["payload", "data", "val"].contains(&&*heading.letters());
        self.best("value", |heading| heading.rank_as("value").or(is_alias(heading).then_some(2)))
    }

    /// The column `class`, if there is one and some ports take jobs, with those ports.
    fn class(&self) -> Option<(usize, Vec<usize>)> {
        let column = self.headings.iter().position(|at| at.is_named("class"))?;
        let ports = (0..self.ports.declared.len()).filter(|&port| self.ports.takes_jobs(port));
        Some((column, Vec::from_iter(ports))).filter(|(_, ports)| !ports.is_empty())
    }

    /// The column that the flag for this role names.
    fn named(&self, name: &str, role: &'static str) -> Result<usize> {
        let rank = |at: &Heading| at.is_named(name).then_some(u8::from(at.text != name));
        self.best(role, rank)?.ok_or_else(|| {
            let known = self.headings.iter().filter(|at| !at.is_blank()).map(|at| &*at.text);
            Flaw::Unknown(format!("--{role}-column: {}", unknown("column", name, known)))
        })
    }

    /// The one column with the lowest rank.
    fn best(
        &self,
        role: &'static str,
        rank: impl Fn(&Heading) -> Option<u8>,
    ) -> Result<Option<usize>> {
        let ranks: Vec<_> = self.headings.iter().map(rank).collect();
        let Some(lowest) = ranks.iter().flatten().min() else { return Ok(None) };
        let mut best = (0..ranks.len()).filter(|&at| ranks[at] == Some(*lowest));
        let (first, second) = (best.next(), best.next());
        match first.zip(second).map(|(one, other)| (&self.headings[one], &self.headings[other])) {
            None => Ok(first),
            Some((one, other)) if one.text.eq_ignore_ascii_case(&other.text) => {
                Err(Flaw::Twice(one.text.to_lowercase()))
            }
            Some((one, other)) => Err(Flaw::Rivals(role, one.text.clone(), other.text.clone())),
        }
    }
}
