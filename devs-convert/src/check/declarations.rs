//! The rules on what one model declares, most of which rustc applies for the macros.

use std::collections::{HashMap, HashSet};

use devs_core::description::{Description, ModelDescription, Port, Variable};
use devs_files::error::quote;

use super::{Problems, report_repeats, report_unknown};
use crate::structure::{
    fields::own_state,
    problem::{Problem, Site},
    time_bases,
};

const LONGEST_NAME: usize = 1000;

type Named<'a> = (&'static str, &'a str, Site);

/// Every later rule takes names to be there, and short.
pub(super) fn check_names(description: &Description, problems: &mut Problems) {
    for (number, model) in description.models.iter().enumerate() {
        let site = Site::model(number);
        let ports = |list, ports| named(site, (list, "port"), ports, |port: &Port| &port.name);
        let names = [("model", &*model.name, site.at(&["name"]))]
            .into_iter()
            .chain(ports("inputs", &model.inputs).chain(ports("outputs", &model.outputs)))
            .chain(fields(model, site).chain(components(model, site)))
            .chain(statistics(model, site).chain(handlers(model, site)));
        for (what, name, site) in names {
            if name.is_empty() {
                problems.push(Problem::error(site, format!("this {what} has no name")));
            } else if name.len() > LONGEST_NAME {
                let message = format!("this name is longer than the limit of {LONGEST_NAME} bytes");
                problems.push(Problem::error(site, message));
            }
        }
    }
}

pub(super) fn check(description: &Description, problems: &mut Problems) {
    let tick = time_base(&description.tick, Site::default().at(&["tick"]), problems);
    let models = description.models.iter().zip((0..).map(Site::model));
    let names = models.clone().map(|(model, site)| ("model", &*model.name, site.at(&["name"])));
    report_repeats(problems, names);
    for (model, site) in models {
        check_kind(model, site, problems);
        // The shared rules report a component that is declared twice.
        let mut seen = HashSet::new();
        let components = components(model, site).filter(|(_, name, _)| seen.insert(*name));
        report_repeats(problems, fields(model, site).chain(components));
        report_repeats(problems, statistics(model, site));
        report_repeats(problems, handlers(model, site));
        check_handled_ports(model, site, problems);

        let Some(label) = &model.resolution else { continue };
        let site = site.at(&["resolution"]);
        if tick.zip(time_base(label, site, problems)).is_some_and(|(tick, bound)| tick < bound) {
            let (name, tick) = (quote(&model.name), &description.tick);
            let message = format!("{name} needs ticks of {label} or finer, but they are {tick}");
            problems.push(Problem::error(site, message));
        }
    }
}

/// The position of a tick among the time bases, which are listed coarsest first.
fn time_base(label: &str, site: Site, problems: &mut Problems) -> Option<usize> {
    let labels = time_bases::ALL.iter().map(|base| base.0);
    let position = labels.clone().position(|known| known == label);
    if position.is_none() {
        let problem = Problem::error(site, format!("no time base has ticks of {}", quote(label)));
        problems.push(
            problem.hint(format!("the ticks are: {}", labels.collect::<Vec<_>>().join(", "))),
        );
    }
    position
}

fn check_kind(model: &ModelDescription, site: Site, problems: &mut Problems) {
    let (kind, lists) = if model.kind.is_coupled() {
        ("coupled", vec![("state", model.state.len()), ("handlers", model.handlers.len())])
    } else {
        let (components, couplings) = (model.components.len(), model.couplings.len());
        let lists =
            [("components", components), ("couplings", couplings), ("select", model.select.len())];
        ("atomic", lists.to_vec())
    };
    if let Some((list, _)) = lists.into_iter().find(|&(_, len)| len > 0) {
        let message = format!("{} is {kind}, so it cannot have `{list}`", quote(&model.name));
        problems.push(Problem::error(site.entry(list, 0), message).hint(
            "`kind` is `textbook`, `handlers` or `update` for an atomic model, \
             and `classic`, `parallel` or `super_dense` for a coupled one",
        ));
    }
}

fn check_handled_ports(model: &ModelDescription, site: Site, problems: &mut Problems) {
    let inputs = model.inputs.iter().map(|port| &*port.name);
    let mut handled: HashMap<_, _> = inputs.clone().map(|name| (name, None)).collect();
    for (number, handler) in model.handlers.iter().enumerate() {
        let Some(port) = handler.port.as_deref() else { continue };
        let site = site.entry("handlers", number).at(&["port"]);
        match handled.get_mut(port).map(|first| first.replace(site)) {
            Some(None) => {}
            Some(Some(earlier)) => {
                let message = format!("the input port {} has two handlers", quote(port));
                problems.push(Problem::error(site, message).related(earlier));
            }
            None => {
                let message = format!("{} has no input port {}", quote(&model.name), quote(port));
                let problem = Problem::error(site, message);
                report_unknown(problems, problem, (port, "input ports"), inputs.clone());
            }
        }
    }
}

fn named<'a, T>(
    site: Site,
    (list, what): (&'static str, &'static str),
    items: &'a [T],
    name: fn(&T) -> &String,
) -> impl Iterator<Item = Named<'a>> {
    let site = site.at(&["name"]);
    items.iter().zip(0..).map(move |(item, at)| (what, name(item).as_str(), site.entry(list, at)))
}

/// The variables that become fields of one struct.
fn fields(model: &ModelDescription, site: Site) -> impl Iterator<Item = Named<'_>> {
    let lists = [
        (("parameters", "parameter"), &model.parameters),
        (("constants", "constant"), &model.constants),
    ];
    let name: fn(&Variable) -> &String = |variable| &variable.name;
    let state = own_state(model).map(move |(at, variable)| {
        ("state variable", variable.name.as_str(), site.at(&["name"]).entry("state", at))
    });
    lists
        .into_iter()
        .flat_map(move |(list, variables)| named(site, list, variables, name))
        .chain(state)
}

fn components(model: &ModelDescription, site: Site) -> impl Iterator<Item = Named<'_>> {
    named(site, ("components", "component"), &model.components, |component| &component.name)
}

fn statistics(model: &ModelDescription, site: Site) -> impl Iterator<Item = Named<'_>> {
    named(site, ("statistics", "statistic"), &model.statistics, |statistic| &statistic.name)
}

fn handlers(model: &ModelDescription, site: Site) -> impl Iterator<Item = Named<'_>> {
    named(site, ("handlers", "handler"), &model.handlers, |handler| &handler.name)
}
