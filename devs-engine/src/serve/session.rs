//! One served run.

use std::{
    cell::RefCell,
    time::{Duration, Instant},
    vec,
};

use devs_core::{
    description::{Description, Kind},
    statistics::Summary,
};
use serde_json::{Value, json};

use super::{
    call::{Answer, Call, Fault, Message},
    connection::Connection,
    messages::Border,
};
use crate::{
    model::{
        Stop, Subject,
        clock::{NEVER, Ticks},
        erased::{Input, Running},
        listen::{Payload, write_text},
    },
    results,
    run::{Progress, interrupt},
    settings::{Literal, Plan},
};

/// How long a run goes on between two looks at the world outside.
const SLICE: Duration = Duration::from_millis(20);

pub(super) struct Session {
    pub(super) description: Description,
    plan: Plan,
    border: Border,
    simulation: Box<dyn Running>,
    is_stepwise: bool,
    is_finished: bool,
    /// When the warm-up ends, until it has.
    warm_up: Option<Ticks>,
}

impl Session {
    pub(super) fn new(
        subject: &Subject,
        plan: Plan,
        description: Description,
        simulation: Box<dyn Running>,
        is_stepwise: bool,
    ) -> Self {
        let top = description.model(&description.top).cloned().unwrap_or_default();
        let warm_up = Some(plan.warm_up).filter(|&time| time > 0);
        let border = Border { subject: subject.clone(), top, clock: plan.clock };
        Self { description, plan, border, simulation, is_stepwise, is_finished: false, warm_up }
    }

    /// The reply to `start`.
    pub(super) fn greeting(&self) -> Value {
        let mut reply = self.clock();
        reply["settings"] = json!(self.plan.settings);
        reply["ports"] = self.border.names();
        reply
    }

    pub(super) fn answer(&mut self, call: Call, connection: &mut Connection) -> Answer {
        match call {
            Call::NextTime => Ok(self.clock()),
            Call::Watched => Ok(self.watched()),
            Call::Statistics => Ok(self.statistics(&self.simulation.summary()?)),
            Call::Finish => self.finish(),
            _ if self.is_finished => Err(Fault::request("the run is finished and cannot go on")),
            Call::Schedule { time, message } => {
                let input = self.border.input(self.time(&time)?, message)?;
                self.schedule(&input).map(|()| self.clock())
            }
            Call::Step => self.steps(1),
            Call::RunUntil { time } => self.run_until(self.time(&time)?),
            Call::Outputs => self.outputs(connection),
            Call::Transition { time, inputs } => self.transition(time.as_deref(), inputs),
            Call::Describe | Call::Start(_) => unreachable!("these need no run"),
        }
    }

    fn is_parallel(&self) -> bool {
        matches!(self.border.top.kind, Kind::Parallel | Kind::SuperDense)
    }

    /// A time that is not in the past.
    fn time(&self, text: &str) -> Answer<Ticks> {
        let (time, now) = (self.plan.clock.parse(text).map_err(Fault::Request)?, self.now());
        if time < now {
            let [time, now] = [time, now].map(|ticks| self.plan.clock.show(ticks));
            return Err(Fault::request(format!("{time} is in the past: it is now {now}")));
        }
        Ok(time)
    }

    fn now(&self) -> Ticks {
        self.simulation.now()
    }

    fn clock(&self) -> Value {
        let clock = self.plan.clock;
        let [time, next_time] =
            [self.now(), self.simulation.next_time()].map(|ticks| clock.show(ticks).to_string());
        json!({"time": time, "seconds": clock.seconds(self.now()), "next_time": next_time})
    }

    /// The reply to a request that has moved the run on.
    fn moved(&self, outputs: Vec<Value>, stop: Option<Stop>) -> Value {
        let mut reply = self.clock();
        reply["outputs"] = outputs.into();
        if let Some(stop) = stop {
            reply["stop"] = stop.name().into();
        }
        reply
    }

    fn schedule(&mut self, input: &Input) -> Answer<()> {
        if input.time == NEVER {
            return Err(Fault::request("an input cannot be scheduled at infinity"));
        }
        Ok(self.simulation.schedule(input)?)
    }

    /// Ends the warm-up if the run is about to reach `time`, with nothing left to do before.
    fn warm_up_before(&mut self, time: Ticks) -> Answer<()> {
        if let Some(end) = self.warm_up.take_if(|end| *end <= time) {
            self.simulation.move_to(end)?;
            self.simulation.end_warm_up()?;
        }
        Ok(())
    }

    fn warm_up_before_step(&mut self) -> Answer<()> {
        let next = self.simulation.next_time();
        if next == NEVER { Ok(()) } else { self.warm_up_before(next) }
    }

    fn steps(&mut self, count: usize) -> Answer {
        let (mut outputs, mut stop) = (Vec::new(), None);
        for _ in 0..count {
            self.warm_up_before_step()?;
            let border = &self.border;
            let keep = &mut |time, port, lane, payload: &dyn Payload| {
                outputs.push(border.output(time, port, lane, payload));
            };
            stop = stop.or(self.simulation.step(keep, None)?);
        }
        Ok(self.moved(outputs, stop))
    }

    fn run_until(&mut self, end: Ticks) -> Answer {
        let mut outputs = Vec::new();
        let mut stop = Stop::EndTime;
        if let Some(warm_up) = self.warm_up.filter(|&warm_up| warm_up <= end) {
            stop = self.run_before(warm_up, end, &mut outputs)?;
            if stop != Stop::Requested {
                self.warm_up_before(end)?;
            }
        }
        if stop != Stop::Requested {
            stop = self.run_before(end, end, &mut outputs)?;
        }
        if stop != Stop::Requested {
            stop = self.simulation.move_to(end)?;
        }
        let mut reply = self.moved(outputs, Some(stop));
        reply["until"] = self.plan.clock.show(end).to_string().into();
        Ok(reply)
    }

    /// Runs in slices, to show the progress towards `goal` and to notice a signal.
    fn run_before(&mut self, end: Ticks, goal: Ticks, outputs: &mut Vec<Value>) -> Answer<Stop> {
        let border = &self.border;
        let keep = &mut |time, port, lane, payload: &dyn Payload| {
            outputs.push(border.output(time, port, lane, payload));
        };
        let (progress, mut span): (_, Ticks) = (Progress::until(goal), 1);
        while self.simulation.next_time() < end {
            if interrupt::requested() {
                std::process::exit(interrupt::EXIT_CODE.into());
            }
            progress.update_until(goal, self.simulation.now(), self.plan.clock);
            let limit = self.simulation.next_time().saturating_add(span).min(end);
            let began = Instant::now();
            if self.simulation.run_before(limit, Some(keep))? == Stop::Requested {
                return Ok(Stop::Requested);
            }
            span = if began.elapsed() < SLICE { span.saturating_mul(2) } else { span.div_ceil(2) };
        }
        Ok(Stop::EndTime)
    }

    /// Begins the next step. A Parallel round stays open until a `transition` brings its inputs,
    /// and then this returns the answer to that.
    fn outputs(&mut self, connection: &mut Connection) -> Answer {
        if !self.is_stepwise {
            return Err(Fault::request("`outputs` needs a run that was started with `stepwise`"));
        }
        let time = self.simulation.next_time();
        if !self.is_parallel() || time == NEVER {
            return self.steps(1);
        }
        self.warm_up_before_step()?;
        let border = &self.border;
        let outputs = RefCell::new(Vec::new());
        let keep = &mut |time, port, lane, payload: &dyn Payload| {
            outputs.borrow_mut().push(border.output(time, port, lane, payload));
        };
        let mut inputs: Option<vec::IntoIter<Input>> = None;
        let late = &mut || {
            let wait = || await_transition(connection, border, time, outputs.take()).into_iter();
            inputs.get_or_insert_with(wait).next()
        };
        let stop = self.simulation.step(keep, Some(late))?;
        Ok(self.moved(outputs.take(), stop))
    }

    /// Delivers inputs at once, when no round is open.
    fn transition(&mut self, time: Option<&str>, inputs: Vec<Message>) -> Answer {
        let time = time.map_or(Ok(self.now()), |text| self.time(text))?;
        if time > self.simulation.next_time() {
            let next = self.plan.clock.show(self.simulation.next_time());
            return Err(Fault::request(format!("the event at {next} comes first")));
        }
        let inputs = self.border.inputs(time, inputs)?;
        inputs.iter().try_for_each(|input| self.schedule(input))?;
        self.steps(if self.is_parallel() { inputs.len().min(1) } else { inputs.len() })
    }

    fn watched(&self) -> Value {
        let parts = self.simulation.parts();
        let values = parts.watched(&|_| true).into_iter().map(|watched| {
            let mut text = String::new();
            write_text(&mut text, &parts.show_at(&watched, self.now()));
            (watched.path().to_owned(), json!(Literal(text)))
        });
        let mut reply = self.clock();
        reply["watched"] = Value::Object(values.collect());
        reply
    }

    fn statistics(&self, summary: &Summary) -> Value {
        let values = summary.iter();
        let values = values.map(|(name, it)| (name.to_owned(), json!(results::Value::from(it))));
        let mut reply = self.clock();
        reply["events"] = self.simulation.events().into();
        reply["statistics"] = Value::Object(values.collect());
        reply
    }

    fn finish(&mut self) -> Answer {
        // What was measured inside the warm-up is no result.
        if self.warm_up.take().is_some() {
            self.simulation.end_warm_up()?;
        }
        let summary = self.simulation.finish()?;
        self.is_finished = true;
        Ok(self.statistics(&summary))
    }
}

/// Answers `outputs`, and refuses requests until a good `transition` gives the round's inputs.
fn await_transition(
    connection: &mut Connection,
    border: &Border,
    time: Ticks,
    outputs: Vec<Value>,
) -> Vec<Input> {
    let now = border.clock.show(time).to_string();
    let seconds = border.clock.seconds(time);
    connection.reply(Ok(json!({"time": now, "seconds": seconds, "outputs": outputs})));
    let is_now = |text: &str| border.clock.parse(text) == Ok(time);
    while let Some(call) = connection.next_call() {
        let inputs = match call {
            Call::Transition { time: at, inputs } if at.as_deref().is_none_or(is_now) => {
                border.inputs(time, inputs)
            }
            _ => Err(Fault::request(format!("the round at {now} waits for its `transition`"))),
        };
        match inputs {
            Ok(inputs) => return inputs,
            Err(fault) => connection.reply(Err(fault)),
        }
    }
    Vec::new()
}
