//! A fork in the way.

use alloc::format;
use alloc::vec::Vec;

use super::Job;
use crate::prelude::*;

/// How a [`Router`] chooses the way of each job.
#[derive(Message, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Routing {
    /// Each way in turn, from the first.
    #[default]
    RoundRobin,
    /// Any way, each as likely as another.
    Random,
    /// Each way as often as its share of these weights.
    Weighted(Vec<f64>),
}

/// Passes each job on at once, by one of several ways.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(job: T)]
#[output(to[self.ways]: T)]
pub struct Router<T: Message = Job, B: TimeBase = Nanos> {
    /// The number of ways out.
    #[parameter(default = 2)]
    ways: usize,
    /// How the way is chosen.
    #[parameter(default = Routing::RoundRobin)]
    routing: Routing,
    held: Vec<T>,
    turn: usize,
    #[initial(alloc::vec![Count::new(); ways])]
    sent: Vec<Count>,
    base: core::marker::PhantomData<B>,
}

#[atomic(handlers, instantaneous)]
impl<T: Message, B: TimeBase> Router<T, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        let ways = self.ways;
        match &self.routing {
            _ if ways == 0 => cx.fail("a router needs at least one way, but `ways` is 0"),
            Routing::Weighted(weights) if weights.len() != ways => cx.fail(format!(
                "a router with {ways} ways needs as many weights, but they are {weights:?}"
            )),
            _ => {}
        }
        DurationIn::INFINITY
    }

    #[on(job)]
    fn hold(&mut self, job: T) -> DurationIn<B> {
        self.held.push(job);
        DurationIn::ZERO
    }

    fn planned(&mut self, out: &mut impl RouterOutbox<T, B>, cx: &mut Context<B>) -> DurationIn<B> {
        for job in self.held.drain(..) {
            let way = match &self.routing {
                Routing::RoundRobin => self.turn,
                Routing::Random => cx.rng().below(self.ways),
                Routing::Weighted(weights) => cx.rng().weighted(weights),
            };
            self.turn = if way + 1 == self.ways { 0 } else { way + 1 };
            self.sent[way].increment();
            out.to(way, job);
        }
        DurationIn::INFINITY
    }

    /// The number of jobs sent by each way.
    #[statistic]
    pub fn sent(&self) -> Vec<u64> {
        self.sent.iter().map(Count::total).collect()
    }
}
