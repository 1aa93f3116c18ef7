//! Looking up the names and indices that couplings and select rules use.

use std::{cell::Cell, collections::HashMap};

use crate::{
    Direction, Endpoint, Finding, Index, Item, Name, Network, Port, Size, Subscript, suggestion,
};

/// A suggestion reads every name, so only this many are made: checking stays linear.
const SUGGESTIONS: usize = 50;

/// The size that goes with each name. A name that is declared twice has no certain size.
type Sizes<'a> = HashMap<&'a str, Option<Size>>;

const ADDRESS_IN_MESSAGE: &str = "leave the index out: a message names the members of a pool itself, \
    as `To::One(id, message)` or `To::All(message)`";

pub(crate) struct Scope<'a, L> {
    network: &'a Network<L>,
    components: Sizes<'a>,
    inputs: Sizes<'a>,
    outputs: Sizes<'a>,
    suggested: Cell<usize>,
}

impl<'a, L: Clone> Scope<'a, L> {
    /// Collects the declarations, and reports components that are declared twice.
    pub(crate) fn new(network: &'a Network<L>, findings: &mut Vec<Finding<L>>) -> Self {
        let mut firsts = HashMap::new();
        for (number, component) in network.components.iter().enumerate() {
            let Name { text, location } = &component.name;
            let &mut (first, earlier) = firsts.entry(text).or_insert((number, location));
            if first != number {
                let message = format!("the component `{text}` is declared twice");
                findings.push(
                    Finding::error(Item::Component(number), location, message)
                        .hint("rename or remove one of them")
                        .related(earlier),
                );
            }
        }
        let ports = |ports: &'a [Port<L>]| sizes(ports.iter().map(|port| (&port.name, port.size)));
        Self {
            network,
            components: sizes(network.components.iter().map(|part| (&part.name, part.size))),
            inputs: ports(&network.inputs),
            outputs: ports(&network.outputs),
            suggested: Cell::new(0),
        }
    }

    pub(crate) fn component(&self, name: &Name<L>, item: Item) -> Result<Option<Size>, Finding<L>> {
        self.components.get(name.text.as_str()).copied().ok_or_else(|| {
            let message = format!("there is no component `{}`", name.text);
            let names = self.network.components.iter().map(|part| &*part.name.text);
            self.suggest(Finding::error(item, &name.location, message), name, "components", names)
        })
    }

    /// Checks one end of a coupling. If it is on `self`, its port must have the direction `own`.
    pub(crate) fn endpoint(
        &self,
        end: &Endpoint<L>,
        own: Direction,
        item: Item,
    ) -> Result<(), Finding<L>> {
        let (name, size, index) = match (&end.component, &end.index) {
            (Some(name), index) => (name, self.component(name, item)?, index),
            (None, None) => (&end.port, self.own_port(&end.port, own, item)?, &end.lane),
            (None, Some(index)) => {
                let message = "`self` is one model and takes no index".to_owned();
                return Err(Finding::error(item, &index.location, message));
            }
        };
        let checked = size.map_or(Ok(()), |size| check_index(name, size, index.as_ref(), item));
        let is_pool = || {
            let mut pools = self.network.components.iter().filter(|it| it.permits.feedback);
            pools.any(|pool| Some(&*pool.name.text) == end.component_name())
        };
        checked
            .map_err(|finding| if is_pool() { finding.hint(ADDRESS_IN_MESSAGE) } else { finding })
    }

    fn own_port(
        &self,
        name: &Name<L>,
        direction: Direction,
        item: Item,
    ) -> Result<Option<Size>, Finding<L>> {
        let (ports, right, wrong, verb) = match direction {
            Direction::Input => (&self.network.inputs, &self.inputs, &self.outputs, "start"),
            Direction::Output => (&self.network.outputs, &self.outputs, &self.inputs, "end"),
        };
        let text = name.text.as_str();
        if let Some(&size) = right.get(text) {
            return Ok(size);
        }
        if wrong.contains_key(text) {
            let actual = direction.opposite();
            let message = format!(
                "`self.{text}` is an {actual} of this model, so a coupling cannot {verb} there"
            );
            return Err(Finding::error(item, &name.location, message).hint(
                "a coupling goes from an input of `self` or an output of a component, \
                 to an input of a component or an output of `self`",
            ));
        }
        let message = format!("this model has no {direction} port `{text}`");
        let finding = Finding::error(item, &name.location, message);
        let names = ports.iter().map(|port| &*port.name.text);
        Err(self.suggest(finding, name, &format!("{direction} ports"), names))
    }

    fn suggest(
        &self,
        finding: Finding<L>,
        name: &Name<L>,
        plural: &str,
        candidates: impl Iterator<Item = &'a str> + Clone,
    ) -> Finding<L> {
        if self.suggested.replace(self.suggested.get() + 1) < SUGGESTIONS {
            finding.hint(suggestion(&name.text, plural, candidates))
        } else {
            finding
        }
    }
}

fn sizes<'a, L: 'a>(declared: impl Iterator<Item = (&'a Name<L>, Size)>) -> Sizes<'a> {
    let mut sizes = Sizes::new();
    for (name, size) in declared {
        sizes.entry(&name.text).and_modify(|size| *size = None).or_insert(Some(size));
    }
    sizes
}

/// Checks the index, or the lack of one, after the component or port `name`.
///
/// # Errors
/// Blames `item` for an index on what is no array, none on an array, or one past its end.
pub fn check_index<L: Clone>(
    name: &Name<L>,
    size: Size,
    subscript: Option<&Subscript<L>>,
    item: Item,
) -> Result<(), Finding<L>> {
    let text = &name.text;
    let Some(Subscript { index, location }) = subscript else {
        if size == Size::One {
            return Ok(());
        }
        let message = format!("`{text}` is an array and needs an index");
        return Err(Finding::error(item, &name.location, message)
            .hint(format!("write `{text}[0]` for one element, or `{text}[*]` for all of them")));
    };
    let (message, hint) = match (size, index) {
        (Size::One, _) => (
            format!("`{text}` is not an array, so `{text}{index}` does not exist"),
            format!("write `{text}` without an index"),
        ),
        (Size::Array(Some(len)), &Index::At(at)) if at >= len => (
            format!("`{text}{index}` is out of range: the length of `{text}` is {len}"),
            match len.checked_sub(1) {
                Some(last) => format!("indices start at 0, so the last is `{text}[{last}]`"),
                None => format!("give `{text}` at least one element"),
            },
        ),
        _ => return Ok(()),
    };
    Err(Finding::error(item, location, message).hint(hint))
}
