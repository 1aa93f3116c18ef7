//! A progress bar, on long work: on a terminal, or as lines for a program that asks for them.

use std::{
    cell::Cell,
    env,
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

use crate::{
    model::clock::{Clock, NEVER, Ticks},
    settings::Plan,
};

/// Goes to the start of the line and erases it.
const CLEAR: &str = "\r\x1b[K";
/// A line that wraps cannot be erased, so wrapping is off while one is drawn.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

/// Clears its line when it is dropped.
pub struct Progress {
    length: Option<u64>,
    /// Work that was done before `began`, which says nothing about the pace.
    done_before: u64,
    began: Instant,
    is_visible: bool,
    /// Whether `DEVS_PROGRESS=lines` is set.
    is_in_lines: bool,
    last_drawn: Cell<Option<Instant>>,
}

impl Progress {
    const STEPS: u64 = 1_000_000;

    /// For work of a known `length`, or of none.
    pub fn new(length: Option<u64>, done_before: u64) -> Self {
        let is_dumb = env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        let is_in_lines = env::var_os("DEVS_PROGRESS").is_some_and(|form| form == "lines");
        let is_visible = is_in_lines || (io::stderr().is_terminal() && !is_dumb);
        let (began, last_drawn) = (Instant::now(), Cell::new(None));
        Self { length, done_before, began, is_visible, is_in_lines, last_drawn }
    }

    /// For one run, which is measured by its clock.
    pub fn of_run(plan: &Plan) -> Self {
        Self::until(plan.end)
    }

    pub fn until(end: Ticks) -> Self {
        Self::new((end != NEVER).then_some(Self::STEPS), 0)
    }

    pub fn update_run(&self, plan: &Plan, now: Ticks) {
        self.update_until(plan.end, now, plan.clock);
    }

    pub fn update_until(&self, end: Ticks, now: Ticks, clock: Clock) {
        let done = now as f64 / end as f64 * Self::STEPS as f64;
        self.update(done as u64, || format!("at {}", clock.show(now)));
    }

    pub fn update(&self, done: u64, message: impl FnOnce() -> String) {
        const FIRST_AFTER: Duration = Duration::from_millis(500);
        const AGAIN_AFTER: Duration = Duration::from_millis(100);
        let due = self.last_drawn.get().map_or(self.began + FIRST_AFTER, |at| at + AGAIN_AFTER);
        if self.is_visible && Instant::now() > due {
            let line = self.line(done, &message(), self.began.elapsed());
            self.show(&line);
            self.last_drawn.set(Some(Instant::now()));
        }
    }

    /// An empty line takes the bar away.
    fn show(&self, line: &str) {
        draw(&match line {
            _ if self.is_in_lines => format!("devs-progress: {line}\n"),
            "" => CLEAR.to_owned(),
            _ => format!("{CLEAR}{WRAP_OFF}{line}{WRAP_ON}"),
        });
    }

    fn line(&self, done: u64, message: &str, elapsed: Duration) -> String {
        const WIDTH: usize = 30;
        let Some(length) = self.length else {
            return format!("{message}, after {}", rounded(elapsed.as_secs_f64()));
        };
        let share = done as f64 / length as f64;
        let bar = "=".repeat((share * WIDTH as f64) as usize) + ">";
        let mut line = format!("[{bar:WIDTH$.WIDTH$}] {:>3}%  {message}", (share * 100.0) as u8);
        if done > self.done_before {
            let pace = elapsed.as_secs_f64() / (done - self.done_before) as f64;
            line += &format!(", about {} left", rounded(pace * length.saturating_sub(done) as f64));
        }
        line
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.last_drawn.get().is_some() {
            self.show("");
        }
    }
}

/// A terminal that has gone away is no reason to stop the work.
fn draw(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// In the largest unit of which there are at least two.
fn rounded(seconds: f64) -> String {
    let units = [(86_400.0, "d"), (3600.0, "h"), (60.0, "min")];
    let (unit, name) =
        units.into_iter().find(|(unit, _)| seconds >= 2.0 * unit).unwrap_or((1.0, "s"));
    format!("{:.0}{name}", seconds / unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_the_pace_since_a_resume() {
        let minute = Duration::from_secs(60);
        let resumed = Progress::new(Some(100), 40);
        let half = "[===============>              ]  50%  50 runs, about 5min left";
        assert_eq!(resumed.line(50, "50 runs", minute), half);
        assert!(resumed.line(40, "40 runs", minute).ends_with("40%  40 runs"));
        assert_eq!(Progress::new(None, 0).line(0, "at 2h", minute), "at 2h, after 60s");
    }
}
