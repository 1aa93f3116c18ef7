//! Finding the loops of a model, and naming the atomic models on each.

use core::marker::PhantomData;

use super::text::{Text, refuse, text};
use crate::{
    Model,
    machinery::outline::wiring::{Goal, Part, Search, Terminal, Wiring},
};

/// The most loops that one model reports at a time.
const MAX_LOOPS: usize = 8;
/// The length in bytes past which a list of models is cut short.
const MAX_LIST: usize = 3_000;

/// The tokens that an error stands on.
#[derive(Clone, Copy)]
pub enum Blame {
    /// The coupling between these two terminals.
    Coupling(usize, usize),
    /// The generic component that holds the loop.
    Component(usize),
}

#[derive(Clone, Copy)]
pub struct Loop {
    models: Names,
    blame: Blame,
    cycle_group: usize,
}

/// The loops that were found come first.
pub type Loops = [Option<Loop>; MAX_LOOPS];

/// The paths of the atomic models along a trail.
#[derive(Clone, Copy)]
struct Names {
    all: Text,
    first: Text,
    is_cut: bool,
}

/// Searches `M` for loops. With `NEEDED` false, the compiler does not even evaluate its wiring.
pub struct LoopSearch<M, const NEEDED: bool>(PhantomData<M>);

impl<M: Model> LoopSearch<M, true> {
    pub const RESULT: Option<&'static Loops> = Some(&M::WIRING.find_loops(""));
}

impl<M> LoopSearch<M, false> {
    pub const RESULT: Option<&'static Loops> = None;
}

/// Reports the loop that is to be blamed on `here`, if there is one.
#[track_caller]
#[inline]
pub const fn refuse_loops(mut found: &[Option<Loop>], here: Blame) {
    while let [Some(Loop { models, blame, .. }), rest @ ..] = found {
        let is_here = match (*blame, here) {
            (Blame::Coupling(a, b), Blame::Coupling(c, d)) => a == c && b == d,
            (Blame::Component(a), Blame::Component(b)) => a == b,
            _ => false,
        };
        if is_here {
            refuse!(
                "zero-delay loop: {0}{1}\n= note: each of these models answers at once, so time would never advance",
                "give one of them a delay, or mark the coupled model `#[permit(zero_delay_loop)]` if the loop does end",
                models.all.as_str(),
                models.first.as_str(),
            );
        }
        found = rest;
    }
}

/// The free place for a loop in `cycle_group`, unless that has one already.
#[inline]
const fn vacancy(found: &Loops, cycle_group: usize) -> Option<usize> {
    let mut at = 0;
    while at < found.len() {
        match &found[at] {
            None => return Some(at),
            Some(other) if other.cycle_group == cycle_group => break,
            Some(_) => at += 1,
        }
    }
    None
}

impl Wiring {
    /// The loops at this level, and in the generic models below it. Paths start with `prefix`.
    #[inline]
    const fn find_loops(&self, prefix: &str) -> Loops {
        let (mut found, mut search, mut at) = ([None; _], Search::from(0), 0);
        while at < self.terminals.len() {
            search.enter(at);
            while let Some(closing) = search.explore(self, Goal::Cycle) {
                if let Some(part) = self.terminals[closing].part
                    && let Some(place) = vacancy(&found, self.parts[part].cycle_group)
                {
                    let (models, blame) = self.name_loop(search.trail(), closing, prefix);
                    found[place] =
                        Some(Loop { models, blame, cycle_group: self.parts[part].cycle_group });
                }
            }
            at += 1;
        }
        let mut at = 0;
        while at < self.parts.len() {
            if let Part { label, wiring: inner @ Self { unsearched: true, .. }, cycle_group } =
                self.parts[at]
                && let Some(place) = vacancy(&found, cycle_group)
                && let [Some(first), ..] =
                    inner.find_loops(text!("{0}{1}.", prefix, label).as_str())
            {
                found[place] = Some(Loop { blame: Blame::Component(at), cycle_group, ..first });
            }
            at += 1;
        }
        found
    }

    #[inline]
    const fn name_loop(&self, mut cycle: &[u16], closing: usize, prefix: &str) -> (Names, Blame) {
        while let [first, rest @ ..] = cycle
            && *first as usize != closing
        {
            cycle = rest;
        }
        // Start at the component that was declared first, so that the order is the modeller's.
        let (mut start, mut earliest, mut at) = (0, usize::MAX, 0);
        while at < cycle.len() {
            if let Terminal { part: Some(part), is_source: false, .. } =
                self.terminals[cycle[at] as usize]
                && part < earliest
            {
                (start, earliest) = (at, part);
            }
            at += 1;
        }
        let mut models = Names { all: Text::EMPTY, first: Text::EMPTY, is_cut: false };
        let mut step = start;
        while step < start + cycle.len() {
            let (target, source) = (cycle[step % cycle.len()], cycle[(step + 1) % cycle.len()]);
            self.name_passage(target, source, prefix, &mut models);
            step += 2;
        }
        let source = cycle[(start + cycle.len() - 1) % cycle.len()];
        (models, Blame::Coupling(source as usize, cycle[start] as usize))
    }

    /// Names the atomic models between a component's input and its output.
    #[inline]
    const fn name_passage(&self, target: u16, source: u16, prefix: &str, names: &mut Names) {
        let (target, source) = (&self.terminals[target as usize], &self.terminals[source as usize]);
        let label = if target.is_wildcard { source.label } else { target.label };
        let (Some(part), Some(port), false) = (target.part, target.port, names.is_cut) else {
            return;
        };
        let inner = self.parts[part].wiring;
        if inner.instantaneous.is_some() {
            return names.add(prefix, label);
        }
        let mut input = 0;
        while !matches!(inner.terminals[input], Terminal { part: None, is_source: true, port: Some(own), .. } if own == port)
        {
            input += 1;
        }
        let mut search = Search::from(input);
        search.explore(inner, Goal::Output(source.port));
        let prefix = text!("{0}{1}.", prefix, label);
        let mut trail = search.trail();
        while let [_, target, source, ..] = *trail {
            inner.name_passage(target, source, prefix.as_str(), names);
            trail = trail.split_at(2).1;
        }
    }
}

impl Names {
    #[inline]
    const fn add(&mut self, prefix: &str, label: &str) {
        if self.first.len() == 0 {
            self.first = text!("{0}{1}", prefix, label);
        }
        self.is_cut = self.all.len() > MAX_LIST;
        let step = if self.is_cut { text!("... -> ") } else { text!("{0}{1} -> ", prefix, label) };
        self.all.add(step.as_str());
    }
}
