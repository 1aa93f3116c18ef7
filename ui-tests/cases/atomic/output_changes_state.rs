use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source(u32);

#[atomic]
impl Source {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }

    fn output(&mut self, out: &mut impl SourceOutbox) {
    //~^ `output` must take `&self`
        self.0 += 1;
        out.job(self.0);
    }

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Source>();
}
