//! The flags that say how to read a file of inputs. Their doc comments are the help.

use std::ffi::OsString;

use clap::Args;
use devs_engine::settings::{Key, Request};
use devs_files::tell;

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading inputs")]
pub(super) struct ReadingArguments {
    /// The column of times; DATE+TIME joins two
    #[arg(long, value_name = "NAME")]
    time_column: Option<String>,
    /// The column that names each row's port
    #[arg(long, value_name = "NAME")]
    port_column: Option<String>,
    /// The column of values
    #[arg(long, value_name = "NAME")]
    value_column: Option<String>,
    /// Send every row to this port
    #[arg(long, value_name = "PORT")]
    input_port: Option<String>,
    /// The unit of times that have none, such as s or min; or unix, unix-ms, unix-us, unix-ns or excel
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
    /// The date that is time zero, as in '2026-03-01 08:00' [default: midnight before the first row]
    #[arg(long, value_name = "DATE")]
    origin: Option<String>,
    /// The zone of dates that have no offset, as in Europe/Paris, UTC or +01:00
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    time_zone: Option<String>,
    /// How to read 01/02/2026: day-first, month-first or year-first
    #[arg(long, value_name = "ORDER")]
    date_order: Option<String>,
    /// Round each time to the nearest tick of the model
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true")]
    round_times: Option<String>,
}

impl ReadingArguments {
    pub(super) fn request(&self) -> Request {
        Request::of_flags([
            (Key::TimeColumn, "--time-column", &self.time_column),
            (Key::PortColumn, "--port-column", &self.port_column),
            (Key::ValueColumn, "--value-column", &self.value_column),
            (Key::InputPort, "--input-port", &self.input_port),
            (Key::TimeUnit, "--time-unit", &self.time_unit),
            (Key::Origin, "--origin", &self.origin),
            (Key::TimeZone, "--time-zone", &self.time_zone),
            (Key::DateOrder, "--date-order", &self.date_order),
            (Key::RoundTimes, "--round-times", &self.round_times),
        ])
    }
}

/// The last of a repeated flag wins, but whoever names two files expects both to be read.
pub(super) fn warn_of_repeated_files(words: &[OsString]) {
    for flag in ["--input", "--params"] {
        let is_flag = |word: &&OsString| word.to_string_lossy().split('=').next() == Some(flag);
        if words.iter().filter(is_flag).count() > 1 {
            tell!("warning: {flag} is given more than once, and only its last file is read");
        }
    }
}
