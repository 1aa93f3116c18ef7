//! The time bases, by the labels that a description gives their ticks.

use devs_core::time::{self, TimeBase};

macro_rules! bases {
    ($($base:ident)*) => { &[$((time::$base::TICK.label(), time::$base::NAME)),*] };
}

/// Each label with the name of its type, coarsest first.
pub(crate) const ALL: &[(&str, &str)] = bases!(
    Megayears Kiloyears Years Days Hours Minutes Seconds Millis Micros Nanos Picos Femtos Attos
    Zeptos Yoctos Rontos Quectos Milliquectos Microquectos
);

pub(crate) fn name(label: &str) -> Option<&'static str> {
    ALL.iter().find(|base| base.0 == label).map(|base| base.1)
}
