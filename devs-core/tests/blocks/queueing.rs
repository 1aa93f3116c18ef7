//! The queueing blocks, against runs worked by hand, queueing theory and Ciw.

/// Declares a model in three modules, one for each formalism, with the tests that follow it.
macro_rules! under_each_formalism {
    ($(model { $($model:tt)* })* tests { $($tests:tt)* }) => {
        mod classic {
            use super::*;
            $(coupled! { $($model)* })*
            $($tests)*
        }
        mod parallel {
            use super::*;
            $(coupled! { #[parallel] $($model)* })*
            $($tests)*
        }
        mod super_dense {
            use super::*;
            $(coupled! { #[super_dense] $($model)* })*
            $($tests)*
        }
    };
}

mod arrivals;
mod blocking;
mod ciw;
mod network;
mod parameters;
mod parts;
mod pools;
mod station;
mod theory;

use devs_core::{prelude::*, queueing::*};

use crate::{assert_within_3_percent, build, parameters_from};

/// `name=value; name=value`, as a command line would give them.
fn settings(text: &str) -> Vec<(&str, &str)> {
    let settings = text.split(';').filter(|setting| !setting.trim().is_empty());
    settings.map(|setting| setting.trim().split_once('=').unwrap()).collect()
}

fn with<M: Model + Construct>(text: &str) -> Simulation<M> {
    build(&settings(text)).unwrap()
}

fn at(seconds: u64) -> Time {
    Time::from_secs(seconds)
}

fn job(id: u64, class: usize) -> Job {
    Job::new(()).with_id(id).with_class(class)
}
