//! The semantic pervasive dual cache of Touraille's thesis: a hierarchy of 35 atomic models,
//! with random delays, parameters and statistics.
//!
//! Eight clients ask queries. Each looks in its own cache first, and leaves to a shared proxy
//! whatever it cannot answer.
//!
//! ```text
//! client:  source ─► queue ─► exact ─ hit ──────────────────────────────────► stats
//!                               └ miss ─► partial ─ hit ──► proxy: fast ─────► stats
//!                                            └ miss ──────► proxy: slow ─────► stats
//! ```
//!
//! Every queue is an M/M/1 queue, so theory gives the mean response time:
//! 1/(10 - 2) + 0.35/(60 - 5.6) + 0.35/(20 - 5.6) = 0.15574 s.

use devs_core::prelude::*;
use std::collections::VecDeque;

/// A query on its way to an answer.
#[derive(Message, Clone, Copy, Debug)]
pub struct Query {
    /// When it was asked.
    pub birth: Time,
}

/// Draws an exponential delay. Every atomic model has a stream of its own behind `cx.rng()`.
fn delay(rate: f64, cx: &mut Context) -> Duration {
    Duration::from_secs_f64(cx.rng().exponential(1.0 / rate))
}

/// Asks queries at random moments.
#[derive(Model)]
#[output(query: Query)]
pub struct Source {
    /// Queries per second.
    #[parameter(default = 2.0)]
    rate: f64,
    gap: Duration,
}

#[atomic]
impl Source {
    fn init(&mut self, cx: &mut Context) {
        self.gap = delay(self.rate, cx);
    }

    fn time_advance(&self) -> Duration {
        self.gap
    }

    fn output(&self, out: &mut impl SourceOutbox, cx: &Context) {
        out.query(Query { birth: cx.now() });
    }

    fn internal(&mut self, cx: &mut Context) {
        self.gap = delay(self.rate, cx);
    }
}

/// Serves one query at a time, in order of arrival.
#[derive(Model)]
#[input(query: Query)]
#[output(served: Query)]
pub struct Queue {
    /// Queries per second that it serves while busy.
    #[parameter(default = 10.0)]
    rate: f64,
    /// The query in service, then those that wait.
    queries: VecDeque<Query>,
    /// The service still needed, as of the last transition.
    left: Duration,
    /// How many queries are here. A `Level` also keeps its average over time.
    #[watch]
    length: Level,
}

#[atomic]
impl Queue {
    fn time_advance(&self) -> Duration {
        if self.queries.is_empty() { Duration::INFINITY } else { self.left }
    }

    fn output(&self, out: &mut impl QueueOutbox) {
        out.served(self.queries[0]);
    }

    fn internal(&mut self, cx: &mut Context) {
        self.queries.pop_front();
        self.length.set(cx.now(), self.queries.len());
        if !self.queries.is_empty() {
            self.left = delay(self.rate, cx);
        }
    }

    #[on(query)]
    fn join(&mut self, query: Query, cx: &mut Context) {
        self.left = if self.queries.is_empty() { delay(self.rate, cx) } else { cx.remaining() };
        self.queries.push_back(query);
        self.length.set(cx.now(), self.queries.len());
    }

    /// The number of queries here, averaged over time.
    #[statistic]
    fn mean_length(&self, cx: &Context) -> f64 {
        self.length.mean(cx.now())
    }
}

/// Looks a query up in a cache, which takes no time.
#[derive(Model)]
#[input(query: Query)]
#[output(hit: Query, miss: Query)]
pub struct Switch {
    /// The probability of a hit.
    #[parameter(default = 0.5)]
    chance: f64,
    held: Option<Query>,
    /// Whether the latest look-up was a hit.
    #[watch]
    found: bool,
}

#[atomic(instantaneous)]
impl Switch {
    fn time_advance(&self) -> Duration {
        if self.held.is_some() { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl SwitchOutbox) {
        match self.held {
            Some(query) if self.found => out.hit(query),
            Some(query) => out.miss(query),
            None => {}
        }
    }

    fn internal(&mut self) {
        self.held = None;
    }

    // `output` cannot change the model, nor draw, so the draw is made on arrival.
    #[on(query)]
    fn look_up(&mut self, query: Query, cx: &mut Context) {
        self.held = Some(query);
        self.found = cx.rng().chance(self.chance);
    }
}

/// Measures how long the answers took. It only listens, so it needs no time advance.
#[derive(Model, Default)]
#[input(response: Query)]
pub struct Stats {
    /// Response times, in seconds.
    #[watch]
    seconds: Tally,
}

#[atomic]
impl Stats {
    #[on(response)]
    fn record(&mut self, query: Query, cx: &mut Context) {
        self.seconds.add(cx.now() - query.birth);
    }

    #[statistic]
    fn responses(&self) -> u64 {
        self.seconds.count()
    }

    #[statistic]
    fn mean_response(&self) -> f64 {
        self.seconds.mean()
    }
}

coupled! {
    /// A user and the cache on their device.
    pub struct Client {
        parameters { query_rate: f64, client_rate: f64, exact_hit: f64, partial_hit: f64 }
        outputs {
            /// A query that the cache answered.
            response: Query,
            /// A query that the cache answered in part.
            remainder: Query,
            /// A query of which the cache knew nothing.
            complete: Query,
        }
        components {
            source: Source { rate: query_rate },
            queue: Queue { rate: client_rate },
            exact: Switch { chance: exact_hit },
            partial: Switch { chance: partial_hit },
        }
        couplings {
            source.query -> queue.query;
            queue.served -> exact.query;
            exact.hit -> self.response;
            exact.miss -> partial.query;
            partial.hit -> self.remainder;
            partial.miss -> self.complete;
        }
        // A switch holds one query, so in a tie it must pass that on before it gets the next.
        select {
            [partial, exact];
            [exact, queue];
        }
        statistics { mean_length: f64 = queue.mean_length }
    }
}

coupled! {
    /// Answers what the clients cannot.
    pub struct Proxy {
        parameters { fast_rate: f64, slow_rate: f64 }
        inputs { remainder: Query, complete: Query }
        outputs { response: Query }
        components {
            fast: Queue { rate: fast_rate },
            slow: Queue { rate: slow_rate },
        }
        couplings {
            self.remainder -> fast.query;
            self.complete -> slow.query;
            fast.served -> self.response;
            slow.served -> self.response;
        }
        select { [slow, fast]; }
        statistics { fast_length: f64 = fast.mean_length, slow_length: f64 = slow.mean_length }
    }
}

coupled! {
    /// Eight clients with caches of their own, and a proxy that they share.
    pub struct DualCache {
        parameters {
            /// Queries per second that each client asks.
            query_rate: f64 = 2.0,
            /// Queries per second that a client can look up.
            client_rate: f64 = 10.0,
            /// The probability that a client's cache has the whole answer.
            exact_hit: f64 = 0.3,
            /// Failing that, the probability that it has a part.
            partial_hit: f64 = 0.5,
            /// Remainders per second that the proxy can answer.
            fast_rate: f64 = 60.0,
            /// Complete queries per second that the proxy can answer.
            slow_rate: f64 = 20.0,
        }
        components {
            clients: [Client; 8] { query_rate, client_rate, exact_hit, partial_hit },
            proxy: Proxy { fast_rate, slow_rate },
            stats: Stats,
        }
        couplings {
            clients[*].remainder -> proxy.remainder;
            clients[*].complete -> proxy.complete;
            clients[*].response -> stats.response;
            proxy.response -> stats.response;
        }
        statistics {
            /// The mean time from a query to its answer, in seconds.
            mean_response: f64 = stats.mean_response,
            /// The queries answered.
            responses: u64 = stats.responses,
            /// The mean number of queries at a client.
            client_length: f64 = clients.iter().map(|client| client.mean_length).sum::<f64>() / 8.0,
            /// The mean number of remainders at the proxy.
            fast_length: f64 = proxy.fast_length,
            /// The mean number of complete queries at the proxy.
            slow_length: f64 = proxy.slow_length,
        }
    }
}
