//! The operating system's clock, with inputs from a channel.

use core::time::Duration;
use std::{
    sync::mpsc::{Receiver, RecvTimeoutError},
    thread,
    time::Instant,
};

use super::{Clock, Wake};

/// The longest sleep. It bounds how much of a suspension can pass for ordinary waiting.
const NAP: Duration = Duration::from_millis(100);
/// A sleep that lasts this much too long was a suspension.
const SUSPENSION: Duration = Duration::from_millis(500);

/// The system's steady clock. It sleeps, and never spins.
///
/// A sleep that lasts half a second too long is taken for a pause, as under Ctrl-Z or a debugger,
/// and the run goes on from where it was.
#[derive(Debug)]
pub struct SystemClock<I> {
    start: Instant,
    paused: Duration,
    inputs: Option<Receiver<I>>,
}

impl<I> SystemClock<I> {
    /// A clock that gives no inputs.
    #[must_use]
    pub fn new() -> Self {
        Self { start: Instant::now(), paused: Duration::ZERO, inputs: None }
    }

    /// A clock that gives what is sent into the channel, until every sender is dropped.
    #[must_use]
    pub fn with_inputs(inputs: Receiver<I>) -> Self {
        Self { inputs: Some(inputs), ..Self::new() }
    }

    /// The length of all pauses so far.
    #[must_use]
    pub fn paused(&self) -> Duration {
        self.paused
    }
}

impl<I> Default for SystemClock<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I> Clock for SystemClock<I> {
    type Input = I;

    fn now(&mut self) -> Duration {
        self.start.elapsed().saturating_sub(self.paused)
    }

    fn wait(&mut self, deadline: Option<Duration>) -> Wake<I> {
        let before = self.now();
        let nap = deadline.map_or(NAP, |deadline| deadline.saturating_sub(before).min(NAP));
        let wake = match self.inputs.as_ref().map(|inputs| inputs.recv_timeout(nap)) {
            Some(Ok(input)) => Wake::Input(input),
            Some(Err(RecvTimeoutError::Timeout)) => Wake::Deadline,
            _ if deadline.is_none() => Wake::Closed,
            _ => {
                thread::sleep(nap);
                Wake::Deadline
            }
        };
        let excess = self.now().saturating_sub(before + nap);
        if excess >= SUSPENSION {
            self.paused += excess;
        }
        wake
    }
}
