//! Parallel DEVS on super-dense time, with the update style, as `docs/styles.md` gives them.

use fastrand::Rng;

use super::{Event, Tree};
use crate::{machine::Message, network::Network};

/// An instant or a span: ticks, and a counter within them.
pub type Pair = (u64, u64);

/// From one instant to the next.
pub(super) const STEP: Pair = (0, 1);

/// The instant a span after another.
pub(super) fn after((ticks, counter): Pair, span: Pair) -> Pair {
    if span.0 == 0 { (ticks, counter + span.1) } else { (ticks + span.0, span.1) }
}

/// The span between two instants.
fn between(earlier: Pair, later: Pair) -> Pair {
    if earlier.0 == later.0 { (0, later.1 - earlier.1) } else { (later.0 - earlier.0, later.1) }
}

/// How a simulator must call a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// One `update` for any event, which also sends.
    Update,
    /// A time advance, an output function, and a transition for each of the three causes.
    Confluent,
    /// The same, but the internal transition comes first, and then one for each message.
    OneByOne,
}

/// One transition, and all that the model was told in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// When it happened.
    pub instant: Pair,
    /// Whether the model was due.
    pub imminent: bool,
    /// The span since the last transition.
    pub elapsed: Pair,
    /// The input, by port and then in order of arrival.
    pub bag: Vec<Message>,
}

/// A model that plans and sends at random, and notes each call.
#[derive(Clone, Debug)]
pub struct Script {
    /// How it is to be called.
    pub style: Style,
    /// Its transitions so far.
    pub calls: Vec<Call>,
    /// The span from its last transition to its next event. In the update style it is not zero.
    pub advance: Option<Pair>,
    /// What it sends: in the update style at its last transition, and otherwise at its next event.
    pub messages: Vec<Message>,
    /// Whether it plans in plain time, so that each span has the counter 0.
    is_plain: bool,
    rng: Rng,
}

impl Script {
    /// It comes to rest after this many transitions.
    const LIFE: usize = 25;

    /// A script in its first state.
    #[must_use]
    pub fn new(style: Style, rng: Rng) -> Self {
        let mut script = Self {
            style,
            calls: Vec::new(),
            advance: None,
            messages: Vec::new(),
            is_plain: false,
            rng,
        };
        script.draw();
        script
    }

    /// The same script for a formalism without super-dense time.
    #[must_use]
    pub fn in_plain_time(self) -> Self {
        Self { advance: self.advance.map(|(ticks, _)| (ticks, 0)), is_plain: true, ..self }
    }

    /// Takes a transition.
    pub fn call(&mut self, call: Call) {
        self.calls.push(call);
        self.draw();
    }

    fn draw(&mut self) {
        let (rng, is_alive) = (&mut self.rng, self.calls.len() < Self::LIFE);
        let span = (rng.u64(..4).saturating_sub(1), rng.u64(..4));
        let span = if self.is_plain { (span.0, 0) } else { span };
        let span = if self.style == Style::Update { span.max(STEP) } else { span };
        self.advance = (is_alive && rng.u8(..6) > 0).then_some(span);
        let count = if is_alive { rng.usize(..4).saturating_sub(1) } else { 0 };
        self.messages = (0..count).map(|_| (rng.usize(..2), rng.u64(..1_000))).collect();
    }
}

/// What a run gave.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    /// The transitions of each atomic model.
    pub calls: Vec<Vec<Call>>,
    /// What left the top model, in order.
    pub outputs: Vec<Event>,
    /// The instant of each round.
    pub rounds: Vec<Pair>,
}

/// An atomic model, and the instant of its last transition.
pub(super) struct Running {
    pub script: Script,
    pub last: Pair,
}

impl Running {
    /// The instant of its next transition, unless input comes first.
    pub fn due(&self) -> Option<Pair> {
        let event = after(self.last, self.script.advance?);
        Some(if self.script.style == Style::Update { event } else { after(event, STEP) })
    }

    /// The instant at which its messages arrive.
    pub fn arrival(&self) -> Option<Pair> {
        match self.script.style {
            Style::Update => (!self.script.messages.is_empty()).then(|| after(self.last, STEP)),
            _ => self.due(),
        }
    }

    pub fn transition(&mut self, instant: Pair, mut bag: Vec<Message>) {
        let (style, imminent) = (self.script.style, self.due() == Some(instant));
        if !imminent && bag.is_empty() {
            return;
        }
        // Outside the update style, an event is the instant before its transition.
        let event = if style == Style::Update { instant } else { (instant.0, instant.1 - 1) };
        let mut elapsed = between(std::mem::replace(&mut self.last, instant), event);
        if style == Style::OneByOne {
            let planned = imminent.then_some(Vec::new());
            for bag in planned.into_iter().chain(bag.into_iter().map(|message| vec![message])) {
                let elapsed = std::mem::take(&mut elapsed);
                self.script.call(Call { instant, imminent: bag.is_empty(), elapsed, bag });
            }
        } else {
            bag.sort_by_key(|&(port, _)| port);
            self.script.call(Call { instant, imminent, elapsed, bag });
        }
    }
}

/// Runs until nothing is left to happen. Each input comes with the instant at which it is sent.
#[must_use]
pub fn interpret(network: &Network, scripts: &[Script], inputs: &[(Pair, Message)]) -> Record {
    let (tree, mut record) = (Tree::new(network), Record::default());
    let mut models: Vec<_> =
        scripts.iter().map(|script| Running { script: script.clone(), last: (0, 0) }).collect();
    let mut inputs: Vec<_> = inputs.iter().map(|&(sent, it)| (after(sent, STEP), it)).collect();
    loop {
        let planned = models.iter().flat_map(|model| [model.due(), model.arrival()]).flatten();
        let Some(now) = planned.chain(inputs.iter().map(|input| input.0)).min() else { break };
        record.rounds.push(now);

        let arriving = inputs.extract_if(.., |input| input.0 == now);
        let mut sent: Vec<_> = arriving.map(|(_, message)| (None, message)).collect();
        for (atomic, model) in models.iter_mut().enumerate() {
            if model.arrival() == Some(now) {
                sent.extend(model.script.messages.drain(..).map(|it| (Some(atomic), it)));
            }
        }
        let mut bags = vec![Vec::new(); models.len()];
        for (receiver, message) in sent.into_iter().flat_map(|(from, it)| tree.route(from, it)) {
            match receiver {
                Some(atomic) => bags[atomic].push(message),
                None => record.outputs.push((now.0, message)),
            }
        }
        for (model, bag) in models.iter_mut().zip(bags) {
            model.transition(now, bag);
        }
    }
    record.calls = models.into_iter().map(|model| model.script.calls).collect();
    record
}
