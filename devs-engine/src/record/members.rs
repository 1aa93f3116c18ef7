//! The paths of the models in pools, which come and go during a run.

use std::{collections::HashMap, ops::Range};

use devs_core::{
    description::{Located, Paths, Place},
    observe::AnyMember,
    pool::Id,
};

/// The most models that are remembered after they have left.
const MOST_KEPT: usize = 32;

#[derive(Default)]
pub(super) struct Members {
    /// By the number of an atomic model, that model and the coupled ones that begin with it.
    known: HashMap<usize, Vec<Known>>,
    kept: Vec<usize>,
}

struct Known {
    place: Place,
    path: String,
    /// Its number in the description.
    model: usize,
}

impl Members {
    /// As [`Paths::locate`], and also in a living member.
    pub fn locate<'a>(&self, paths: &'a Paths, place: Place) -> Option<Located<'a>> {
        if place.first_atomic() < paths.atomics() {
            return paths.locate(place);
        }
        let known = self.known.get(&place.first_atomic())?.iter().find(|it| it.place == place)?;
        Some(Located::new(known.path.clone(), &paths.description().models[known.model]))
    }

    /// The number of atomic models in living members.
    pub fn atomics(&self) -> usize {
        self.known.len()
    }

    pub fn join(&mut self, paths: &Paths, pool: usize, id: Id, member: &dyn AnyMember) {
        let Some(pool) = self.locate(paths, Place::atomic(pool)) else { return };
        let models = &paths.description().models;
        let number = |name: &str| models.iter().position(|model| model.name == name);
        let Some(top) = pool.model.member.as_deref().and_then(number) else { return };
        member.each_model(&mut |place, path, route| {
            let descend =
                |model: usize, &part: &usize| number(&models[model].components[part].model);
            let Some(model) = route.iter().try_fold(top, descend) else { return };
            let path =
                format!("{}[{id}]{}{path}", pool.path, if path.is_empty() { "" } else { "." });
            self.known.entry(place.first_atomic()).or_default().push(Known { place, path, model });
        });
    }

    pub fn leave(&mut self, atomics: Range<usize>) {
        for atomic in atomics.filter(|atomic| !self.kept.contains(atomic)) {
            self.known.remove(&atomic);
        }
    }

    /// Remembers a model to the end of the run, if it is in a pool and among the first few.
    pub fn keep(&mut self, place: Place) {
        let atomic = place.first_atomic();
        if self.kept.len() < MOST_KEPT
            && self.known.contains_key(&atomic)
            && !self.kept.contains(&atomic)
        {
            self.kept.push(atomic);
        }
    }
}
