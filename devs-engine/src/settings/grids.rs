//! Where and when the cells' states are written.

use std::path::PathBuf;

use devs_files::error::Result;

use super::{Given, Key, Origin, Request};
use crate::model::clock::{Clock, Ticks};

/// A file of grids that has been asked for.
pub struct Grids {
    pub path: PathBuf,
    /// In rising order, and before the end. With none, it is the end of the run.
    pub times: Vec<Ticks>,
}

impl Grids {
    #[inline]
    pub(super) fn new(
        request: &Request,
        clock: Clock,
        end: Ticks,
        is_experiment: bool,
    ) -> Result<Option<Self>> {
        let times = request.settings.get(&Key::GridsAt);
        let Some(file) = request.settings.get(&Key::Grids) else {
            let flag = times.filter(|times| matches!(times.origin, Origin::Flag(_)));
            return flag
                .map_or(Ok(None), |flag| Err(flag.origin.error("name the file with --grids")));
        };
        if is_experiment {
            return Err(file.origin.error(
                "grids are of one run, and this is an experiment; \
                 choose a run with --only-replication and --set",
            ));
        }
        let times = times.map(|times| read_times(times, clock, end)).transpose()?;
        Ok(Some(Self { path: file.text.clone().into(), times: times.unwrap_or_default() }))
    }
}

#[inline]
fn read_times(given: &Given, clock: Clock, end: Ticks) -> Result<Vec<Ticks>> {
    let read = |text: &str| match clock.parse(text.trim()) {
        Ok(time) if time < end => Ok(time),
        Ok(time) => Err(given.origin.error(format!(
            "a grid at {} comes after the events at that time, but the run has only those before \
             {}; give a later --end, or no times for the grids at the end",
            clock.show(time),
            clock.show(end)
        ))),
        Err(why) => Err(given.origin.error(why)),
    };
    let mut times =
        given.text.trim().trim_end_matches(',').split(',').map(read).collect::<Result<Vec<_>>>()?;
    times.sort_unstable();
    times.dedup();
    Ok(times)
}
