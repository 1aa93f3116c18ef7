//! Resources that a job keeps over several steps.

use alloc::{collections::BTreeMap, vec::Vec};

use super::{
    ByClass, Job, Order, PerJob, Schedule,
    line::Line,
    plan::{Checked, fault, until},
    schedule::Step,
    slab::Slab,
};
use crate::{prelude::*, save::Save};

/// Lends units, such as nurses or pallets, from `seize` until `release`.
///
/// Each place in the model that uses the resource has a lane: a job that enters by `seize[1]` leaves by
/// `seized[1]`. A job that needs more than is free holds up those behind it.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(
    /// A job that needs units.
    seize[self.lanes]: Job<A, B>,
    /// A job that gives back what it seized. It is known by its `id` and `created`.
    release[self.lanes]: Job<A, B>,
)]
#[output(
    /// A job that has got its units.
    seized[self.lanes]: Job<A, B>,
    /// A job that has given them back.
    released[self.lanes]: Job<A, B>,
)]
pub struct Resource<A: Message = (), B: TimeBase = Nanos> {
    /// How many units there are. When the number falls, those in use are kept until released.
    #[parameter(default = 1)]
    units: Schedule<usize, B>,
    /// How many units a job needs.
    #[parameter(default = 1)]
    need: PerJob<A, B>,
    /// Which waiting job is next.
    #[parameter(default = Order::FirstIn)]
    order: Order<A, B>,
    /// The number of places in the model that use the resource.
    #[parameter(default = 1)]
    lanes: usize,
    step: Step<usize, B>,
    most_units: usize,
    requests: Slab<Request<A, B>>,
    line: Line,
    /// Each grant that has not come back, by job and then in order of request.
    lent: BTreeMap<((TimeIn<B>, u64), u64), Grant>,
    in_use: usize,
    granted: Vec<(usize, Job<A, B>)>,
    returned: Vec<(usize, Job<A, B>)>,
    streams: Streams,
    #[watch]
    waiting: Level<B>,
    #[watch]
    busy: Level<B>,
    on_duty: Level<B>,
    wait: ByClass<Tally>,
}

#[derive(Save, Clone, Debug)]
struct Request<A, B: TimeBase> {
    job: Job<A, B>,
    lane: usize,
    units: usize,
    came: TimeIn<B>,
}

#[derive(Save, Clone, Copy, Debug)]
struct Grant {
    class: usize,
    lane: usize,
    units: usize,
}

streams!(need, order);

#[atomic(handlers)]
impl<A: Message, B: TimeBase> Resource<A, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        self.streams = Streams::of(cx.rng());
        until(self.start(cx.now()).map(|()| self.lend(cx.now())), cx)
    }

    #[on(seize)]
    fn seize(&mut self, lane: usize, job: Job<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        self.follow_schedule(cx.now());
        until(self.request(lane, job, cx.now()).map(|()| self.lend(cx.now())), cx)
    }

    #[on(release)]
    fn release(&mut self, lane: usize, job: Job<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        self.follow_schedule(cx.now());
        until(self.take_back(lane, job, cx.now()).map(|()| self.lend(cx.now())), cx)
    }

    fn planned(
        &mut self,
        out: &mut impl ResourceOutbox<A, B>,
        cx: &mut Context<B>,
    ) -> DurationIn<B> {
        self.follow_schedule(cx.now());
        self.returned.drain(..).for_each(|(lane, job)| out.released(lane, job));
        self.granted.drain(..).for_each(|(lane, job)| out.seized(lane, job));
        self.step.ends - cx.now()
    }

    /// The seconds from `seize` to `seized`.
    #[statistic]
    pub fn wait(&self) -> Tally {
        self.wait.iter().sum()
    }

    /// The same for each class.
    #[statistic]
    pub fn wait_by_class(&self) -> ByClass<Tally> {
        self.wait.clone()
    }

    /// The mean number of jobs waiting, over time.
    #[statistic]
    pub fn mean_waiting(&self, cx: &Context<B>) -> f64 {
        self.waiting.mean(cx.now())
    }

    /// The share of the units' time on duty, overtime included, that they were lent.
    #[statistic]
    pub fn utilisation(&self, cx: &Context<B>) -> f64 {
        self.busy.integral(cx.now()) / self.on_duty.integral(cx.now())
    }
}

impl<A: Message, B: TimeBase> Resource<A, B> {
    fn start(&mut self, now: TimeIn<B>) -> Checked {
        self.step = self.units.start("units", now)?;
        self.most_units = self.units.most();
        ensure!(self.most_units > 0, "a resource needs at least one unit, but `units` is always 0");
        ensure!(self.lanes > 0, "a resource needs at least one lane, but `lanes` is 0");
        self.line = self.order.line()?;
        self.need.check("need")?;
        self.need.samples(&self.streams.need).try_for_each(|need| self.whole(need).map(drop))
    }

    fn whole(&self, need: f64) -> Checked<usize> {
        let most = self.most_units;
        ensure!(
            need <= most as f64 && libm::trunc(need) == need,
            "`need` must give whole numbers up to the resource's {most} units, but it gave {need}"
        );
        Ok(need as usize)
    }

    fn follow_schedule(&mut self, now: TimeIn<B>) {
        if self.step.ends <= now {
            self.step = self.units.after(self.step);
            _ = self.lend(now);
        }
    }

    fn request(&mut self, lane: usize, mut job: Job<A, B>, now: TimeIn<B>) -> Checked {
        job.enter(now);
        self.wait.entry(job.class)?;
        let need = self.need.number("need", &job, &mut self.streams.need)?;
        let (units, number) = (self.whole(need)?, self.requests.next_number());
        let rank = self.order.rank(&job, number, units, &mut self.streams.order)?;
        self.line.join(rank, self.requests.add(|| Request { job, lane, units, came: now }));
        Ok(())
    }

    fn take_back(&mut self, lane: usize, mut job: Job<A, B>, now: TimeIn<B>) -> Checked {
        job.enter(now);
        let grant = self.remove_grant(&job, lane).ok_or_else(|| {
            fault(format_args!(
                "job {} came to `release`, but holds nothing of this resource",
                job.id
            ))
        })?;
        self.in_use -= grant.units;
        self.returned.push((lane, job));
        Ok(())
    }

    /// A job may hold several grants, and jobs from two sources may have the same identity. The
    /// class and then the lane tell them apart, though either may have changed since `seize`.
    fn remove_grant(&mut self, job: &Job<A, B>, lane: usize) -> Option<Grant> {
        let grants = self.lent.range((job.identity(), 0)..(job.identity(), u64::MAX));
        let misfit = |grant: &Grant| (grant.class != job.class, grant.lane != lane);
        let exact = grants.clone().find(|(_, grant)| misfit(grant) == (false, false));
        let (&key, _) = exact.or_else(|| grants.min_by_key(|(_, grant)| misfit(grant)))?;
        self.lent.remove(&key)
    }

    /// Grants what it can, and returns when the next event is due.
    fn lend(&mut self, now: TimeIn<B>) -> TimeIn<B> {
        while let Some(key) = self.line.next(&mut self.streams.order)
            && self.requests[key].units <= self.step.value.saturating_sub(self.in_use)
        {
            self.line.pop();
            let Request { job, lane, units, came } = self.requests.remove(key);
            self.in_use += units;
            self.lent.insert((job.identity(), key.number), Grant { class: job.class, lane, units });
            self.wait.known(job.class).add(now - came);
            self.granted.push((lane, job));
        }
        self.waiting.set(now, self.requests.len());
        self.busy.set(now, self.in_use);
        self.on_duty.set(now, self.step.value.max(self.in_use));
        if self.granted.is_empty() && self.returned.is_empty() { self.step.ends } else { now }
    }
}
