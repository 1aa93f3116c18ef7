//! From a topology to the source of a test module.

use crate::topology::{Component, CoupledType, End, Formalism, Kind, Model, Topology};

/// The modules of `tests/generated/atomics.rs`.
const STYLES: [&str; 4] = ["confluent", "one_by_one", "bag", "timeless"];

/// What a topology is turned into a model for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To be run once, against the results in its file.
    Case,
    /// To be run on random parameters and inputs, against the interpreter.
    Trials,
}

/// A module with a `coupled!` for each type, and a test that is handed `json` and the top model.
pub fn module(
    name: &str,
    topology: &Topology,
    json: &str,
    purpose: Purpose,
) -> Result<String, String> {
    topology.coupled(&topology.top)?;
    let types = topology.types.iter().map(|(name, it)| coupled(topology, name, it, purpose));
    let (types, top) = (types.collect::<Result<String, _>>()?, &topology.top);
    Ok(format!(
        "mod {name} {{
{types}
#[test]
fn agrees() {{
    super::check::<r#{top}>({json:?});
}}
}}
"
    ))
}

fn coupled(
    topology: &Topology,
    name: &str,
    coupled: &CoupledType,
    purpose: Purpose,
) -> Result<String, String> {
    let ends = coupled.couplings.iter().map(|coupling| topology.ends(coupled, coupling));
    let ends: Vec<End> =
        ends.collect::<Result<Vec<_>, _>>()?.into_iter().flat_map(<[End; 2]>::from).collect();

    let attributes = match (topology.formalism, purpose) {
        (Formalism::Classic, Purpose::Case) => "",
        (Formalism::Parallel, Purpose::Case) => "#[parallel]",
        (Formalism::Classic, Purpose::Trials) => "#[permit(zero_delay_loop, repeated_delivery)]",
        (Formalism::Parallel, Purpose::Trials) => "#[parallel] #[permit(zero_delay_loop)]",
    };
    let port = |name: &String| format!("r#{name}: u64,");
    let component = |(position, component): (usize, &Component)| {
        let touched =
            ends.iter().any(|end| matches!(end, End::Child(child, _) if *child == position));
        let permit = if touched { "#[permit(unfed)] " } else { "#[permit(unconnected)] " };
        let style = match (purpose, topology.formalism) {
            (Purpose::Case, Formalism::Classic) => "one_by_one",
            (Purpose::Case, Formalism::Parallel) => "confluent",
            (Purpose::Trials, _) => STYLES[(position + ends.len()) % STYLES.len()],
        };
        format!("{permit}r#{}: {},", component.name, type_name(&component.model, style))
    };
    let coupling = |coupling: &String| {
        let ends: Vec<_> = coupling.split("->").map(endpoint).collect();
        format!("{};", ends.join(" -> "))
    };
    let rule = |members: &Vec<String>| format!("[r#{}];", members.join(", r#"));
    let blocks = [
        block("inputs", coupled.inputs.iter().map(port)),
        block("outputs", coupled.outputs.iter().map(port)),
        block("components", coupled.components.iter().enumerate().map(component)),
        block("couplings", coupled.couplings.iter().map(coupling)),
        block("select", coupled.select.iter().map(rule)),
    ]
    .concat();
    let field = |component: &Component| format!("r#{}: lab.place(), ", component.name);
    let fields: String = coupled.components.iter().map(field).collect();
    Ok(format!(
        "devs_core::coupled! {{
    {attributes}
    pub struct r#{name} {{
{blocks}    }}
}}
impl crate::lab::Probed for r#{name} {{
    fn new(lab: &mut crate::lab::Lab) -> Self {{
        Self {{ {fields}}}
    }}
}}
"
    ))
}

fn type_name(model: &Model, style: &str) -> String {
    match model {
        Model::Atomic { kind: Kind::Ticker, .. } => "crate::atomics::Ticker".to_owned(),
        Model::Atomic { kind, .. } => format!("crate::atomics::{style}::{kind:?}"),
        Model::Coupled { r#type } => format!("r#{type}"),
    }
}

/// Every name is written raw, since a case may use a keyword such as `in`.
fn endpoint(text: &str) -> String {
    let text = text.trim().replace('.', ".r#");
    if text.starts_with("self.") { text } else { format!("r#{text}") }
}

fn block(name: &str, lines: impl Iterator<Item = String>) -> String {
    let body: String = lines.map(|line| format!("            {line}\n")).collect();
    if body.is_empty() { body } else { format!("        {name} {{\n{body}        }}\n") }
}
