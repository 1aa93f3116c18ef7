//! Takes the toolkit's own source out of a description, since it is not the modeller's to change.

use std::{any::type_name, collections::HashMap};

use devs_core::{
    __private::Outline,
    blocks::{Delay, Queue, Router, Sink, Source, Transducer},
    description::{Description, ModelDescription},
};
use devs_engine::model::Subject;
use devs_files::pivot;
use serde_json::{Value, json};

/// The six blocks as the first release described them, with `$T` for the type of their jobs and
/// `$B` for their time base. It is a record of that release, so it is never edited.
const FIRST_BLOCKS: &str = include_str!("first_blocks.json");

/// The description with the blocks of the first release as they were then, and apart from it the
/// toolkit's newer models.
pub(super) fn as_first_released(subject: &Subject) -> (Value, Vec<&ModelDescription>) {
    let first = pivot::read(FIRST_BLOCKS).expect("version 1 of the pivot stays readable");
    let mut paths = HashMap::new();
    find_paths(&subject.description, subject.top(), subject.model.outline(), &mut paths);
    let (mut models, mut newer) = (Vec::new(), Vec::new());
    for model in &subject.description.models {
        let path = paths.get(&*model.name).copied().unwrap_or_default();
        match first_name_of(path).and_then(|name| first.model(name)) {
            Some(block) => models.push(instantiate(block, model)),
            None if path.starts_with("devs_core::") => newer.push(model),
            None => models.push(model.clone()),
        }
    }
    let mut description = subject.description.clone();
    description.models = models;
    (json!(description), newer)
}

/// Finds the path of each model's type, which tells a block from a modeller's own `Queue`.
fn find_paths<'a>(
    description: &'a Description,
    model: &'a ModelDescription,
    outline: &Outline,
    paths: &mut HashMap<&'a str, &'static str>,
) {
    if paths.insert(&model.name, without_generics((outline.name)())).is_none() {
        for (component, part) in model.components.iter().zip(outline.components) {
            if let Some(inner) = description.model(&component.model) {
                find_paths(description, inner, (part.outline)(), paths);
            }
        }
    }
}

/// The name of the block at this path, wherever the blocks live today.
fn first_name_of(path: &str) -> Option<&'static str> {
    let blocks = [
        ("Delay", type_name::<Delay>()),
        ("Queue", type_name::<Queue>()),
        ("Router", type_name::<Router>()),
        ("Sink", type_name::<Sink>()),
        ("Source", type_name::<Source>()),
        ("Transducer", type_name::<Transducer>()),
    ];
    blocks.into_iter().find(|(_, today)| without_generics(today) == path).map(|(name, _)| name)
}

fn without_generics(name: &str) -> &str {
    name.split('<').next().unwrap_or(name)
}

/// The first release's `block`, with the name and the generic arguments of `today`.
fn instantiate(block: &ModelDescription, today: &ModelDescription) -> ModelDescription {
    let port =
        block.inputs.first().and_then(|first| today.inputs.iter().find(|at| at.name == first.name));
    let job = port.map_or("", |port| &port.type_name);
    // The compiler leaves default arguments out of a name: `Queue`, `Queue<u8>`, `Queue<u8, Picos>`.
    let arguments = today.name.split_once('<').and_then(|(_, rest)| rest.rsplit_once('>'));
    let base = arguments.and_then(|(arguments, _)| arguments.strip_prefix(job));
    let base = base.map(|base| base.trim_start_matches(", ")).filter(|base| !base.is_empty());

    let mut block = block.clone();
    block.name.clone_from(&today.name);
    let ports = block.inputs.iter_mut().chain(&mut block.outputs).map(|port| &mut port.type_name);
    let variables = block.parameters.iter_mut().chain(&mut block.state);
    for name in ports.chain(variables.map(|variable| &mut variable.type_name)) {
        if base.is_none() {
            *name =
                name.replace("In<$B>", "").replace("Job<$B>", "Job").replace("Level<$B>", "Level");
        }
        *name = name.replace("$B", base.unwrap_or("Nanos")).replace("$T", job);
    }
    block
}
