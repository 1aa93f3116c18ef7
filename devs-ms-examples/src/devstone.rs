//! DEVStone (Glinsky and Wainer, 2005): four families of deeply nested models, whose atomic
//! models only pass messages on. What a run costs is therefore the simulator's own overhead.
//!
//! Each level is a coupled model that is generic over the level inside it, so a model's depth is
//! in its type. Its width is a parameter. Past about 120 levels, a crate needs
//! `#![recursion_limit = "1024"]`.

use devs_core::{prelude::*, save::Save};
use std::iter::repeat_with;

/// Answers any number of simultaneous messages with one, at once.
#[derive(Model, Default)]
#[input(in1: u64)]
#[output(out1: u64)]
pub struct Atom {
    #[watch]
    active: bool,
    totals: Totals,
}

#[atomic(instantaneous)]
impl Atom {
    fn time_advance(&self) -> Duration {
        if self.active { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl AtomOutbox) {
        out.out1(self.totals.received);
    }

    fn internal(&mut self) {
        self.active = false;
        self.totals.transitions += 1;
    }

    #[on(in1)]
    fn receive(&mut self, _value: u64) {
        self.active = true;
        self.totals.received += 1;
    }

    fn warm_up(&mut self) {
        self.totals = Totals::default();
    }
}

fn row(length: usize) -> Vec<Atom> {
    repeat_with(Atom::default).take(length).collect()
}

coupled! {
    /// The innermost level of LI and HI.
    #[parallel]
    pub struct Core {
        inputs { in1: u64 }
        outputs { out1: u64 }
        components { atom: Atom }
        couplings {
            self.in1 -> atom.in1;
            atom.out1 -> self.out1;
        }
    }
}

coupled! {
    /// The innermost level of HO and HOmod, which ignores its second input.
    #[parallel]
    #[permit(unconnected)]
    pub struct WideCore {
        inputs { in1: u64, in2: u64 }
        outputs { out1: u64 }
        components { atom: Atom }
        couplings {
            self.in1 -> atom.in1;
            atom.out1 -> self.out1;
        }
    }
}

coupled! {
    /// A level of LI: the input goes to the inner level and to a row of atomic models.
    #[parallel]
    pub struct Li<M> {
        inputs { in1: u64 }
        outputs { out1: u64 }
        components { inner: M, atoms: Vec<Atom> }
        couplings {
            self.in1 -> inner.in1;
            self.in1 -> atoms[*].in1;
            inner.out1 -> self.out1;
        }
    }
}

coupled! {
    /// A level of HI: like LI, and each atomic model also feeds the next.
    #[parallel]
    pub struct Hi<M> {
        inputs { in1: u64 }
        outputs { out1: u64 }
        components { inner: M, atoms: Vec<Atom> }
        couplings {
            self.in1 -> inner.in1;
            self.in1 -> atoms[*].in1;
            atoms[i].out1 -> atoms[i + 1].in1 if i + 1 < atoms.len();
            inner.out1 -> self.out1;
        }
    }
}

coupled! {
    /// A level of HO: like HI, with an input and an output of its own for the row.
    #[parallel]
    pub struct Ho<M> {
        inputs { in1: u64, in2: u64 }
        outputs { out1: u64, out2: u64 }
        components { inner: M, atoms: Vec<Atom> }
        couplings {
            self.in1 -> inner.in1;
            self.in1 -> inner.in2;
            self.in2 -> atoms[*].in1;
            atoms[i].out1 -> atoms[i + 1].in1 if i + 1 < atoms.len();
            atoms[*].out1 -> self.out2;
            inner.out1 -> self.out1;
        }
    }
}

coupled! {
    /// A level of HOmod: a triangle of atomic models feeds a row, which feeds the inner level.
    #[parallel]
    pub struct HoMod<M> {
        parameters {
            /// The triangle is kept diagonal by diagonal, and each diagonal is a chain. These
            /// are the lengths of chain that are left after each of its atomic models.
            ahead: Vec<usize>,
        }
        inputs { in1: u64, in2: u64 }
        outputs { out1: u64 }
        components { inner: M, atoms: Vec<Atom>, triangle: Vec<Atom> }
        couplings {
            self.in1 -> inner.in1;
            self.in2 -> atoms[*].in1;
            self.in2 -> triangle[j].in1 for j in (0..atoms.len()).map(diagonal_start);
            triangle[i].out1 -> triangle[i + 1].in1 if ahead[i] > 0;
            triangle[i].out1 -> atoms[*].in1 if ahead[i] == 0;
            atoms[*].out1 -> inner.in2;
            inner.out1 -> self.out1;
        }
    }
}

/// Diagonal `d` holds `d + 1` atomic models.
fn diagonal_start(diagonal: usize) -> usize {
    diagonal * (diagonal + 1) / 2
}

/// LI, ten levels deep.
pub type Li10 = Li<Li<Li<Li<Li<Li<Li<Li<Li<Core>>>>>>>>>;
/// HI, ten levels deep.
pub type Hi10 = Hi<Hi<Hi<Hi<Hi<Hi<Hi<Hi<Hi<Core>>>>>>>>>;
/// HO, ten levels deep.
pub type Ho10 = Ho<Ho<Ho<Ho<Ho<Ho<Ho<Ho<Ho<WideCore>>>>>>>>>;
/// HOmod, ten levels deep.
pub type HoMod10 = HoMod<HoMod<HoMod<HoMod<HoMod<HoMod<HoMod<HoMod<HoMod<WideCore>>>>>>>>>;

/// What some atomic models have done.
#[derive(Save, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// Internal transitions.
    pub transitions: u64,
    /// Messages received.
    pub received: u64,
}

impl Totals {
    fn and(self, atoms: &[Atom]) -> Self {
        atoms.iter().fold(self, |sum, Atom { totals, .. }| Self {
            transitions: sum.transitions + totals.transitions,
            received: sum.received + totals.received,
        })
    }
}

/// A DEVStone model of any kind and depth.
pub trait Stone {
    /// Makes the model. The width counts a level's inner model and its row.
    fn new(width: usize) -> Self;
    /// Adds up all its atomic models.
    fn totals(&self) -> Totals;
}

macro_rules! cores {
    ($($core:ident),*) => {$(
        impl Stone for $core {
            fn new(width: usize) -> Self {
                assert!(width > 0, "the width must be at least 1");
                Self { atom: Atom::default() }
            }

            fn totals(&self) -> Totals {
                self.atom.totals
            }
        }
    )*};
}

macro_rules! levels_with_one_row {
    ($($level:ident),*) => {$(
        impl<M: Stone> Stone for $level<M> {
            fn new(width: usize) -> Self {
                Self { inner: M::new(width), atoms: row(width - 1) }
            }

            fn totals(&self) -> Totals {
                self.inner.totals().and(&self.atoms)
            }
        }
    )*};
}

cores!(Core, WideCore);
levels_with_one_row!(Li, Hi, Ho);

impl<M: Stone> Stone for HoMod<M> {
    fn new(width: usize) -> Self {
        let ahead: Vec<_> = (1..width).flat_map(|length| (0..length).rev()).collect();
        Self { inner: M::new(width), atoms: row(width - 1), triangle: row(ahead.len()), ahead }
    }

    fn totals(&self) -> Totals {
        self.inner.totals().and(&self.atoms).and(&self.triangle)
    }
}

/// Sends a number of pulses, one a second.
#[derive(Model)]
#[output(pulse: u64)]
pub struct Seeder {
    #[watch]
    left: u64,
}

#[atomic]
impl Seeder {
    /// A seeder that stops after so many pulses.
    pub fn new(pulses: u64) -> Self {
        Self { left: pulses }
    }

    fn time_advance(&self) -> Duration {
        if self.left > 0 { Duration::from_secs(1) } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl SeederOutbox) {
        out.pulse(0);
    }

    fn internal(&mut self) {
        self.left -= 1;
    }
}

coupled! {
    /// The four DEVStone models side by side, each ten levels deep.
    #[parallel]
    pub struct Devstone {
        parameters {
            /// Components in a level, at least 1.
            width: usize = 10,
            /// How many inputs each model gets.
            pulses: u64 = 1,
        }
        components {
            seeder: Seeder = Seeder::new(pulses),
            li: Li10 = Stone::new(width),
            hi: Hi10 = Stone::new(width),
            ho: Ho10 = Stone::new(width),
            homod: HoMod10 = Stone::new(width),
        }
        couplings {
            seeder.pulse -> li.in1;
            seeder.pulse -> hi.in1;
            seeder.pulse -> ho.in1;
            seeder.pulse -> ho.in2;
            seeder.pulse -> homod.in1;
            seeder.pulse -> homod.in2;
        }
        statistics {
            /// Internal transitions in LI.
            li_transitions: u64 = self.li.totals().transitions,
            /// Internal transitions in HI.
            hi_transitions: u64 = self.hi.totals().transitions,
            /// Internal transitions in HO.
            ho_transitions: u64 = self.ho.totals().transitions,
            /// Internal transitions in HOmod.
            homod_transitions: u64 = self.homod.totals().transitions,
        }
    }
}
