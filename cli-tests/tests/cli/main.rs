//! The command line, as a user meets it.

mod designs;
mod dumps;
mod experiments;
mod folder;
mod grids;
mod inputs;
#[cfg(unix)]
mod interruptions;
#[cfg(unix)]
mod logs;
mod pipes;
mod real_time;
mod reports;
mod runs;
mod samples;
mod saving;
mod series;
mod serving;
mod shards;
mod states;
mod ties;
mod traces;
