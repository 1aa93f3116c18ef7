//! From the numbers that the kernel uses to the paths that the modeller wrote.

use alloc::{collections::BTreeMap, string::String, vec::Vec};
use core::fmt::Write;

use super::{Description, ModelDescription, Size};
use crate::machinery::base::Place;

/// What is at a [`Place`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Located<'a> {
    /// As in `clients[3].queue`. Empty for the top model.
    pub path: String,
    /// The model there.
    pub model: &'a ModelDescription,
}

impl<'a> Located<'a> {
    /// For a model that [`Paths`] does not know, as one in a pool.
    #[doc(hidden)]
    #[must_use]
    pub fn new(path: String, model: &'a ModelDescription) -> Self {
        Self { path, model }
    }
}

/// Finds the path of any [`Place`], in memory that does not grow with an array's length.
#[derive(Clone, Debug)]
pub struct Paths {
    description: Description,
    layouts: Vec<Layout>,
    top: usize,
}

#[derive(Clone, Debug, Default)]
struct Layout {
    atomics: usize,
    height: usize,
    spans: Vec<Span>,
}

/// Neighbouring elements of one component that have the same model.
#[derive(Clone, Debug)]
struct Span {
    first_atomic: usize,
    first_element: usize,
    component: usize,
    model: usize,
}

impl Paths {
    /// Indexes a description. `None` if it names a model that it lacks, a model contains itself,
    /// or the atomic models are too many to count.
    #[must_use]
    pub fn new(description: Description) -> Option<Self> {
        let models = &description.models;
        let mut numbers = BTreeMap::new();
        numbers.extend(models.iter().map(|model| &*model.name).zip(0..));
        let top = *numbers.get(&*description.top)?;
        let mut measurer = Measurer { models, numbers, layouts: alloc::vec![None; models.len()] };
        measurer.measure(top, 0)?;
        let layouts = measurer.layouts.into_iter().map(Option::unwrap_or_default).collect();
        Some(Self { description, layouts, top })
    }

    /// The description that was indexed.
    #[must_use]
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The number of atomic models in the tree.
    #[must_use]
    pub fn atomics(&self) -> usize {
        self.layouts[self.top].atomics
    }

    /// The path and the model at a place, or `None` if the tree has no such place.
    #[must_use]
    pub fn locate(&self, place: Place) -> Option<Located<'_>> {
        let (mut number, mut offset, mut path) = (self.top, place.first, String::new());
        while self.layouts[number].height > place.height {
            let layout = &self.layouts[number];
            if offset >= layout.atomics {
                return None;
            }
            let after = layout.spans.partition_point(|span| span.first_atomic <= offset);
            let span = &layout.spans[after - 1];
            let component = &self.description.models[number].components[span.component];
            let (within, each) = (offset - span.first_atomic, self.layouts[span.model].atomics);
            if !path.is_empty() {
                path.push('.');
            }
            path.push_str(&component.name);
            if component.size != Size::One {
                write!(path, "[{}]", span.first_element + within / each).ok()?;
            }
            (number, offset) = (span.model, within % each);
        }
        let found = offset == 0 && self.layouts[number].height == place.height;
        found.then(|| Located { path, model: &self.description.models[number] })
    }
}

struct Measurer<'a> {
    models: &'a [ModelDescription],
    numbers: BTreeMap<&'a str, usize>,
    layouts: Vec<Option<Layout>>,
}

impl Measurer<'_> {
    /// The model's atomic count and height.
    fn measure(&mut self, number: usize, depth: usize) -> Option<(usize, usize)> {
        if let Some(layout) = &self.layouts[number] {
            return Some((layout.atomics, layout.height));
        }
        if depth > self.models.len() {
            return None;
        }
        let model = &self.models[number];
        let coupled = usize::from(model.kind.is_coupled());
        let mut layout = Layout { atomics: 1 - coupled, height: coupled, spans: Vec::new() };
        for (component, part) in model.components.iter().enumerate() {
            let uniform = part.stretches.is_empty().then_some((&part.model, part.size.count()));
            let stretches = part.stretches.iter().map(|stretch| (&stretch.model, stretch.len));
            let mut first_element = 0;
            for (name, len) in stretches.chain(uniform) {
                let model = *self.numbers.get(&**name)?;
                let (each, height) = self.measure(model, depth + 1)?;
                if each > 0 && len > 0 {
                    let first_atomic = layout.atomics;
                    layout.spans.push(Span { first_atomic, first_element, component, model });
                }
                layout.atomics = layout.atomics.checked_add(each.checked_mul(len)?)?;
                layout.height = layout.height.max(height + 1);
                first_element += len;
            }
        }
        let measured = (layout.atomics, layout.height);
        self.layouts[number] = Some(layout);
        Some(measured)
    }
}
