//! The rules on couplings.

use std::collections::HashSet;

use crate::{
    Coupling, Direction, Endpoint, Finding, Index, Item, Name, Network, Severity,
    overlap::Overlaps, scope::Scope,
};

pub(crate) fn check<L: Clone>(
    network: &Network<L>,
    scope: &Scope<L>,
    findings: &mut Vec<Finding<L>>,
) {
    let mut written = Overlaps::new();
    let mut delivered = Overlaps::new();
    let pools: HashSet<_> = (network.components.iter())
        .filter(|component| component.permits.feedback)
        .map(|component| component.name.text.as_str())
        .collect();
    for (number, coupling) in network.couplings.iter().enumerate() {
        let item = Item::Coupling(number);
        let Coupling { from, to, .. } = coupling;
        let alone = scope
            .endpoint(from, Direction::Input, item)
            .and_then(|()| scope.endpoint(to, Direction::Output, item))
            .and_then(|()| check_ends_differ(coupling, &pools, item));
        if let Err(finding) = alone {
            findings.push(finding);
            continue;
        }

        let route = (from.component_name(), &from.port.text, to.component_name());
        let whole = (route, &to.port.text, &coupling.clauses, &coupling.via);
        let indices = [from.element(), from.lane(), to.element(), to.lane()];
        if let Some(earlier) = written.find(whole, &indices) {
            findings.push(written_twice(earlier, coupling, item));
            continue;
        }
        written.insert(whole, &indices, coupling);

        if must_deliver_once(network, coupling) {
            match delivered.find(route, &indices[..3]) {
                Some(earlier) => findings.push(delivered_twice(earlier, coupling, item)),
                None => delivered.insert(route, &indices[..3], coupling),
            }
        }
    }
}

fn check_ends_differ<L: Clone>(
    coupling: &Coupling<L>,
    pools: &HashSet<&str>,
    item: Item,
) -> Result<(), Finding<L>> {
    let Coupling { from, to, location, .. } = coupling;
    let is_pool = from.component_name().is_some_and(|name| pools.contains(name));
    if from.component_name() != to.component_name() || is_pool {
        return Ok(());
    }
    if from.component.is_none() {
        let message = format!("`{coupling}` joins an input of this model straight to its output");
        return Err(Finding::error(item, location, message)
            .hint("a message must pass through a component: put one in between"));
    }
    let unguarded = coupling.clauses.is_none();
    let culprit = match (from.element(), to.element()) {
        (None, None) => from,
        (Some(Index::At(a)), Some(Index::At(b))) if a == b => from,
        (Some(Index::All), _) if unguarded => to,
        (a, b) if unguarded && (a == b || b == Some(&Index::All)) => from,
        _ => return Ok(()),
    };
    let (subject, hint) = match (culprit.element(), culprit.component_name()) {
        (Some(Index::All | Index::Computed(_)), Some(name)) => (
            format!("an element of `{name}`"),
            format!(
                "leave the sender out, as in `{name}[i].{} -> {name}[j].{} for j in 0..{name}.len() if j != i`",
                from.port.text, to.port.text
            ),
        ),
        _ => (
            format!("`{}`", culprit.owner()),
            "DEVS forbids direct feedback: keep the value in the model's state, \
             or send it through another component"
                .to_owned(),
        ),
    };
    let message = format!("{subject} is coupled to itself by `{coupling}`");
    Err(Finding::error(item, location, message).hint(hint))
}

/// Whether the Classic rule of one delivery applies, and can be decided before the model is built.
fn must_deliver_once<L>(network: &Network<L>, coupling: &Coupling<L>) -> bool {
    let Coupling { from, to, .. } = coupling;
    let computed = [from.element(), from.lane(), to.element(), to.lane()]
        .iter()
        .any(|index| matches!(index, Some(Index::Computed(_))));
    let permitted = network.permits.repeated_delivery || coupling.permits.repeated_delivery;
    network.classic
        && to.component.is_some()
        && coupling.clauses.is_none()
        && !computed
        && !permitted
}

fn written_twice<L: Clone>(earlier: &Coupling<L>, later: &Coupling<L>, item: Item) -> Finding<L> {
    let message = if earlier.to_string() == later.to_string() {
        format!("the coupling `{later}` is written twice")
    } else {
        format!("the coupling `{later}` repeats a link that `{earlier}` already makes")
    };
    Finding::error(item, &later.location, message)
        .hint("remove one of them")
        .related(&earlier.location)
}

fn delivered_twice<L: Clone>(earlier: &Coupling<L>, later: &Coupling<L>, item: Item) -> Finding<L> {
    let message = format!(
        "`{}` reaches `{}` twice, at `{}` and at `{}`, but Classic DEVS delivers one message at a time",
        later.from,
        later.to.owner(),
        earlier.to,
        later.to,
    );
    Finding::error(item, &later.location, message)
        .hint(
            "put `#[permit(repeated_delivery)]` on the coupling to deliver in input-port order, \
             or make the model `#[parallel]`",
        )
        .related(&earlier.location)
}

pub(crate) fn warn_of_unconnected<L: Clone>(network: &Network<L>, findings: &mut Vec<Finding<L>>) {
    let mut touched: HashSet<&str> = (network.couplings.iter())
        .flat_map(|coupling| [&coupling.from, &coupling.to])
        .filter_map(Endpoint::component_name)
        .collect();
    // A refused coupling was probably meant for the component that now looks unconnected.
    let refused = |finding: &Finding<L>| matches!(finding.item, Item::Coupling(_));
    if network.permits.unconnected || findings.iter().any(refused) {
        return;
    }
    for (number, component) in network.components.iter().enumerate() {
        let Name { text, location } = &component.name;
        if touched.insert(text) && !component.permits.unconnected {
            let message = format!("no coupling touches the component `{text}`");
            findings.push(Finding {
                severity: Severity::Warning,
                ..Finding::error(Item::Component(number), location, message)
                    .hint("couple it, remove it, or mark it `#[permit(unconnected)]`")
            });
        }
    }
}
