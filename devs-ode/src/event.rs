//! What generated code calls around the modeller's methods. Only its edge is generic.

use std::collections::VecDeque;

use devs_core::{
    __private::{NextEvent, flow as kernel},
    observe::Course,
    prelude::*,
    time::Ticks,
};

use crate::{
    equations::{Equations, System},
    flow::Flow,
    reading::Reading,
    solver::{Run, Solver},
    timeline::Timeline,
};

/// More handlers than this in one event are taken to go on for ever.
const MOST_CROSSINGS: u32 = 100_000;

pub trait Continuous: Equations {
    fn solver(&self) -> &Solver;
    fn solver_mut(&mut self) -> &mut Solver;
}

/// One transition of a continuous model. It holds the solver's state while the handlers run.
pub struct Event {
    run: Box<Run>,
    now: u128,
    /// While the flow stands still for handlers.
    pause: Option<Pause>,
    crossings: u32,
    has_failed: bool,
}

#[derive(Default)]
struct Pause {
    /// What each condition said before the last handler.
    held: Vec<bool>,
    /// The conditions whose handlers have yet to run.
    waiting: VecDeque<usize>,
    integrals: Vec<f64>,
}

impl Event {
    /// The start of the run.
    pub fn first<B: TimeBase>(cx: &Context<'_, B>) -> Self {
        let (now, tick) = (now_of(cx), DurationIn::<B>::from_ticks(Ticks::ONE).as_secs_f64());
        Self::starting(now, tick)
    }

    fn starting(now: u128, tick: f64) -> Self {
        let timeline = Timeline::starting(now, tick);
        let (flow, baseline) = (Flow::new(timeline), (timeline.origin, Vec::new()));
        let run = Box::new(Run { flow, plan: None, handled: now, read: None, baseline });
        Self { run, now, pause: Some(Pause::default()), crossings: 0, has_failed: false }
    }

    pub fn begin<B: TimeBase>(model: &mut dyn Continuous, cx: &Context<'_, B>) -> Self {
        let run = model.solver_mut().run.take().expect("only a handler may replace `solver`");
        Self { run, now: now_of(cx), pause: None, crossings: 0, has_failed: false }
    }

    /// The number of the next `#[when]` method to call. The fields then have the state of its crossing.
    pub fn next_crossing<B: TimeBase>(
        &mut self,
        model: &mut dyn Continuous,
        cx: &mut Context<'_, B>,
    ) -> Option<usize> {
        let handler = self.find_crossing(model).unwrap_or_else(|failure| {
            self.has_failed = true;
            cx.fail(failure);
            None
        });
        handler.inspect(|_| self.enter_handler(cx))
    }

    /// Prepares for a handler that is no crossing's.
    pub fn interrupt<B: TimeBase>(&mut self, model: &mut dyn Continuous, cx: &mut Context<'_, B>) {
        self.pause_at(model, self.run.flow.time_of(self.now), Vec::new());
        self.run.flow.forget_crossings();
        self.enter_handler(cx);
    }

    /// Prepares for `planned`, if that is due.
    pub fn take_plan<B: TimeBase>(
        &mut self,
        model: &mut dyn Continuous,
        cx: &mut Context<'_, B>,
    ) -> bool {
        let is_due = self.run.plan == Some(self.now);
        if is_due {
            self.interrupt(model, cx);
            self.run.plan = None;
        }
        is_due
    }

    pub fn plan<B: TimeBase>(&mut self, plan: NextEvent<B>) {
        self.run.plan = kernel::delay_of(plan).map(|delay| self.now.saturating_add(delay));
    }

    /// Looks ahead, and returns the kernel's plan.
    pub fn finish<B: TimeBase>(self, model: &mut dyn Continuous) -> NextEvent<B> {
        kernel::plan_of(self.conclude(model, B::Ticks::MAX.to_u128()))
    }

    fn conclude(mut self, model: &mut dyn Continuous, infinity: u128) -> Option<u128> {
        let (now, mut system) = (self.now, system_of(model, &self.run));
        self.resume(&mut system);
        let flow = &mut self.run.flow;
        flow.look_ahead(&mut system, now, now.saturating_add(1).min(infinity - 1));
        system.load(&flow.state_at(flow.time_of(now)));
        let own = Some(flow.next_event()).filter(|&tick| tick < infinity - 1);
        let next = own.into_iter().chain(self.run.plan).min();
        self.run.read = None;
        model.solver_mut().run = Some(self.run);
        next.map(|tick| tick.saturating_sub(now))
    }

    fn enter_handler<B: TimeBase>(&mut self, cx: &mut Context<'_, B>) {
        set_clock(&self.run, cx);
        self.run.handled = self.now;
    }

    fn find_crossing(&mut self, model: &mut dyn Continuous) -> Result<Option<usize>, String> {
        while !self.has_failed {
            let mut system = system_of(model, &self.run);
            if let Some(condition) = self.pause.as_mut().and_then(|pause| pause.next(&system)) {
                let condition = &system.outline.conditions[condition];
                self.crossings += 1;
                if self.crossings > MOST_CROSSINGS {
                    return Err(format!(
                        "events pile up: `{}` is one of {MOST_CROSSINGS} crossings in one tick",
                        condition.text
                    ));
                }
                return Ok(Some(condition.handler));
            }
            self.resume(&mut system);
            let Some((time, risen)) = self.run.flow.due(&mut system, self.now)? else { break };
            self.pause_at(model, time, risen);
        }
        Ok(None)
    }

    fn pause_at(&mut self, model: &mut dyn Continuous, time: f64, risen: Vec<usize>) {
        let mut system = system_of(model, &self.run);
        if self.pause.is_none() {
            // Read first: stopping may round the time up, and so make a condition true.
            let held = system.read(time, &self.run.flow.state_at(time)).holds;
            let integrals = self.run.flow.stop_at(&mut system, time, self.now, !risen.is_empty());
            let mut pause = Pause { held, integrals, ..Pause::default() };
            pause.add(&system, risen);
            self.pause = Some(pause);
        }
    }

    fn resume(&mut self, system: &mut System<'_>) {
        if let Some(Pause { mut integrals, .. }) = self.pause.take() {
            integrals.resize(system.outline.averages.len(), 0.0);
            self.run.flow.restart(system, integrals);
        }
    }
}

impl Pause {
    /// The next condition to handle, counting those that the last handler made true.
    fn next(&mut self, system: &System<'_>) -> Option<usize> {
        let reading = system.read_fields(0.0);
        self.add(system, reading.risen(&self.held).collect());
        self.held = reading.holds;
        self.waiting.pop_front()
    }

    /// A method runs once for all its conditions that become true together.
    fn add(&mut self, system: &System<'_>, risen: Vec<usize>) {
        let handler = |condition: usize| system.outline.conditions[condition].handler;
        for condition in risen {
            if !self.waiting.iter().any(|&other| handler(other) == handler(condition)) {
                self.waiting.push_back(condition);
            }
        }
    }
}

fn now_of<B: TimeBase>(cx: &Context<'_, B>) -> u128 {
    cx.now().ticks().to_u128()
}

fn set_clock<B: TimeBase>(run: &Run, cx: &mut Context<'_, B>) {
    let now = now_of(cx);
    kernel::set_clock(
        cx,
        now.saturating_sub(run.handled),
        run.plan.map(|plan| plan.saturating_sub(now)),
    );
}

fn system_of<'a>(model: &'a mut dyn Continuous, run: &Run) -> System<'a> {
    let settings = model.solver().settings;
    System::new(model, settings, run.flow.timeline.origin)
}

/// Puts the state at a tick between two events into the fields. The flow goes on as it would have.
pub fn flow_to(model: &mut dyn Continuous, now: u128) {
    if let Some(run) = model.solver_mut().run.take() {
        system_of(model, &run).load(&run.flow.state_at(run.flow.time_of(now)));
        model.solver_mut().run = Some(run);
    }
}

/// Like [`flow_to`], and also brings the averages and the context's clock to the present.
pub fn catch_up<B: TimeBase>(model: &mut dyn Continuous, cx: &mut Context<'_, B>) {
    if let Some(run) = load(model, now_of(cx)) {
        set_clock(run, cx);
    }
}

fn load(model: &mut dyn Continuous, now: u128) -> Option<&Run> {
    let mut run = model.solver_mut().run.take()?;
    // A second reading at one time must keep what `finalize` has done to the fields.
    if run.read.as_ref().is_none_or(|(time, _)| *time != now) {
        let integrals = run.flow.integrals_at(&mut system_of(model, &run), run.flow.time_of(now));
        run.read = Some((now, integrals));
    }
    Some(model.solver_mut().run.insert(run))
}

/// The mean of a `#[time_average]` method, from the start or the warm-up to the last [`catch_up`].
/// It is NaN if no time has passed.
pub fn average(model: &dyn Continuous, number: usize) -> f64 {
    let Some(Run { flow, baseline: (since, before), read: Some((now, integrals)), .. }) =
        model.solver().run.as_deref()
    else {
        return f64::NAN;
    };
    let integral = integrals[number] - before.get(number).unwrap_or(&0.0);
    integral / (flow.timeline.origin + flow.time_of(*now) - since)
}

pub fn course(model: &dyn Continuous, field: &str) -> Option<Course> {
    let (outline, flow) = (model.outline(), &model.solver().run.as_ref()?.flow);
    let number = outline.variables.iter().position(|&name| name == field)?;
    let index = flow.lengths[..number].iter().sum::<usize>();
    let flow = (flow.lengths[number] == 1).then(|| flow.clone())?;
    Some(Box::new(move |tick| flow.state_at(flow.time_of(tick))[index]))
}

/// The end of the warm-up. It is no event, so the modeller's `warm_up` must leave the flow alone.
pub struct WarmUp {
    run: Box<Run>,
    /// In seconds since the flow restarted.
    time: f64,
    before: Snapshot,
}

/// All that the flow depends on, at one time.
struct Snapshot {
    state: Vec<f64>,
    rates: Vec<f64>,
    averaged: Vec<f64>,
    reading: Reading,
}

impl WarmUp {
    pub fn begin<B: TimeBase>(model: &mut dyn Continuous, cx: &mut Context<'_, B>) -> Self {
        catch_up(model, cx);
        let Event { run, now, .. } = Event::begin(model, cx);
        Self::restart_averages(model, run, now)
    }

    fn restart_averages(model: &mut dyn Continuous, mut run: Box<Run>, now: u128) -> Self {
        let time = run.flow.time_of(now);
        let integrals = run.flow.integrals_at(&mut system_of(model, &run), time);
        run.baseline = (run.flow.timeline.origin + time, integrals);
        Self { before: Snapshot::of(model, &run, time), run, time }
    }

    pub fn finish<B: TimeBase>(self, model: &mut dyn Continuous, cx: &mut Context<'_, B>) {
        if !self.leaves_the_flow(model) {
            cx.fail(
                "`warm_up` has changed a variable, a derivative or a condition, which only an event \
                 may do: keep the variable's value in another field, and report the difference",
            );
        }
    }

    fn leaves_the_flow(self, model: &mut dyn Continuous) -> bool {
        let (before, after) = (self.before, Snapshot::of(model, &self.run, self.time));
        model.solver_mut().run = Some(self.run);
        // As text, NaN equals itself.
        let text = |it: Snapshot| format!("{:?}", (it.state, it.rates, it.averaged, it.reading));
        text(before) == text(after)
    }
}

impl Snapshot {
    fn of(model: &mut dyn Continuous, run: &Run, time: f64) -> Self {
        let mut system = system_of(model, run);
        let state = system.state();
        Self {
            rates: system.rates(time, &state).to_vec(),
            averaged: system.averaged(time, &state).to_vec(),
            reading: system.read_fields(time),
            state,
        }
    }
}
