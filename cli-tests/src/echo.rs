use devs_core::prelude::*;

/// Sends back what it gets, at once.
#[derive(Model, Default)]
#[input(job: u32, level: f64, text: String, flag: bool, pair: (u32, String), lane[2]: u32)]
#[output(job: u32, level: f64, text: String, flag: bool, pair: (u32, String), lane[2]: u32)]
pub struct Echo {
    held: Vec<EchoOutput>,
}

#[atomic]
impl Echo {
    fn time_advance(&self) -> Duration {
        if self.held.is_empty() { Duration::INFINITY } else { Duration::ZERO }
    }

    fn output(&self, out: &mut impl EchoOutbox) {
        for held in self.held.iter().cloned() {
            match held {
                EchoOutput::Job(job) => out.job(job),
                EchoOutput::Level(level) => out.level(level),
                EchoOutput::Text(text) => out.text(text),
                EchoOutput::Flag(flag) => out.flag(flag),
                EchoOutput::Pair(pair) => out.pair(pair),
                EchoOutput::Lane(index, job) => out.lane(index, job),
            }
        }
    }

    fn internal(&mut self) {
        self.held.clear();
    }

    #[on(job)]
    fn job(&mut self, job: u32) {
        self.held.push(EchoOutput::Job(job));
    }

    #[on(level)]
    fn level(&mut self, level: f64) {
        self.held.push(EchoOutput::Level(level));
    }

    #[on(text)]
    fn text(&mut self, text: String) {
        self.held.push(EchoOutput::Text(text));
    }

    #[on(flag)]
    fn flag(&mut self, flag: bool) {
        self.held.push(EchoOutput::Flag(flag));
    }

    #[on(pair)]
    fn pair(&mut self, pair: (u32, String)) {
        self.held.push(EchoOutput::Pair(pair));
    }

    #[on(lane)]
    fn lane(&mut self, index: usize, job: u32) {
        self.held.push(EchoOutput::Lane(index, job));
    }
}
