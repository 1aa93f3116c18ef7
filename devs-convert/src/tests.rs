//! Seeded properties of the readers and the writers together.

mod messages;
mod pools;
mod random_model;
mod watched;

use std::{collections::BTreeSet, fs, path::Path};

use clap::ValueEnum;
use devs_core::{
    description::{Description, Endpoint, Index, ModelDescription, Size},
    random::Stream,
};

use super::{Format, Options, Severity, Source, excerpt, export};
use random_model::{AWKWARD_NAMES, random_model};

fn read(text: &str) -> Description {
    let Source { description, problems, files, .. } =
        Source::read(Path::new("model"), text, &Options::default());
    let shown = excerpt::render(&files, &problems);
    assert!(problems.iter().all(|problem| problem.severity == Severity::Warning), "{shown}{text}");
    description
}

fn write(description: &Description, format: Format) -> String {
    export(&Source { description: description.clone(), ..Source::default() }, format).unwrap().main
}

#[test]
fn the_pivot_keeps_everything() {
    for seed in 0..100 {
        let model = random_model(seed, AWKWARD_NAMES);
        assert_eq!(read(&write(&model, Format::Json)), model, "seed {seed}");
    }
}

/// Every instance and link of the tree, named as CD++ would if no name had to be unique.
fn outline(all: &Description, model: &ModelDescription, path: &str, lines: &mut BTreeSet<String>) {
    // The second `c1_0` of a tree becomes `c1_0_2`, so a component's name ends at its element.
    let label = |name: &str, at: Option<usize>, is_array: bool| match at {
        Some(at) => format!("{name}_{at}"),
        None => name.split('_').take(1 + usize::from(is_array)).collect::<Vec<_>>().join("_"),
    };
    let each = |name: &str, len: Option<usize>, index: Option<&Index>| -> Vec<String> {
        match (len, index) {
            (None, _) => vec![label(name, None, name.starts_with("many"))],
            (Some(_), Some(Index::At(at))) => vec![label(name, Some(*at), true)],
            (Some(len), _) => (0..len).map(|at| label(name, Some(at), true)).collect(),
        }
    };
    let len = |size: Size| (size != Size::One).then(|| size.count());
    let ends = |end: &Endpoint| {
        let component =
            model.components.iter().find(|part| Some(&part.name) == end.component.as_ref());
        let owner = component.map_or(model, |part| all.model(&part.model).unwrap());
        let port =
            owner.inputs.iter().chain(&owner.outputs).find(|port| port.name == end.port).unwrap();
        let owners = component.map_or(vec!["self".into()], |part| {
            each(&part.name, len(part.size), end.index.as_ref())
        });
        let ports = each(&port.name, port.len, end.lane.as_ref());
        Vec::from_iter(
            owners.iter().flat_map(|owner| ports.iter().map(move |port| format!("{owner}.{port}"))),
        )
    };
    for coupling in &model.couplings {
        for from in ends(&coupling.from) {
            lines.extend(ends(&coupling.to).iter().map(|to| format!("{path}: {from} -> {to}")));
        }
    }
    for part in &model.components {
        let inner = all.model(&part.model).unwrap();
        for name in each(&part.name, len(part.size), None) {
            let class = if inner.kind.is_coupled() { "coupled" } else { &inner.name };
            lines.insert(format!("{path}/{name} is {class}"));
            outline(all, inner, &format!("{path}/{name}"), lines);
        }
    }
}

#[test]
fn cdpp_keeps_the_components_and_the_links() {
    let lines = |all: &Description| {
        let mut lines = BTreeSet::new();
        outline(all, all.model(&all.top).unwrap(), "", &mut lines);
        lines
    };
    let mut links = 0;
    for seed in 0..100 {
        let model = random_model(seed, &[]);
        let expected = lines(&model);
        assert_eq!(lines(&read(&write(&model, Format::Cdpp))), expected, "seed {seed}");
        links += expected.iter().filter(|line| line.contains("->")).count();
    }
    assert!(links > 1000, "{links}");
}

#[test]
fn awkward_names_stay_apart_in_cdpp() {
    let atomics = |all: Description| devs_core::description::Paths::new(all).unwrap().atomics();
    for seed in 0..100 {
        let model = random_model(seed, AWKWARD_NAMES);
        assert_eq!(atomics(read(&write(&model, Format::Cdpp))), atomics(model), "seed {seed}");
    }
}

/// Replaces a few words, or parts of words, with others from the text or with punctuation.
fn mutate(text: &str, rng: &mut Stream) -> String {
    #[rustfmt::skip]
    const STRAYS: [&str; 30] = [
        "", ":", "@", "[", "]", "\n", "é", "%", "#macro(", "\"", "0", "99999999999999999999", "top",
        "null", "(", ")", "{", "}", ",", "-", "?", "$", "~", ":=", "=", "..", "#", "2147483647",
        "-2147483648", "İ",
    ];
    let mut pieces = Vec::new();
    for piece in text.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_') {
        pieces
            .extend(<[&str; 2]>::from(piece.split_at(piece.floor_char_boundary(piece.len() - 1))));
    }
    let words: Vec<_> = (0..pieces.len()).step_by(2).filter(|&at| !pieces[at].is_empty()).collect();
    for _ in 0..=rng.below(2_usize) {
        let [at, other] = [(); 2].map(|()| words[rng.below(words.len())]);
        if rng.chance(0.7) {
            pieces[at] = pieces[other];
        } else {
            pieces[at + rng.below(2_usize)] = STRAYS[rng.below(STRAYS.len())];
        }
    }
    pieces.concat()
}

/// Returns the model if it is accepted, having written it in some format.
fn survive(path: &Path, text: &str, rng: &mut Stream) -> Option<Description> {
    let source = Source::read(path, text, &Options::default());
    excerpt::render(&source.files, &source.problems);
    source.problems.iter().all(|problem| problem.severity != Severity::Error).then(|| {
        let formats = Format::value_variants();
        let format =
            if source.has_behaviour() { Format::Rust } else { formats[rng.below(formats.len())] };
        export(&source, format).unwrap();
        source.description
    })
}

#[test]
fn no_damaged_file_causes_a_panic() {
    let samples =
        [include_str!("../samples/everything.json"), include_str!("../samples/quirks.ma")];
    let (mut rng, mut accepted) = (Stream::new(1, 0), 0);
    for round in 0..1000 {
        let text = mutate(samples[round % 2], &mut rng);
        let description = survive(Path::new("model"), &text, &mut rng);
        accepted += usize::from(description.is_some());
        let description = description.unwrap_or_default();
        let events = mutate("0:0:1:0 a 1 % b\n00:01:70:005:0.5\tb_1 ?\n", &mut rng);
        let inputs = description.models.first().map_or(&[][..], |model| &model.inputs);
        devs_files::cdpp::read_events(Path::new("a.ev"), &events, inputs).ok();
    }
    assert!((100..900).contains(&accepted), "{accepted}");
}

#[test]
#[ignore = "slow without --release"]
fn no_damaged_file_of_a_cell_model_causes_a_panic() {
    let folder = tempfile::tempdir().unwrap();
    let mut files = Vec::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/cells")).unwrap() {
        let entry = entry.unwrap();
        let (path, text) =
            (folder.path().join(entry.file_name()), fs::read_to_string(entry.path()).unwrap());
        fs::write(&path, &text).unwrap();
        files.push((path, text));
    }
    files.sort();
    let model = files.iter().position(|(path, _)| path.ends_with("features.ma")).unwrap();
    let (mut rng, mut accepted) = (Stream::new(2, 0), 0);
    for round in 0..400 {
        let (path, text) = &files[if round % 3 == 0 { rng.below(files.len()) } else { model }];
        fs::write(path, mutate(text, &mut rng)).unwrap();
        let damaged = fs::read_to_string(&files[model].0).unwrap();
        accepted += usize::from(survive(&files[model].0, &damaged, &mut rng).is_some());
        fs::write(path, text).unwrap();
    }
    assert!((40..360).contains(&accepted), "{accepted}");
}

#[test]
fn the_checksum_of_a_model_to_run_follows_its_rules_and_not_its_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let described = |text: &str| {
        let mut source = Source::read(&folder.path().join("m.ma"), text, &Options::default());
        source.note_checksum();
        source.description
    };
    let model = "[top]\ncomponents : g\n[g]\ntype : cell\ndim : (2,2)\nneighbors : (0,0)\n\
                 initialValue : 0\nlocalTransition : g\nrule : 1 100 { t }\n";
    assert_eq!(described(model), described(&model.replace('\n', "\r\n")));
    assert_ne!(described(model), described(&model.replace("100", "200")));
}
