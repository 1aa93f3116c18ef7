use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { router: Router, servers: [Server; 2], sink: Sink }
        couplings {
            servers.done -> router.job;
            //~^ `servers` is an array and needs an index
            router.to -> servers[0].job;
            //~^ the port `to` of `router` is an array
            router.to[0] -> sink[0].job;
            //~^ `sink` is not an array
            router.to[1] -> sink.job[0];
            //~^ the port `job` of `sink` is not an array
        }
    }
}

fn main() {
    simulate::<Shop>();
}
