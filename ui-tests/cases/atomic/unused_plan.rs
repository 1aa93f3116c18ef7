#![deny(warnings)]

use devs_core::prelude::*;

const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Model)]
#[input(job: u32)]
pub struct Server(u32);

#[atomic(handlers)]
impl Server {
    #[on(job)]
    fn arrive(&mut self, _: u32) -> Duration { Duration::from_secs(1) }
    //~^ has no `planned` to run then

    pub fn timeout(&mut self) -> Duration { self.0 += 1; Duration::INFINITY }
}

#[derive(Model)]
pub struct Caller;

#[atomic(handlers)]
impl Caller {
//~^ `Caller` plans an event
    fn initialize(&mut self) -> Duration { PATIENCE }
}

#[derive(Model)]
pub struct Machine(Duration);

#[atomic(handlers)]
impl Machine {
    fn initialize(&mut self, cx: &mut Context) -> Duration { self.lifetime(cx) }
    //~^ `Machine` plans an event

    fn lifetime(&self, cx: &mut Context) -> Duration {
        let drawn = cx.rng().exponential(self.0);
        drawn
    }
}

fn main() {}
