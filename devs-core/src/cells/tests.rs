//! Every path through the engine, compared round by round with one atomic model for each cell.

mod plain;
mod scenario;

use alloc::{format, vec::Vec};

use self::scenario::{Facts, Round, Scenario};
use super::{engine::Tuning, *};
use crate::prelude::*;

const SPARSE: Tuning = Tuning {
    dense_share: 0,
    whole_word_from: u32::MAX,
    tile_words: 1 << 20,
    changes_per_thread: 1,
    most_threads: Some(1),
};
const DENSE: Tuning = Tuning { dense_share: usize::MAX, ..SPARSE };
const WHOLE_WORDS: Tuning = Tuning { whole_word_from: 1, ..DENSE };
const THREADED: Tuning = Tuning { tile_words: 3, most_threads: Some(3), ..WHOLE_WORDS };
const MIXED: Tuning = Tuning { dense_share: 24, whole_word_from: 20, tile_words: 5, ..THREADED };

/// A memory that a scenario can use, or none.
trait Memory {
    fn value(&mut self) -> Option<&mut u64>;
}

impl Memory for () {
    fn value(&mut self) -> Option<&mut u64> {
        None
    }
}

impl Memory for u64 {
    fn value(&mut self) -> Option<&mut u64> {
        Some(self)
    }
}

impl<R, const D: usize, M: Memory> Facts for Cell<'_, R, D, M>
where
    R: Rule<D, M, State = u8, Base = Nanos>,
{
    fn states(&self) -> (u8, Vec<u8>) {
        (*self.state(), self.neighbours().copied().collect())
    }

    fn position(&self) -> Vec<usize> {
        Cell::position(self).into()
    }

    fn now(&mut self) -> Time {
        Cell::now(self)
    }

    fn rng(&mut self) -> &mut Stream {
        Cell::rng(self)
    }

    fn memory(&mut self) -> Option<&mut u64> {
        (size_of::<M>() > 0).then(|| Cell::memory(self).value()).flatten()
    }
}

/// A test of one kind of space. `ports` is `with_ports` or `without_ports`.
macro_rules! agrees {
    ($name:ident: $d:literal, $neighbours:expr, inertial: $inertial:literal, $memory:ty, $ports:ident) => {
        #[test]
        fn $name() {
            agrees!(@$ports $d, $neighbours, $inertial, $memory);
        }
    };
    (@with_ports $d:literal, $neighbours:expr, $inertial:literal, $memory:ty) => {
        #[derive(Model)]
        #[input(poke: (usize, u8))]
        #[output(note: (usize, u8))]
        struct Subject(Scenario);

        impl Rule<$d, $memory> for Subject {
            agrees!(@common $d, $neighbours, $inertial);

            fn next(&self, cell: &mut Cell<Self, $d, $memory>) -> Option<(u8, Duration)> {
                let inputs: Vec<_> = cell.inputs().iter().map(|SubjectInput::Poke(poke)| poke.1).collect();
                let (answer, sent) = self.0.answer(cell, &inputs);
                if let Some(value) = sent {
                    cell.send(SubjectOutput::Note((self.0.number(&Cell::position(cell)), value)));
                }
                answer
            }

            fn receivers(&self, SubjectInput::Poke((first, _)): &SubjectInput, cells: &mut Vec<[usize; $d]>) {
                let position = |cell| <[usize; $d]>::try_from(self.0.position(cell)).unwrap();
                cells.extend(self.0.receivers(*first).map(position));
            }

            fn output(&self, at: [usize; $d], state: &u8, out: &mut Vec<SubjectOutput>) {
                let cell = self.0.number(&at);
                out.extend(self.0.is_linked(cell).then_some(SubjectOutput::Note((cell, *state))));
            }
        }

        coupled! {
            #[parallel]
            struct Top {
                inputs { poke: (usize, u8) }
                outputs { note: (usize, u8) }
                components { space: Space<Subject, $d, $memory> }
                couplings {
                    self.poke -> space.poke;
                    space.note -> self.note;
                }
            }
        }

        compare::<$d>($neighbours, $inertial, size_of::<$memory>() > 0, true, |scenario, tuning| {
            let mut space = Space::new(Subject(scenario.clone()));
            space.engine.tuning = tuning;
            let states = |top: &Top| top.space.states().copied().collect();
            let note = |TopOutput::Note(note)| note;
            scenario.play(Top { space }, |poke| Some(TopInput::Poke(poke)), note, states)
        });
    };
    (@without_ports $d:literal, $neighbours:expr, $inertial:literal, $memory:ty) => {
        #[derive(Model)]
        struct Subject(Scenario);

        impl Rule<$d, $memory> for Subject {
            agrees!(@common $d, $neighbours, $inertial);

            fn next(&self, cell: &mut Cell<Self, $d, $memory>) -> Option<(u8, Duration)> {
                self.0.answer(cell, &[]).0
            }
        }

        // This one runs under Classic DEVS.
        coupled! {
            struct Top {
                components { space: Space<Subject, $d, $memory> }
            }
        }

        compare::<$d>($neighbours, $inertial, size_of::<$memory>() > 0, false, |scenario, tuning| {
            let mut space = Space::new(Subject(scenario.clone()));
            space.engine.tuning = tuning;
            let states = |top: &Top| top.space.states().copied().collect();
            scenario.play(Top { space }, |_| None, |_| unreachable!(), states)
        });
    };
    (@common $d:literal, $neighbours:expr, $inertial:literal) => {
        type State = u8;
        const NEIGHBOURS: &[[i32; $d]] = $neighbours;
        const INERTIAL: bool = $inertial;

        fn grid(&self) -> Grid<u8, $d> {
            grid(&self.0)
        }

        fn initial(&self, at: [usize; $d], _: &mut Stream) -> u8 {
            self.0.initial(self.0.number(&at))
        }
    };
}

fn grid<const D: usize>(scenario: &Scenario) -> Grid<u8, D> {
    let shape = scenario.shape[..].try_into().unwrap();
    if !scenario.wraps.contains(&false) {
        return Grid::wrapped(shape);
    }
    (0..D)
        .filter(|&axis| scenario.wraps[axis])
        .fold(Grid::bounded(shape, Scenario::OUTSIDE), Grid::wrap)
}

fn compare<const D: usize>(
    neighbours: &[[i32; D]],
    inertial: bool,
    has_memory: bool,
    has_ports: bool,
    play: impl Fn(&Scenario, Tuning) -> Vec<Round>,
) {
    let mut rounds = 0;
    for seed in 0..32 {
        let neighbours = neighbours.iter().map(|offset| offset.to_vec()).collect();
        let scenario = Scenario::random(seed, neighbours, inertial, has_memory, has_ports);
        let expected = plain::play(&scenario);
        for tuning in [SPARSE, DENSE, WHOLE_WORDS, THREADED, MIXED] {
            let (found, case) = (play(&scenario, tuning), format!("{scenario:?} with {tuning:?}"));
            for (number, (found, expected)) in found.iter().zip(&expected).enumerate() {
                assert_eq!(found, expected, "round {number} of {case}");
            }
            assert_eq!(found.len(), expected.len(), "the rounds of {case}");
        }
        rounds += expected.len();
    }
    assert!(rounds > 200, "the scenarios die out: they have only {rounds} rounds");
}

/// One-sided, with a repeat and the cell itself, and reaching further than a small space is wide.
const ODD: &[[i32; 2]] = &[[0, 0], [0, 5], [-3, 1], [0, 5], [2, -1]];

agrees!(a_line_with_a_long_reach: 1, &[[-70], [1], [2]], inertial: false, (), with_ports);
agrees!(moore_cells_without_ports: 2, moore(), inertial: false, (), without_ports);
agrees!(inertial_hexagons: 2, hexagonal(), inertial: true, (), with_ports);
agrees!(an_odd_neighbourhood_with_memory: 2, ODD, inertial: false, u64, with_ports);
agrees!(inertial_cubes_with_memory: 3, von_neumann(), inertial: true, u64, without_ports);
agrees!(four_dimensions: 4, &[[1, 1, 1, 1], [-1, 0, 0, -2], [0, 0, -1, 0]], inertial: false, (), without_ports);
