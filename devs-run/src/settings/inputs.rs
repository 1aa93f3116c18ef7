//! The file of inputs, and the settings that say how to read it.

use std::{fs, path::Path};

use devs_files::error::{Result, file_name};

use super::{Key, Request, Settings};
use crate::{
    inputs::{Inputs, Reading},
    model::Subject,
};

/// Reads the inputs, if there are any, and records in `settings` how to read them again.
pub(super) fn read(
    subject: &Subject,
    request: &Request,
    settings: &mut Settings,
) -> Result<Inputs> {
    let Some(given) = request.settings.get(&Key::Input) else { return Ok(Inputs::default()) };
    let path = Path::new(&given.text);
    settings.reading = reading(request);
    let inputs = Inputs::read(subject, path, settings.encoding.as_deref())?;
    let checksum = inputs.checksum();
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
    let full = fs::canonicalize(path).ok().filter(|full| full.to_str().is_some() && path != "-");
    settings.input = Some(full.unwrap_or_else(|| path.to_owned()));
    settings.input_checksum = Some(checksum);
    Ok(inputs)
}

fn reading(request: &Request) -> Reading {
    let text = |key| request.settings.get(&key).map(|given| given.text.trim().to_owned());
    Reading {
        time_column: text(Key::TimeColumn),
        port_column: text(Key::PortColumn),
        value_column: text(Key::ValueColumn),
        input_port: text(Key::InputPort),
        time_unit: text(Key::TimeUnit),
        origin: text(Key::Origin),
        time_zone: text(Key::TimeZone),
        date_order: text(Key::DateOrder),
        round_times: text(Key::RoundTimes),
    }
}
