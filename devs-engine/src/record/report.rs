//! Gathers what the report shows of a run. `devs-page` makes the page from it.

mod activity;
mod bands;
mod curves;
mod detail;
mod film;
mod log;
mod overview;
mod png;
mod recorder;
mod spaces;
mod states;
mod trail;
mod window;

use std::rc::Rc;

use devs_core::description::Paths;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use self::{
    activity::Summary, curves::Curve, detail::Detail, film::Film, overview::Results,
    spaces::SpaceFilm,
};
use crate::{
    model::{RunId, clock::NEVER},
    results::Outcome,
};
pub use recorder::Recorder;
pub use window::Window;

/// What a page shows beside the documentation, as JSON.
pub struct Contents {
    pub paths: Rc<Paths>,
    pub results: Box<RawValue>,
    pub run: Box<RawValue>,
}

/// The results, and what the recorder saw of the run `recorded`.
#[inline]
pub fn contents(mut recorder: Recorder, outcome: &Outcome, recorded: RunId) -> Contents {
    recorder.spaces.close();
    let (clock, run) = (recorder.clock, outcome.runs.iter().find(|run| run.id == recorded));
    let end = run.and_then(|run| clock.parse(&run.time).ok()).filter(|&end| end != NEVER);
    recorder.curves.close(end.unwrap_or(recorder.now.time), clock);
    let (results, run) = (json(&Results::new(outcome, recorded)), json(&Run::new(&recorder)));
    Contents { paths: recorder.paths, results, run }
}

fn json(value: &impl Serialize) -> Box<RawValue> {
    to_raw_value(value).expect("every key is a string or a number")
}

#[derive(Serialize)]
struct Run<'a> {
    summary: Summary,
    curves: &'a [Curve],
    films: Vec<Film>,
    films_left_out: bool,
    spaces: Vec<SpaceFilm<'a>>,
    spaces_left_out: bool,
    holds_the_end: bool,
    detail: Detail<'a>,
}

impl<'a> Run<'a> {
    #[inline]
    fn new(recorder: &'a Recorder) -> Self {
        let Recorder { paths, members, clock, activity, films, spaces, log, .. } = recorder;
        Self {
            summary: activity.summary(paths, *clock),
            curves: &recorder.curves.all,
            films: films.finish(paths, members, *clock),
            films_left_out: films.left_out,
            spaces: spaces.films(paths, members, *clock),
            spaces_left_out: spaces.left_out,
            holds_the_end: recorder.holds_the_end(),
            detail: Detail::new(log, *clock),
        }
    }
}
