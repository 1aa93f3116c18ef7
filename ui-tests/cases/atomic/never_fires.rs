#![deny(warnings)]

use devs_core::prelude::*;

#[derive(Model)]
pub struct Clock(u32);

#[atomic(handlers)]
impl Clock {
    fn planned(&mut self) -> Duration { self.0 += 1; Duration::from_secs(1) }
    //~^ `Clock` can never fire
}

#[derive(Model)]
#[input(job: u32)]
pub struct Server(u32);

#[atomic(handlers)]
impl Server {
    #[on(job)]
    fn arrive(&mut self, _: u32, cx: &mut Context) -> Duration { cx.remaining() }

    fn planned(&mut self) -> Duration { self.0 += 1; Duration::INFINITY }
    //~^ nothing plans its first event
}

#[derive(Model)]
pub struct Tank<T>(T);

#[atomic(update)]
impl<T> Tank<T> {
    fn update(&mut self, _: &TankInbox<T>, cx: &mut Context) -> DenseTime {
    //~^ it has no inputs
        cx.instant() + Duration::from_secs(1)
    }
}

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

#[atomic]
impl Source {
    fn time_advance(&self) -> Duration { Duration::INFINITY }
    fn output(&self, out: &mut impl SourceOutbox) { out.job(1) }
    //~^ `time_advance` is always infinite
    fn internal(&mut self) {}
}

fn main() {}
