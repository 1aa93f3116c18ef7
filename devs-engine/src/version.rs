//! The version of the formats that a run stores.

use devs_files::error::quote;

/// The version of the run file, result, journal and trace formats.
pub const FORMAT_VERSION: u32 = 1;

pub fn check_version(version: &str) -> Result<(), String> {
    if version == FORMAT_VERSION.to_string() {
        return Ok(());
    }
    let version = quote(version);
    Err(format!("this file is of version {version}, and this program reads {FORMAT_VERSION}"))
}
