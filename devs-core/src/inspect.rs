//! Looking inside a run without an observer: watched variables, inner statistics and records.
//!
//! None of this changes how the model is compiled, so the run keeps its speed.
//!
//! ```
//! use devs_core::blocks::{Queue, Source};
//! use devs_core::{Construct, inspect::Parts};
//! use devs_core::prelude::*;
//!
//! coupled! {
//!     struct Shop {
//!         components { door: Source {}, till: Queue { servers: 2 } }
//!         couplings { door.job -> till.job; }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Shop::construct(Default::default(), &mut devs_core::construction_stream(1, 0)))?;
//! let busy = Parts::of(sim.model()).watched(&|path| path == "till.busy").remove(0);
//! assert_eq!(Parts::of(sim.model()).show(&busy).to_string(), "0");
//!
//! sim.run_until(Time::from_secs(100))?;
//! assert!(sim.inner_summary(&|path| path == "till")?.get("till.wait.mean").is_some());
//! # Ok::<(), devs_core::Error>(())
//! ```

use alloc::{string::String, vec::Vec};
use core::fmt;

pub use crate::context::Record;
use crate::{
    Model,
    machinery::{outline::Reflect, reflect::CoupledRef},
    statistics::statistic::join,
};

/// A model of any type, with all its components.
#[derive(Clone, Copy)]
pub struct Parts<'a>(pub(crate) &'a dyn Reflect);

/// Where a variable marked `#[watch]` is found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Watched {
    path: String,
    route: Vec<Step>,
    variable: usize,
}

/// The number of a component, and of one of its elements.
type Step = (usize, usize);

impl<'a> Parts<'a> {
    /// The parts of `model`.
    pub fn of<M: Model>(model: &'a M) -> Self {
        Self(model)
    }

    /// The watched variables whose paths, such as `tills[2].busy`, are wanted.
    #[must_use]
    pub fn watched(self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Watched> {
        let mut found = Vec::new();
        walk(self.0, "", &mut Vec::new(), &mut |model, owner, route| {
            for (variable, outline) in model.outline().state.iter().enumerate() {
                let path = outline.watched.then(|| join(owner, outline.name));
                let path = path.filter(|path| is_wanted(path));
                found.extend(path.map(|path| Watched { path, route: route.into(), variable }));
            }
        });
        found
    }

    /// The value of a variable, as a trace shows it.
    ///
    /// # Panics
    /// It may, if `watched` is from a model of another structure.
    #[must_use]
    pub fn show(self, watched: &Watched) -> impl fmt::Display {
        let model = self.owner(watched);
        fmt::from_fn(move |f| model.show(watched.variable, None, f))
    }

    /// As [`show`](Self::show), at a time in ticks between the last event and the next. Only in a
    /// model that [flows](Self::flows) does the time matter.
    #[must_use]
    pub fn show_at(self, watched: &Watched, ticks: u128) -> impl fmt::Display {
        let model = self.owner(watched);
        fmt::from_fn(move |f| model.show(watched.variable, Some(ticks), f))
    }

    /// Whether a variable belongs to a continuous model, and so may change between events.
    #[must_use]
    pub fn flows(self, watched: &Watched) -> bool {
        self.owner(watched).flows()
    }

    fn owner(self, watched: &Watched) -> &'a dyn Reflect {
        let route = watched.route.iter();
        route.fold(self.0, |model, &(at, element)| model.members(at).member(element))
    }

    /// The path of each statistic that a model declares, such as `tills[2].wait`.
    #[must_use]
    pub fn statistics(self) -> Vec<String> {
        let mut paths = Vec::new();
        walk(self.0, "", &mut Vec::new(), &mut |model, owner, _| {
            let declared =
                model.outline().field_statistics.iter().chain(model.outline().statistics);
            paths.extend(declared.map(|statistic| join(owner, statistic.name)));
        });
        paths
    }

    /// The path of each atomic model, in the order of their numbers.
    #[must_use]
    pub fn atomic_paths(self) -> Vec<String> {
        let mut paths = Vec::new();
        walk(self.0, "", &mut Vec::new(), &mut |model, path, _| {
            paths.extend((!model.outline().kind.is_coupled()).then(|| path.into()));
        });
        paths
    }
}

impl fmt::Debug for Parts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Parts").field(&self.0.shape().declaration.name).finish()
    }
}

impl Watched {
    /// As in `tills[2].busy`.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.path
    }
}

/// Is given a model, its path and the route to it.
type Visit<'a> = dyn FnMut(&dyn Reflect, &str, &[Step]) + 'a;

fn walk(model: &dyn Reflect, path: &str, route: &mut Vec<Step>, visit: &mut Visit<'_>) {
    visit(model, path, route);
    for component in 0..model.outline().components.len() {
        let members = model.members(component);
        for element in 0..members.count() {
            route.push((component, element));
            let path = join(path, &CoupledRef(model).name(component, element));
            walk(members.member(element), &path, route, visit);
            route.pop();
        }
    }
}
