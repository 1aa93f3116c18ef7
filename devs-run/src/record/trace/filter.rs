//! Chooses components by their paths.

use devs_core::description::{Component, Description, ModelDescription, Size};
use devs_files::error::{Error, Result, quote, unknown};

/// Selects the components that any pattern names, and all that is inside them. With no pattern it
/// selects everything. The pattern `self` is the top model alone.
#[derive(Clone, Debug)]
pub(crate) struct PathFilter(Vec<Vec<Part>>);

#[derive(Clone, Debug)]
struct Part {
    name: String,
    /// `None` for every element.
    index: Option<usize>,
}

impl PathFilter {
    /// Refuses a pattern that names no component.
    pub(crate) fn new(patterns: &[String], description: &Description) -> Result<Self> {
        let pattern = |text: &String| {
            let names = text.trim().split('.').filter(|_| text.trim() != "self");
            let parts = names.map(Part::parse).collect::<Result<Vec<_>, _>>();
            let checked = parts.and_then(|parts| check(&parts, description).map(|()| parts));
            checked.map_err(|why| Error::new(format!("--trace-path {}: {why}", quote(text))))
        };
        patterns.iter().map(pattern).collect::<Result<_>>().map(Self)
    }

    pub(super) fn selects(&self, path: &str) -> bool {
        let selects = |pattern: &Vec<Part>| {
            let mut steps = path.split('.');
            let matches = |part: &Part| steps.next().is_some_and(|step| part.matches(step));
            if pattern.is_empty() { path.is_empty() } else { pattern.iter().all(matches) }
        };
        self.0.is_empty() || self.0.iter().any(selects)
    }
}

impl Part {
    fn parse(text: &str) -> Result<Self, String> {
        let (name, index) = split(text);
        let number = |index: &str| {
            index.parse().map_err(|_| format!("the index {} is no number, nor `*`", quote(index)))
        };
        let index = index.filter(|index| *index != "*").map(number).transpose()?;
        Ok(Self { name: name.to_owned(), index })
    }

    fn matches(&self, step: &str) -> bool {
        let (name, index) = split(step);
        let index = index.and_then(|index| index.parse().ok());
        name == self.name && (self.index.is_none() || self.index == index)
    }
}

fn split(step: &str) -> (&str, Option<&str>) {
    let indexed = step.strip_suffix(']').and_then(|rest| rest.split_once('['));
    indexed.map_or((step, None), |(name, index)| (name, Some(index)))
}

fn check(parts: &[Part], description: &Description) -> Result<(), String> {
    // The elements of an array may have different models.
    let mut models: Vec<&ModelDescription> = Vec::from_iter(description.model(&description.top));
    for Part { name, index } in parts {
        let components = || models.iter().flat_map(|model| &model.components);
        let named: Vec<&Component> = components().filter(|part| part.name == *name).collect();
        if named.is_empty() {
            return Err(unknown("component", name, components().map(|part| &*part.name)));
        }
        let elements = named.iter().filter(|part| part.size != Size::One);
        let len = elements.map(|part| part.size.count()).max().unwrap_or(0);
        if let Some(index) = index.filter(|&index| index >= len) {
            return Err(format!("there is no `{name}[{index}]`: `{name}` has {len} elements"));
        }
        let stretches = named.iter().flat_map(|part| &part.stretches).map(|part| &part.model);
        let mut names: Vec<_> = stretches.chain(named.iter().map(|part| &part.model)).collect();
        names.sort();
        names.dedup();
        models = names.into_iter().filter_map(|name| description.model(name)).collect();
    }
    Ok(())
}
