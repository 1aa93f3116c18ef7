//! The structural rules of a coupled DEVS model, shared by `coupled!` and `devs check`.
//!
//! A caller lays out one [`Network`] with its own kind of source location, and [`check`] returns
//! one [`Finding`] for each mistake. Modellers do not use this crate: its interface follows the
//! needs of the toolkit's other crates, which depend on one exact version of it.

mod couplings;
mod cycles;
mod finding;
mod names;
mod network;
mod overlap;
mod scope;
mod select;

pub use cycles::{Cycles, cycles};
pub use finding::{Finding, Item, Severity};
pub use names::{camel_case, check_ports, nearest, suggestion};
pub use network::{
    Component, Coupling, Direction, Endpoint, Index, Member, Name, Network, Permits, Port, Rule,
    Size, Subscript,
};
pub use scope::check_index;

/// Finds the mistakes in one coupled model, in time linear in its size.
///
/// Each item is blamed at most once, and an item at fault is left out of later rules, so one
/// mistake gives one finding. Couplings may still name a port that is blamed for a clash.
#[must_use]
pub fn check<L: Clone>(network: &Network<L>) -> Vec<Finding<L>> {
    let mut findings = check_ports(&network.inputs, Direction::Input);
    findings.extend(check_ports(&network.outputs, Direction::Output));
    let scope = scope::Scope::new(network, &mut findings);
    couplings::check(network, &scope, &mut findings);
    select::check(network, &scope, &mut findings);
    couplings::warn_of_unconnected(network, &mut findings);
    findings
}
