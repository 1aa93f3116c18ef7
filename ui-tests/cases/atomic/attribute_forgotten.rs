use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

impl Source {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }
    fn output(&self, out: &mut impl SourceOutbox) { out.job(1) }
    fn internal(&mut self) {}
}

coupled! {
    pub struct Shop {
        components { source: Source, sink: Sink }
        //~^ `#[atomic]`
        couplings { source.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
