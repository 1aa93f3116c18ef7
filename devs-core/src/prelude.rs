//! What most models need: `use devs_core::prelude::*`.

pub use crate::{
    Constant, Construct, Context, Message, Model, Simulation, Stop, atomic, construction_stream,
    coupled,
    message::{Frame, Opaque},
    on,
    random::{Distribution, Stream},
    statistic,
    statistics::{Count, Histogram, Level, Tally},
    time::{
        Attos, Days, DenseDuration, DenseDurationIn, DenseTime, DenseTimeIn, Duration, DurationIn,
        Femtos, Hours, Kiloyears, Megayears, Microquectos, Micros, Milliquectos, Millis, Minutes,
        Nanos, Picos, Quectos, Rontos, Rounding, Seconds, Time, TimeBase, TimeIn, Years, Yoctos,
        Zeptos,
    },
};
