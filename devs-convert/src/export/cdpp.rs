//! A `.ma` file and C++ class skeletons for CD++.

mod classes;
mod order;
mod sections;

use devs_core::description::Port;
use devs_files::error::{Error, Result};

use super::{
    Export,
    names::{Namer, Style, camel_case, plain},
    notes::Notes,
};
use crate::{
    resolved::{Model, Resolved},
    structure::syntax::Type,
};

/// CD++ has no arrays and no types of coupled model, so every instance is written out.
const MOST_WRITTEN: usize = 1_000_000;

const WORD: Style =
    Style { spell: plain, claims: |name| vec![name.to_lowercase()], reserved: &[], escape: "_" };

const CLASS: Style = Style {
    spell: camel_case,
    reserved: &[
        "Atomic AtomicState Model Port Time VTime Value Real MainSimulator ParallelMainSimulator",
        "ExternalMessage InternalMessage CollectMessage",
        "NULL EOF NAN INFINITY FILE BUFSIZ ZERO PINFINITY INVALIDTIME",
    ],
    escape: "Model",
    ..WORD
};

/// The names of one model and of what it declares.
struct Names {
    /// Empty for a coupled model.
    class: String,
    /// For each port, the name of each lane.
    inputs: Vec<Vec<String>>,
    outputs: Vec<Vec<String>>,
    fields: Vec<String>,
}

pub(crate) fn export(resolved: &Resolved) -> Result<Export> {
    check_size(resolved)?;
    let mut notes = Notes::new(resolved);
    let atomics = resolved.description.models.iter().filter(|model| !model.kind.is_coupled());
    let mut classes = notes.assign_models(&mut Namer::new(CLASS), atomics).into_iter();
    let names = resolved.models.iter().map(|model| {
        let class = if model.is_coupled() { None } else { classes.next() };
        notes.add_beyond_classic(model.source, "CD++");
        names(model, class.unwrap_or_default(), &mut notes)
    });
    let names: Vec<_> = names.collect();
    let sections = sections::write(resolved, &names, &mut notes);
    let beside = classes::write(resolved, &names, &mut notes);
    let (notes, heading) = notes.finish("%");
    Ok(Export { main: heading + &sections, beside, notes, ..Export::default() })
}

fn check_size(resolved: &Resolved) -> Result<()> {
    let mut sizes = vec![0_usize; resolved.models.len()];
    for &number in &resolved.order {
        let model = &resolved.models[number];
        let ports = model
            .source
            .inputs
            .iter()
            .chain(&model.source.outputs)
            .map(|port| port.len.unwrap_or(1));
        let parts =
            model.parts.iter().map(|part| sizes[part.model].saturating_mul(part.size.count()));
        let links = model.wires.iter().map(|wire| wire.count_links());
        sizes[number] =
            ports.chain(parts).chain(links).fold(1 + model.fields.len(), usize::saturating_add);
        if sizes[number] > MOST_WRITTEN {
            return Err(Error::new(format!(
                "CD++ needs every component, port and link written out, and there are more than \
                 the limit of {MOST_WRITTEN}"
            )));
        }
    }
    Ok(())
}

fn names(model: &Model, class: String, notes: &mut Notes) -> Names {
    let source = model.source;
    // CD++ looks a port up by its name alone, whatever its direction.
    let mut namer = Namer::new(WORD);
    let [inputs, outputs] = [&source.inputs, &source.outputs].map(|ports| {
        let wanted = ports.iter().flat_map(|port| elements(&port.name, port.len));
        let mut names = notes.assign(&mut namer, source, wanted).into_iter();
        ports.iter().map(|port| names.by_ref().take(port.len.unwrap_or(1)).collect()).collect()
    });
    let ports = || source.inputs.iter().chain(&source.outputs);
    if ports().any(|port| port.len.is_some()) {
        notes.add("CD++ has no arrays: the port `p[2]` is renamed `p_2`");
    }
    for Port { type_name, .. } in ports().filter(|port| Type::parse(&port.type_name) != Type::F64) {
        notes.add(format!(
            "every CD++ message is a real number, so the type {} is lost",
            devs_files::error::quote(type_name)
        ));
    }
    let fields = model.fields.iter().map(|field| &field.source.name);
    Names { class, inputs, outputs, fields: notes.assign(&mut Namer::new(WORD), source, fields) }
}

/// The name of a single thing, or a name for each element of an array.
fn elements(name: &str, len: Option<usize>) -> impl Iterator<Item = String> {
    (0..len.unwrap_or(1))
        .map(move |at| if len.is_some() { format!("{name}_{at}") } else { name.to_owned() })
}
