//! The common traits that users may rely on. Losing one would break their code.

use std::{error, fmt::Debug, hash::Hash};

use devs_core::{
    Error, ErrorKind, ParameterError, blocks, description, message, observe, prelude::*,
    random::rand_core::RngCore, statistics, time,
};

macro_rules! require {
    ($([$($bounds:tt)*] $($type:ty),*;)*) => {$(
        const _: () = {
            const fn has<T: Clone + Debug + Send + Sync + 'static + $($bounds)*>() {}
            $(has::<$type>();)*
        };
    )*};
}

require! {
    [error::Error + Eq] Error, ParameterError, message::ParseError;
    [Copy + Ord + Hash + Default] Time, Duration, DenseTime, DenseDuration, Count, blocks::Job;
    [Copy + Eq + Hash] Stop, ErrorKind, Rounding, time::Resolution, description::Place;
    [Copy + Eq + Hash] observe::MessageEvent, observe::TransitionEvent;
    [Eq + Hash + Default] description::Description, Frame;
    [PartialEq + Default] Tally, Level, Histogram, statistics::Summary, Distribution;
    [Eq + RngCore] Stream;
    [] Simulation<blocks::Queue>, description::Paths;
}
