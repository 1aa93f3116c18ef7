//! Command line, experiments, traces, reports and converters for devs-core models.

// Until the command line uses them.
#[allow(dead_code, unused_imports)]
mod cdpp;
#[allow(dead_code)]
mod clock;
mod convert;
#[allow(dead_code)]
mod diagram;
#[allow(dead_code)]
mod error;
mod export;
#[allow(dead_code, unused_imports)]
mod files;
#[allow(dead_code)]
mod listen;
mod pivot;
#[allow(dead_code, unused_imports)]
mod report;
#[allow(dead_code, unused_imports)]
mod results;
#[allow(dead_code)]
mod settings;

#[doc(hidden)]
pub use convert::devs;
