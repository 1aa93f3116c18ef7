//! A case file: a model, its inputs, and what outside simulators made of them.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{
    interpreter::{Experiment, Outcome},
    machine::Machine,
    network::{Coupled, Network},
    topology::{Formalism, Model, Topology},
};

/// How many internal transitions a Classic case lists.
const LISTED_FIRINGS: usize = 60;

/// One file of `cases/`. A tick is one second.
#[derive(Clone, Debug, Deserialize)]
pub struct Case {
    /// The model.
    #[serde(flatten)]
    pub topology: Topology,
    /// The outside simulators' results.
    pub expected: Results,
    end: u64,
    input: Vec<(u64, String, u64)>,
}

/// The results of a run, as a case lists them.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct Results {
    output: Vec<(u64, String, u64)>,
    atomics: BTreeMap<String, [u64; 4]>,
    #[serde(default)]
    first_internal: Vec<(Option<u64>, String)>,
}

/// An atomic model of a topology: its dotted path, and what it is.
type Leaf<'a> = (String, &'a Model);

impl Case {
    /// Reads the text of a case file.
    pub fn parse(text: &str) -> Result<Self, String> {
        serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|it| it.to_string())
    }

    /// The run that the case asks for.
    pub fn experiment(&self) -> Result<Experiment, String> {
        let (network, leaves) = expand(&self.topology)?;
        let machines = leaves.into_iter().filter_map(|(_, model)| match model {
            Model::Atomic { kind, params } => Some(Machine::new(*kind, params.clone())),
            Model::Coupled { .. } => None,
        });
        let ports = &self.topology.coupled(&self.topology.top)?.inputs;
        let inputs = self.input.iter().map(|(time, name, value)| {
            let port = ports.iter().position(|port| port == name);
            Ok((*time, (port.ok_or(format!("there is no input port `{name}`"))?, *value)))
        });
        Ok(Experiment {
            formalism: self.topology.formalism,
            network,
            machines: machines.collect(),
            inputs: inputs.collect::<Result<_, String>>()?,
            end: self.end,
        })
    }

    /// An outcome in the terms of [`Case::expected`].
    pub fn results(&self, outcome: &Outcome) -> Result<Results, String> {
        let ports = &self.topology.coupled(&self.topology.top)?.outputs;
        let paths: Vec<_> = expand(&self.topology)?.1.into_iter().map(|(path, _)| path).collect();
        let mut results = Results {
            output: (outcome.outputs.iter())
                .map(|&(time, (port, value))| (time, ports[port].clone(), value))
                .collect(),
            atomics: paths.iter().cloned().zip(outcome.summaries.iter().copied()).collect(),
            first_internal: (outcome.firings.iter().take(LISTED_FIRINGS))
                .map(|&(time, atomic)| (time, paths[atomic].clone()))
                .collect(),
        };
        if self.topology.formalism == Formalism::Parallel {
            results.output.sort();
            results.first_internal.clear();
        }
        Ok(results)
    }
}

/// The wiring of a topology, with a copy of a type for each use.
pub fn network(topology: &Topology) -> Result<Network, String> {
    Ok(expand(topology)?.0)
}

fn expand(topology: &Topology) -> Result<(Network, Vec<Leaf<'_>>), String> {
    let mut leaves = Vec::new();
    Ok((expand_type(topology, &topology.top, "", &mut leaves)?, leaves))
}

fn expand_type<'a>(
    topology: &'a Topology,
    name: &str,
    prefix: &str,
    leaves: &mut Vec<Leaf<'a>>,
) -> Result<Network, String> {
    let (declared, mut coupled) = (topology.coupled(name)?, Coupled::default());
    for component in &declared.components {
        let path = format!("{prefix}{}", component.name);
        coupled.add(if let Model::Coupled { r#type } = &component.model {
            expand_type(topology, r#type, &format!("{path}."), leaves)?
        } else {
            leaves.push((path, &component.model));
            Network::Atomic
        });
    }
    for coupling in &declared.couplings {
        let (from, to) = topology.ends(declared, coupling)?;
        coupled.link(from, to);
    }
    for rule in &declared.select {
        let members = rule.iter().map(|name| declared.position(name).map(|at| at..at + 1));
        coupled.rule(members.collect::<Result<Vec<_>, _>>()?);
    }
    Ok(Network::Coupled(coupled))
}

#[cfg(test)]
mod tests {
    use std::{fs, path::Path};

    use super::Case;

    #[test]
    fn the_interpreter_agrees_with_the_outside_simulators() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
        let mut checked = 0;
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension == "json") {
                let case = Case::parse(&fs::read_to_string(&path).unwrap()).unwrap();
                let (outcome, _) = case.experiment().unwrap().interpret();
                assert_eq!(case.results(&outcome).unwrap(), case.expected, "{}", path.display());
                checked += 1;
            }
        }
        assert!(checked >= 48, "only {checked} cases were found");
    }
}
