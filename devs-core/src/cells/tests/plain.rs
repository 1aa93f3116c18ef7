//! Cell-DEVS by the book: an atomic model for each cell, which tells its neighbours by messages.

use alloc::{rc::Rc, vec::Vec};

use super::scenario::{Facts, Round, Scenario};
use crate::prelude::*;

#[derive(Model)]
#[input(neighbour: (usize, u8), poke: u8)]
#[output(state: u8, note: u8)]
struct PlainCell {
    scenario: Rc<Scenario>,
    number: usize,
    state: u8,
    /// The cell at each offset, unless it is outside, and the state that it last sent.
    neighbours: Vec<(Option<usize>, u8)>,
    /// In the order in which they were planned. An inertial cell has one at most.
    pending: Vec<(Time, u8)>,
    last_planned: u8,
    notes: Vec<u8>,
    memory: u64,
    now: Time,
    draws: usize,
    rng: Option<Stream>,
}

#[atomic]
impl PlainCell {
    fn time_advance(&self) -> Duration {
        let next = self.pending.iter().map(|change| change.0).min().unwrap_or(Time::INFINITY);
        if self.notes.is_empty() { next - self.now } else { Duration::ZERO }
    }

    fn output(&self, out: &mut impl PlainCellOutbox, cx: &Context) {
        self.notes.iter().for_each(|&note| out.note(note));
        for &(_, state) in self.pending.iter().filter(|change| change.0 == cx.now()) {
            out.state(state);
            if self.scenario.is_linked(self.number) {
                out.note(state);
            }
        }
    }

    fn internal(&mut self, cx: &mut Context) {
        self.confluent(&PlainCellInbox::default(), cx);
    }

    fn confluent(&mut self, inbox: &PlainCellInbox, cx: &mut Context) {
        self.notes.clear();
        let due = self.pending.extract_if(.., |change| change.0 == cx.now()).last();
        self.state = due.map_or(self.state, |change| change.1);
        self.now = cx.now();
        if due.is_some() || !inbox.neighbour.is_empty() || !inbox.poke.is_empty() {
            self.external(inbox, cx);
        }
    }

    fn external(&mut self, inbox: &PlainCellInbox, cx: &mut Context) {
        for &(sender, state) in &inbox.neighbour {
            let known = self.neighbours.iter_mut().filter(|known| known.0 == Some(sender));
            known.for_each(|known| known.1 = state);
        }
        self.now = cx.now();
        let (answer, note) = Rc::clone(&self.scenario).answer(self, &inbox.poke);
        self.notes.extend(note);
        self.draws += usize::from(self.rng.take().is_some());

        let Some((state, delay)) = answer else { return };
        let planned = if self.pending.is_empty() { self.state } else { self.last_planned };
        if self.scenario.inertial && state != planned {
            (self.pending, self.last_planned) = ([(self.now + delay, state)].into(), state);
        } else if !self.scenario.inertial
            && delay.is_finite()
            && [self.state, planned] != [state; 2]
        {
            self.pending.push((self.now + delay, state));
            self.last_planned = state;
        }
    }
}

impl Facts for PlainCell {
    fn states(&self) -> (u8, Vec<u8>) {
        let seen = |&(cell, state)| if cell == Some(self.number) { self.state } else { state };
        (self.state, self.neighbours.iter().map(seen).collect())
    }

    fn position(&self) -> Vec<usize> {
        self.scenario.position(self.number)
    }

    fn now(&mut self) -> Time {
        self.now
    }

    fn rng(&mut self) -> &mut Stream {
        let space = Stream::new(self.scenario.seed, 0).fork("space");
        self.rng.get_or_insert(space.fork_index(self.number).fork_index(self.draws))
    }

    fn memory(&mut self) -> Option<&mut u64> {
        self.scenario.has_memory.then_some(&mut self.memory)
    }
}

coupled! {
    #[parallel]
    struct PlainSpace {
        parameters { scenario: Rc<Scenario>, watchers: Vec<Vec<usize>> }
        inputs { poke[scenario.cells()]: u8 }
        outputs { note: (usize, u8) }
        components { cells: Vec<PlainCell> }
        couplings {
            self.poke[k] -> cells[j].poke for j in scenario.receivers(k);
            cells[i].state -> cells[j].neighbour for j in &watchers[i] via |state| (i, state);
            cells[i].note -> self.note via |note| (i, note);
        }
    }
}

fn neighbour(scenario: &Scenario, cell: usize, offset: &[i32]) -> Option<usize> {
    let mut at = scenario.position(cell);
    for (axis, at) in at.iter_mut().enumerate() {
        let (moved, len) = (*at as i32 + offset[axis], scenario.shape[axis] as i32);
        if !scenario.wraps[axis] && !(0..len).contains(&moved) {
            return None;
        }
        *at = moved.rem_euclid(len) as usize;
    }
    Some(scenario.number(&at))
}

pub fn play(scenario: &Scenario) -> Vec<Round> {
    let shared = Rc::new(scenario.clone());
    let cell = |number| PlainCell {
        scenario: Rc::clone(&shared),
        number,
        state: scenario.initial(number),
        neighbours: (scenario.neighbours.iter())
            .map(|offset| (neighbour(scenario, number, offset), Scenario::OUTSIDE))
            .collect(),
        // Each cell sends its first state at the start.
        pending: [(Time::ZERO, scenario.initial(number))].into(),
        last_planned: 0,
        notes: Vec::new(),
        memory: 0,
        now: Time::ZERO,
        draws: 0,
        rng: None,
    };
    let cells: Vec<_> = (0..scenario.cells()).map(cell).collect();
    let mut watchers = alloc::vec![Vec::new(); cells.len()];
    for cell in &cells {
        let watched = cell.neighbours.iter().filter_map(|known| known.0);
        watched
            .filter(|&other| other != cell.number)
            .for_each(|other| watchers[other].push(cell.number));
    }
    scenario.play(
        PlainSpace { scenario: shared, watchers, cells },
        |(cell, value)| Some(PlainSpaceInput::Poke(cell, value)),
        |PlainSpaceOutput::Note(note)| note,
        |space| space.cells.iter().map(|cell| cell.state).collect(),
    )
}
