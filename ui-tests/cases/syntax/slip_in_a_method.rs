use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter(u32);

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, job: u32) {
        let weight = job * 2
        //~^ expected `;`
        self.0 += weight;
    }
}

fn main() {
    simulate::<Counter>();
}
