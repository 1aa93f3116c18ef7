//! The coupled models, for any style and formalism.

use crate::dual_cache::work::Responses;
use devs_core::prelude::*;

#[derive(Model, Default)]
#[input(response: Time)]
pub struct Stats {
    pub responses: Responses,
}

#[atomic]
impl Stats {
    #[on(response)]
    fn record(&mut self, birth: Time, cx: &mut Context) {
        self.responses.add_ticks((cx.now() - birth).ticks());
    }
}

/// Declares them around the `Source`, `Queue` and `Switch` that are in scope, and `build`.
macro_rules! network {
    ($(#[$formalism:ident])? $(select $rules:tt)?) => {
        use crate::dual_cache::generated::network::Stats;
        use crate::dual_cache::work::CLIENTS;
        use crate::harness::{Outcome, Run, generated};

        coupled! {
            $(#[$formalism])?
            pub struct Client {
                outputs { response: Time, remainder: Time, complete: Time }
                components {
                    source: Source,
                    queue: Queue,
                    exact: Switch,
                    partial: Switch,
                }
                couplings {
                    source.query -> queue.query;
                    queue.served -> exact.query;
                    exact.hit -> self.response;
                    exact.miss -> partial.query;
                    partial.hit -> self.remainder;
                    partial.miss -> self.complete;
                }
            }
        }

        coupled! {
            $(#[$formalism])?
            pub struct Proxy {
                inputs { remainder: Time, complete: Time }
                outputs { response: Time }
                components {
                    fast: Queue,
                    slow: Queue,
                }
                couplings {
                    self.remainder -> fast.query;
                    self.complete -> slow.query;
                    fast.served -> self.response;
                    slow.served -> self.response;
                }
                $(select $rules)?
            }
        }

        coupled! {
            $(#[$formalism])?
            pub struct DualCache {
                components {
                    clients: [Client; CLIENTS],
                    proxy: Proxy,
                    stats: Stats,
                }
                couplings {
                    clients[*].remainder -> proxy.remainder;
                    clients[*].complete -> proxy.complete;
                    clients[*].response -> stats.response;
                    proxy.response -> stats.response;
                }
            }
        }

        pub fn build(end: Time) -> Run {
            let client = |index| Client {
                source: Source::new(Delays::source(index)),
                queue: Queue::new(Delays::queue(index)),
                exact: Switch::new(Lookups::exact(index)),
                partial: Switch::new(Lookups::partial(index)),
            };
            let model = DualCache {
                clients: std::array::from_fn(client),
                proxy: Proxy { fast: Queue::new(Delays::fast()), slow: Queue::new(Delays::slow()) },
                stats: Stats::default(),
            };
            generated(model, end, |sim| Outcome {
                events: sim.events(),
                result: sim.model().stats.responses.mean(),
            })
        }
    };
}
pub(super) use network;
