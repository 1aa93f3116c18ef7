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

/// Finds the path of any [`Place`], in memory that does not grow with an array's length.
#[derive(Clone, Debug)]
pub struct Paths {
    description: Description,
    shapes: Vec<Shape>,
    top: usize,
}

#[derive(Clone, Debug, Default)]
struct Shape {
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
        let numbers: BTreeMap<_, _> = models.iter().map(|model| &*model.name).zip(0..).collect();
        let top = *numbers.get(&*description.top)?;
        let mut measurer = Measurer { models, numbers, shapes: alloc::vec![None; models.len()] };
        measurer.measure(top, 0)?;
        let shapes = measurer.shapes.into_iter().map(Option::unwrap_or_default).collect();
        Some(Self { description, shapes, top })
    }

    /// The description that was indexed.
    #[must_use]
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The number of atomic models in the tree.
    #[must_use]
    pub fn atomics(&self) -> usize {
        self.shapes[self.top].atomics
    }

    /// The path and the model at a place, or `None` if the tree has no such place.
    #[must_use]
    pub fn locate(&self, place: Place) -> Option<Located<'_>> {
        let (mut number, mut offset, mut path) = (self.top, place.first, String::new());
        while self.shapes[number].height > place.height {
            let shape = &self.shapes[number];
            if offset >= shape.atomics {
                return None;
            }
            let after = shape.spans.partition_point(|span| span.first_atomic <= offset);
            let span = &shape.spans[after - 1];
            let component = &self.description.models[number].components[span.component];
            let (within, each) = (offset - span.first_atomic, self.shapes[span.model].atomics);
            if !path.is_empty() {
                path.push('.');
            }
            path.push_str(&component.name);
            if component.size != Size::One {
                write!(path, "[{}]", span.first_element + within / each).ok()?;
            }
            (number, offset) = (span.model, within % each);
        }
        let found = offset == 0 && self.shapes[number].height == place.height;
        found.then(|| Located { path, model: &self.description.models[number] })
    }
}

struct Measurer<'a> {
    models: &'a [ModelDescription],
    numbers: BTreeMap<&'a str, usize>,
    shapes: Vec<Option<Shape>>,
}

impl Measurer<'_> {
    /// The model's atomic count and height.
    fn measure(&mut self, number: usize, depth: usize) -> Option<(usize, usize)> {
        if let Some(shape) = &self.shapes[number] {
            return Some((shape.atomics, shape.height));
        }
        if depth > self.models.len() {
            return None;
        }
        let model = &self.models[number];
        let coupled = usize::from(model.kind.is_coupled());
        let mut shape = Shape { atomics: 1 - coupled, height: coupled, spans: Vec::new() };
        for (component, part) in model.components.iter().enumerate() {
            let uniform = part.stretches.is_empty().then_some((&part.model, part.size.count()));
            let stretches = part.stretches.iter().map(|stretch| (&stretch.model, stretch.len));
            let mut first_element = 0;
            for (name, len) in stretches.chain(uniform) {
                let model = *self.numbers.get(&**name)?;
                let (each, height) = self.measure(model, depth + 1)?;
                if each > 0 && len > 0 {
                    let first_atomic = shape.atomics;
                    shape.spans.push(Span { first_atomic, first_element, component, model });
                }
                shape.atomics = shape.atomics.checked_add(each.checked_mul(len)?)?;
                shape.height = shape.height.max(height + 1);
                first_element += len;
            }
        }
        let measured = (shape.atomics, shape.height);
        self.shapes[number] = Some(shape);
        Some(measured)
    }
}
