//! The dual cache on xdevs-no-std, laid out like that crate's own examples.

use super::float_state::{QueueState, SourceState, StatsState, SwitchState};
use super::work::{Delays, Lookups};
use crate::harness::Run;
use crate::peers::{gather, report};
use devs_core::prelude::Time;
use xdevs::simulator::{Config, Simulator};

const ROOM: &str = "the port has room";

xdevs::component!(ident = Source, output = { query<f64> }, state = SourceState);

impl xdevs::Atomic for Source {
    fn ta(state: &SourceState) -> f64 {
        state.sigma
    }

    fn lambda(state: &SourceState, output: &mut Self::Output) {
        output.query.add_value(state.next_birth).expect(ROOM);
    }

    fn delta_int(state: &mut SourceState) {
        state.internal();
    }

    fn delta_ext(_: &mut SourceState, _: f64, _: &Self::Input) {}

    fn stop(state: &mut SourceState) {
        report(state.events, 0.0);
    }
}

xdevs::component!(
    ident = Queue,
    input = { query<f64, 8> },
    output = { served<f64> },
    state = QueueState,
);

impl xdevs::Atomic for Queue {
    fn ta(state: &QueueState) -> f64 {
        state.sigma
    }

    fn lambda(state: &QueueState, output: &mut Self::Output) {
        output.served.add_value(state.births[0]).expect(ROOM);
    }

    fn delta_int(state: &mut QueueState) {
        state.internal();
    }

    fn delta_ext(state: &mut QueueState, elapsed: f64, input: &Self::Input) {
        state.external(elapsed, input.query.get_values());
    }

    fn stop(state: &mut QueueState) {
        report(state.events, 0.0);
    }
}

xdevs::component!(
    ident = Switch,
    input = { query<f64> },
    output = { hit<f64>, miss<f64> },
    state = SwitchState,
);

impl xdevs::Atomic for Switch {
    fn ta(state: &SwitchState) -> f64 {
        state.sigma
    }

    fn lambda(state: &SwitchState, output: &mut Self::Output) {
        let port = if state.found { &mut output.hit } else { &mut output.miss };
        port.add_value(state.birth).expect(ROOM);
    }

    fn delta_int(state: &mut SwitchState) {
        state.internal();
    }

    fn delta_ext(state: &mut SwitchState, _: f64, input: &Self::Input) {
        state.external(input.query.get_values());
    }

    fn stop(state: &mut SwitchState) {
        report(state.events, 0.0);
    }
}

xdevs::component!(ident = Stats, input = { response<f64, 10> }, state = StatsState);

impl xdevs::Atomic for Stats {
    fn ta(_: &StatsState) -> f64 {
        f64::INFINITY
    }

    fn lambda(_: &StatsState, _: &mut Self::Output) {}

    fn delta_int(_: &mut StatsState) {}

    fn delta_ext(state: &mut StatsState, elapsed: f64, input: &Self::Input) {
        state.external(elapsed, input.response.get_values());
    }

    fn stop(state: &mut StatsState) {
        report(0, state.responses.mean());
    }
}

xdevs::component!(
    ident = Client,
    output = { response<f64>, remainder<f64>, complete<f64> },
    components = { source: Source, queue: Queue, exact: Switch, partial: Switch },
    couplings = {
        source.query -> queue.query,
        queue.served -> exact.query,
        exact.hit -> response,
        exact.miss -> partial.query,
        partial.hit -> remainder,
        partial.miss -> complete,
    }
);

xdevs::component!(
    ident = Proxy,
    input = { remainder<f64, 8>, complete<f64, 8> },
    output = { response<f64, 2> },
    components = { fast: Queue, slow: Queue },
    couplings = {
        remainder -> fast.query,
        complete -> slow.query,
        fast.served -> response,
        slow.served -> response,
    }
);

xdevs::component!(
    ident = DualCache,
    components = {
        client0: Client,
        client1: Client,
        client2: Client,
        client3: Client,
        client4: Client,
        client5: Client,
        client6: Client,
        client7: Client,
        proxy: Proxy,
        stats: Stats,
    },
    couplings = {
        client0.remainder -> proxy.remainder,
        client0.complete -> proxy.complete,
        client0.response -> stats.response,
        client1.remainder -> proxy.remainder,
        client1.complete -> proxy.complete,
        client1.response -> stats.response,
        client2.remainder -> proxy.remainder,
        client2.complete -> proxy.complete,
        client2.response -> stats.response,
        client3.remainder -> proxy.remainder,
        client3.complete -> proxy.complete,
        client3.response -> stats.response,
        client4.remainder -> proxy.remainder,
        client4.complete -> proxy.complete,
        client4.response -> stats.response,
        client5.remainder -> proxy.remainder,
        client5.complete -> proxy.complete,
        client5.response -> stats.response,
        client6.remainder -> proxy.remainder,
        client6.complete -> proxy.complete,
        client6.response -> stats.response,
        client7.remainder -> proxy.remainder,
        client7.complete -> proxy.complete,
        client7.response -> stats.response,
        proxy.response -> stats.response,
    }
);

pub fn build(end: Time) -> Run {
    let queue = |service| Queue::new(QueueState::new(service));
    let switch = |lookups| Switch::new(SwitchState::new(lookups));
    let [a, b, c, d, e, f, g, h] = std::array::from_fn(|index| {
        Client::new(
            Source::new(SourceState::new(Delays::source(index))),
            queue(Delays::queue(index)),
            switch(Lookups::exact(index)),
            switch(Lookups::partial(index)),
        )
    });
    let proxy = Proxy::new(queue(Delays::fast()), queue(Delays::slow()));
    let stats = Stats::new(StatsState::default());
    let mut simulator = Simulator::new(DualCache::new(a, b, c, d, e, f, g, h, proxy, stats));
    let config = Config::new(0.0, end.as_secs_f64(), 1.0, None);
    Box::new(move || gather(|| simulator.simulate_vt(&config)))
}
