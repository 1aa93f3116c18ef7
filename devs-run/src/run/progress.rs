//! A progress bar, on long work and on a terminal only.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::{
    model::clock::{NEVER, Ticks},
    settings::Plan,
};

/// Clears its line when it is dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    began: Instant,
}

impl Progress {
    const STEPS: u64 = 1_000_000;

    /// For work of a known `length`, or of none.
    pub(crate) fn new(length: Option<u64>, done: u64) -> Self {
        let template = match length {
            Some(_) => "[{bar:30}] {percent:>3}%  {msg}, about {eta} left",
            None => "{msg}, after {elapsed}",
        };
        let style = ProgressStyle::with_template(template).expect("a valid template");
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> "))
            .with_position(done)
            .with_finish(ProgressFinish::AndClear);
        bar.reset_eta();
        Self { bar, began: Instant::now() }
    }

    /// For one run, which is measured by its clock.
    pub(crate) fn of_run(plan: &Plan) -> Self {
        Self::new((plan.end != NEVER).then_some(Self::STEPS), 0)
    }

    pub(crate) fn update_run(&self, plan: &Plan, now: Ticks) {
        let done = now as f64 / plan.end as f64 * Self::STEPS as f64;
        self.update(done as u64, || format!("at {}", plan.clock.show(now)));
    }

    pub(crate) fn update(&self, done: u64, message: impl FnOnce() -> String) {
        const PATIENCE: Duration = Duration::from_millis(500);
        if self.began.elapsed() > PATIENCE {
            if self.bar.is_hidden() {
                // This target is itself hidden unless stderr is a terminal.
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.set_message(message());
            self.bar.set_position(done);
        }
    }
}
