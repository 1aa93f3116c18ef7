//! Settings as they were asked for: not yet checked, and each with where it was written.

use std::{fmt, path::PathBuf};

use devs_files::error::{Error, Result, quote};
use indexmap::IndexMap;

use super::Scenarios;

/// One source of settings: the program's defaults, a run file or the command line.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub settings: IndexMap<Key, Given>,
    pub parameters: IndexMap<String, Choice>,
    pub scenarios: Option<Scenarios>,
    /// Whether the run is to be saved, which gives one that is all warm-up a purpose.
    pub is_saved: bool,
}

/// A setting, other than a parameter. Those of the first release come first, up to `Encoding`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Name,
    Description,
    Model,
    Tick,
    End,
    WarmUp,
    Seed,
    Replications,
    OnlyReplication,
    LivelockLimit,
    Input,
    InputChecksum,
    Encoding,
    TimeColumn,
    PortColumn,
    ValueColumn,
    InputPort,
    TimeUnit,
    Origin,
    TimeZone,
    LocalTime,
    DateOrder,
    RoundTimes,
    Grids,
    GridsAt,
    Sample,
    Every,
    Series,
    Records,
    Statistics,
    Scenarios,
    Compare,
    Precision,
    MaxReplications,
    Batches,
    Restore,
    RestoreChecksum,
    TieOrder,
}

#[derive(Clone, Debug)]
pub struct Given {
    pub text: String,
    pub origin: Origin,
}

/// What a parameter is to be.
#[derive(Clone, Debug)]
pub enum Choice {
    Set(Given),
    Swept(Vec<Given>),
}

#[derive(Clone, Debug)]
pub enum Origin {
    /// The program's own `main`.
    Default,
    Flag(&'static str),
    File(PathBuf, usize),
}

impl Key {
    /// Each key's name in a run file.
    pub const NAMES: &[(&str, Self)] = &[
        ("name", Self::Name),
        ("description", Self::Description),
        ("model", Self::Model),
        ("tick", Self::Tick),
        ("end", Self::End),
        ("warm_up", Self::WarmUp),
        ("seed", Self::Seed),
        ("replications", Self::Replications),
        ("only_replication", Self::OnlyReplication),
        ("livelock_limit", Self::LivelockLimit),
        ("input", Self::Input),
        ("input_checksum", Self::InputChecksum),
        ("encoding", Self::Encoding),
        ("time_column", Self::TimeColumn),
        ("port_column", Self::PortColumn),
        ("value_column", Self::ValueColumn),
        ("input_port", Self::InputPort),
        ("time_unit", Self::TimeUnit),
        ("origin", Self::Origin),
        ("time_zone", Self::TimeZone),
        ("local_time", Self::LocalTime),
        ("date_order", Self::DateOrder),
        ("round_times", Self::RoundTimes),
        ("grids", Self::Grids),
        ("grids_at", Self::GridsAt),
        ("sample", Self::Sample),
        ("every", Self::Every),
        ("series", Self::Series),
        ("records", Self::Records),
        ("statistics", Self::Statistics),
        ("scenarios", Self::Scenarios),
        ("compare", Self::Compare),
        ("precision", Self::Precision),
        ("max_replications", Self::MaxReplications),
        ("batches", Self::Batches),
        ("restore", Self::Restore),
        ("restore_checksum", Self::RestoreChecksum),
        ("tie_order", Self::TieOrder),
    ];

    /// The key with this name, in any case and with `-` for `_`.
    pub fn named(name: &str) -> Option<Self> {
        let plain = name.to_lowercase().replace('-', "_");
        Self::NAMES.iter().find(|(known, _)| *known == plain).map(|&(_, key)| key)
    }

    /// Whether the first release had it. In a run file, any other gives way to a parameter.
    pub fn is_original(self) -> bool {
        self as usize <= Self::Encoding as usize
    }

    /// Whether its value may be a list.
    pub fn takes_list(self) -> bool {
        matches!(self, Self::GridsAt | Self::Sample | Self::Statistics | Self::Precision)
    }

    pub fn names_file(self) -> bool {
        matches!(
            self,
            Self::Input
                | Self::Grids
                | Self::Series
                | Self::Records
                | Self::Scenarios
                | Self::Restore
        )
    }

    /// Whether a flag of the same name gives it.
    pub fn has_flag(self) -> bool {
        !matches!(
            self,
            Self::Name
                | Self::Description
                | Self::Model
                | Self::Tick
                | Self::InputChecksum
                | Self::RestoreChecksum
        )
    }

    /// Whether it says how to read the file of inputs.
    pub fn is_for_reading(self) -> bool {
        matches!(
            self,
            Self::TimeColumn
                | Self::PortColumn
                | Self::ValueColumn
                | Self::InputPort
                | Self::TimeUnit
                | Self::Origin
                | Self::TimeZone
                | Self::LocalTime
                | Self::DateOrder
                | Self::RoundTimes
        )
    }

    /// The settings that no longer hold once a later source gives this one.
    fn displaces(self) -> &'static [Self] {
        match self {
            Self::Replications | Self::Precision => &[Self::OnlyReplication, Self::Batches],
            Self::Batches => &[Self::Replications, Self::Precision, Self::MaxReplications],
            Self::Input => &[Self::InputChecksum, Self::Encoding],
            Self::Restore => &[Self::RestoreChecksum],
            _ if self.is_for_reading() => &[Self::InputChecksum],
            _ => &[],
        }
    }
}

impl Request {
    /// Lets a later source override this one.
    #[inline]
    pub fn overlay(&mut self, later: Self) {
        for displaced in later.settings.keys().flat_map(|key| key.displaces()) {
            self.settings.shift_remove(displaced);
        }
        let earlier = self.scenarios.take();
        let is_chosen = |name: &str| later.parameters.contains_key(name);
        let columns = later.scenarios.iter().flat_map(|scenarios| &scenarios.columns);
        for name in columns {
            // A value that was set stays, for the scenarios that give none.
            if let Some(Choice::Swept(_)) = self.parameters.get(name) {
                self.parameters.shift_remove(name);
            }
        }
        self.scenarios = later.scenarios.or_else(|| earlier?.without(is_chosen));
        self.is_saved |= later.is_saved;
        self.settings.extend(later.settings);
        self.parameters.extend(later.parameters);
    }

    pub fn choose(&mut self, name: &str, choice: Choice, origin: &Origin) -> Result<()> {
        if matches!(&choice, Choice::Swept(values) if values.is_empty()) {
            return Err(origin.error(format!("the sweep of {} has no values", quote(name))));
        }
        match self.parameters.insert(name.to_owned(), choice) {
            Some(_) => Err(origin.error(format!("the parameter {} is given twice", quote(name)))),
            None => Ok(()),
        }
    }
}

impl Given {
    pub fn new(text: impl Into<String>, origin: &Origin) -> Self {
        Self { text: text.into(), origin: origin.clone() }
    }
}

impl Choice {
    /// There is at least one.
    pub fn values(&self) -> &[Given] {
        match self {
            Self::Set(value) => std::slice::from_ref(value),
            Self::Swept(values) => values,
        }
    }
}

impl Origin {
    pub fn error(&self, message: impl fmt::Display) -> Error {
        match self {
            Self::Default => Error::new(format!("in the program's defaults: {message}")),
            Self::Flag(flag) => Error::new(format!("{flag}: {message}")),
            Self::File(path, line) => Error::at_line(path, *line, message),
        }
    }
}
