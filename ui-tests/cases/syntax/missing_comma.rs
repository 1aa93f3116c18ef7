use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            generator: Generator
            //~^ expected `,`
            sink: Sink,
        }
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    let shop = Shop { generator: Generator::default(), sink: Sink::default() };
    Simulation::new(shop).unwrap();
}
