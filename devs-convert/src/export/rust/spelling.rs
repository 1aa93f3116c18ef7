//! The names and types of a generated module.

use crate::structure::behaviour::Behaviour;
use indexmap::IndexMap;

use crate::{
    export::{
        names::{Namer, Style, camel_case, itself, snake_case},
        notes::Notes,
    },
    resolved::Resolved,
    structure::syntax::Type,
};

/// These can be written with `r#`, and so keep their names in traces and input files.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

const PATH_WORDS: &str = "self super crate";

const MODEL: Style = Style {
    spell: camel_case,
    claims: |name| {
        let derived = ["", "Input", "Output", "Inbox", "Outbox", "Parameters", "Statistics"];
        derived.map(|suffix| format!("{name}{suffix}")).to_vec()
    },
    // What the module itself mentions, and what someone who fills it in will take for granted.
    reserved: &[
        "Self Option Some None Result Ok Err String Vec VecDeque Box Default Clone Copy Debug",
        "Model Message Context Construct Constant Simulation Stream",
        "Time Duration DenseTime DenseDuration TimeIn DurationIn DenseTimeIn",
        "Megayears Kiloyears Years Days Hours Minutes Seconds Millis Micros Nanos Picos Femtos",
        "Attos Zeptos Yoctos Rontos Quectos Milliquectos Microquectos",
    ],
    escape: "Model",
};

/// A module with cell spaces also imports `devs_core::cells` and `devs_cdpp`.
const MODEL_BESIDE_CELLS: Style = Style {
    claims: |name| {
        let derived = ["Ports", "Memory", "Cell", "Change"].map(|suffix| format!("{name}{suffix}"));
        [(MODEL.claims)(name), derived.to_vec()].concat()
    },
    reserved: &[
        "Save Saving",
        MODEL.reserved[0],
        MODEL.reserved[1],
        MODEL.reserved[2],
        "Space Rule Cell Grid Palette Real Truth Table Ports Generator Distribution",
    ],
    ..MODEL
};

const PORT: Style = Style {
    spell: snake_case,
    claims: |name| vec![devs_rules::camel_case(name)],
    reserved: &[PATH_WORDS],
    escape: "_",
};

const FIELD: Style =
    Style { spell: snake_case, claims: itself, reserved: &[PATH_WORDS, "rng cx"], escape: "_" };

const METHOD: Style = Style {
    reserved: &[
        PATH_WORDS,
        "init initial_elapsed time_advance output internal external confluent",
        "initialize planned unplanned update warm_up finalize",
    ],
    ..FIELD
};

/// The functions of a cell space, beside those of its traits.
const GROUP: Style = Style {
    reserved: &[
        KEYWORDS,
        PATH_WORDS,
        "grid initial next memory receivers output apply palette default",
    ],
    ..FIELD
};

/// The names of one model and of what it declares.
pub(super) struct Names {
    pub(super) model: String,
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
    pub(super) fields: Vec<String>,
    pub(super) parts: Vec<String>,
    pub(super) statistics: Vec<String>,
    /// One for each input.
    pub(super) handlers: Vec<String>,
}

pub(super) fn assign(
    resolved: &Resolved,
    behaviour: &Behaviour,
    notes: &mut Notes,
) -> (Vec<Names>, Types) {
    let mut namer = Namer::new(if behaviour.is_empty() { MODEL } else { MODEL_BESIDE_CELLS });
    let all = resolved.description.models.iter().enumerate();
    let own =
        all.filter(|&(number, _)| behaviour.generator != Some(number)).map(|(_, model)| model);
    let mut models = notes.assign_models(&mut namer, own);
    if let Some(number) = behaviour.generator {
        models.insert(number, "Generator".to_owned());
    }
    let names = resolved.models.iter().zip(models).map(|(model, name)| {
        let source = model.source;
        let mut assign = |namer: &mut Namer, wanted: Vec<&String>| {
            let mut names = notes.assign(namer, source, wanted);
            for name in names.iter_mut().filter(|name| is_keyword(name)) {
                notes.add(format!("`{name}` is a keyword in Rust, and is renamed `r#{name}`"));
                name.insert_str(0, "r#");
            }
            names
        };
        let [inputs, outputs] = [&source.inputs, &source.outputs].map(|ports| {
            assign(&mut Namer::new(PORT), ports.iter().map(|port| &port.name).collect())
        });
        let wanted = model.fields.iter().map(|field| &field.source.name);
        let wanted = wanted.chain(model.parts.iter().map(|part| &part.name));
        let mut fields = assign(&mut Namer::new(FIELD), wanted.collect());
        let parts = fields.split_off(model.fields.len());
        let mut methods = Namer::new(METHOD);
        let statistics = assign(&mut methods, source.statistics.iter().map(|v| &v.name).collect());
        let handlers = inputs.iter().map(|port| format!("on_{}", port.trim_start_matches("r#")));
        let handlers = methods.assign(&handlers.collect::<Vec<_>>());
        Names { model: name, inputs, outputs, fields, parts, statistics, handlers }
    });
    (names.collect(), Types { namer, made_up: IndexMap::new() })
}

/// Names for the fields of a struct.
pub(super) fn fields(wanted: &[impl AsRef<str>]) -> Vec<String> {
    let names = Namer::new(Style { reserved: &[PATH_WORDS], ..FIELD }).assign(wanted).into_iter();
    names.map(|name| if is_keyword(&name) { format!("r#{name}") } else { name }).collect()
}

/// Names for the variants of an enum.
pub(super) fn variants(wanted: &[impl AsRef<str>]) -> Vec<String> {
    Namer::new(Style { claims: itself, reserved: &["Self"], escape: "_", ..MODEL }).assign(wanted)
}

/// Names for the functions of a cell space.
pub(super) fn functions(wanted: &[impl AsRef<str>]) -> Vec<String> {
    Namer::new(GROUP).assign(wanted)
}

fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|word| word == name)
}

/// Writes types, and makes up a name for each one that the module must define.
pub(super) struct Types {
    namer: Namer,
    made_up: IndexMap<String, String>,
}

impl Types {
    pub(super) fn spell(&mut self, of: &Type) -> String {
        match of {
            Type::Integer { name, .. } => (*name).to_owned(),
            Type::F32 => "f32".to_owned(),
            Type::F64 => "f64".to_owned(),
            Type::Bool => "bool".to_owned(),
            Type::Char => "char".to_owned(),
            Type::String => "String".to_owned(),
            Type::Duration => "Duration".to_owned(),
            Type::Time => "Time".to_owned(),
            Type::Option(item) => format!("Option<{}>", self.spell(item)),
            Type::Vec(item) => format!("Vec<{}>", self.spell(item)),
            Type::Deque(item) => format!("std::collections::VecDeque<{}>", self.spell(item)),
            Type::Array(item, len) => format!("[{}; {len}]", self.spell(item)),
            Type::Tuple(items) => {
                let items: Vec<_> = items.iter().map(|item| self.spell(item)).collect();
                format!("({}{})", items.join(", "), if items.len() == 1 { "," } else { "" })
            }
            Type::Foreign(words) if words == "Frame" => "devs_core::message::Frame".to_owned(),
            Type::Foreign(words) if words == "Distribution" => {
                "devs_core::random::Distribution".to_owned()
            }
            Type::Foreign(words) => {
                let new = || self.namer.assign(&[words]).remove(0);
                self.made_up.entry(words.clone()).or_insert_with(new).clone()
            }
        }
    }

    /// The type of a field. The toolkit's collectors are known here, although no port takes one.
    pub(super) fn spell_state(&mut self, of: &Type, base: Option<&str>) -> String {
        let Type::Foreign(words) = of else { return self.spell(of) };
        match (words.split(' ').next(), base) {
            (Some("Level"), Some(base)) => format!("devs_core::statistics::Level<{base}>"),
            (Some(name @ ("Count" | "Tally" | "Level" | "Histogram")), _) => {
                format!("devs_core::statistics::{name}")
            }
            _ => self.spell(of),
        }
    }

    /// The words and the name of the type that was made up in this place of the order.
    pub(super) fn made_up(&self, number: usize) -> Option<(String, String)> {
        self.made_up.get_index(number).map(|(words, name)| (words.clone(), name.clone()))
    }
}
