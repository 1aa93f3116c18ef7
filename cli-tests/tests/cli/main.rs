//! The command line, as a user meets it.

mod experiments;
mod folder;
mod inputs;
#[cfg(unix)]
mod interruptions;
mod reports;
mod runs;
mod samples;
mod shards;
mod traces;
