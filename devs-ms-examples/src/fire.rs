//! A wildfire in the wind, as a cell space.
//!
//! A cell's state is the time at which it caught fire. Only the cells along the front are ever
//! looked at, so the work follows the fire and not the size of the forest.

use std::{f64::consts::TAU, fmt};

use devs_core::{
    cells::*,
    message::Datum,
    prelude::*,
    save::{Save, Saving},
};

/// One square of the land.
#[derive(Save, Clone, Copy, Debug, PartialEq)]
pub enum Ground {
    /// It never burns.
    Water,
    /// It has not burnt yet.
    Forest,
    /// It caught fire at this time.
    Burnt(Time),
}

/// A burnt cell shows as a number of hours, which a palette can colour by range.
impl Message for Ground {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Burnt(time) => write!(f, "{}", time.as_secs_f64() / 3600.0),
            unburnt => write!(f, "{unburnt:?}"),
        }
    }

    fn datum_of(ground: &Self) -> Datum {
        match ground {
            Self::Burnt(time) => Datum::Number(time.as_secs_f64() / 3600.0),
            unburnt => Datum::Text(format!("{unburnt:?}").into()),
        }
    }
}

/// The side of a cell, in metres.
pub const CELL_SIDE: f64 = 10.0;

/// How fire goes from cell to cell.
#[derive(Model)]
#[input(
    /// Lightning strikes the cell at this row and column.
    strike: [usize; 2],
)]
pub struct Spread {
    /// Cells in a column.
    #[parameter]
    pub rows: usize,
    /// Cells in a row.
    #[parameter]
    pub columns: usize,
    /// How much quicker fire runs with the wind than against it, at least 1.
    #[parameter]
    pub wind: f64,
    /// How fast each cell burns across the wind, in metres a minute. It is 0 for water.
    #[initial(terrain(rows, columns, rng))]
    pub speeds: Vec<f64>,
    /// The metres from each neighbour, as the wind makes them seem.
    #[initial(distances(wind))]
    pub distances: Vec<f64>,
}

impl Spread {
    /// The cell where the fire begins.
    pub fn origin(&self) -> [usize; 2] {
        [self.rows * 2 / 3, self.columns / 4]
    }

    fn speed(&self, [row, column]: [usize; 2]) -> f64 {
        self.speeds[row * self.columns + column]
    }
}

impl Rule for Spread {
    type State = Ground;
    const NEIGHBOURS: &[[i32; 2]] = moore();
    // A fire that comes by a quicker way replaces one that was on its way.
    const INERTIAL: bool = true;

    fn grid(&self) -> Grid<Ground> {
        Grid::bounded([self.rows, self.columns], Ground::Water)
    }

    fn initial(&self, at: [usize; 2], _: &mut Stream) -> Ground {
        match self.speed(at) {
            _ if at == self.origin() => Ground::Burnt(Time::ZERO),
            0.0 => Ground::Water,
            _ => Ground::Forest,
        }
    }

    fn next(&self, cell: &mut Cell<Self>) -> Option<(Ground, Duration)> {
        if *cell.state() != Ground::Forest {
            return None;
        }
        let speed = self.speed(cell.position());
        let arrivals = cell.neighbours().zip(&self.distances).filter_map(|(ground, metres)| {
            let Ground::Burnt(time) = ground else { return None };
            Some(*time + Duration::from_secs_f64(60.0 * metres / speed))
        });
        let now = cell.now();
        let arrival = if cell.inputs().is_empty() { arrivals.min()? } else { now };
        Some((Ground::Burnt(arrival), arrival - now))
    }

    fn receivers(&self, SpreadInput::Strike(at): &SpreadInput, cells: &mut Vec<[usize; 2]>) {
        cells.push(*at);
    }

    fn palette(&self) -> Palette {
        let land = Palette::new()
            .state(&Ground::Forest, [38, 84, 54])
            .state(&Ground::Water, [58, 110, 165]);
        (0..).zip(EMBERS).fold(land, |palette, (hour, colour)| {
            let end = if hour + 1 == EMBERS.len() { f64::INFINITY } else { hour as f64 + 1.0 };
            palette.range(hour as f64, end, colour)
        })
    }
}

/// The colour of each hour's burning.
const EMBERS: [[u8; 3]; 8] = [
    [38, 26, 30],
    [78, 30, 38],
    [122, 34, 40],
    [168, 44, 36],
    [210, 72, 30],
    [238, 116, 30],
    [251, 168, 48],
    [255, 220, 110],
];

/// A fire from one point is an ellipse with that point at its focus, drawn out to the east-north-east.
fn distances(wind: f64) -> Vec<f64> {
    assert!(wind >= 1.0, "the wind must be at least 1, not {wind}");
    let (eccentricity, (north, east)) = ((wind - 1.0) / (wind + 1.0), (TAU / 16.0).sin_cos());
    let seeming = |&[down, right]: &[i32; 2]| {
        // The fire goes from the neighbour to the cell.
        let (up, left) = (f64::from(down), f64::from(right));
        CELL_SIDE * (up.hypot(left) - eccentricity * (up * north - left * east))
    };
    moore().iter().map(seeming).collect()
}

/// Hills and hollows from a few random waves. The hollows are damp, and the deepest hold lakes.
fn terrain(rows: usize, columns: usize, rng: &mut Stream) -> Vec<f64> {
    let waves = [(); 12].map(|()| {
        let (length, (sine, cosine)) = (rng.between(18.0, 90.0), rng.between(0.0, TAU).sin_cos());
        [sine * TAU / length, cosine * TAU / length, rng.between(0.0, TAU)]
    });
    let speed = |cell: usize| {
        let (row, column) = ((cell / columns) as f64, (cell % columns) as f64);
        let height: f64 =
            waves.iter().map(|[a, b, phase]| (a * row + b * column + phase).sin()).sum();
        if height < -3.6 { 0.0 } else { 1.2 * (height / 9.0).exp() * rng.between(0.2, 1.8) }
    };
    (0..rows * columns).map(speed).collect()
}

coupled! {
    /// A wildfire in a forest with lakes. A burnt cell shows the hour at which it caught fire.
    pub struct Fire {
        parameters {
            /// Cells in a column, of 10 m each.
            rows: usize = 150,
            /// Cells in a row.
            columns: usize = 260,
            /// How much quicker fire runs with the wind than against it, at least 1.
            wind: f64 = 4.0,
        }
        inputs {
            /// Lightning strikes the cell at this row and column.
            strike: [usize; 2],
        }
        components {
            pub forest: Space<Spread> { rows, columns, wind },
        }
        couplings {
            self.strike -> forest.strike;
        }
        statistics {
            /// The area burnt, in hectares.
            burnt: f64 = self.forest.count(|ground| matches!(ground, Ground::Burnt(_))) as f64
                * CELL_SIDE * CELL_SIDE / 10_000.0,
            /// When the last cell caught fire.
            last_spread: Option<Time> = forest.last_change,
        }
    }
}
