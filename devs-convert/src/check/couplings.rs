//! The rules on couplings that look inside components, which the macros leave to the compiler.

use std::collections::HashSet;

use devs_core::description::{Coupling, Endpoint, Index, Kind, ModelDescription, Permit, Port};
use devs_files::error::quote;
use devs_rules::{Direction, Finding, Item, check_index};
use indexmap::IndexSet;

use super::{Problems, report_unknown};
use crate::structure::{
    catalog::{Catalog, Numbers, numbers, ports, starts, stretches},
    network,
    problem::{Problem, Site},
    syntax::Type,
};

/// Checks the couplings of one model, but for those that the shared rules have refused.
pub(super) fn check(
    catalog: &Catalog,
    number: usize,
    findings: &[Finding<Site>],
    problems: &mut Problems,
) {
    let model = &catalog.description.models[number];
    let elements = model.components.iter().map(|component| {
        let models: Vec<_> = stretches(component).map(|(name, _)| catalog.model(name)).collect();
        Elements {
            distinct: models.iter().flatten().copied().collect(),
            starts: starts(component),
            models,
        }
    });
    let components = numbers(&model.components, |component| &component.name);
    let mut scope = Scope {
        catalog,
        number,
        model,
        components,
        elements: elements.collect(),
        delivered: HashSet::new(),
        problems,
    };
    let refused: HashSet<_> = findings.iter().map(|finding| finding.item).collect();
    for (position, coupling) in model.couplings.iter().enumerate() {
        if !refused.contains(&Item::Coupling(position)) {
            scope.check(coupling, Site::model(number).entry("couplings", position));
        }
    }
}

/// The models of one component's elements.
struct Elements {
    starts: Vec<usize>,
    models: Vec<Option<usize>>,
    distinct: IndexSet<usize>,
}

struct Scope<'a> {
    catalog: &'a Catalog<'a>,
    number: usize,
    model: &'a ModelDescription,
    components: Numbers<'a>,
    elements: Vec<Elements>,
    /// The sending port, and the receiving component and element, of each link so far.
    delivered: HashSet<(String, Option<String>, Option<usize>)>,
    problems: &'a mut Problems,
}

impl<'a> Scope<'a> {
    /// Reports the coupling's first mistake, and gives `None` if it cannot be followed further.
    fn check(&mut self, coupling: &Coupling, site: Site) -> Option<()> {
        let sent = self.port(&coupling.from, Direction::Output, site.at(&["from"]))?;
        let taken = self.port(&coupling.to, Direction::Input, site.at(&["to"]))?;
        if coupling.via.is_none() {
            self.check_types(coupling, [sent, taken], site);
        }
        let mut permits = self.model.permits.iter().chain(&coupling.permits);
        let must_deliver_once = self.model.kind == Kind::Classic
            && coupling.to.component.is_some()
            && !permits.any(|permit| *permit == Permit::RepeatedDelivery);
        if must_deliver_once && coupling.to.lane == Some(Index::All) && taken.len > Some(1) {
            return self.refuse(delivered_twice(&coupling.from, &coupling.to, site));
        }
        let site = site.at(&["links"]);
        for (from, to) in coupling.links.iter().flatten() {
            let text = || {
                format!("`{} -> {}`", network::endpoint(from, site), network::endpoint(to, site))
            };
            if !is_case_of(from, &coupling.from) || !is_case_of(to, &coupling.to) {
                let message = format!("the link {} is no constant case of its coupling", text());
                return self.refuse(Problem::error(site, message));
            }
            if (&from.component, &from.index) == (&to.component, &to.index) {
                let message = format!("an element is coupled to itself by the link {}", text());
                return self.refuse(Problem::error(site, message));
            }
            self.port(from, Direction::Output, site)?;
            self.port(to, Direction::Input, site)?;
            let route = (
                network::endpoint(from, site).to_string(),
                to.component.clone(),
                to.index.as_ref().and_then(constant),
            );
            if must_deliver_once && !self.delivered.insert(route) {
                return self.refuse(delivered_twice(from, to, site));
            }
        }
        Some(())
    }

    fn refuse<T>(&mut self, problem: impl Into<Problem<Site>>) -> Option<T> {
        self.problems.push(problem.into());
        None
    }

    /// The port at one end, which on a component must have the given direction.
    fn port(&mut self, end: &Endpoint, direction: Direction, site: Site) -> Option<&'a Port> {
        let located = network::endpoint(end, site);
        let Some(name) = &located.component else {
            return self.port_of(self.number, direction.opposite(), &located);
        };
        let number = *self.components.get(&*name.text)?;
        let size = network::size(self.model.components[number].size);
        if let Err(finding) = check_index(name, size, located.index.as_ref(), Item::Coupling(0)) {
            return self.refuse(finding);
        }
        let Elements { starts, models, distinct } = &self.elements[number];
        let models: Vec<_> = match end.index {
            Some(Index::At(at)) => vec![models[starts.partition_point(|&start| start <= at) - 1]?],
            Some(Index::All) => distinct.iter().copied().collect(),
            _ => vec![models[0]?],
        };
        let found = models.into_iter().map(|model| self.port_of(model, direction, &located));
        found.collect::<Option<Vec<_>>>()?.first().copied()
    }

    fn port_of(
        &mut self,
        model: usize,
        direction: Direction,
        end: &devs_rules::Endpoint<Site>,
    ) -> Option<&'a Port> {
        let (name, site) = (&*end.port.text, end.port.location);
        let owner = &self.catalog.description.models[model];
        let ports = ports(owner, direction);
        if let Some(number) = self.catalog.port(model, direction, name) {
            let size = network::port_size(&ports[number]);
            return match check_index(&end.port, size, end.lane.as_ref(), Item::Coupling(0)) {
                Ok(()) => Some(&ports[number]),
                Err(finding) => self.refuse(finding),
            };
        }
        let (actual, owner) = (direction.opposite(), quote(&owner.name));
        if self.catalog.port(model, actual, name).is_some() {
            let verb = if direction == Direction::Output { "start" } else { "end" };
            let message =
                format!("`{end}` is an {actual} of {owner}, so a coupling cannot {verb} there");
            return self.refuse(Problem::error(site, message));
        }
        let problem =
            Problem::error(site, format!("{owner} has no {direction} port {}", quote(name)));
        let known = ports.iter().map(|port| &*port.name);
        report_unknown(self.problems, problem, (name, &format!("{direction} ports")), known);
        None
    }

    fn check_types(&mut self, coupling: &Coupling, ports: [&Port; 2], site: Site) {
        let [sent, taken] = ports.map(|port| Type::parse(&port.type_name));
        // The toolkit itself has this `From`.
        let is_reply = matches!([&sent, &taken], [Type::Foreign(job), Type::Foreign(reply)] if job.split(' ').next() == Some("Job") && reply == "Reply");
        if sent.converts_to(&taken) || is_reply {
            return;
        }
        let [from, to] = [&coupling.from, &coupling.to].map(|end| network::endpoint(end, site));
        let [ours, theirs] = ports
            .map(|port| quote(if port.type_name.is_empty() { "f64" } else { &port.type_name }));
        let facts = format!("`{from}` carries {ours}, but `{to}` takes {theirs}");
        self.problems.push(if sent.is_plain() && taken.is_plain() {
            Problem::error(site, facts).hint("change one of the types, or convert with `via`")
        } else {
            Problem::warning(site, facts)
                .hint("this compiles only with a `From` implementation, which a file cannot show")
        });
    }
}

fn delivered_twice(from: &Endpoint, to: &Endpoint, site: Site) -> Problem<Site> {
    let (from, to) =
        (network::endpoint(from, site), quote(to.component.as_deref().unwrap_or_default()));
    let message =
        format!("`{from}` reaches {to} twice, but Classic DEVS delivers one message at a time");
    Problem::error(site, message).hint("put `#[permit(repeated_delivery)]` on the coupling")
}

fn constant(index: &Index) -> Option<usize> {
    if let Index::At(at) = index { Some(*at) } else { None }
}

/// Whether `link` is `end` with a constant for each index. A `[*]` may stay.
fn is_case_of(link: &Endpoint, end: &Endpoint) -> bool {
    let is_case = |link: &Option<Index>, end: &Option<Index>| match link {
        None | Some(Index::At(_)) => true,
        Some(index) => *index == Index::All && link == end,
    };
    (&link.component, &link.port) == (&end.component, &end.port)
        && is_case(&link.index, &end.index)
        && is_case(&link.lane, &end.lane)
}
