//! Two cell spaces, with states that are numbers and structs.

use devs_core::{cells::*, prelude::*};

/// A ripple that starts in a corner, and reaches each further cell a second later.
#[derive(Model)]
pub struct Ripple {
    #[parameter(default = 2)]
    rows: usize,
    /// The ripple fails on reaching this far.
    #[parameter(default = 99)]
    shore: u32,
}

impl Rule for Ripple {
    /// How far the ripple came to get here.
    type State = Option<u32>;
    const NEIGHBOURS: &[[i32; 2]] = von_neumann();

    fn grid(&self) -> Grid<Option<u32>> {
        Grid::bounded([self.rows, 3], None)
    }

    fn initial(&self, [row, column]: [usize; 2], _: &mut Stream) -> Option<u32> {
        (row + 1 == self.rows && column == 0).then_some(0)
    }

    fn next(&self, cell: &mut Cell<Self>) -> Option<(Option<u32>, Duration)> {
        let distance = cell.neighbours().flatten().min().filter(|_| cell.state().is_none())? + 1;
        assert!(distance < self.shore, "the ripple has hit the shore");
        Some((Some(distance), Duration::from_secs(1)))
    }

    fn palette(&self) -> Palette {
        Palette::new().state(&None::<u32>, [0, 0, 80]).range(0.0, 2.0, [0, 200, 255])
    }
}

#[derive(Message, Clone, PartialEq)]
pub struct Water {
    warmth: f64,
    is_deep: bool,
    /// How long a wave takes to cross it, north to south and west to east.
    crossing: [Duration; 2],
}

/// Layers of water, each of which loses half of its warmth once.
#[derive(Model, Default)]
pub struct Cooling;

impl Rule<3> for Cooling {
    type State = Water;
    const NEIGHBOURS: &[[i32; 3]] = &[];

    fn grid(&self) -> Grid<Water, 3> {
        Grid::wrapped([2, 2, 2])
    }

    fn initial(&self, [.., depth]: [usize; 3], _: &mut Stream) -> Water {
        let crossing = [500, 1500].map(Duration::from_millis);
        Water { warmth: 5.0 - depth as f64, is_deep: depth > 0, crossing }
    }

    fn next(&self, cell: &mut Cell<Self, 3>) -> Option<(Water, Duration)> {
        let cooled = Water { warmth: cell.state().warmth / 2.0, ..*cell.state() };
        (cell.now() == Time::ZERO).then_some((cooled, Duration::from_millis(1500)))
    }
}

coupled! {
    pub struct Pond {
        parameters { rows: usize = 2, shore: u32 = 99 }
        components { surface: Space<Ripple> { rows, shore }, depths: Space<Cooling, 3> }
        statistics { reached: usize = self.surface.count(Option::is_some) }
    }
}
