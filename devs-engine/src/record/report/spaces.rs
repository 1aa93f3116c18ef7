//! Cell spaces, as animations of the whole run.

mod reel;
mod sample;

use devs_core::{
    cells::hexagonal,
    description::{Paths, Place},
    observe::{AnySpace, Swatch, Transition},
};
use serde::Serialize;

use self::{
    reel::{Frames, Reel},
    sample::Sample,
};
use crate::model::{clock::Clock, listen::Change};
use crate::record::members::Members;

/// The bytes of the page that the spaces share.
const BUDGET: usize = 6 << 20;
const MOST_SPACES: usize = 8;

#[derive(Default)]
pub(super) struct Spaces {
    all: Vec<Space>,
    /// Whether the model has further spaces.
    pub left_out: bool,
}

struct Space {
    atomic: usize,
    sample: Sample,
    is_hexagonal: bool,
    palette: Vec<Colour>,
    reel: Reel,
}

#[derive(Serialize)]
pub(super) struct SpaceFilm<'a> {
    path: String,
    shape: &'a [usize],
    /// Along each axis, one cell in so many is shown.
    steps: &'a [usize],
    is_hexagonal: bool,
    palette: &'a [Colour],
    #[serde(flatten)]
    frames: Frames,
}

/// For one state, or for a range of numbers, whose infinite ends become `null`.
#[derive(Serialize)]
struct Colour {
    state: Option<String>,
    range: Option<[f64; 2]>,
    rgb: [u8; 3],
}

impl Spaces {
    pub fn watch(&mut self, change: &Change, space: &dyn AnySpace) {
        let budget = BUDGET / self.all.len().max(1);
        if change.kind != Transition::Initial {
            let Some(Space { sample, reel, .. }) =
                self.all.iter_mut().find(|it| it.atomic == change.atomic)
            else {
                return;
            };
            space.changed(&mut |cell| {
                if let Some(place) = sample.place_of(cell) {
                    reel.set(change.time, place, space, cell, budget);
                }
            });
        } else if self.all.len() == MOST_SPACES {
            self.left_out = true;
        } else if space.cells() > 0 {
            self.all.push(Space::new(change, space));
        }
    }

    /// Ends each film with the states that the run ended in.
    pub fn close(&mut self) {
        self.all.iter_mut().for_each(|space| space.reel.close_frame());
    }

    pub fn films(&self, paths: &Paths, members: &Members, clock: Clock) -> Vec<SpaceFilm<'_>> {
        self.all.iter().filter_map(|space| space.film(paths, members, clock)).collect()
    }
}

impl Space {
    fn new(start: &Change, space: &dyn AnySpace) -> Self {
        let sample = Sample::new(space.shape());
        let colour = |(swatch, rgb): &(Swatch, [u8; 3])| match swatch {
            Swatch::State(text) => {
                Some(Colour { state: Some(text.clone()), range: None, rgb: *rgb })
            }
            Swatch::Range(low, high) => {
                Some(Colour { state: None, range: Some([*low, *high]), rgb: *rgb })
            }
            _ => None,
        };
        let palette = space.palette().colours().iter().filter_map(colour).collect();
        let is_hexagonal =
            space.shape().len() == 2 && space.neighbours() == hexagonal().as_flattened();
        let reel = Reel::new(start.time, space, sample.cells());
        Self { atomic: start.atomic, sample, is_hexagonal, palette, reel }
    }

    fn film(&self, paths: &Paths, members: &Members, clock: Clock) -> Option<SpaceFilm<'_>> {
        let Self { atomic, sample, is_hexagonal, palette, reel } = self;
        let (path, frames) =
            (members.locate(paths, Place::atomic(*atomic))?.path, reel.frames(clock));
        let Sample { shape, steps } = sample;
        Some(SpaceFilm { path, shape, steps, is_hexagonal: *is_hexagonal, palette, frames })
    }
}
