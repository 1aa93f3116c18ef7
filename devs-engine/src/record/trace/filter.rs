//! Chooses components by their paths.

use devs_core::description::{Component, Description, ModelDescription, Size};
use devs_files::error::{Error, Result, quote, unknown};
use indexmap::IndexSet;

/// Selects the components that any pattern names, and all that is inside them. With no pattern it
/// selects everything. The pattern `self` is the top model alone, and `forest(3,4)` is one cell.
#[derive(Clone, Debug)]
pub struct PathFilter(Vec<Pattern>);

#[derive(Clone, Debug)]
struct Pattern {
    text: String,
    parts: Vec<Part>,
    /// The coordinates of the cell that it names, if it does.
    cell: Option<Vec<usize>>,
    /// Whether a space has been met that has the cell.
    is_found: bool,
}

#[derive(Clone, Debug)]
struct Part {
    name: String,
    /// `None` for every element.
    index: Option<usize>,
}

impl PathFilter {
    /// Refuses a pattern that names no component.
    pub fn new(patterns: &[String], description: &Description) -> Result<Self> {
        let pattern = |text: &String| {
            let checked =
                Pattern::parse(text).and_then(|it| check(&it.parts, description).map(|()| it));
            checked.map_err(|why| Error::new(format!("--trace-path {}: {why}", quote(text))))
        };
        patterns.iter().map(pattern).collect::<Result<_>>().map(Self)
    }

    pub(super) fn selects(&self, path: &str) -> bool {
        self.0.is_empty()
            || self.0.iter().any(|pattern| pattern.cell.is_none() && pattern.leads_to(path))
    }

    /// The numbers of the cells that patterns name in the space at `path`.
    pub(super) fn named_cells(&mut self, path: &str, shape: &[usize]) -> Vec<usize> {
        let number = |pattern: &mut Pattern| {
            let axes =
                pattern.cell.as_ref().filter(|cell| cell.len() == shape.len())?.iter().zip(shape);
            let number = axes
                .into_iter()
                .try_fold(0, |number, (at, len)| (at < len).then(|| number * len + at));
            pattern.is_found |= number.is_some();
            number
        };
        self.0.iter_mut().filter(|pattern| pattern.leads_to(path)).filter_map(number).collect()
    }

    /// The patterns that name a cell which no space has had.
    pub(super) fn missing_cells(&self) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter(|pattern| pattern.cell.is_some() && !pattern.is_found)
            .map(|pattern| &*pattern.text)
    }
}

impl Pattern {
    fn parse(text: &str) -> Result<Self, String> {
        let (path, cell) = match text.trim().strip_suffix(')').and_then(|rest| rest.split_once('('))
        {
            Some((path, cell)) => (if path.is_empty() { "self" } else { path }, Some(cell)),
            None => (text.trim(), None),
        };
        let coordinate = |at: &str| {
            at.trim().parse().map_err(|_| format!("the coordinate {} is no number", quote(at)))
        };
        let cell = cell.map(|cell| cell.split(',').map(coordinate).collect()).transpose()?;
        let parts = path
            .split('.')
            .filter(|_| path != "self")
            .map(Part::parse)
            .collect::<Result<_, _>>()?;
        Ok(Self { text: text.to_owned(), parts, cell, is_found: false })
    }

    /// Whether the component at `path` is the one that it names, or inside that.
    fn leads_to(&self, path: &str) -> bool {
        let mut steps = path.split('.');
        let matches = |part: &Part| steps.next().is_some_and(|step| part.matches(step));
        if self.parts.is_empty() { path.is_empty() } else { self.parts.iter().all(matches) }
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
        // In an array of pools, a member's id follows the pool's index.
        let index = index.and_then(|index| index.split("][").next()?.parse().ok());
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
        let model_of = |part: &&Component| description.model(&part.model);
        if let Some(member) = named.iter().filter_map(model_of).find_map(|it| it.member.as_ref()) {
            // A pool may come to have a member with any id.
            models = Vec::from_iter(description.model(member));
            continue;
        }
        let elements = named.iter().filter(|part| part.size != Size::One);
        let len = elements.map(|part| part.size.count()).max().unwrap_or(0);
        if let Some(index) = index.filter(|&index| index >= len) {
            return Err(format!("there is no `{name}[{index}]`: `{name}` has {len} elements"));
        }
        let stretches = named.iter().flat_map(|part| &part.stretches).map(|part| &part.model);
        let names = stretches.chain(named.iter().map(|part| &part.model));
        let names: IndexSet<&str> = names.map(String::as_str).collect();
        models = names.into_iter().filter_map(|name| description.model(name)).collect();
    }
    Ok(())
}
