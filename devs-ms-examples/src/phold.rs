//! PHOLD, the usual test of a simulator's schedule: tokens hop round a ring of cells.
//!
//! It shows a `Vec` of components whose length is a parameter, a port array, and a coupling that
//! is computed from indices. Try a million cells.

use devs_core::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A token can hop one or two cells, either way round.
const HOPS: [isize; 4] = [-2, -1, 1, 2];

/// Holds each token for a random time, then sends it to a random neighbour.
#[derive(Model)]
#[input(token: ())]
#[output(to[HOPS.len()]: ())]
pub struct Cell {
    /// Hops per second of one token.
    #[parameter(default = 1.0)]
    rate: f64,
    /// When each token here leaves, the earliest on top.
    due: BinaryHeap<Reverse<Time>>,
    /// How many tokens are here.
    #[watch]
    tokens: usize,
    hops: Count,
}

// In the handler style, each handler returns the time until the next planned event.
#[atomic(handlers)]
impl Cell {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.hold((), cx)
    }

    #[on(token)]
    fn hold(&mut self, _token: (), cx: &mut Context) -> Duration {
        let stay = Duration::from_secs_f64(cx.rng().exponential(1.0 / self.rate));
        self.due.push(Reverse(cx.now() + stay));
        self.tokens += 1;
        self.wait(cx.now())
    }

    fn planned(&mut self, out: &mut impl CellOutbox, cx: &mut Context) -> Duration {
        self.due.pop();
        self.tokens -= 1;
        self.hops.increment();
        out.to(cx.rng().below(HOPS.len()), ());
        self.wait(cx.now())
    }

    fn wait(&self, now: Time) -> Duration {
        self.due.peek().map_or(Duration::INFINITY, |&Reverse(due)| due - now)
    }

    #[statistic]
    fn hops(&self) -> u64 {
        self.hops.total()
    }

    #[statistic]
    fn tokens(&self) -> usize {
        self.tokens
    }
}

fn neighbour(cell: usize, way: usize, size: usize) -> usize {
    (cell as isize + HOPS[way]).rem_euclid(size as isize) as usize
}

coupled! {
    /// A ring of cells that pass tokens to their neighbours.
    pub struct Phold {
        parameters {
            /// The number of cells, at least 3. Each starts with one token.
            size: usize = 100,
            /// Hops per second of one token.
            rate: f64 = 1.0,
        }
        components {
            cells: Vec<Cell> =
                (0..size).map(|_| Cell::construct(CellParameters { rate }, rng)).collect(),
        }
        couplings {
            // `i` and `way` stand for the sender's indices. No table of edges is kept.
            cells[i].to[way] -> cells[neighbour(i, way, size)].token;
        }
        statistics {
            /// The hops made.
            hops: u64 = cells.iter().map(|cell| cell.hops).sum(),
            /// The tokens on the ring at the end.
            tokens: usize = cells.iter().map(|cell| cell.tokens).sum(),
            /// The cells with no token at the end.
            empty_cells: usize = cells.iter().filter(|cell| cell.tokens == 0).count(),
        }
    }
}
