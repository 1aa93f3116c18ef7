//! Conway's Life on a torus, with an atomic model for each cell, under Parallel DEVS.
//!
//! A cell that has no reason to change is passive and costs nothing, so the work follows the
//! flips and not the size of the grid. Generation `g` appears at `g` seconds.

use devs_core::prelude::*;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// One square of the grid.
#[derive(Model, Default)]
#[input(neighbour: bool)]
#[output(alive: bool)]
pub struct Cell {
    #[watch]
    alive: bool,
    /// How many of its neighbours are alive.
    crowd: u8,
    flips: u32,
}

#[atomic]
impl Cell {
    /// Whether the cell is alive now.
    pub fn is_alive(&self) -> bool {
        self.alive
    }

    // Neighbours flip only on whole seconds, so a wait is never cut short part of the way.
    fn time_advance(&self) -> Duration {
        let lives = self.crowd == 3 || self.alive && self.crowd == 2;
        if lives == self.alive { Duration::INFINITY } else { Duration::from_secs(1) }
    }

    fn output(&self, out: &mut impl CellOutbox) {
        out.alive(!self.alive);
    }

    fn internal(&mut self) {
        self.alive = !self.alive;
        self.flips += 1;
    }

    // All the cells that are due send before any of them changes, which is just Life's rule.
    #[on(neighbour)]
    fn count(&mut self, born: bool) {
        self.crowd = if born { self.crowd + 1 } else { self.crowd - 1 };
    }

    fn warm_up(&mut self) {
        self.flips = 0;
    }

    #[statistic]
    fn alive(&self) -> bool {
        self.alive
    }

    #[statistic]
    fn flips(&self) -> u64 {
        self.flips.into()
    }
}

/// The eight cells round cell `index`, on a torus that is numbered row by row.
#[inline]
pub fn neighbours(index: usize, width: usize, height: usize) -> [usize; 8] {
    let before = |at: usize, size: usize| if at == 0 { size - 1 } else { at - 1 };
    let after = |at: usize, size: usize| if at + 1 == size { 0 } else { at + 1 };
    let (x, y) = (index % width, index / width);
    let (left, right) = (before(x, width), after(x, width));
    let [up, row, down] = [before(y, height), y, after(y, height)].map(|y| y * width);
    [up + left, up + x, up + right, row + left, row + right, down + left, down + x, down + right]
}

/// A random first generation. It has a seed of its own, and a generator that other programs have
/// too, so that they can start from the same pattern.
pub fn soup(cells: usize, density: f64, pattern: u64) -> Vec<bool> {
    assert!((0.0..=1.0).contains(&density), "the density must be from 0 to 1, not {density}");
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(pattern);
    (0..cells).map(|_| rng.random::<f64>() < density).collect()
}

/// The cells of a grid whose first generation is `alive`, row by row.
fn populate(alive: &[bool], width: usize, height: usize) -> Vec<Cell> {
    assert!(width >= 2 && height >= 2, "the grid must be at least 2x2, not {width}x{height}");
    let cell = |index| Cell {
        alive: alive[index],
        crowd: neighbours(index, width, height).map(|other| u8::from(alive[other])).iter().sum(),
        flips: 0,
    };
    (0..alive.len()).map(cell).collect()
}

coupled! {
    /// The cells, each coupled to its eight neighbours.
    #[parallel]
    pub struct Grid {
        parameters { width: usize, height: usize, density: f64, pattern: u64 }
        outputs {
            /// A cell's number, and whether it is now alive.
            flip: (usize, bool),
        }
        components {
            pub cells: Vec<Cell> = populate(&soup(width * height, density, pattern), width, height),
        }
        couplings {
            cells[i].alive -> cells[j].neighbour for j in neighbours(i, width, height);
            cells[i].alive -> self.flip via |alive| (i, alive);
        }
        statistics {
            alive: usize = cells.iter().filter(|cell| cell.alive).count(),
            flips: u64 = cells.iter().map(|cell| cell.flips).sum(),
        }
    }
}

/// Keeps a picture of the grid, and sends it at the start and after each generation that differs.
#[derive(Model)]
#[input(flip: (usize, bool))]
#[output(frame: Frame)]
pub struct Screen {
    width: usize,
    height: usize,
    alive: Vec<bool>,
    /// How many cells are alive.
    #[watch]
    population: usize,
    sent: bool,
}

#[atomic(instantaneous)]
impl Screen {
    fn new(alive: Vec<bool>, width: usize, height: usize) -> Self {
        let population = alive.iter().filter(|&&alive| alive).count();
        Self { width, height, alive, population, sent: false }
    }

    fn time_advance(&self) -> Duration {
        if self.sent { Duration::INFINITY } else { Duration::ZERO }
    }

    fn output(&self, out: &mut impl ScreenOutbox) {
        let colour = |&alive| if alive { LIVE_COLOUR } else { DEAD_COLOUR };
        let pixels: Vec<_> = self.alive.iter().map(colour).collect();
        out.frame(Frame::new(self.width, self.height, pixels));
    }

    fn internal(&mut self) {
        self.sent = true;
    }

    #[on(flip)]
    fn paint(&mut self, (index, alive): (usize, bool)) {
        self.alive[index] = alive;
        self.population = if alive { self.population + 1 } else { self.population - 1 };
        self.sent = false;
    }
}

/// The colour of a live cell in a frame.
pub const LIVE_COLOUR: [u8; 3] = [255, 214, 90];
/// The colour of a dead cell in a frame.
pub const DEAD_COLOUR: [u8; 3] = [18, 24, 44];

coupled! {
    /// Conway's Life on a torus, from a random first generation.
    #[parallel]
    pub struct Life {
        parameters {
            /// Cells in a row, at least 2.
            width: usize = 256,
            /// Cells in a column, at least 2.
            height: usize = 256,
            /// The share of the cells that start alive.
            density: f64 = 0.3,
            /// The seed of the first generation.
            pattern: u64 = 1,
        }
        outputs {
            /// The grid, a pixel per cell.
            frame: Frame,
        }
        components {
            grid: Grid { width, height, density, pattern },
            screen: Screen = Screen::new(soup(width * height, density, pattern), width, height),
        }
        couplings {
            grid.flip -> screen.flip;
            screen.frame -> self.frame;
        }
        statistics {
            /// The cells alive at the end.
            alive: usize = grid.alive,
            /// Births plus deaths.
            flips: u64 = grid.flips,
        }
    }
}
