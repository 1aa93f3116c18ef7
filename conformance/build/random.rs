//! Random topologies, which go where the cases do not: they may have loops of switches, and under
//! Classic DEVS a message may reach a component twice.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::topology::{Component, CoupledType, Formalism, Kind, Model, Side, Topology};

/// Five levels of types that reuse one another.
pub fn topology(formalism: Formalism, selects: bool, seed: u64) -> Topology {
    let rng = &mut Rng::with_seed(seed);
    let mut topology = Topology { formalism, top: String::new(), types: BTreeMap::new() };
    for level in 0..5 {
        let mut coupled = CoupledType {
            inputs: vec!["i0".into(), "i1".into()],
            outputs: vec!["o0".into(), "o1".into()],
            components: components(level, rng),
            ..CoupledType::default()
        };
        coupled.couplings = couplings(&topology, &coupled, rng);
        if selects {
            coupled.select = rules(&coupled.components, rng);
        }
        topology.top = format!("T{level}");
        topology.types.insert(topology.top.clone(), coupled);
    }
    topology
}

fn components(level: u32, rng: &mut Rng) -> Vec<Component> {
    let mut models: Vec<_> = (0..rng.usize(3..=4))
        .map(|_| Kind::ALL[rng.usize(..Kind::ALL.len())])
        .map(|kind| Model::Atomic { kind, params: BTreeMap::new() })
        .collect();
    if level > 0 {
        let below = [level - 1, rng.u32(..level)];
        models.extend(below.map(|level| Model::Coupled { r#type: format!("T{level}") }));
    }
    rng.shuffle(&mut models);
    let named = |(model, number)| Component { name: format!("c{number}"), model };
    models.into_iter().zip(0..).map(named).collect()
}

/// Gives every receiving port one or two senders, where there are any.
fn couplings(topology: &Topology, coupled: &CoupledType, rng: &mut Rng) -> Vec<String> {
    let ends = |own_side, child_side| {
        let mut ends: Vec<_> = coupled.ports(own_side).into_iter().map(|it| ("self", it)).collect();
        for component in &coupled.components {
            let ports = topology.ports(&component.model, child_side);
            let ports = ports.expect("lower levels come first");
            ends.extend(ports.into_iter().map(|port| (component.name.as_str(), port)));
        }
        ends
    };
    let mut senders = ends(Side::Input, Side::Output);
    let mut couplings = Vec::new();
    for (receiver, input) in ends(Side::Output, Side::Input) {
        rng.shuffle(&mut senders);
        let others = senders.iter().filter(|(sender, _)| *sender != receiver);
        for (sender, output) in others.take(rng.usize(1..=2)) {
            couplings.push(format!("{sender}.{output} -> {receiver}.{input}"));
        }
    }
    rng.shuffle(&mut couplings);
    couplings
}

fn rules(components: &[Component], rng: &mut Rng) -> Vec<Vec<String>> {
    let mut names: Vec<_> = components.iter().map(|component| component.name.clone()).collect();
    let mut rules: Vec<Vec<String>> = Vec::new();
    for _ in 0..rng.usize(..4) {
        rng.shuffle(&mut names);
        let rule = &names[..rng.usize(1..=names.len().min(3))];
        if !rules.iter().any(|earlier| earlier.iter().all(|name| rule.contains(name))) {
            rules.push(rule.to_vec());
        }
    }
    rules
}
