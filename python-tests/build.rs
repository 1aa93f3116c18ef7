//! Splits conformance cases across the two languages, as programs of the test binary.
//!
//! `CASE/TYPE` is a coupled type of a case, all in Rust, for a Python top model to hold. `CASE` is
//! its top model in Rust, in which each coupled component and every other atomic one is in Python.

#[expect(dead_code, reason = "only the plain data is used")]
#[path = "../conformance/src/topology.rs"]
mod topology;

use std::{env, error::Error, fs, path::Path};

use topology::{Component, CoupledType, Formalism, Model, Side, Topology};

/// The variable that sets how many cases of each formalism are compiled, of those with
/// coupled components.
const CASES: &str = "SPLIT_CASES";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../conformance/cases");
    println!("cargo::rerun-if-env-changed={CASES}");
    let count: usize = env::var(CASES).map_or(Ok(3), |count| count.parse())?;
    let (mut modules, mut programs) = (String::new(), String::new());
    for formalism in ["classic", "parallel"] {
        let cases = (1..=24).map(|number| Case::read(format!("{formalism}-{number:02}")));
        let cases = cases.collect::<Result<Vec<_>, _>>()?;
        for case in cases.iter().filter(|case| case.is_nested()).take(count) {
            let module = case.name.replace('-', "_");
            modules += &format!("mod {module} {{\n{}}}\n", case.models()?);
            for (model, name) in case.programs()? {
                programs += &format!("Program::new::<{module}::{model}>().name({name:?}),\n");
            }
        }
    }
    let code = format!("{modules}pub fn programs() -> Vec<Program> {{ vec![{programs}] }}");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("cases.rs"), code)?)
}

struct Case {
    name: String,
    topology: Topology,
}

impl Case {
    fn read(name: String) -> Result<Self, Box<dyn Error>> {
        let text = fs::read_to_string(format!("../conformance/cases/{name}.json"))?;
        Ok(Self { name, topology: serde_json::from_str(&text)? })
    }

    fn is_nested(&self) -> bool {
        let is_coupled = |component: &Component| matches!(component.model, Model::Coupled { .. });
        self.top().is_ok_and(|top| top.components.iter().any(is_coupled))
    }

    fn top(&self) -> Result<&CoupledType, String> {
        self.topology.coupled(&self.topology.top)
    }

    /// The type and the name of each.
    fn programs(&self) -> Result<Vec<(String, String)>, String> {
        let mut programs = vec![(self.topology.top.clone(), self.name.clone())];
        for component in &self.top()?.components {
            if let Model::Coupled { r#type } = &component.model {
                programs.push((r#type.clone(), format!("{}/{type}", self.name)));
            }
        }
        programs.sort();
        programs.dedup();
        Ok(programs)
    }

    fn models(&self) -> Result<String, String> {
        let mut code = String::new();
        for (name, coupled) in &self.topology.types {
            let mut components = String::new();
            for (position, component) in coupled.components.iter().enumerate() {
                let is_coupled = matches!(component.model, Model::Coupled { .. });
                let model = if *name == self.topology.top && (is_coupled || position % 2 == 0) {
                    code += &self.stub(component)?;
                    format!("Python{}", component.name)
                } else {
                    native(&component.model)
                };
                let mention = format!("{}.", component.name);
                let mut ends = coupled.couplings.iter().flat_map(|line| line.split(" -> "));
                let is_touched = ends.any(|end| end.starts_with(&mention));
                let permit = if is_touched { "unfed" } else { "unconnected" };
                components += &format!("#[permit({permit})] r#{}: {model},", component.name);
            }
            code += &self.coupled(name, coupled, &components);
        }
        Ok(code)
    }

    fn coupled(&self, name: &str, coupled: &CoupledType, components: &str) -> String {
        let is_parallel = self.topology.formalism == Formalism::Parallel;
        let couplings = coupled.couplings.iter().map(|line| line.replace('.', ".r#") + ";");
        let rules = coupled.select.iter().map(|rule| format!("[{}];", rule.join(", ")));
        let blocks = [
            ("inputs", ports(&coupled.ports(Side::Input))),
            ("outputs", ports(&coupled.ports(Side::Output))),
            ("components", components.to_owned()),
            ("couplings", couplings.collect()),
            ("select", rules.collect()),
        ];
        let blocks = blocks.iter().filter(|(_, body)| !body.is_empty());
        let blocks: String = blocks.map(|(name, body)| format!("{name} {{ {body} }}\n")).collect();
        let formalism = if is_parallel { "#[parallel]" } else { "" };
        format!("devs_core::coupled! {{ {formalism} pub struct {name} {{\n{blocks}}} }}\n")
    }

    fn stub(&self, Component { name, model }: &Component) -> Result<String, String> {
        let mut code = r#"#[devs_python::stub("../python/tests/cases.py:component")]"#.to_owned();
        for (side, attribute) in [(Side::Input, "input"), (Side::Output, "output")] {
            let declared = ports(&self.topology.ports(model, side)?);
            if !declared.is_empty() {
                code += &format!("#[{attribute}({declared})]");
            }
        }
        Ok(format!(
            "{code} pub struct Python{name} {{
                #[parameter(default = {:?})] case: &'static str,
                #[parameter(default = {name:?})] name: &'static str,
            }}\n",
            self.name
        ))
    }
}

fn native(model: &Model) -> String {
    match model {
        Model::Coupled { r#type } => r#type.clone(),
        Model::Atomic { kind, params } => {
            let params = Vec::from_iter(params);
            format!("crate::kinds::{kind:?} {{ params: crate::kinds::params(&{params:?}) }}")
        }
    }
}

fn ports(names: &[&str]) -> String {
    names.iter().map(|name| format!("r#{name}: u64,")).collect()
}
