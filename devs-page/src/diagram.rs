//! Pictures of a model's structure, for papers, READMEs and the report.

mod cascade;
mod drawing;
pub mod figure;
mod graphviz;
mod notation;

use std::collections::{HashMap, HashSet};

use devs_core::description::{Description, ModelDescription};

use figure::Figure;
pub(crate) use notation::escape;

/// Draws every coupled model as a cascade of its components, one below another, as SVG.
///
/// The top model comes first. If it is atomic, the picture is its box and ports.
pub fn svg(description: &Description) -> String {
    drawing::document(&figures(description))
}

/// Draws one figure as [`svg`] does. The studio makes its figures from source text.
pub fn figure_svg(figure: Figure) -> String {
    drawing::document(&[figure])
}

/// Writes the same models as [`svg`] in the DOT language, for Graphviz to lay out.
pub fn dot(description: &Description) -> String {
    graphviz::document(&description.top, &figures(description))
}

/// A description's models by name.
pub(crate) struct ModelIndex<'a>(HashMap<&'a str, &'a ModelDescription>);

impl<'a> ModelIndex<'a> {
    pub(crate) fn new(description: &'a Description) -> Self {
        Self(description.models.iter().map(|model| (&*model.name, model)).collect())
    }

    fn get(&self, name: &str) -> Option<&'a ModelDescription> {
        self.0.get(name).copied()
    }

    /// One model's components and couplings as SVG.
    pub(crate) fn couplings_svg(&self, model: &ModelDescription) -> String {
        figure_svg(Figure::couplings(model, self))
    }

    /// One coupled model's parameters flowing in and statistics flowing out, as SVG.
    pub(crate) fn data_flow_svg(&self, model: &ModelDescription) -> String {
        figure_svg(Figure::data_flow(model, self))
    }

    /// The top model, then each coupled model below it once, breadth first.
    fn outline(&self, top: &str) -> Vec<&'a ModelDescription> {
        let mut models = Vec::from_iter(self.get(top));
        let mut seen = HashSet::from([top]);
        let mut next = 0;
        while let Some(&model) = models.get(next) {
            for component in &model.components {
                let others = component.stretches.iter().map(|stretch| &stretch.model);
                let used = others.chain([&component.model]).filter_map(|name| self.get(name));
                models
                    .extend(used.filter(|used| used.kind.is_coupled() && seen.insert(&used.name)));
            }
            next += 1;
        }
        models
    }
}

fn figures(description: &Description) -> Vec<Figure> {
    let index = ModelIndex::new(description);
    // Variants such as `Row#2` differ only in sizes, and an array may have thousands of them.
    let mut types = HashSet::new();
    let models = index.outline(&description.top).into_iter();
    models
        .filter(|model| types.insert(model.name.split('#').next()))
        .map(|model| Figure::couplings(model, &index))
        .collect()
}
