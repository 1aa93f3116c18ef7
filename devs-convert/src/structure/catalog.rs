//! Looks up the names of a description in constant time.

use std::collections::HashMap;

use devs_core::description::{Component, Description, ModelDescription, Port};
use devs_rules::Direction;

/// A repeated name means its first use.
pub(crate) struct Catalog<'a> {
    pub(crate) description: &'a Description,
    models: Numbers<'a>,
    ports: Vec<[Numbers<'a>; 2]>,
}

pub(crate) type Numbers<'a> = HashMap<&'a str, usize>;

pub(crate) fn numbers<'a, T>(items: &'a [T], name: impl Fn(&'a T) -> &'a str) -> Numbers<'a> {
    items.iter().enumerate().rev().map(|(number, item)| (name(item), number)).collect()
}

pub(crate) fn ports(model: &ModelDescription, direction: Direction) -> &[Port] {
    match direction {
        Direction::Input => &model.inputs,
        Direction::Output => &model.outputs,
    }
}

/// The model and the length of each run of like elements.
pub(crate) fn stretches(component: &Component) -> impl Iterator<Item = (&str, usize)> {
    let whole = component.stretches.is_empty().then(|| (&*component.model, component.size.count()));
    component.stretches.iter().map(|stretch| (&*stretch.model, stretch.len)).chain(whole)
}

/// The first element of each stretch.
pub(crate) fn starts(component: &Component) -> Vec<usize> {
    let start =
        |next: &mut usize, (_, len)| Some(std::mem::replace(next, next.saturating_add(len)));
    stretches(component).scan(0, start).collect()
}

impl<'a> Catalog<'a> {
    pub(crate) fn new(description: &'a Description) -> Self {
        let by_name = |ports| numbers(ports, |port: &Port| &port.name);
        let models = &description.models;
        let ports = models.iter().map(|model| [by_name(&model.inputs), by_name(&model.outputs)]);
        Self { description, models: numbers(models, |model| &model.name), ports: ports.collect() }
    }

    pub(crate) fn model(&self, name: &str) -> Option<usize> {
        self.models.get(name).copied()
    }

    pub(crate) fn port(&self, model: usize, direction: Direction, name: &str) -> Option<usize> {
        self.ports[model][usize::from(direction == Direction::Output)].get(name).copied()
    }
}
