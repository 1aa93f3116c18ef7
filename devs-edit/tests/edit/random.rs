//! Random edits of every example.

use std::collections::BTreeSet;

use devs_edit::{
    Change, Edit, Field, Project, Sources,
    picture::{End, Excerpt, Formalism, Model, Part, Style},
};
use fastrand::Rng;

use crate::{changed, package};

pub const AWKWARD: &str = include_str!("awkward.txt");

/// Each example as a project of its own.
pub fn examples() -> Vec<(String, Sources)> {
    let all = package("devs-ms-examples");
    let names = all.keys().filter_map(|path| path.strip_prefix("src/")?.strip_suffix(".rs"));
    let names = names.filter(|name| {
        !name.contains('/') && !["lib", "main", "manual", "catalogue"].contains(name)
    });
    let example = |name: &str| {
        let is_needed = |path: &str| {
            let module = path.trim_start_matches("src/").split(['/', '.']).next().unwrap();
            module == name
                || module == "lib"
                || all[&format!("src/{name}.rs")].contains(&format!("{module}::"))
        };
        let files = all.iter().filter(|(path, _)| is_needed(path));
        (name.to_owned(), files.map(|(path, text)| (path.clone(), text.clone())).collect())
    };
    let awkward = (
        "awkward".to_owned(),
        Sources::from([("src/lib.rs".into(), AWKWARD.replace("\r\n", "\n"))]),
    );
    std::iter::repeat_n(awkward, 4).chain(names.map(example)).collect()
}

/// An edit of a model, whose new names end in `number`. It may well be one that is refused.
pub fn any_edit(rng: &mut Rng, project: &Project, of: &Model, number: usize) -> Option<Edit> {
    let (model, name, type_name) = (of.id.clone(), format!("new{number}"), format!("New{number}"));
    let mut component = || Some(rng.choice(of.components())?.name.clone());
    let (component, other) = (component(), component());
    let (part, source) = rng.choice(of.parts()).unzip();
    let block = rng.choice(&project.picture().blocks)?.id.clone();
    let doc = rng.bool().then(|| "Größer,\nand so on.".to_owned());
    let field = |ty: &str, value: &str| Field {
        name: name.clone(),
        ty: ty.into(),
        value: Some(value.into()),
        doc: doc.clone(),
    };
    let (beside, lanes) = (Some(model.clone()), rng.bool().then(|| "2".to_owned()));
    Some(match rng.usize(..30) {
        0 => Edit::NewCoupled { name: type_name, doc, beside },
        1 => Edit::NewAtomic {
            name: type_name,
            style: rng.choice([
                Style::Textbook,
                Style::Handlers,
                Style::Update,
                Style::Continuous,
            ])?,
            doc,
            beside,
        },
        2 => Edit::NewMessage { name: type_name, fields: vec![field("Arc<str>", "")], doc, beside },
        3 => Edit::RenameModel { model, to: type_name },
        4 => Edit::DeleteModel { model },
        5 => Edit::SetFormalism {
            model,
            formalism: rng.choice([Formalism::Classic, Formalism::Parallel])?,
        },
        6 => Edit::SetDoc { model, part, doc: doc.unwrap_or_default() },
        7 => Edit::AddComponent {
            model,
            name,
            of: block,
            generics: None,
            count: lanes,
            before: other.filter(|_| rng.bool()),
        },
        8 => Edit::SwapComponent { model, component: component?, of: block, generics: None },
        9 => Edit::MoveComponent {
            model,
            component: component?,
            before: other.filter(|_| rng.bool()),
        },
        10 => {
            let held = of.component(component.as_ref()?)?;
            let parameter =
                rng.choice(&project.picture().model(held.model.as_ref()?)?.parameters)?;
            let value = parameter.value.clone().filter(|_| rng.bool());
            Edit::SetArgument {
                model,
                component: component?,
                parameter: parameter.name.clone(),
                value,
            }
        }
        11..=13 => {
            let components =
                of.components().iter().filter(|_| rng.bool()).map(|it| it.name.clone()).collect();
            Edit::Extract { model, components, name: type_name, component: name }
        }
        14 | 15 => {
            let port = rng.choice(&of.component(component.as_ref()?)?.outputs)?.name.clone();
            let from = End { component, port, ..End::default() };
            let legal: Vec<_> = project
                .targets(&model, &from)
                .unwrap()
                .into_iter()
                .filter(|it| it.refusal.is_none())
                .collect();
            Edit::AddCoupling {
                model,
                from,
                to: rng.choice(legal)?.end,
                tail: rng.bool().then(|| "if true".into()),
            }
        }
        16 | 29 => {
            let second = of.components().iter().rfind(|it| Some(&it.name) != component.as_ref())?;
            Edit::AddSelect { model, members: vec![component?, second.name.clone()] }
        }
        17 => Edit::AddInput { model, name, payload: "Rc<u8>".into(), lanes, doc },
        18 => Edit::AddOutput { model, name, payload: "()".into(), lanes, doc },
        19 => Edit::AddParameter { model, field: field("f64", "1.5") },
        20 => Edit::AddState {
            model,
            field: field("BTreeSet<u8>", rng.choice(["", "BTreeSet::new()"])?),
            watched: rng.bool(),
        },
        21 => Edit::AddStatistic { model, field: field("u32", "1 + 1") },
        22 => {
            let handler = rng.choice(&of.atomic.as_ref()?.addable)?.clone();
            Edit::AddHandler { model, role: handler.role, port: handler.port }
        }
        23 => {
            let Excerpt { file, start, end, text, .. } = source?.clone();
            Edit::Replace {
                file, start, end, text: format!("// Neu: ä\n{text}"), must_parse: true
            }
        }
        24..=26 => Edit::Rename { model, part: part?, to: name },
        _ => Edit::Remove { model, part: part? },
    })
}

/// The lines with a plain comment that stand in no part of a model.
fn loose_comments(project: &Project) -> Vec<&str> {
    let mut comments = Vec::new();
    for (path, text) in project.sources() {
        for (at, _) in text.match_indices(" // ").chain(text.match_indices("\n// ")) {
            if project.picture().place(path, at + 2).is_none_or(|place| place.part.is_none()) {
                comments.push(text[at + 1..].lines().next().unwrap());
            }
        }
    }
    comments
}

/// Judges by the texts alone: models that the edit cannot concern read as before, and so does
/// every line of code that stands outside models and imports.
fn assert_untouched(before: &Project, after: &Project, model: &Model, edit: &Edit) {
    let holds = |other: &Model| {
        other
            .components()
            .iter()
            .any(|it| it.member.as_ref().or(it.model.as_ref()) == Some(&model.id))
    };
    let cascades = matches!(edit, Edit::Remove { .. } | Edit::SwapComponent { .. });
    for other in before.picture().models.iter().filter(|it| it.id != model.id && !holds(it)) {
        let behaviour = other.atomic.as_ref().and_then(|it| it.behaviour.as_ref());
        for source in [Some(&other.source), behaviour].into_iter().flatten() {
            let text = &before.sources()[&source.file][source.range()];
            let is_concerned =
                text.contains(&model.name) || (cascades && !other.components().is_empty());
            assert!(
                is_concerned || after.sources()[&source.file].contains(text),
                "{} changed",
                other.id
            );
        }
    }
    if !matches!(edit, Edit::DeleteModel { .. }) {
        let lost = loose_comments(before)
            .into_iter()
            .find(|it| !after.sources().values().any(|text| text.contains(it)));
        assert_eq!(lost, None);
    }
}

/// An edit that only adds leaves every old character but spaces in its order.
fn assert_only_adds(before: &Project, after: &Project) {
    for (path, old) in before.sources() {
        let mut new = after.sources()[path].chars();
        assert!(
            old.chars().filter(|it| !it.is_whitespace()).all(|old| new.any(|it| it == old)),
            "{path}"
        );
    }
}

fn as_saved_on_windows(sources: &Sources) -> Sources {
    let convert =
        |text: &String| format!("\u{feff}{}", text.replace('\n', "\r\n").replace("    ", "\t"));
    sources.iter().map(|(path, text)| (path.clone(), convert(text))).collect()
}

#[test]
#[ignore = "slow without --release"]
fn random_edits_touch_little_parse_and_undo_exactly() {
    let steps = std::env::var("EDITS").map_or(12, |steps| steps.parse().unwrap());
    let mut kinds = BTreeSet::new();
    for (seed, (name, sources)) in examples().into_iter().enumerate() {
        for (is_windows, original) in [(true, as_saved_on_windows(&sources)), (false, sources)] {
            let mut rng = Rng::with_seed(2 * seed as u64 + u64::from(is_windows));
            let (mut project, mut done) = (Project::read(original.clone()), Vec::<Change>::new());
            for number in 0..steps * 10 {
                let Some(model) =
                    rng.choice(&project.picture().models).filter(|_| done.len() < steps)
                else {
                    break;
                };
                let Some(edit) = any_edit(&mut rng, &project, model, number) else { continue };
                // Shown only if the test fails.
                println!("{name}: {edit:?}");
                let change = match project.edit(&edit) {
                    Ok(change) => change,
                    Err(refusal) => {
                        println!("refused: {refusal}");
                        assert!(
                            !["expected", "by hand"].iter().any(|it| refusal.message.contains(it))
                        );
                        continue;
                    }
                };
                let after = changed(&project, &change);
                assert_untouched(&project, &after, model, &edit);
                let kind =
                    serde_json::to_value(&edit).unwrap()["edit"].as_str().unwrap().to_owned();
                if kind.starts_with("new")
                    || (kind.starts_with("add") && model.coupled.is_some())
                    || kind == "replace"
                {
                    assert_only_adds(&project, &after);
                }
                if let Edit::Remove { part, .. } = &edit
                    && !matches!(part, Part::Coupling(_) | Part::Select(_))
                {
                    assert!(
                        after
                            .picture()
                            .model(&model.id)
                            .unwrap()
                            .parts()
                            .iter()
                            .all(|(it, _)| it != part)
                    );
                }
                assert!(after.picture().slips.is_empty() && after.picture().faults.is_empty());
                for path in change.patches.iter().map(|it| &it.file).collect::<BTreeSet<_>>() {
                    let text = &after.sources()[path];
                    syn::parse_file(text).unwrap();
                    assert_eq!(
                        text.matches("\r\n").count(),
                        if is_windows { text.matches('\n').count() } else { 0 }
                    );
                    assert_eq!(text.starts_with('\u{feff}'), is_windows);
                    assert!(!text.contains(if is_windows { "\n    " } else { "\t" }), "{text}");
                    assert_eq!(text.lines().find(|line| *line != line.trim_end()), None);
                }
                kinds.insert(kind);
                done.push(change);
                project = after;
            }
            let mut sources = project.sources().clone();
            done.iter().rev().for_each(|it| sources.extend(it.inverse().apply(&sources).unwrap()));
            assert_eq!(sources, original);
            done.iter().for_each(|it| sources.extend(it.apply(&sources).unwrap()));
            assert_eq!(&sources, project.sources());
        }
    }
    assert_eq!(kinds.len(), 23, "{kinds:?}");
}
