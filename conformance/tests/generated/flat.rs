//! The flat twin of a model: its atomic models in one `Vec`, coupled directly.

use conformance::{
    interpreter::{Experiment, Tree},
    topology::Formalism,
};
use devs_core::time::{Attos, Nanos, TimeBase};

use crate::{
    atomics::Hub,
    driver::{Driver, Simulator},
    lab::{Clock, Lab},
};

/// Where the messages of one port go.
#[derive(Clone, Debug, Default)]
pub struct Route {
    /// Atomic models, each with a port.
    receivers: Vec<(usize, usize)>,
    /// Outputs of the top model.
    exits: Vec<usize>,
}

impl Route {
    fn new(tree: &Tree, sender: Option<usize>, port: usize) -> Self {
        let mut route = Self::default();
        for (receiver, (port, _)) in tree.route(sender, (port, 0)) {
            match receiver {
                Some(atomic) => route.receivers.push((atomic, port)),
                None => route.exits.push(port),
            }
        }
        route
    }

    /// Under Classic DEVS one level delivers to a model in port order, whereas two paths through a
    /// hierarchy may reach its ports in another. Such a model has no flat twin.
    fn keeps_port_order(&self) -> bool {
        let mut receivers = self.receivers.clone();
        receivers.sort_by_key(|&(atomic, _)| atomic);
        receivers.is_sorted()
    }
}

macro_rules! flat {
    ($(#[$attribute:meta])* $name:ident) => {
        devs_core::coupled! {
            $(#[$attribute])*
            #[time_base(B)]
            pub struct $name<B: TimeBase> {
                parameters { entries: Vec<Route>, routes: Vec<Vec<Route>>, exits: usize }
                inputs { input[entries.len()]: u64 }
                outputs { output[exits]: u64 }
                components { hubs: Vec<Hub<B>> }
                couplings {
                    self.input[k] -> hubs[j].from[p] for (j, p) in entries[k].receivers.iter().copied();
                    hubs[i].to[k] -> hubs[j].from[p] for (j, p) in routes[i][k].receivers.iter().copied();
                    hubs[i].to[k] -> self.output[p] for p in routes[i][k].exits.iter().copied();
                }
            }
        }
    };
}

flat!(
    #[permit(repeated_delivery)]
    ClassicFlat
);
flat!(
    #[parallel]
    ParallelFlat
);

flat!(
    #[super_dense]
    DenseFlat
);

/// The flat twins of an experiment whose top model has these numbers of inputs and outputs.
pub fn twins(
    experiment: &Experiment,
    ports: [usize; 2],
    clock: Clock,
) -> Vec<(&'static str, Box<dyn Simulator>)> {
    let (tree, [inputs, exits]) = (Tree::new(&experiment.network), ports);
    let routes_of =
        |sender, ports| (0..ports).map(|port| Route::new(&tree, sender, port)).collect();
    let lanes = || experiment.machines.iter().map(|machine| machine.lanes.unwrap_or(2));
    let entries: Vec<Route> = routes_of(None, inputs);
    let routes: Vec<_> = lanes().zip(0..).map(|(lanes, hub)| routes_of(Some(hub), lanes)).collect();
    macro_rules! twin {
        ($model:ident<$base:ty>, $clock:expr) => {{
            let lab = &mut Lab::new($clock);
            let model = $model::<$base> {
                entries: entries.clone(),
                routes: routes.clone(),
                exits,
                hubs: lanes().map(|lanes| Hub::new(lab, lanes)).collect(),
            };
            let driver = Driver::new(model, lab, &experiment.machines, ());
            (stringify!($model<$base>), Box::new(driver) as Box<dyn Simulator>)
        }};
    }
    let wide = Clock { ticks_per_unit: 10_u128.pow(18), ..clock };
    let in_port_order = routes.iter().flatten().chain(&entries).all(Route::keeps_port_order);
    match experiment.formalism {
        Formalism::Classic if !in_port_order => Vec::new(),
        Formalism::Classic => {
            vec![twin!(ClassicFlat<Nanos>, clock), twin!(ClassicFlat<Attos>, wide)]
        }
        // With plain durations, super-dense time only numbers the rounds.
        Formalism::Parallel => vec![
            twin!(ParallelFlat<Nanos>, clock),
            twin!(ParallelFlat<Attos>, wide),
            twin!(DenseFlat<Nanos>, clock),
        ],
    }
}
