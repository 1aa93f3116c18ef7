//! A cell space as its user sees it.

use core::fmt;

use super::{Rule, engine::Engine};
use crate::{
    Construct,
    machinery::base::Sealed,
    message::{Datum, Message},
    observe::{AnySpace, Palette},
    random::Stream,
    time::TimeIn,
};

/// A grid of cells that follow the [`Rule`] `R`, in `D` dimensions and with the memory `M`.
///
/// It is an atomic model with the ports, parameters and time base of `R`, and the statistics of
/// [`SpaceStatistics`](super::SpaceStatistics). It has no cells until its simulation is built.
#[derive(Clone)]
pub struct Space<R: Rule<D, M>, const D: usize = 2, M = ()> {
    pub(super) engine: Engine<R, D, M>,
    pub(super) changes: u64,
    pub(super) last_change: Option<TimeIn<R::Base>>,
}

impl<R: Rule<D, M>, const D: usize, M> Space<R, D, M> {
    /// A space of cells that follow `rule`.
    pub fn new(rule: R) -> Self {
        Self { engine: Engine::new(rule), changes: 0, last_change: None }
    }

    /// Limits the threads that a large round uses, which by default are as many as the machine
    /// runs at once. No result depends on it.
    #[must_use]
    pub fn with_threads(mut self, most: usize) -> Self {
        self.engine.tuning.most_threads = Some(most);
        self
    }

    /// Its rule.
    pub fn rule(&self) -> &R {
        &self.engine.rule
    }

    /// The number of cells along each axis.
    pub fn shape(&self) -> [usize; D] {
        self.engine.layout.shape
    }

    /// The state of one cell, or `None` if there is no such cell.
    pub fn get(&self, at: [usize; D]) -> Option<&R::State> {
        let Engine { layout, states, .. } = &self.engine;
        layout.contains(at).then(|| &states[layout.index(at)])
    }

    /// The [memory](super::Cell::memory) of one cell, or `None` if there is no such cell.
    pub fn memory(&self, at: [usize; D]) -> Option<&M> {
        let Engine { layout, memories, .. } = &self.engine;
        layout.contains(at).then(|| &memories[layout.index(at)])
    }

    /// The states of all cells, last axis fastest.
    pub fn states(&self) -> impl Iterator<Item = &R::State> {
        let Engine { layout, states, .. } = &self.engine;
        layout.rows().flat_map(|at| &states[layout.index(at)..][..layout.shape[D - 1]])
    }

    /// The number of cells whose state passes `test`.
    pub fn count(&self, test: impl Fn(&R::State) -> bool) -> usize {
        self.states().filter(|state| test(state)).count()
    }
}

#[diagnostic::do_not_recommend]
impl<R: Rule<D, M> + Construct, const D: usize, M> Construct for Space<R, D, M> {
    type Parameters = R::Parameters;

    fn construct(parameters: R::Parameters, rng: &mut Stream) -> Self {
        Self::new(R::construct(parameters, rng))
    }
}

impl<R: Rule<D, M>, const D: usize, M> fmt::Debug for Space<R, D, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Space");
        fields
            .field("rule", &R::DECLARATION.name)
            .field("shape", &self.shape())
            .finish_non_exhaustive()
    }
}

impl<R: Rule<D, M>, const D: usize, M> Sealed for Engine<R, D, M> {}

impl<R: Rule<D, M>, const D: usize, M> AnySpace for Engine<R, D, M> {
    fn shape(&self) -> &[usize] {
        &self.layout.shape
    }

    fn neighbours(&self) -> &'static [i32] {
        R::NEIGHBOURS.as_flattened()
    }

    fn show(&self, cell: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.state_of(cell).show(f)
    }

    fn datum(&self, cell: usize) -> Datum {
        Datum::of(self.state_of(cell))
    }

    fn changed(&self, each: &mut dyn FnMut(usize)) {
        self.for_changed(&mut |index| each(self.layout.number(index)));
    }

    fn palette(&self) -> Palette {
        self.rule.palette()
    }

    fn culprit(&self) -> Option<usize> {
        Engine::culprit(self).map(|index| self.layout.number(index))
    }
}
