//! A depth-first search of one level, whose stack is the trail to what it found.

use super::{MAX_PORTS, Terminal, Wiring};

pub(super) const MAX_TERMINALS: usize = 8_192;

#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Everywhere,
    Output(Option<usize>),
    Cycle,
}

pub(crate) struct Search {
    trail: [u16; MAX_TERMINALS],
    depth: usize,
    /// For each terminal, how many of its edges have been tried.
    tried: [u16; MAX_TERMINALS],
    seen: [bool; MAX_TERMINALS],
    on_trail: [bool; MAX_TERMINALS],
    /// A bit for each of the model's own outputs that it has reached.
    pub outputs: u64,
}

impl Search {
    pub const fn from(start: usize) -> Self {
        let mut search = Self {
            trail: [0; _],
            depth: 0,
            tried: [0; _],
            seen: [false; _],
            on_trail: [false; _],
            outputs: 0,
        };
        search.enter(start);
        search
    }

    /// Goes on from `terminal`, unless it has been there.
    pub const fn enter(&mut self, terminal: usize) {
        if !self.seen[terminal] {
            self.trail[self.depth] = terminal as u16;
            self.depth += 1;
            (self.seen[terminal], self.on_trail[terminal]) = (true, true);
        }
    }

    pub const fn trail(&self) -> &[u16] {
        self.trail.split_at(self.depth).0
    }

    /// Returns the next terminal that is the goal, or that closes a cycle.
    pub const fn explore(&mut self, wiring: &Wiring, goal: Goal) -> Option<usize> {
        while self.depth > 0 {
            let at = self.trail[self.depth - 1] as usize;
            let (here, edge) = (&wiring.terminals[at], self.tried[at] as usize);
            if let Terminal {
                part: None, is_source: false, port: Some(port @ ..MAX_PORTS), ..
            } = *here
            {
                self.outputs |= 1 << port;
                if matches!(goal, Goal::Output(Some(wanted)) if wanted == port) {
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
                && !wiring.parts[part].wiring.passes(here.port, wiring.terminals[next].port)
            {
                continue;
            }
            if self.on_trail[next] && matches!(goal, Goal::Cycle) {
                return Some(next);
            }
            self.enter(next);
        }
        None
    }
}
