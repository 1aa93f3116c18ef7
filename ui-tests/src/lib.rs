//! Correct models, for the cases to misuse.

#![warn(clippy::pedantic, missing_docs)]

use devs_core::prelude::*;

/// Stands for a program that runs `M`, which must add no error to those of the model.
pub fn simulate<M: Model>() {}

/// Sends a job every second.
#[derive(Model, Default)]
#[output(job: u32)]
pub struct Generator {
    next: u32,
}

#[atomic]
impl Generator {
    fn time_advance(&self) -> Duration {
        Duration::from_secs(1)
    }

    fn output(&self, out: &mut impl GeneratorOutbox) {
        out.job(self.next);
    }

    fn internal(&mut self) {
        self.next += 1;
    }
}

/// Passes its latest job on after a delay.
#[derive(Model)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Server {
    #[parameter(default = Duration::from_millis(100))]
    service: Duration,
    held: Option<u32>,
}

#[atomic]
impl Server {
    fn time_advance(&self) -> Duration {
        if self.held.is_some() { self.service } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl ServerOutbox) {
        self.held.into_iter().for_each(|job| out.done(job));
    }

    fn internal(&mut self) {
        self.held = None;
    }

    #[on(job)]
    fn start(&mut self, job: u32) {
        self.held = Some(job);
    }
}

/// Passes an item on at once.
#[derive(Model)]
#[input(job: T)]
#[output(done: T)]
pub struct Relay<T: Message = u32> {
    #[initial(None)]
    held: Option<T>,
}

#[atomic]
impl<T: Message> Relay<T> {
    fn time_advance(&self) -> Duration {
        if self.held.is_some() { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl RelayOutbox<T>) {
        self.held.iter().for_each(|job| out.done(job.clone()));
    }

    fn internal(&mut self) {
        self.held = None;
    }

    #[on(job)]
    fn hold(&mut self, job: T) {
        self.held = Some(job);
    }
}

/// Sends each job to the port of its number, a second later.
#[derive(Model, Default)]
#[input(job: u32)]
#[output(to[4]: u32)]
pub struct Router {
    held: u32,
}

#[atomic(handlers)]
impl Router {
    #[on(job)]
    fn hold(&mut self, job: u32) -> Duration {
        self.held = job;
        Duration::from_secs(1)
    }

    fn planned(&mut self, out: &mut impl RouterOutbox) -> Duration {
        out.to(self.held as usize % 4, self.held);
        Duration::INFINITY
    }
}

/// Keeps the jobs that reach either port.
#[derive(Model, Default)]
#[input(job: u32, #[optional] urgent: u32)]
pub struct Sink {
    /// In order of arrival.
    pub jobs: Vec<u32>,
}

#[atomic]
impl Sink {
    #[on(job)]
    fn keep(&mut self, job: u32) {
        self.jobs.push(job);
    }

    #[on(urgent)]
    fn keep_urgent(&mut self, job: u32) {
        self.jobs.push(job);
    }

    #[statistic]
    fn count(&self) -> usize {
        self.jobs.len()
    }
}

/// Has three inputs, which must all be fed.
#[derive(Model, Default)]
#[input(job: u32, open: u32, shut: u32)]
pub struct Valve;

#[atomic]
impl Valve {
    fn external(&mut self, _: &ValveInbox) {}
}

/// Takes text.
#[derive(Model, Default)]
#[input(line: String)]
pub struct Printer;

#[atomic]
impl Printer {
    #[on(line)]
    fn print(&mut self, _line: String) {}
}
