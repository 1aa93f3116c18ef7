//! Random models that are valid by construction.

use devs_core::{
    description::{
        Component, Coupling, Description, Endpoint, Index, Kind, Member, ModelDescription, Permit,
        Port, Size, Variable,
    },
    random::Stream,
};

use crate::structure::described;

/// Keywords, words that the targets use, near twins and punctuation. No two give one enum variant.
pub(super) const AWKWARD_NAMES: &[&str] = &[
    "in",
    "self",
    "type",
    "class",
    "top",
    "TOP",
    "state",
    "select",
    "name",
    "rng",
    "Duration",
    "Option",
    "a-b",
    "a b",
    "aB2",
    "2",
    "año",
    "очередь",
    "x\"); drop(",
    "[s]",
    "p@q",
    "k:",
    "%",
    "link",
    "new\nline",
    "M",
    "MInput",
    "via",
    "inputs",
    "output",
    "clone",
    "len",
    "components",
];

const VALUES: [(&str, &str); 6] = [
    ("u8", "7"),
    ("f64", "-0.25"),
    ("String", r#""a \"b\" % c".into()"#),
    ("Duration", "Duration::from_millis(1500)"),
    ("Option<bool>", "Some(true)"),
    ("Vec<Job>", "vec![Job::new()]"),
];

/// Names are drawn from `pool`. With an empty pool they are plain, and arrays are named `many..`.
pub(super) fn random_model(seed: u64, pool: &[&str]) -> Description {
    let mut maker =
        Maker { rng: Stream::new(seed, 0), pool, names: Vec::new(), models: Vec::new() };
    let mut names = pool.to_vec();
    maker.rng.shuffle(&mut names);
    for number in 0..6 {
        let name = names.get(number).map_or(format!("Model{number}"), |&name| name.to_owned());
        let model = maker.model(name, number >= 3);
        maker.models.push(model);
    }
    described!(Description {
        top: maker.models[5].name.clone(),
        tick: "1ns".into(),
        models: maker.models
    })
}

struct Maker<'a> {
    rng: Stream,
    pool: &'a [&'a str],
    /// Those that the present model has not used.
    names: Vec<&'a str>,
    models: Vec<ModelDescription>,
}

impl Maker<'_> {
    /// A name, and perhaps the length of an array.
    fn name(&mut self, plain: String) -> (String, Option<usize>) {
        let len = self.rng.chance(0.3).then(|| 1 + self.rng.below(3_usize));
        let plain = if len.is_some() { format!("many{plain}") } else { plain };
        (self.names.pop().map_or(plain, str::to_owned), len)
    }

    fn model(&mut self, name: String, is_coupled: bool) -> ModelDescription {
        self.names = self.pool.to_vec();
        self.rng.shuffle(&mut self.names);
        let [inputs, outputs] = ["i", "o"].map(|letter| {
            let ports = (0..=self.rng.below(3_usize)).map(|number| {
                let (name, len) = self.name(format!("{letter}{number}"));
                described!(Port { name, len, type_name: "u32".into() })
            });
            ports.collect()
        });
        let parameters = (0..self.rng.below(3_usize)).map(|number| {
            let (of, value) = VALUES[self.rng.below(VALUES.len())];
            let name = self.name(format!("p{number}")).0;
            described!(Variable { name, type_name: of.into(), value: Some(value.into()) })
        });
        let (parameters, doc) = (parameters.collect(), self.names.concat());
        let mut model = described!(ModelDescription { name, doc, inputs, outputs, parameters });
        if is_coupled {
            (model.kind, model.permits) = (Kind::Classic, vec![Permit::RepeatedDelivery]);
            self.couple(&mut model);
        }
        model
    }

    fn couple(&mut self, model: &mut ModelDescription) {
        // Each owner of ports: its name, its length, and its ports as senders and as receivers.
        let mut owners = vec![(None, None, model.inputs.clone(), model.outputs.clone())];
        for number in 0..=self.rng.below(4_usize) {
            let (name, len) = self.name(format!("c{number}"));
            let inner = &self.models[self.rng.below(self.models.len())];
            let array = if self.rng.chance(0.5) { Size::Array } else { Size::Vec };
            owners.push((Some(name.clone()), len, inner.outputs.clone(), inner.inputs.clone()));
            let size = len.map_or(Size::One, array);
            model.components.push(described!(Component { name, model: inner.name.clone(), size }));
        }
        let rng = &mut self.rng;
        for sender in &owners {
            for receiver in owners.iter().filter(|receiver| receiver.0 != sender.0) {
                let [from, to] =
                    [(sender, &sender.2), (receiver, &receiver.3)].map(|(owner, ports)| {
                        let port = &ports[rng.below(ports.len())];
                        let [index, lane] = [owner.1, port.len].map(|len| {
                            len.map(|len| {
                                if rng.chance(0.5) { Index::All } else { Index::At(rng.below(len)) }
                            })
                        });
                        described!(Endpoint {
                            component: owner.0.clone(),
                            index,
                            port: port.name.clone(),
                            lane
                        })
                    });
                model.couplings.extend(rng.chance(0.6).then(|| described!(Coupling { from, to })));
            }
        }
        let rule = model.components.iter().rev().take(2);
        model
            .select
            .push(rule.map(|part| described!(Member { component: part.name.clone() })).collect());
    }
}
