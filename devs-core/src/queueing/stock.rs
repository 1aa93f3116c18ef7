//! An amount that jobs fill and draw.

use alloc::{collections::VecDeque, vec::Vec};

use super::{
    Job, PerJob,
    plan::{Checked, until},
};
use crate::{prelude::*, save::Save};

/// Holds an amount of something, such as fuel or spare parts.
///
/// A job that draws waits until there is enough, and one that fills until there is room. Each kind
/// is taken in order of arrival.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(
    /// A job that brings `fill_amount`.
    #[optional]
    fill: Job<A, B>,
    /// A job that takes `draw_amount`.
    #[optional]
    draw: Job<A, B>,
)]
#[output(
    /// A job that has left its amount.
    filled: Job<A, B>,
    /// A job that has got its amount.
    drawn: Job<A, B>,
    /// A job that found too little, where there is no `backlog`.
    dropped: Job<A, B>,
    /// A copy of the job that left the stock low, to be brought back to `fill`.
    order: Job<A, B>,
)]
pub struct Stock<A: Message = (), B: TimeBase = Nanos> {
    /// The amount at the start.
    #[parameter(default = 0.0)]
    initial: f64,
    /// The most that it holds; by default there is no limit.
    #[parameter(default = None)]
    capacity: Option<f64>,
    /// What a job brings.
    #[parameter(default = 1)]
    fill_amount: PerJob<A, B>,
    /// What a job takes.
    #[parameter(default = 1)]
    draw_amount: PerJob<A, B>,
    /// Whether a job that finds too little waits. Otherwise it is dropped.
    #[parameter(default = true)]
    backlog: bool,
    /// An `order` is sent when the amount, less the backlog, is at most this, and none is out.
    #[parameter(default = None)]
    reorder_at: Option<f64>,
    fills: VecDeque<Move<A, B>>,
    draws: VecDeque<Move<A, B>>,
    /// The sum of the amounts in `draws`.
    owed: f64,
    is_on_order: bool,
    outgoing: Vec<(Way, Job<A, B>)>,
    streams: Streams,
    #[watch]
    level: Level<B>,
    #[watch]
    waiting: Level<B>,
    wait: Tally,
    dropped: Count,
}

#[derive(Save, Clone, Debug)]
struct Move<A, B: TimeBase> {
    job: Job<A, B>,
    amount: f64,
    came: TimeIn<B>,
}

#[derive(Save, Clone, Copy, Debug)]
enum Way {
    Filled,
    Drawn,
    Dropped,
    Order,
}

streams!(fill, draw);

/// Whether `amount` is at most `limit`, but for rounding: ten fills of 0.1 must cover a draw of 1.
fn fits(amount: f64, limit: f64) -> bool {
    amount <= limit + 1e-12 * limit.abs()
}

#[atomic(handlers)]
impl<A: Message, B: TimeBase> Stock<A, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        self.streams = Streams::of(cx.rng());
        until(self.start(cx.now()).map(|()| TimeIn::INFINITY), cx)
    }

    #[on(fill)]
    fn fill(&mut self, job: Job<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        until(self.deliver(job, cx.now()), cx)
    }

    #[on(draw)]
    fn draw(&mut self, job: Job<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        until(self.demand(job, cx.now()), cx)
    }

    fn planned(&mut self, out: &mut impl StockOutbox<A, B>) -> DurationIn<B> {
        for (way, job) in self.outgoing.drain(..) {
            match way {
                Way::Filled => out.filled(job),
                Way::Drawn => out.drawn(job),
                Way::Dropped => out.dropped(job),
                Way::Order => out.order(job),
            }
        }
        DurationIn::INFINITY
    }

    /// The amount held, over time.
    #[statistic]
    pub fn level(&self) -> Level<B> {
        self.level
    }

    /// The seconds that each job waited to draw.
    #[statistic]
    pub fn wait(&self) -> Tally {
        self.wait
    }

    /// The mean number of jobs waiting to draw, over time.
    #[statistic]
    pub fn mean_waiting(&self, cx: &Context<B>) -> f64 {
        self.waiting.mean(cx.now())
    }

    /// The number of jobs that found too little and left.
    #[statistic]
    pub fn dropped(&self) -> u64 {
        self.dropped.total()
    }
}

impl<A: Message, B: TimeBase> Stock<A, B> {
    fn most(&self) -> f64 {
        self.capacity.unwrap_or(f64::INFINITY)
    }

    fn start(&mut self, now: TimeIn<B>) -> Checked {
        let (initial, most) = (self.initial, self.most());
        ensure!(most > 0.0, "`capacity` must be above 0, but it is {most}");
        ensure!(
            initial.is_finite() && (0.0..=most).contains(&initial),
            "`initial` must be a number from 0 to the capacity, but it is {initial}"
        );
        ensure!(!self.reorder_at.is_some_and(f64::is_nan), "`reorder_at` is NaN");
        self.level.set(now, initial);
        self.fill_amount.check("fill_amount")?;
        self.draw_amount.check("draw_amount")?;
        for amount in self.fill_amount.samples(&self.streams.fill) {
            self.check_amount("fill_amount", amount)?;
        }
        // Without a backlog, a job that asks for too much is only dropped.
        let mut draws = self.draw_amount.samples(&self.streams.draw).filter(|_| self.backlog);
        draws.try_for_each(|amount| self.check_amount("draw_amount", amount))
    }

    /// Refuses an amount for which a job would wait for ever.
    fn check_amount(&self, name: &str, amount: f64) -> Checked {
        ensure!(
            amount.is_finite() && fits(amount, self.most()),
            "`{name}` gave {amount}, which is more than the stock can hold"
        );
        Ok(())
    }

    fn deliver(&mut self, mut job: Job<A, B>, now: TimeIn<B>) -> Checked<TimeIn<B>> {
        job.enter(now);
        let amount = self.fill_amount.number("fill_amount", &job, &mut self.streams.fill)?;
        self.check_amount("fill_amount", amount)?;
        let order = self.reorder_at.map(|_| job.clone());
        self.is_on_order = false;
        self.fills.push_back(Move { job, amount, came: now });
        Ok(self.settle(order, now))
    }

    fn demand(&mut self, mut job: Job<A, B>, now: TimeIn<B>) -> Checked<TimeIn<B>> {
        job.enter(now);
        let amount = self.draw_amount.number("draw_amount", &job, &mut self.streams.draw)?;
        let order = self.reorder_at.map(|_| job.clone());
        if self.backlog || fits(amount, self.level.current()) {
            self.check_amount("draw_amount", amount)?;
            self.owed += amount;
            self.draws.push_back(Move { job, amount, came: now });
        } else {
            self.dropped.increment();
            self.outgoing.push((Way::Dropped, job));
        }
        Ok(self.settle(order, now))
    }

    /// Moves what can move, sends `order` if the stock is low, and returns when it is next due.
    fn settle(&mut self, order: Option<Job<A, B>>, now: TimeIn<B>) -> TimeIn<B> {
        let (mut level, most) = (self.level.current(), self.most());
        loop {
            if let Some(draw) = self.draws.pop_front_if(|draw| fits(draw.amount, level)) {
                level = (level - draw.amount).max(0.0);
                self.owed = if self.draws.is_empty() { 0.0 } else { self.owed - draw.amount };
                self.wait.add(now - draw.came);
                self.outgoing.push((Way::Drawn, draw.job));
            } else if let Some(fill) = self.take_fill(level) {
                level += fill.amount;
                self.outgoing.push((Way::Filled, fill.job));
            } else {
                break;
            }
        }
        self.level.set(now, level.min(most));
        self.waiting.set(now, self.draws.len());
        let is_low = self.reorder_at.is_some_and(|low| fits(level - self.owed, low));
        if is_low && !self.is_on_order && self.fills.is_empty() {
            self.is_on_order = true;
            self.outgoing.extend(order.map(|job| (Way::Order, job)));
        }
        if self.outgoing.is_empty() { TimeIn::INFINITY } else { now }
    }

    /// The first fill, if it has room. What the first waiting draw takes at once needs none, or
    /// each could wait for the other for ever.
    fn take_fill(&mut self, level: f64) -> Option<Move<A, B>> {
        let room = self.most() + self.draws.front().map_or(0.0, |draw| draw.amount);
        self.fills.pop_front_if(|fill| fits(level + fill.amount, room))
    }
}
