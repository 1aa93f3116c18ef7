use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Echo;

#[atomic]
impl Echo {
    #[on(job)]
    fn hear(&mut self, job: u32, out: &mut impl EchoOutbox) { out.done(job) }
    //~^ `hear` cannot send: only `output` does
}

fn main() {
    simulate::<Echo>();
}
