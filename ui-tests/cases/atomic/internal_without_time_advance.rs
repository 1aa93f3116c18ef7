use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

#[atomic]
impl Source {
    fn output(&self, out: &mut impl SourceOutbox) { out.job(1) }

    fn internal(&mut self) {}
    //~^ `Source` has `internal` but no `time_advance`
}

fn main() {
    simulate::<Source>();
}
