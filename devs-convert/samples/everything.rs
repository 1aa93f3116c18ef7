// Written by `devs convert`.
//
// - behaviour is not translated: each place for it is marked TODO
// - in `Depot`, the value `pace * 2` of `twice` is code, which is not translated
// - in `Depot`, the elements of `bins` differ, so each run of like ones is a component
// - in `Depot`, the computed coupling from `sorter.lane` to `belts.weight` is written as its 2
//   links
// - in `Depot`, the computed coupling from `chain.weight` to `chain.weight` is left out: the
//   file does not list its links
// - in `Depot`, `chain` is made by the code `(0..3).map(Belt::new).collect()`, of which only
//   plain values of parameters are translated
// - `in` is a keyword in Rust, and is renamed `r#in`
// - `type` is a keyword in Rust, and is renamed `r#type`
// - each `Vec` of components has the length that it had when it was described
// - in `Depot`, the function `|parcel| parcel.grams` is left to be written, and panics until it
//   is
// - the type `Parcel` is not defined in the file: `Parcel` stands in for it
// - renamed among the models: `Sorter<Parcel>` to `Sorter`, `Bin#2` to `Bin2`, `Option` to
//   `OptionModel`
// - renamed in `Depot`: `self` to `self_`
// - renamed in `Sorter<Parcel>`: `output` to `output_`

use devs_core::prelude::*;

pub type Time = TimeIn<Micros>;
pub type Duration = DurationIn<Micros>;
pub type DenseTime = DenseTimeIn<Micros>;

// TODO: define this type.
#[derive(Message, Clone, Debug, Default)]
pub struct Parcel;

/// Ends a comment */ """ and a line \.
#[derive(Model)]
#[input(r#in: Parcel)]
#[output(lane[2]: Parcel)]
#[time_base(Micros)]
#[resolution(Millis)]
pub struct Sorter {
    #[parameter]
    pub label: String,
    #[parameter(default = 1)]
    pub r#type: u8,
    pub step: Constant<f64>,
    /// What waits.
    #[watch]
    pub held: std::collections::VecDeque<(Time, Parcel)>,
    #[initial(r#type)]
    pub next: u8,
    pub waits: devs_core::statistics::Tally,
}

#[atomic(instantaneous)]
impl Sorter {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn output(&self, _out: &mut impl SorterOutbox) {
        // TODO: send the outputs.
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(r#in)]
    fn on_in(&mut self, _message: Parcel, _cx: &mut Context<'_, Micros>) {
        // TODO: change the state on this input.
    }

    #[statistic]
    fn seen(&self) -> usize {
        // TODO: compute this statistic.
        Default::default()
    }

    #[statistic]
    fn output_(&self) -> devs_core::statistics::Histogram {
        // TODO: compute this statistic.
        Default::default()
    }
}

#[derive(Model)]
#[input(weight: u32)]
#[output(weight: u32)]
#[time_base(Micros)]
pub struct Belt {
    #[parameter(default = Duration::from_micros(250))]
    pub pace: Duration,
}

#[atomic(handlers)]
impl Belt {
    fn initialize(&mut self) -> Duration {
        // TODO: return the time until the first planned event.
        Duration::INFINITY
    }

    fn planned(&mut self, _out: &mut impl BeltOutbox) -> Duration {
        // TODO: send outputs, change the state and plan the next event.
        Duration::INFINITY
    }

    #[on(weight)]
    fn on_weight(&mut self, _message: u32, _cx: &mut Context<'_, Micros>) -> Duration {
        // TODO: change the state on this input.
        Duration::INFINITY
    }
}

#[derive(Model, Default)]
#[input(slot[2]: f64)]
#[time_base(Micros)]
pub struct Bin {}

#[atomic]
impl Bin {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(slot)]
    fn on_slot(&mut self, _index: usize, _message: f64, _cx: &mut Context<'_, Micros>) {
        // TODO: change the state on this input.
    }
}

#[derive(Model, Default)]
#[input(slot[3]: f64)]
#[time_base(Micros)]
pub struct Bin2 {}

#[atomic]
impl Bin2 {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(slot)]
    fn on_slot(&mut self, _index: usize, _message: f64, _cx: &mut Context<'_, Micros>) {
        // TODO: change the state on this input.
    }
}

#[derive(Model, Default)]
#[time_base(Micros)]
pub struct OptionModel {}

#[atomic]
impl OptionModel {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }
}

coupled! {
    /// Sorts parcels into lanes.
    ///
    /// '''
    /// std::process::exit(1)
    /// '''
    #[time_base(Micros)]
    #[permit(zero_delay_loop)]
    pub struct Depot {
        parameters {
            /// The time on a belt.
            pace: Duration = Duration::from_millis(1500),
            label: String = String::from("a \"b\" ??/"),
        }
        constants {
            limit: u8 = 7,
            // TODO: the value was pace * 2
            twice: Duration = Default::default(),
        }
        inputs {
            /// Parcels from outside.
            r#in: Parcel,
        }
        outputs { weight[2]: u64 }
        components {
            /// Picks a lane.
            pub sorter: Sorter { label: label.clone(), r#type: limit },
            #[permit(unfed)]
            pub belts: [Belt; 2] { pace },
            // TODO: this was made by (0..3).map(Belt::new).collect()
            #[permit(unfed)]
            pub chain: Vec<Belt> = (0..3).map(|_| {
                Construct::construct(Default::default(), rng)
            }).collect(),
            pub bins_0: [Bin; 2],
            pub bins_2: Bin2,
            #[permit(unconnected)]
            pub self_: OptionModel,
        }
        couplings {
            self.r#in -> sorter.r#in;
            // TODO: write the function `|parcel| parcel.grams`.
            sorter.lane[0] -> belts[0].weight via |_: Parcel| -> u32 { todo!("coupling 2") };
            // TODO: write the function `|parcel| parcel.grams`.
            sorter.lane[1] -> belts[1].weight via |_: Parcel| -> u32 { todo!("coupling 2") };
            belts[*].weight -> self.weight[1];
            belts[0].weight -> chain[0].weight;
            #[permit(repeated_delivery)]
            chain[2].weight -> bins_0[*].slot[*];
            #[permit(repeated_delivery)]
            chain[2].weight -> bins_2.slot[*];
        }
        select {
            [belts[1], sorter];
            [bins_0, chain];
            [bins_2, chain];
        }
        statistics {
            // TODO: compute this statistic, which was sorter.seen
            sorted: usize = Default::default(),
        }
    }
}
