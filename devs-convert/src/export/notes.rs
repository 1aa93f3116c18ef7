//! What an exporter renamed, changed or left out.

use devs_core::description::{Kind, ModelDescription};
use devs_files::error::quote;
use indexmap::{IndexMap, IndexSet};

use super::{code::Code, names::Namer};
use crate::resolved::Resolved;

const UNTRANSLATED: &str = "behaviour is not translated: each place for it is marked TODO";

pub(super) struct Notes {
    notes: IndexSet<String>,
    /// By the model in which they stand, or by nothing for the names of models.
    renamed: IndexMap<String, IndexSet<String>>,
}

impl Notes {
    pub(super) fn new(resolved: &Resolved) -> Self {
        Self {
            notes: [UNTRANSLATED.to_owned()]
                .into_iter()
                .chain(resolved.notes.iter().cloned())
                .collect(),
            renamed: IndexMap::new(),
        }
    }

    /// For a file that holds behaviour, which may be all that the model has.
    pub(super) fn translates_behaviour(&mut self, is_complete: bool) {
        self.notes.shift_remove(UNTRANSLATED);
        self.add("the module needs the crate `devs-cdpp`, for CD++'s arithmetic and its generator");
        if !is_complete {
            self.add(
                "C++ classes are not translated: each place for their behaviour is marked TODO",
            );
        }
    }

    pub(super) fn add(&mut self, note: impl Into<String>) {
        self.notes.insert(note.into());
    }

    pub(super) fn add_in(&mut self, model: &ModelDescription, note: impl AsRef<str>) {
        self.add(format!("in {}, {}", quote(&model.name), note.as_ref()));
    }

    pub(super) fn rename(&mut self, owner: Option<&ModelDescription>, old: &str, new: &str) {
        if old != new {
            let place = owner.map_or("among the models".to_owned(), |model| {
                format!("in {}", quote(&model.name))
            });
            self.renamed.entry(place).or_default().insert(format!("{} to `{new}`", quote(old)));
        }
    }

    /// Names things in `owner`, and notes each one whose name changes.
    pub(super) fn assign<T: AsRef<str>>(
        &mut self,
        namer: &mut Namer,
        owner: &ModelDescription,
        wanted: impl IntoIterator<Item = T>,
    ) -> Vec<String> {
        let wanted: Vec<_> = wanted.into_iter().collect();
        let names = namer.assign(&wanted);
        wanted
            .iter()
            .zip(&names)
            .for_each(|(old, new)| self.rename(Some(owner), old.as_ref(), new));
        names
    }

    /// Names these models, and notes each one whose name changes.
    pub(super) fn assign_models<'a>(
        &mut self,
        namer: &mut Namer,
        models: impl Iterator<Item = &'a ModelDescription> + Clone,
    ) -> Vec<String> {
        let old = models.map(|model| &*model.name);
        let names = namer.assign(&super::names::without_arguments(old.clone()));
        old.zip(&names).for_each(|(old, new)| self.rename(None, old, new));
        names
    }

    /// Notes what a target that has only textbook models under Classic DEVS cannot say.
    pub(super) fn add_beyond_classic(&mut self, model: &ModelDescription, target: &str) {
        match model.kind {
            Kind::Parallel | Kind::SuperDense => self.add(format!(
                "{target} runs Classic DEVS, so tied components fire one by one and not together"
            )),
            Kind::Handlers | Kind::Update => {
                self.add_in(model, "the skeleton has the textbook functions")
            }
            _ => {}
        }
        if !model.statistics.is_empty() {
            let names: Vec<_> =
                model.statistics.iter().map(|statistic| quote(&statistic.name)).collect();
            self.add_in(model, format!("the statistics {} are left out", names.join(", ")));
        }
        if model.instantaneous
            || model.resolution.is_some()
            || model.state.iter().any(|v| v.watched)
        {
            self.add(format!(
                "{target} has no marks for instantaneous models, resolutions or watched state"
            ));
        }
        for coupling in &model.couplings {
            if let Some(via) = &coupling.via {
                self.add_in(
                    model,
                    format!(
                        "the function {} of a coupling is left out: messages pass unchanged",
                        quote(via)
                    ),
                );
            }
        }
    }

    /// All the notes, and a file's first comment, which lists them.
    pub(super) fn finish(self, marker: &str) -> (Vec<String>, String) {
        let renamed = self
            .renamed
            .into_iter()
            .map(|(place, names)| format!("renamed {place}: {}", Vec::from_iter(names).join(", ")));
        let notes: Vec<_> = self.notes.into_iter().chain(renamed).collect();
        let mut code = Code::default();
        code.comment(marker, "Written by `devs convert`.");
        code.line(marker);
        for note in &notes {
            for (number, line) in super::code::prose(note, 92).into_iter().enumerate() {
                code.line(format!("{marker} {} {line}", if number == 0 { '-' } else { ' ' }));
            }
        }
        (notes, code.finish() + "\n")
    }
}
