//! The structural rules of a coupled DEVS model, shared by `coupled!` and `devs check`.
//!
//! A caller lays out one [`Level`] with its own kind of source location, and [`check`] returns
//! one [`Finding`] for each mistake. Modellers do not use this crate: its interface follows the
//! needs of `devs-macros` and `devs-studio`, which depend on one exact version of it.

mod couplings;
mod cycles;
mod finding;
mod level;
mod names;
mod overlap;
mod scope;
mod select;

pub use cycles::cyclic_couplings;
pub use finding::{Finding, Item, Severity};
pub use level::{
    Component, Coupling, Direction, Endpoint, Index, Level, Member, Name, Permits, Port, Rule,
    Size, Subscript,
};
pub use names::{camel_case, check_ports, nearest, suggestion};
pub use scope::check_index;

/// Finds the mistakes in one coupled model, in time linear in its size.
///
/// Each item is blamed at most once, and an item at fault is left out of later rules, so one
/// mistake gives one finding. Couplings may still name a port that is blamed for a clash.
#[must_use]
pub fn check<L: Clone>(level: &Level<L>) -> Vec<Finding<L>> {
    let mut findings = check_ports(&level.inputs, Direction::Input);
    findings.extend(check_ports(&level.outputs, Direction::Output));
    let scope = scope::Scope::new(level, &mut findings);
    couplings::check(level, &scope, &mut findings);
    select::check(level, &scope, &mut findings);
    couplings::warn_of_unconnected(level, &mut findings);
    findings
}
