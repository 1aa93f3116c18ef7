//! Listens to a run in bounded memory: summaries of all of it, and one window in detail.

use std::{ops::Range, rc::Rc};

use devs_core::{
    description::{Kind, Located, Paths, Place},
    observe::{AnyMember, Direction, State, Transition},
    pool::Id,
};

use super::{
    Window,
    activity::Activity,
    curves::Curves,
    film::Films,
    log::{Entry, Event, Hop, Log, Moment},
    spaces::Spaces,
    states::{self, States},
};
use crate::{
    model::{
        clock::{Clock, NEVER, Ticks},
        listen::{Change, Crossing, Listener, Payload},
    },
    record::members::Members,
};

/// Gathers what the report shows of one run.
pub struct Recorder {
    pub(super) paths: Rc<Paths>,
    pub(super) members: Members,
    pub(super) clock: Clock,
    pub(super) activity: Activity,
    pub(super) curves: Curves,
    pub(super) films: Films,
    pub(super) spaces: Spaces,
    pub(super) log: Log,
    window: Window,
    keep: Keep,
    phase: Phase,
    states: States,
    pub(super) now: Moment,
    /// The transitions so far, initial ones apart.
    seen: u64,
    /// The times of the last two transitions whose numbers are multiples of the window's size.
    milestones: [Ticks; 2],
}

/// Which events stay when the window cannot hold them all.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    First,
    /// The last events. An earlier pass showed that at least this many come before them.
    Last {
        after: u64,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Before,
    Within,
    After,
}

impl Recorder {
    pub fn new(paths: Rc<Paths>, clock: Clock, window: Window) -> Self {
        Self {
            activity: Activity::new(paths.atomics()),
            states: States::new(paths.atomics()),
            members: Members::default(),
            curves: Curves::new(),
            films: Films::default(),
            spaces: Spaces::default(),
            log: Log::new(window.bytes()),
            window: Window { events: window.events.max(1), ..window },
            keep: Keep::First,
            phase: Phase::Before,
            now: Moment::default(),
            seen: 0,
            milestones: [0; 2],
            paths,
            clock,
        }
    }

    /// After a failed run: a recorder that keeps the last events of the same run, repeated.
    /// `None` if this one has them, or has what the user asked for instead.
    ///
    /// Runs repeat exactly, and that is far cheaper than describing every event of every run in
    /// case it turns out to be among the last.
    pub fn for_last_events(&self) -> Option<Self> {
        let chosen = self.window.from.is_some() || self.window.to.is_some();
        if self.holds_the_end() || (chosen && self.log.events() > 0) {
            return None;
        }
        let window = Window { from: Some(self.milestones[0]), to: None, ..self.window };
        let keep = Keep::Last { after: self.seen.saturating_sub(window.events as u64) };
        Some(Self { keep, ..Self::new(Rc::clone(&self.paths), self.clock, window) })
    }

    pub(super) fn holds_the_end(&self) -> bool {
        self.phase == Phase::Within
    }

    /// Opens or closes the window, before a step or a transition.
    fn advance(&mut self) {
        let Window { from, to, events } = self.window;
        let (started, full) = match self.keep {
            Keep::First => (true, self.log.events() >= events || self.log.is_full()),
            Keep::Last { after } => (self.seen >= after, false),
        };
        if full || self.now.time >= to.unwrap_or(NEVER) {
            self.phase = Phase::After;
        } else if started && self.now.time >= from.unwrap_or(0) {
            self.phase = Phase::Within;
        }
    }

    fn push(&mut self, entry: Entry) {
        self.log.push(self.now, entry);
        if self.keep != Keep::First {
            self.log.keep_last(self.window.events);
        }
    }

    /// Whether this is the first port on a message's route.
    fn starts_message(&self, crossing: &Crossing) -> bool {
        let is_output = crossing.direction == Direction::Output;
        match crossing.sender {
            Some(sender) => is_output && crossing.place == Place::atomic(sender),
            None => {
                !is_output && self.paths.locate(crossing.place).is_some_and(|it| it.path.is_empty())
            }
        }
    }

    /// Whether a pool is being given a message that was sent from within it. Such a message has
    /// waited for its sender to finish, and so sets out anew.
    fn returns_to_pool(&self, crossing: &Crossing, pool: &Located) -> bool {
        let sender = || self.members.locate(&self.paths, Place::atomic(crossing.sender?));
        let is_within = |it: Located| {
            it.path
                .strip_prefix(&pool.path)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
        };
        pool.model.member.is_some()
            && crossing.direction == Direction::Input
            && sender().is_some_and(is_within)
    }

    fn count(&mut self, change: &Change) {
        if self.seen.is_multiple_of(self.window.events as u64) && self.seen > 0 {
            self.milestones = [self.milestones[1], change.time];
        }
        self.seen += 1;
        self.activity.count(change);
    }

    fn log_event(&mut self, change: &Change, state: &dyn State) {
        let Some(Located { path, model, .. }) =
            self.members.locate(&self.paths, Place::atomic(change.atomic))
        else {
            return;
        };
        let Self { log, states, clock, .. } = self;
        let before = states.get(change.atomic).map(|texts| texts.map(|it| log.text(it)).collect());
        let after = states.update(change.atomic, state, &model.state);
        let event = Event {
            atomic: change.atomic,
            kind: change.kind,
            path: log.text(&path),
            elapsed: log.text(&clock.show(change.elapsed).to_string()),
            planned: log.text(&clock.show(change.planned).to_string()),
            before,
            after: after.map(|text| log.text(text)).collect(),
        };
        self.push(Entry::Event(event));
    }
}

impl Listener for Recorder {
    fn step(&mut self, time: Ticks, counter: u64) {
        self.now = Moment { time, counter, step: self.now.step + 1 };
        self.log.begin_step();
        self.advance();
    }

    fn message(&mut self, crossing: &Crossing, payload: &dyn Payload) {
        let starts_message = self.starts_message(crossing);
        self.films.watch(crossing, starts_message, payload.as_frame());
        if payload.as_frame().is_some() {
            self.members.keep(crossing.place);
        }
        if self.phase == Phase::Within
            && self.log.admits_hop()
            && let Some(at) = self.members.locate(&self.paths, crossing.place)
        {
            let starts_message = starts_message || self.returns_to_pool(crossing, &at);
            let Located { path, model, .. } = at;
            let member =
                model.member.as_ref().and_then(|name| self.paths.description().model(name));
            let is_passed_on = member.is_some_and(|member| crossing.port < member.inputs.len());
            let (path, value) = (self.log.text(&path), self.log.text(&states::excerpt(payload)));
            let (crossing, is_deferred) = (*crossing, model.kind == Kind::Update);
            self.push(Entry::Hop(Hop {
                crossing,
                starts_message,
                is_deferred,
                is_passed_on,
                path,
                value,
            }));
        }
    }

    fn transition(&mut self, change: &Change, state: &dyn State) {
        self.now.time = change.time;
        self.advance();
        let locate = || self.members.locate(&self.paths, Place::atomic(change.atomic));
        self.curves.sample(change, state, &locate, self.clock);
        if let Some(space) = state.space() {
            self.members.keep(Place::atomic(change.atomic));
            self.spaces.watch(change, space);
        }
        let initial = change.kind == Transition::Initial;
        if !initial {
            self.count(change);
        }
        // The initializations of a large model would leave no room for its run.
        let atomics = self.paths.atomics() + self.members.atomics();
        let crowds = initial && self.now.step == 0 && atomics > Window::DEFAULT_EVENTS / 10;
        // A state that must change again before the window is never shown.
        let lasts = change.time.saturating_add(change.planned) >= self.window.from.unwrap_or(0);
        match self.phase {
            Phase::Within if !crowds => self.log_event(change, state),
            Phase::Before | Phase::Within if lasts => {
                let locate = || self.members.locate(&self.paths, Place::atomic(change.atomic));
                self.states.remember(change.atomic, state, &locate);
            }
            _ => {}
        }
    }

    fn joined(&mut self, pool: usize, id: Id, member: &dyn AnyMember) {
        self.members.join(&self.paths, pool, id, member);
        member.each_model(&mut |place, _, _| {
            if let Some((atomic, at)) =
                place.as_atomic().zip(self.members.locate(&self.paths, place))
            {
                self.activity.join(atomic, &at.path);
            }
        });
    }

    fn left(&mut self, atomics: Range<usize>) {
        self.curves.leave(&atomics, self.now.time, self.clock);
        self.members.leave(atomics.clone());
        for atomic in atomics {
            self.activity.leave(atomic);
            self.states.forget(atomic);
        }
    }
}
