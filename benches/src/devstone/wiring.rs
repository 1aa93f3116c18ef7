//! DEVStone's levels as data, for the contestants that are wired at run time or by a script.

/// A family of DEVStone models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Low level of interconnections.
    Li,
    /// High input couplings.
    Hi,
    /// HI with numerous outputs.
    Ho,
    /// HO with a triangle of atomic models at each level.
    HoMod,
}

/// One end of a coupling. An atomic model has one input and one output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    /// A port of the level itself.
    Own(usize),
    /// A port of the level inside.
    Inner(usize),
    /// An atomic model of this level.
    Atom(usize),
}

/// One coupled model.
pub struct Wiring {
    /// How many atomic models it holds.
    pub atoms: usize,
    /// Its couplings, as (from, to).
    pub couplings: Vec<(End, End)>,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 4] = [Self::Li, Self::Hi, Self::Ho, Self::HoMod];

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        ["li", "hi", "ho", "homod"][self as usize]
    }

    /// How many input ports a level has.
    pub fn inputs(self) -> usize {
        if matches!(self, Self::Li | Self::Hi) { 1 } else { 2 }
    }

    /// How many output ports a level has.
    pub fn outputs(self) -> usize {
        if self == Self::Ho { 2 } else { 1 }
    }

    /// The level at `depth`, which is 1 for the innermost.
    pub fn wiring(self, width: usize, depth: usize) -> Wiring {
        use End::{Atom, Inner, Own};
        if depth == 1 {
            return Wiring { atoms: 1, couplings: vec![(Own(0), Atom(0)), (Atom(0), Own(0))] };
        }
        let row = 0..width - 1;
        let chain = (1..row.end).map(|i| (Atom(i - 1), Atom(i)));
        let mut atoms = row.end;
        let mut couplings = vec![(Own(0), Inner(0)), (Inner(0), Own(0))];
        couplings.extend(row.clone().map(|i| (Own(self.inputs() - 1), Atom(i))));
        match self {
            Self::Li => {}
            Self::Hi => couplings.extend(chain),
            Self::Ho => {
                couplings.push((Own(0), Inner(1)));
                couplings.extend(chain.chain(row.map(|i| (Atom(i), Own(1)))));
            }
            Self::HoMod => {
                couplings.extend(row.clone().map(|i| (Atom(i), Inner(1))));
                for length in (1..width).rev() {
                    let first = atoms;
                    atoms += length;
                    couplings.push((Own(1), Atom(first)));
                    for sender in first..atoms {
                        // The row above is one longer, so this is the model above and one along.
                        let above = sender - length;
                        let receivers =
                            if length == row.end { row.clone() } else { above..above + 1 };
                        couplings.extend(receivers.map(|i| (Atom(sender), Atom(i))));
                    }
                }
            }
        }
        Wiring { atoms, couplings }
    }
}
