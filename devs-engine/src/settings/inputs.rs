//! The file of inputs, and the settings that say how to read it.

use std::path::Path;

use devs_core::Message;
use devs_files::{
    error::{Result, file_name},
    full_name,
};

use super::{Given, Key, Origin, Request, Settings};
use crate::{
    inputs::{self, DateOrder, Inputs, Options, Reading, Unit, Zone},
    model::Subject,
};

/// Reads the inputs, if there are any, and records in `settings` how to read them again.
#[inline]
pub(super) fn read(
    subject: &Subject,
    request: &Request,
    settings: &mut Settings,
) -> Result<Inputs> {
    let Some(given) = request.settings.get(&Key::Input) else {
        let is_stray = |(key, given): &(&Key, &Given)| {
            key.is_for_reading() && matches!(given.origin, Origin::Flag(_))
        };
        let message = "this says how to read a file of inputs; name one with --input";
        let stray = request.settings.iter().find(is_stray);
        return stray.map_or(Ok(Inputs::default()), |(_, flag)| Err(flag.origin.error(message)));
    };
    let path = Path::new(&given.text);
    let options = options(subject, request)?;
    settings.reading = reading(request, &options);
    let inputs = Inputs::read(subject, path, &options)?;
    let checksum = inputs.checksum()?;
    if let Some(expected) = request.settings.get(&Key::InputChecksum)
        && expected.text != checksum
    {
        return Err(expected.origin.error(format!(
            "the inputs in {} have changed since this checksum was taken; \
             name the file with --input to use it as it is",
            file_name(path)
        )));
    }
    // In full, so that the run can be repeated from any folder.
    settings.input = Some(full_name(path));
    settings.input_checksum = Some(checksum);
    Ok(inputs)
}

#[inline]
fn options<'a>(subject: &Subject, request: &'a Request) -> Result<Options<'a>> {
    let text = |key| request.settings.get(&key).map(|given| given.text.trim());
    parsed(request, Key::InputPort, |port| match request.settings.get(&Key::PortColumn) {
        Some(_) => Err("give either this or --port-column".to_owned()),
        None => inputs::check_port(subject, port),
    })?;
    let date_order = parsed(request, Key::DateOrder, DateOrder::parse)?;
    let is_true = |text: &str| bool::parse(text).map_err(|why| why.to_string());
    Ok(Options {
        encoding: text(Key::Encoding),
        time_column: text(Key::TimeColumn),
        port_column: text(Key::PortColumn),
        value_column: text(Key::ValueColumn),
        input_port: text(Key::InputPort),
        time_unit: parsed(request, Key::TimeUnit, Unit::parse)?,
        origin: parsed(request, Key::Origin, |text| inputs::Origin::parse(text, date_order))?,
        time_zone: parsed(request, Key::TimeZone, Zone::parse)?,
        local_time: parsed(request, Key::LocalTime, is_true)?.unwrap_or(false),
        date_order,
        round_times: parsed(request, Key::RoundTimes, is_true)?.unwrap_or(false),
    })
}

fn parsed<T>(
    request: &Request,
    key: Key,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>> {
    let read = |given: &Given| parse(given.text.trim()).map_err(|why| given.origin.error(why));
    request.settings.get(&key).map(read).transpose()
}

#[inline]
fn reading(request: &Request, options: &Options) -> Reading {
    let text = |key| request.settings.get(&key).map(|given| given.text.trim().to_owned());
    Reading {
        time_column: text(Key::TimeColumn),
        port_column: text(Key::PortColumn),
        value_column: text(Key::ValueColumn),
        input_port: text(Key::InputPort),
        time_unit: text(Key::TimeUnit),
        origin: text(Key::Origin),
        time_zone: text(Key::TimeZone),
        local_time: options.local_time,
        date_order: text(Key::DateOrder),
        round_times: options.round_times,
    }
}
