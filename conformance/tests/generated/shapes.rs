//! Models with arrays, computed couplings and conversions. Each stands beside a function that
//! builds it at a random size, with its wiring spelled out link by link for the interpreter.

/// Declares coupled models and the items after them once for each formalism.
macro_rules! under_both_formalisms {
    (
        $(coupled $name:ident [$($generics:tt)*] { $($blocks:tt)* } $(select $rules:tt)?)+;
        $($item:item)*
    ) => {
        mod classic {
            use super::*;

            const FORMALISM: Formalism = Formalism::Classic;
            $(devs_core::coupled! {
                #[permit(repeated_delivery, zero_delay_loop)]
                pub struct $name $($generics)* { $($blocks)* $(select $rules)? }
            })+
            $($item)*
        }

        mod parallel {
            use super::*;

            const FORMALISM: Formalism = Formalism::Parallel;
            $(devs_core::coupled! {
                #[parallel]
                #[permit(zero_delay_loop)]
                pub struct $name $($generics)* { $($blocks)* }
            })+
            $($item)*
        }
    };
}

mod arrays;
mod deep;
mod graph;
mod lanes;
mod ragged;
mod rings;
mod untimed;

use std::{iter, ops::Range};

use conformance::{
    network::{Coupled, Network},
    topology::{
        End::{Child, Own},
        Formalism,
    },
};
use fastrand::Rng;

use crate::{
    atomics::{Hub, Planner, Ticker, bag, confluent, one_by_one, timeless},
    lab::Lab,
    trial,
};

/// The positions of the ports of a `Node`, and of the coupled models that copy them.
const A: usize = 0;
const B: usize = 1;
const X: usize = 0;
const Y: usize = 1;

fn leaves(count: usize) -> impl Iterator<Item = Network> {
    iter::repeat_n(Network::Atomic, count)
}

/// One component, as a member of a select rule.
fn only(position: usize) -> Range<usize> {
    position..position + 1
}
