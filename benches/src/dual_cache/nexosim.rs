//! The dual cache on NeXosim, on one thread: its events come one at a time, so a second thread
//! would have nothing to do. A switch answers within its input method, as that crate's models do,
//! and the answer counts as an event.

use super::work::{CLIENTS, Delays, Lookups, Responses};
use crate::harness::Run;
use crate::peers::{gather, report};
use devs_core::prelude::Time;
use nexosim::model::{Context, Model, schedulable};
use nexosim::ports::{EventSource, Output};
use nexosim::simulation::{Mailbox, SimInit};
use nexosim::time::MonotonicTime;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::time::Duration;

/// NeXosim refuses a delay of zero.
fn draw(delays: &mut Delays) -> Duration {
    Duration::from_nanos(delays.ticks().max(1))
}

#[derive(Serialize, Deserialize)]
struct Source {
    query: Output<MonotonicTime>,
    gaps: Delays,
    events: u64,
}

#[Model]
impl Source {
    #[nexosim(init)]
    async fn init(&mut self, cx: &Context<Self>) {
        self.plan(cx);
    }

    #[nexosim(schedulable)]
    async fn emit(&mut self, _: (), cx: &Context<Self>) {
        self.events += 1;
        self.query.send(cx.time()).await;
        self.plan(cx);
    }

    fn plan(&mut self, cx: &Context<Self>) {
        cx.schedule_event(draw(&mut self.gaps), schedulable!(Self::emit), ()).unwrap();
    }

    fn stop(&mut self) {
        report(self.events, 0.0);
    }
}

#[derive(Serialize, Deserialize)]
struct Queue {
    served: Output<MonotonicTime>,
    service: Delays,
    births: VecDeque<MonotonicTime>,
    events: u64,
}

#[Model]
impl Queue {
    fn new(service: Delays) -> Self {
        Self { served: Output::default(), service, births: VecDeque::new(), events: 0 }
    }

    fn join(&mut self, birth: MonotonicTime, cx: &Context<Self>) {
        self.births.push_back(birth);
        if self.births.len() == 1 {
            self.serve(cx);
        }
    }

    #[nexosim(schedulable)]
    async fn leave(&mut self, _: (), cx: &Context<Self>) {
        self.events += 1;
        if let Some(birth) = self.births.pop_front() {
            self.served.send(birth).await;
        }
        if !self.births.is_empty() {
            self.serve(cx);
        }
    }

    fn serve(&mut self, cx: &Context<Self>) {
        cx.schedule_event(draw(&mut self.service), schedulable!(Self::leave), ()).unwrap();
    }

    fn stop(&mut self) {
        report(self.events, 0.0);
    }
}

#[derive(Serialize, Deserialize)]
struct Switch {
    hit: Output<MonotonicTime>,
    miss: Output<MonotonicTime>,
    lookups: Lookups,
    events: u64,
}

#[Model]
impl Switch {
    fn new(lookups: Lookups) -> Self {
        Self { hit: Output::default(), miss: Output::default(), lookups, events: 0 }
    }

    async fn look_up(&mut self, birth: MonotonicTime) {
        self.events += 1;
        let port = if self.lookups.hit() { &mut self.hit } else { &mut self.miss };
        port.send(birth).await;
    }

    fn stop(&mut self) {
        report(self.events, 0.0);
    }
}

#[derive(Default, Serialize, Deserialize)]
struct Stats {
    responses: Responses,
}

#[Model]
impl Stats {
    fn record(&mut self, birth: MonotonicTime, cx: &Context<Self>) {
        self.responses.add_seconds(cx.time().duration_since(birth).as_secs_f64());
    }

    fn stop(&mut self) {
        report(0, self.responses.mean());
    }
}

pub fn build(end: Time) -> Run {
    let mut bench = SimInit::with_num_threads(1);
    let (stats_box, fast_box, slow_box) = (Mailbox::new(), Mailbox::new(), Mailbox::new());
    let mut stop = EventSource::new().connect(Stats::stop, &stats_box);

    for index in 0..CLIENTS {
        let (source_box, queue_box) = (Mailbox::new(), Mailbox::new());
        let (exact_box, partial_box) = (Mailbox::new(), Mailbox::new());
        let gaps = Delays::source(index);
        let mut source = Source { query: Output::default(), gaps, events: 0 };
        let mut queue = Queue::new(Delays::queue(index));
        let mut exact = Switch::new(Lookups::exact(index));
        let mut partial = Switch::new(Lookups::partial(index));
        source.query.connect(Queue::join, &queue_box);
        queue.served.connect(Switch::look_up, &exact_box);
        exact.hit.connect(Stats::record, &stats_box);
        exact.miss.connect(Switch::look_up, &partial_box);
        partial.hit.connect(Queue::join, &fast_box);
        partial.miss.connect(Queue::join, &slow_box);
        stop = stop
            .connect(Source::stop, &source_box)
            .connect(Queue::stop, &queue_box)
            .connect(Switch::stop, &exact_box)
            .connect(Switch::stop, &partial_box);
        bench = bench
            .add_model(source, source_box, &format!("source{index}"))
            .add_model(queue, queue_box, &format!("queue{index}"))
            .add_model(exact, exact_box, &format!("exact{index}"))
            .add_model(partial, partial_box, &format!("partial{index}"));
    }
    for (name, service, mailbox) in
        [("fast", Delays::fast(), fast_box), ("slow", Delays::slow(), slow_box)]
    {
        let mut queue = Queue::new(service);
        queue.served.connect(Stats::record, &stats_box);
        stop = stop.connect(Queue::stop, &mailbox);
        bench = bench.add_model(queue, mailbox, name);
    }

    let stop = stop.register(&mut bench);
    let bench = bench.add_model(Stats::default(), stats_box, "stats");
    let mut sim = bench.init(MonotonicTime::EPOCH).expect("the bench is sound");
    Box::new(move || {
        // NeXosim's deadline is inclusive.
        sim.step_until(Duration::from_nanos(end.ticks() - 1)).expect("the run succeeds");
        gather(|| sim.process_event(&stop, ()).expect("the models report"))
    })
}
