//! Cell spaces as a modeller sees them. The engine's paths are compared in `src/cells/tests.rs`.

use allocation_counter::measure;
use devs_core::{
    Error, ErrorKind,
    cells::*,
    description::{Description, Permit},
    prelude::*,
};

const SECOND: Duration = Duration::from_secs(1);

/// Life from these live cells, or with none given from a soup.
#[derive(Model, Clone)]
struct Life {
    #[parameter]
    side: usize,
    #[parameter(default = Vec::new())]
    alive: Vec<[usize; 2]>,
}

impl Rule for Life {
    type State = bool;
    const NEIGHBOURS: &[[i32; 2]] = moore();

    fn grid(&self) -> Grid<bool> {
        Grid::wrapped([self.side; 2])
    }

    fn initial(&self, at: [usize; 2], rng: &mut Stream) -> bool {
        if self.alive.is_empty() { rng.chance(0.3) } else { self.alive.contains(&at) }
    }

    fn next(&self, cell: &mut Cell<Self>) -> Option<(bool, Duration)> {
        let crowd = cell.count(|&alive| alive);
        Some((crowd == 3 || *cell.state() && crowd == 2, SECOND))
    }
}

const GLIDER: [[usize; 2]; 5] = [[0, 1], [1, 2], [2, 0], [2, 1], [2, 2]];

coupled! {
    struct World {
        parameters { side: usize = 8 }
        components { life: Space<Life> { side, alive: GLIDER.into() } }
        statistics {
            alive: usize = self.life.count(|&alive| alive),
            changes: u64 = life.changes,
        }
    }
}

#[test]
fn a_glider_moves_a_cell_in_four_generations_and_goes_round_the_torus() {
    let world = World::construct(WorldParameters::default(), &mut construction_stream(0, 0));
    let mut sim = Simulation::new(world).unwrap();
    for moves in 1..=8 {
        sim.run_until(Time::from_secs(4 * moves as u64 + 1)).unwrap();
        let mut moved = GLIDER.iter().map(|at| at.map(|at| (at + moves) % 8));
        assert!(moved.all(|at| sim.model().life.get(at) == Some(&true)), "after {moves} moves");
    }
    // Each generation has two births and two deaths. The first round is an event too.
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.alive, statistics.changes, sim.events()), (5, 128, 129));
    assert_eq!(sim.model().life.get([8, 0]), None);
}

#[test]
fn a_description_allows_a_space_to_be_unconnected() {
    let Description { models, .. } = Description::of_type::<World>();
    let world = models.iter().find(|model| model.name == "World").unwrap();
    assert_eq!(world.components[0].permits, [Permit::Unconnected]);
}

#[test]
fn the_warm_up_resets_the_statistics_and_a_clone_goes_on_alike() {
    let mut sim = Simulation::new(Space::new(Life { side: 8, alive: GLIDER.into() })).unwrap();
    sim.run_until(Time::from_secs(3)).unwrap();
    sim.end_warm_up().unwrap();
    for mut sim in [sim.clone(), sim] {
        sim.run_until(Time::from_secs(6)).unwrap();
        let SpaceStatistics { cells, changes, last_change, .. } = sim.statistics().unwrap();
        assert_eq!((cells, changes, last_change), (64, 12, Some(Time::from_secs(5))));
    }
}

#[test]
fn life_needs_at_most_eight_bytes_a_cell_beyond_its_state() {
    let used = measure(|| {
        let space = Space::new(Life { side: 256, alive: Vec::new() }).with_threads(1);
        Simulation::new(space).unwrap().run_until(Time::from_secs(3)).unwrap();
    });
    assert!(used.bytes_max < 256 * 256 * (1 + 8), "{used:?}");
}

#[test]
fn an_empty_or_a_vast_space_is_refused() {
    let error = |side| Simulation::new(Space::new(Life { side, alive: Vec::new() })).unwrap_err();
    assert_eq!(error(0).message(), "a space needs at least one cell, but its shape is [0, 0]");
    for side in [40_000, usize::MAX] {
        assert!(error(side).message().contains("is too large: the limit is 1073741824 cells"));
    }
}

/// One cell, which takes the value of its input ten seconds later.
#[derive(Model, Default)]
#[input(set: u8)]
#[output(value: u8)]
struct Lag<const INERTIAL: bool>;

impl<const INERTIAL: bool> Rule<1> for Lag<INERTIAL> {
    type State = u8;
    const NEIGHBOURS: &[[i32; 1]] = &[];
    const INERTIAL: bool = INERTIAL;

    fn grid(&self) -> Grid<u8, 1> {
        Grid::bounded([1], 0)
    }

    fn initial(&self, _: [usize; 1], _: &mut Stream) -> u8 {
        0
    }

    fn next(&self, cell: &mut Cell<Self, 1>) -> Option<(u8, Duration)> {
        cell.inputs().last().map(|LagInput::Set(value)| (*value, SECOND * 10))
    }

    fn receivers(&self, LagInput::Set(value): &LagInput<INERTIAL>, cells: &mut Vec<[usize; 1]>) {
        cells.push([usize::from(*value == u8::MAX)]);
    }

    fn output(&self, _: [usize; 1], state: &u8, out: &mut Vec<LagOutput<INERTIAL>>) {
        out.push(LagOutput::Value(*state));
    }
}

fn lagged<const INERTIAL: bool>(inputs: &[(u64, u8)]) -> Result<Vec<(u64, u8)>, Error> {
    let mut sim = Simulation::new(Space::new(Lag::<INERTIAL>))?;
    for &(time, value) in inputs {
        sim.schedule(Time::from_secs(time), LagInput::Set(value))?;
    }
    let mut outputs = Vec::new();
    sim.run_until_with(Time::INFINITY, |time, LagOutput::Value(value)| {
        outputs.push((time.as_secs(), value));
    })?;
    Ok(outputs)
}

#[test]
fn a_transport_delay_keeps_every_change_and_an_inertial_one_the_last() {
    let inputs = [(0, 1), (3, 2), (5, 2)];
    assert_eq!(lagged::<false>(&inputs).unwrap(), [(0, 0), (10, 1), (13, 2), (15, 2)]);
    assert_eq!(lagged::<true>(&inputs).unwrap(), [(0, 0), (13, 2)]);
}

#[test]
fn a_pulse_shorter_than_a_transport_delay_keeps_its_width() {
    let inputs = [(0, 1), (3, 0), (4, 0), (30, 0)];
    assert_eq!(lagged::<false>(&inputs).unwrap(), [(0, 0), (10, 1), (13, 0)]);
}

#[test]
fn a_timer_that_keeps_being_put_off_fires_once() {
    // The inputs come quicker than the delay, and are many more than the queue keeps.
    let inputs: Vec<_> = (0..3000).map(|number| (number / 400, 1 + (number % 2) as u8)).collect();
    assert_eq!(lagged::<true>(&inputs).unwrap(), [(0, 0), (17, 2)]);
}

#[test]
fn an_input_for_a_cell_that_is_not_there_is_an_error() {
    assert_eq!(
        lagged::<false>(&[(2, u8::MAX)]).unwrap_err().to_string(),
        "at 2s: an input on `set` goes to the cell [1], but the shape of the space is [1]"
    );
}

#[derive(Message, Clone, Copy, PartialEq)]
enum Fault {
    Fails,
    Panics,
    ReadsTooFar,
    WaitsTooLong,
    NeverRests,
}

/// All cells count the seconds. After two of them, those of column 70 from row 300 on go wrong.
#[derive(Model)]
struct Faulty(Fault);

impl Rule for Faulty {
    type State = u8;
    const NEIGHBOURS: &[[i32; 2]] = &[[0, 1]];

    fn grid(&self) -> Grid<u8> {
        Grid::bounded([if self.0 == Fault::NeverRests { 301 } else { 1100 }, 72], 0)
    }

    fn initial(&self, _: [usize; 2], _: &mut Stream) -> u8 {
        0
    }

    fn next(&self, cell: &mut Cell<Self>) -> Option<(u8, Duration)> {
        let ([row, column], count) = (cell.position(), *cell.state());
        if count < 2 || row < 300 || column != 70 {
            return (count < 2).then_some((count + 1, SECOND));
        }
        match self.0 {
            Fault::Fails => cell.fail("no rule holds"),
            Fault::Panics => panic!("oh dear"),
            Fault::ReadsTooFar => return Some((*cell.at([0, 1]) + *cell.at([1, 0]), SECOND)),
            Fault::WaitsTooLong => return Some((9, Duration::from_ticks(u64::MAX - 2))),
            Fault::NeverRests => return Some((count ^ 1, Duration::ZERO)),
        }
        None
    }
}

coupled! {
    struct Land {
        components { plots: Vec<Space<Faulty>> }
    }
}

#[test]
fn an_error_names_the_first_cell_at_fault_on_any_number_of_threads() {
    let cases = [
        (Fault::Fails, ErrorKind::Failed, "no rule holds"),
        (Fault::Panics, ErrorKind::Panic, "panicked: oh dear"),
        (Fault::ReadsTooFar, ErrorKind::Panic, "the cell at [1, 0], which is not among its"),
        (Fault::WaitsTooLong, ErrorKind::Failed, "time overflows"),
        (Fault::NeverRests, ErrorKind::Livelock, "time has not advanced"),
    ];
    for ((fault, kind, message), threads) in cases.into_iter().zip([3, 3, 1, 1, 1]) {
        let land = Land { plots: vec![Space::new(Faulty(fault)).with_threads(threads)] };
        let mut sim = Simulation::builder(land).livelock_limit(100).build().unwrap();
        let error = sim.run_until(Time::INFINITY).unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, "plots[0](300,70)"), "{error}");
        assert!(error.message().contains(message) && error.time() == Time::from_secs(2), "{error}");
    }
}
