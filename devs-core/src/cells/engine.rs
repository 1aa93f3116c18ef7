//! The cells of a running space. A round has two halves: the changes that are due happen, and then
//! the woken cells are asked.

mod asking;
mod changing;
mod saving;

use alloc::{string::String, vec, vec::Vec};

use super::{
    Grid, Rule,
    bits::Bits,
    evaluate::Answers,
    layout::Layout,
    pending::{Entry, Pending},
    rule::TicksOf,
    threads,
    waking::Waking,
};
use crate::{machinery::outline::port::Ports, random::Stream, save::Save, time::Ticks};

/// When each way of doing a round pays. No choice changes a result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// A round is dense if at least one cell in this many changes.
    pub dense_share: usize,
    /// In a dense round, a word with this many woken cells is asked about as a whole.
    pub whole_word_from: u32,
    /// The words of cells that a thread takes at a time.
    pub tile_words: usize,
    /// A dense round takes one more thread for this many changes.
    pub changes_per_thread: usize,
    /// By default, as many as the machine runs at once.
    pub most_threads: Option<usize>,
}

impl Tuning {
    const fn for_state<S>() -> Self {
        // A vector holds many more states of one byte.
        let whole_word_from = if size_of::<S>() == 1 { 12 } else { 48 };
        Self {
            dense_share: 128,
            whole_word_from,
            tile_words: 2048,
            changes_per_thread: 16_384,
            most_threads: None,
        }
    }

    fn threads_for(self, changes: usize) -> usize {
        if changes < self.changes_per_thread {
            return 1;
        }
        self.most_threads
            .unwrap_or_else(threads::available)
            .min(changes / self.changes_per_thread + 1)
    }
}

/// How far the run has come.
#[derive(Save, Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    BeforeFirstRound,
    FirstRound,
    Later,
}

/// Each array has an element for each index of the layout.
#[derive(Clone)]
pub(super) struct Engine<R: Rule<D, M>, const D: usize, M> {
    pub rule: R,
    pub layout: Layout<D>,
    pub states: Vec<R::State>,
    pub memories: Vec<M>,
    /// The state last planned for each cell, and when its last change is due. With transport
    /// delays they are empty until a round meets changes that are still on their way.
    targets: Vec<R::State>,
    arrivals: Vec<TicksOf<R>>,
    pending: Pending<R::State, TicksOf<R>>,
    stream: Stream,
    /// In how many answers each cell has drawn. Empty until one does.
    draws: Vec<u64>,
    /// What leaves in the next output, with the index of the cell that sent it.
    pub outbox: Vec<(u32, R::Output)>,
    stage: Stage,
    /// The cell that has failed, or whose code is running outside the rule's `next`.
    culprit: Option<usize>,

    // The rest only makes rounds quick.
    pub tuning: Tuning,
    waking: Waking,
    /// The threads that this round is worth.
    threads: usize,
    /// Whether each answer so far followed from the neighbourhood and the position alone.
    is_pure: bool,
    /// The cells that have ever had input, and those that have some in this round.
    had_input: Bits,
    has_input: Bits,
    due: Vec<Entry<R::State, TicksOf<R>>>,
    /// One for each tile. A sparse round uses the first.
    answers: Vec<Answers<R::State, TicksOf<R>, R::Output>>,
}

impl<R: Rule<D, M>, const D: usize, M> Engine<R, D, M> {
    const HAS_INPUTS: bool = !R::Input::PORTS.is_empty();
    const HAS_OUTPUTS: bool = !R::Output::PORTS.is_empty();

    /// An engine that has no cells until it starts.
    pub fn new(rule: R) -> Self {
        Self {
            rule,
            layout: Layout::empty(),
            states: Vec::new(),
            memories: Vec::new(),
            targets: Vec::new(),
            arrivals: Vec::new(),
            pending: Pending::new(),
            stream: Stream::new(0, 0),
            draws: Vec::new(),
            outbox: Vec::new(),
            stage: Stage::BeforeFirstRound,
            culprit: None,
            tuning: Tuning::for_state::<R::State>(),
            waking: Waking::default(),
            threads: 1,
            is_pure: true,
            had_input: Bits::default(),
            has_input: Bits::default(),
            due: Vec::new(),
            answers: Vec::new(),
        }
    }

    /// Gives every cell its first state, and forgets any earlier run.
    pub fn start(&mut self, stream: &Stream) -> Result<(), String>
    where
        M: Default,
    {
        let Grid { shape, wraps, outside } = self.rule.grid();
        self.layout = Layout::new(shape, wraps, R::NEIGHBOURS)?;
        self.fill(outside, &mut stream.fork("initial"));

        (self.pending, self.draws, self.outbox) = (Pending::new(), Vec::new(), Vec::new());
        (self.targets, self.arrivals) = (Vec::new(), Vec::new());
        if R::INERTIAL {
            self.begin_keeping_plans();
        }
        (self.stream, self.stage, self.is_pure) = (stream.clone(), Stage::BeforeFirstRound, true);
        self.waking = Waking::new(&self.layout, R::NEIGHBOURS);
        self.had_input = Bits::new(if Self::HAS_INPUTS { self.layout.len } else { 0 });
        self.has_input = self.had_input.clone();
        (self.due, self.answers) = (Vec::new(), vec![Answers::new()]);
        Ok(())
    }

    fn fill(&mut self, mut outside: Option<R::State>, rng: &mut Stream)
    where
        M: Default,
    {
        let Self { rule, layout, states, memories, culprit, .. } = self;
        (*states, *memories) = (Vec::with_capacity(layout.len), Vec::with_capacity(layout.len));
        for mut at in layout.rows() {
            for (column, index) in (0..layout.shape[D - 1]).zip(layout.index(at)..) {
                (at[D - 1], *culprit) = (column, Some(index));
                let state = rule.initial(at, rng);
                if column == 0 {
                    // Where all edges wrap, any state will do until the copies are made.
                    states.resize(index, outside.get_or_insert_with(|| state.clone()).clone());
                    memories.resize_with(index, M::default);
                }
                states.push(state);
                memories.push(rule.memory(at));
            }
        }
        *culprit = None;
        states.resize(layout.len, outside.expect("a space has a cell"));
        memories.resize_with(layout.len, M::default);
        for index in layout.copied.iter() {
            layout.for_copies(index, &mut |copy| states[copy] = states[index].clone());
        }
    }

    #[inline(always)]
    fn keeps_plans(&self) -> bool {
        R::INERTIAL || R::QUEUES_RETURNS && !self.targets.is_empty()
    }

    /// So far, all pending changes are of one round, so a cell has one at most.
    #[cold]
    fn begin_keeping_plans(&mut self) {
        (self.targets, self.arrivals) = (self.states.clone(), vec![Ticks::MAX; self.layout.len]);
        for Entry { due, changes, .. } in self.pending.entries().cloned() {
            changes.for_each(|index, state| {
                (self.targets[index], self.arrivals[index]) = (state, due);
            });
        }
    }

    /// The time of the next round.
    #[inline]
    pub fn next_time(&self, now: TicksOf<R>) -> TicksOf<R> {
        let waits = self.stage != Stage::BeforeFirstRound && self.outbox.is_empty();
        if waits { self.pending.next_time() } else { now }
    }

    /// The state of the cell with this number, last axis fastest.
    pub fn state_of(&self, cell: usize) -> &R::State {
        &self.states[self.layout.index(self.layout.position_of_number(cell))]
    }

    /// The index of the cell that has failed or panicked.
    pub fn culprit(&self) -> Option<usize> {
        self.culprit.or_else(|| self.answers.iter().find_map(|answers| answers.panicked))
    }

    /// Calls `each` with the index of every cell that changed in the last round, in rising order.
    pub fn for_changed(&self, each: &mut dyn FnMut(usize)) {
        if self.stage == Stage::Later {
            self.waking.for_changed(&self.layout.cells, each);
        }
    }
}
