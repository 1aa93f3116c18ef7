//! The rules on which model holds which.

use devs_core::description::{Component, Kind, ModelDescription, Size};
use devs_files::error::quote;

use super::{Problems, report_unknown};
use crate::structure::{
    catalog::{Catalog, stretches},
    problem::{Problem, Site},
};

const DEEPEST: usize = 256;
const LONGEST_ARRAY: usize = 100_000_000;
const MOST_ATOMICS: usize = 1_000_000_000;

pub(super) fn check(catalog: &Catalog, problems: &mut Problems) {
    let models = &catalog.description.models;
    for (number, model) in models.iter().enumerate() {
        let site = Site::model(number);
        for (list, ports) in [("inputs", &model.inputs), ("outputs", &model.outputs)] {
            for (number, port) in ports.iter().enumerate() {
                check_length(port.len.unwrap_or_default(), site.entry(list, number), problems);
            }
        }
        for (number, component) in model.components.iter().enumerate() {
            check_component(catalog, model, component, site.entry("components", number), problems);
        }
    }

    let name = &*catalog.description.top;
    let top = catalog.model(name);
    if top.is_none() {
        let message = format!("the top model {} is not among the models", quote(name));
        let problem = Problem::error(Site::default().at(&["top"]), message);
        report_unknown(problems, problem, (name, "models"), models.iter().map(|m| &*m.name));
    }
    let mut walk = Walk { catalog, visits: vec![Visit::Ahead; models.len()], path: Vec::new() };
    let walked = top.into_iter().chain(0..models.len()).try_for_each(|number| {
        let model = &models[number];
        let is_unused = walk.visits[number] == Visit::Ahead && top.is_some_and(|top| top != number);
        if is_unused && catalog.model(&model.name) == Some(number) {
            let message = format!("the top model does not use {}", quote(&model.name));
            problems.push(Problem::warning(Site::model(number).at(&["name"]), message));
        }
        walk.measure(number, Site::model(number)).map(drop)
    });
    problems.extend(walked.err().map(|problem| *problem));
}

fn check_length(len: usize, site: Site, problems: &mut Problems) {
    if len > LONGEST_ARRAY {
        let message = format!("this array is longer than the limit of {LONGEST_ARRAY}");
        problems.push(Problem::error(site, message));
    }
}

fn check_component(
    catalog: &Catalog,
    parent: &ModelDescription,
    component: &Component,
    site: Site,
    problems: &mut Problems,
) {
    let models = &catalog.description.models;
    let (count, name) = (component.size.count(), quote(&component.name));
    check_length(count, site, problems);
    let total = stretches(component).fold(0_usize, |total, (_, len)| total.saturating_add(len));
    if total != count || (component.size == Size::One && !component.stretches.is_empty()) {
        let message = format!("the stretches of {name} do not add up to an array of its size");
        problems.push(Problem::error(site.at(&["stretches"]), message));
    }
    let site = site.at(&["model"]);
    for model in [&*component.model].into_iter().chain(stretches(component).map(|run| run.0)) {
        let Some(number) = catalog.model(model) else {
            let problem = Problem::error(site, format!("there is no model {}", quote(model)));
            let known = models.iter().map(|model| &*model.name);
            return report_unknown(problems, problem, (model, "models"), known);
        };
        let message = match models[number].kind {
            Kind::Update if parent.kind != Kind::SuperDense => {
                format!("{name} is written in the update style, which needs a super-dense model")
            }
            kind if kind.is_coupled() && parent.kind.is_coupled() && kind != parent.kind => {
                let (outer, parent) = (formalism(parent.kind), quote(&parent.name));
                format!(
                    "{name} is {}, but {parent} is {outer}: a tree has one formalism",
                    formalism(kind)
                )
            }
            _ => continue,
        };
        return problems.push(Problem::error(site, message));
    }
}

fn formalism(kind: Kind) -> &'static str {
    match kind {
        Kind::Parallel => "Parallel DEVS",
        Kind::SuperDense => "super-dense",
        _ => "Classic DEVS",
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Ahead,
    Open,
    Done(Extent),
}

#[derive(Clone, Copy, PartialEq)]
struct Extent {
    levels: usize,
    atomics: usize,
}

/// Measures each model once, and stops at the first that is endless or too large.
struct Walk<'a> {
    catalog: &'a Catalog<'a>,
    visits: Vec<Visit>,
    path: Vec<usize>,
}

impl Walk<'_> {
    fn measure(&mut self, number: usize, used_at: Site) -> Result<Extent, Box<Problem<Site>>> {
        let models = &self.catalog.description.models;
        let refuse = |message: String| Err(Box::new(Problem::error(used_at, message)));
        let too_deep =
            || refuse(format!("models are nested deeper than the limit of {DEEPEST} levels"));
        let model = &models[number];
        match self.visits[number] {
            Visit::Done(extent) if self.path.len() + extent.levels > DEEPEST => return too_deep(),
            Visit::Done(extent) => return Ok(extent),
            Visit::Open => {
                let cycle = self.path.iter().skip_while(|&&open| open != number).chain([&number]);
                let cycle: Vec<_> = cycle.map(|&open| &*models[open].name).collect();
                return refuse(format!(
                    "{} contains itself: {}",
                    quote(&model.name),
                    cycle.join(" > ")
                ));
            }
            Visit::Ahead if self.path.len() + usize::from(model.kind.is_coupled()) > DEEPEST => {
                return too_deep();
            }
            Visit::Ahead => self.visits[number] = Visit::Open,
        }
        self.path.push(number);
        let own = usize::from(model.kind.is_coupled());
        let mut extent = Extent { levels: own, atomics: 1 - own };
        for (position, component) in model.components.iter().enumerate() {
            let site = Site::model(number).entry("components", position);
            for (name, len) in stretches(component) {
                let Some(inner) = self.catalog.model(name) else { continue };
                let inner = self.measure(inner, site)?;
                extent.levels = extent.levels.max(inner.levels + 1);
                // An array past its own limit has been reported.
                let len = if len > LONGEST_ARRAY { 1 } else { len };
                extent.atomics = extent.atomics.saturating_add(inner.atomics.saturating_mul(len));
            }
        }
        if let Some(member) = model.member.as_ref().and_then(|name| self.catalog.model(name)) {
            self.measure(member, Site::model(number))?;
        }
        self.path.pop();
        if extent.atomics > MOST_ATOMICS {
            let name = quote(&model.name);
            return refuse(format!(
                "{name} has more atomic models than the limit of {MOST_ATOMICS}"
            ));
        }
        self.visits[number] = Visit::Done(extent);
        Ok(extent)
    }
}
