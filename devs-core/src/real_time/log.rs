//! An input as a line of an input file.

use alloc::{format, string::String};
use core::fmt::{self, Write};

use crate::{
    PortValue,
    time::{TimeBase, TimeIn},
};

/// One line of JSON, with its line end. A file of them is what `--input` reads.
pub fn log_line<B: TimeBase, I: PortValue>(time: TimeIn<B>, input: &I) -> String {
    let (port, lane) = (I::PORTS[input.port()].name, input.lane());
    line(&time, port, lane, &fmt::from_fn(|f| input.show(f)))
}

#[inline]
fn line(
    time: &dyn fmt::Display,
    port: &str,
    lane: Option<usize>,
    value: &dyn fmt::Display,
) -> String {
    let lane = lane.map(|lane| format!("[{lane}]")).unwrap_or_default();
    let mut line = format!(r#"{{"time":"{time}","port":"{port}{lane}","value":""#);
    for letter in format!("{value}").chars() {
        match letter {
            '"' | '\\' => line.extend(['\\', letter]),
            _ if letter.is_control() => _ = write!(line, "\\u{:04x}", u32::from(letter)),
            _ => line.push(letter),
        }
    }
    line + "\"}\n"
}
