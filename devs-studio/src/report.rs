//! One self-contained page that shows a model and its run.
//!
//! The page's script and styles are in `web/`.

mod activity;
mod curves;
mod detail;
mod film;
mod log;
mod overview;
mod page;
mod recorder;
mod states;
mod window;

use devs_core::description::Description;

use crate::{results::Outcome, settings::RunId};
use page::{Page, Run};
pub(crate) use recorder::Recorder;
pub(crate) use window::Window;

/// The documentation of a model and every model below it, as one HTML page.
pub(crate) fn documentation(description: &Description) -> String {
    Page::new(description).into_html()
}

/// The documentation, the results, and what the recorder saw of the run `recorded`.
pub(crate) fn page(recorder: Recorder, outcome: &Outcome, recorded: RunId) -> String {
    let mut page = Page::new(recorder.paths.description());
    page.results = Some(overview::Results::new(outcome, recorded));
    page.run = Some(Run::new(&recorder));
    page.into_html()
}
