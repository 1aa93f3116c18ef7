//! Zero-delay loops along the couplings that are not computed, across any number of levels.
//!
//! Each model sums itself up as which inputs reach which outputs without delay, so each level is
//! searched once. What does not fit the limits here is left to `build()`.

use core::marker::PhantomData;

use super::text::{HELP, Text};
use crate::{Model, verify::Shape};

/// The ports of a coupled model that are followed, in each direction.
const MAX_PORTS: usize = 64;
const MAX_ENDS: usize = 8_192;
/// The most atomic models that the error names.
const LISTED: usize = 24;

/// One end of one or more couplings.
pub struct Terminal {
    /// The component, or `None` for the model's own port.
    pub part: Option<usize>,
    /// As in `xs[2]`, with `xs[0]` for `xs[*]`.
    pub label: &'static str,
    pub is_wildcard: bool,
    pub is_source: bool,
    pub port: usize,
    /// For a source, its targets. For a target, the sources on the same model.
    pub next: &'static [u16],
}

/// The ways through a model that take no time.
pub struct Wiring {
    terminals: &'static [Terminal],
    parts: &'static [&'static Wiring],
    /// `None` for a coupled model.
    instantaneous: Option<bool>,
    /// For each input of a coupled model, a bit for each output that it reaches.
    through: [u64; MAX_PORTS],
    generic: bool,
    unsearched: bool,
}

#[derive(Clone, Copy)]
enum Goal {
    Everywhere,
    Output(usize),
    Cycle,
}

/// A depth-first search, whose stack is the trail to what it found.
struct Search {
    trail: [u16; MAX_ENDS],
    depth: usize,
    /// For each terminal, how many of its edges have been tried.
    tried: [u16; MAX_ENDS],
    seen: [bool; MAX_ENDS],
    on_trail: [bool; MAX_ENDS],
    outputs: u64,
}

impl Search {
    const fn new() -> Self {
        Self {
            trail: [0; _],
            depth: 0,
            tried: [0; _],
            seen: [false; _],
            on_trail: [false; _],
            outputs: 0,
        }
    }

    const fn enter(&mut self, terminal: usize) {
        self.trail[self.depth] = terminal as u16;
        self.depth += 1;
        (self.seen[terminal], self.on_trail[terminal]) = (true, true);
    }

    /// Searches from `start`. Returns the terminal that is the goal, or that closes a cycle.
    const fn explore(&mut self, wiring: &Wiring, start: usize, goal: Goal) -> Option<usize> {
        if !self.seen[start] {
            self.enter(start);
        }
        while self.depth > 0 {
            let at = self.trail[self.depth - 1] as usize;
            let (here, edge) = (&wiring.terminals[at], self.tried[at] as usize);
            if here.part.is_none() && !here.is_source && here.port < MAX_PORTS {
                self.outputs |= 1 << here.port;
                if matches!(goal, Goal::Output(port) if port == here.port) {
                    return Some(at);
                }
            }
            if edge == here.next.len() {
                self.on_trail[at] = false;
                self.depth -= 1;
                continue;
            }
            self.tried[at] += 1;
            let next = here.next[edge] as usize;
            if let (false, Some(part)) = (here.is_source, here.part)
                && !wiring.parts[part].passes(here.port, wiring.terminals[next].port)
            {
                continue;
            }
            if !self.seen[next] {
                self.enter(next);
            } else if self.on_trail[next] && matches!(goal, Goal::Cycle) {
                return Some(next);
            }
        }
        None
    }
}

/// A loop and where to report it.
pub struct Loop {
    models: Names,
    blame: Blame,
}

/// The tokens that an error stands on.
#[derive(Clone, Copy)]
pub enum Blame {
    /// The coupling between these two terminals.
    Coupling(usize, usize),
    /// The generic component that holds the loop.
    Component(usize),
}

/// The paths of the atomic models along a trail.
struct Names {
    all: Text,
    first: Text,
    count: usize,
}

impl Wiring {
    pub(crate) const fn atomic(instantaneous: bool) -> Self {
        let instantaneous = Some(instantaneous);
        Self {
            terminals: &[],
            parts: &[],
            instantaneous,
            through: [0; _],
            generic: false,
            unsearched: false,
        }
    }

    #[must_use]
    pub const fn coupled(
        shape: Shape,
        parts: &'static [&'static Wiring],
        terminals: &'static [Terminal],
    ) -> Self {
        let terminals =
            if shape.instantaneous && terminals.len() <= MAX_ENDS { terminals } else { &[] };
        let (generic, unsearched) = (shape.declaration.generic, shape.unsearched);
        let mut wiring =
            Self { terminals, parts, instantaneous: None, through: [0; _], generic, unsearched };
        let mut at = 0;
        while at < terminals.len() {
            if let Terminal { part: None, is_source: true, port: port @ ..MAX_PORTS, .. } =
                terminals[at]
            {
                let mut search = Search::new();
                search.explore(&wiring, at, Goal::Everywhere);
                wiring.through[port] = search.outputs;
            }
            at += 1;
        }
        wiring
    }

    const fn passes(&self, input: usize, output: usize) -> bool {
        match self.instantaneous {
            Some(instantaneous) => instantaneous,
            None => {
                input < MAX_PORTS && output < MAX_PORTS && self.through[input] >> output & 1 != 0
            }
        }
    }

    /// A loop at this level, or in a generic model below it. Paths start with `prefix`.
    const fn find_loop(&self, prefix: &str) -> Option<Loop> {
        let mut search = Search::new();
        let mut at = 0;
        while at < self.terminals.len() {
            if let Some(closing) = search.explore(self, at, Goal::Cycle) {
                return Some(self.name_loop(&search, closing, prefix));
            }
            at += 1;
        }
        let mut at = 0;
        while at < self.terminals.len() {
            if let Terminal { part: Some(part), label, .. } = self.terminals[at]
                && self.parts[part].generic
                && self.parts[part].unsearched
                && let Some(found) =
                    self.parts[part].find_loop(Text::of(&[prefix, label, "."]).as_str())
            {
                return Some(Loop { blame: Blame::Component(part), ..found });
            }
            at += 1;
        }
        None
    }

    const fn name_loop(&self, search: &Search, closing: usize, prefix: &str) -> Loop {
        let mut cycle = search.trail.split_at(search.depth).0;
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
        let mut models = Names { all: Text::of(&[]), first: Text::of(&[]), count: 0 };
        let mut step = 0;
        while step < cycle.len() {
            let (target, source) =
                (cycle[(start + step) % cycle.len()], cycle[(start + step + 1) % cycle.len()]);
            self.name_passage(target as usize, source as usize, prefix, &mut models);
            step += 2;
        }
        let source = cycle[(start + cycle.len() - 1) % cycle.len()];
        Loop { models, blame: Blame::Coupling(source as usize, cycle[start] as usize) }
    }

    /// Names the atomic models between a component's input and its output.
    const fn name_passage(&self, target: usize, source: usize, prefix: &str, names: &mut Names) {
        let (target, source) = (&self.terminals[target], &self.terminals[source]);
        let label = if target.is_wildcard { source.label } else { target.label };
        let Some(part) = target.part else { return };
        let inner = self.parts[part];
        if inner.instantaneous.is_some() {
            return names.add(prefix, label);
        }
        let mut input = 0;
        while !matches!(inner.terminals[input], Terminal { part: None, is_source: true, port, .. } if port == target.port)
        {
            input += 1;
        }
        let mut search = Search::new();
        search.explore(inner, input, Goal::Output(source.port));
        let prefix = Text::of(&[prefix, label, "."]);
        let mut step = 1;
        while step + 1 < search.depth {
            let (target, source) = (search.trail[step] as usize, search.trail[step + 1] as usize);
            inner.name_passage(target, source, prefix.as_str(), names);
            step += 2;
        }
    }
}

impl Names {
    const fn add(&mut self, prefix: &str, label: &str) {
        match self.count {
            0 => self.first.add(&[prefix, label]),
            LISTED => self.all.add(&["... -> "]),
            _ => {}
        }
        if self.count < LISTED {
            self.all.add(&[prefix, label, " -> "]);
        }
        self.count += 1;
    }
}

/// Searches `M` for a loop. With `NEEDED` false, the compiler does not even evaluate its wiring.
pub struct LoopSearch<M, const NEEDED: bool>(PhantomData<M>);

impl<M: Model> LoopSearch<M, true> {
    pub const RESULT: Option<Loop> = M::WIRING.find_loop("");
}

impl<M> LoopSearch<M, false> {
    pub const RESULT: Option<Loop> = None;
}

/// Reports the loop, if it is to be blamed on `here`.
#[track_caller]
pub const fn refuse_loop(found: &Loop, here: Blame) {
    let Loop { models, blame } = found;
    let is_here = match (*blame, here) {
        (Blame::Coupling(a, b), Blame::Coupling(c, d)) => a == c && b == d,
        (Blame::Component(a), Blame::Component(b)) => a == b,
        _ => false,
    };
    if is_here {
        Text::of(&[
            "zero-delay loop: ", models.all.as_str(), models.first.as_str(),
            "\n= note: each of these models answers at once, so time would never advance", HELP,
            "give one of them a delay, or mark the coupled model `#[permit(zero_delay_loop)]` if the loop does end",
        ])
        .refuse();
    }
}
