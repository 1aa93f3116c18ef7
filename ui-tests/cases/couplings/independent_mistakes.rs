use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        outputs { done: u32 }
        components { generator: Generator, server: Server, sinks: [Sink; 2], printer: Printer }
        couplings {
            genrator.job -> server.job;
            //~^ there is no component `genrator`
            server.dnoe -> self.done;
            //~^ `server` has no output port `dnoe`
            server.done -> sinks[2].job;
            //~^ `sinks[2]` is out of range
            server.done -> printer.line;
            //~^ `u32` to a port that takes `String`
        }
        select { [server, server]; }
        //~^ `server` is named twice
    }
}

fn main() {
    simulate::<Shop>();
}
