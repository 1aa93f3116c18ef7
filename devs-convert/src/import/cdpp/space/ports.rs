//! The links between a space's ports and its cells, and the rules for each input.

use std::collections::{BTreeMap, HashMap, HashSet};

use devs_core::description::{ModelDescription, Port};
use devs_files::error::quote;
use indexmap::IndexSet;

use super::{existing_cell, groups::Groups, lacks, whole};
use crate::{
    import::cdpp::{
        scanner::Scanner,
        sections::Section,
        words::{Problems, Read, Word, refuse, refuse_with},
    },
    structure::{
        behaviour::{CellPort, Position, Space},
        problem::{Problem, Severity, Span},
        rules::Expression,
    },
};

const MOST_LINKS: usize = 10_000;

/// `port`, or `port@space(i,j)`.
struct End<'a> {
    port: Word<'a>,
    cell: Option<Position>,
    span: Span,
}

type CellPorts = BTreeMap<String, CellPort>;

/// The ports of cells that links come from, each with the place of its first link.
type Sources = BTreeMap<String, Span>;

pub(super) fn read(
    section: &Section,
    model: &ModelDescription,
    space: &mut Space,
    groups: &mut Groups,
    problems: &mut Problems,
) -> Read<Sources> {
    let ([mut inputs, outputs], sources) = links(section, model, &space.shape, problems)?;
    let words: Vec<_> = section.values("portInTransition").collect();
    let mut scanner = Scanner::new(&words, section.name.start);
    while !scanner.is_done() {
        let End { port, cell, span } = end(&mut scanner, &space.shape)?;
        let name = scanner.take_while(|_| true);
        let (Some(cell), false) = (cell, name.text.is_empty()) else {
            return refuse(span, "expected `port@space(i,j) group`");
        };
        let input = inputs.get_mut(&port.folded());
        match input.filter(|input| input.links.binary_search_by(|(at, _)| at.cmp(&cell)).is_ok()) {
            Some(input) => drop(input.groups.insert(cell, groups.with_fallbacks(name, problems)?)),
            None => {
                let message = format!(
                    "no link leads to this port of the cell, so {} is never evaluated for it",
                    quote(name.text)
                );
                problems.push(Problem::warning(span, message));
            }
        }
    }
    let needs_delay =
        inputs.values().any(|port| port.links.iter().any(|(at, _)| !port.groups.contains_key(at)));
    match section.value("defaultDelayTime", problems).filter(|_| needs_delay) {
        Some(word) => {
            let millis = u64::try_from(whole(word)?);
            space.default_delay =
                millis.or_else(|_| refuse(word.span(), "a delay cannot be negative"))?;
        }
        None if needs_delay => {
            return lacks(
                section,
                "`defaultDelayTime`, which an input without `portInTransition` needs",
            );
        }
        None => {}
    }
    [space.inputs, space.outputs] = [inputs, outputs].map(|ports| ports.into_values().collect());
    Ok(sources)
}

/// Warns of each port among the `sources` of links on which no cell ever sends.
pub(super) fn check_sources(sources: Sources, space: &Space, problems: &mut Problems) {
    let mut sent: IndexSet<_> = space.neighbour_ports.iter().map(String::as_str).collect();
    for group in &space.groups {
        group.walk(&mut |expression| {
            if let Expression::Send(port, _) = expression {
                sent.insert(&space.outputs[*port].name);
            }
        });
    }
    for (port, span) in sources.into_iter().filter(|(port, _)| !sent.contains(&**port)) {
        let message = format!("no rule sends on {}, so this link carries nothing", quote(&port));
        let hint =
            "`out` carries each value that the cell takes, and any other port needs a `send`";
        problems.push(Problem::warning(span, message).hint(hint));
    }
}

/// Adds the ports that rules send on although no link comes from them.
pub(super) fn add_unlinked(space: &mut Space, outputs: IndexSet<String>) {
    let unlinked = outputs.into_iter().skip(space.outputs.len());
    space.outputs.extend(unlinked.map(|name| CellPort { name, ..CellPort::default() }));
}

/// The inputs and the outputs of cells, each with its links in order of cell.
fn links(
    section: &Section,
    model: &ModelDescription,
    shape: &[usize],
    problems: &mut Problems,
) -> Read<([CellPorts; 2], Sources)> {
    let sides = [("input", &model.inputs), ("output", &model.outputs)];
    let numbers = sides.map(|(_, ports)| {
        HashMap::<_, _>::from_iter(ports.iter().map(|port: &Port| &*port.name).zip(0..))
    });
    let (mut cell_ports, mut written) = ([CellPorts::new(), CellPorts::new()], HashSet::new());
    let mut sources = Sources::new();
    let words: Vec<_> = section.values("link").collect();
    let mut scanner = Scanner::new(&words, section.name.start);
    while !scanner.is_done() {
        let (from, to) = (end(&mut scanner, shape)?, end(&mut scanner, shape)?);
        let span = from.span.start..to.span.end;
        let (side, own, inner, cell) = match (from.cell, to.cell) {
            (None, Some(cell)) => (0, from.port, to.port, cell),
            (Some(cell), None) => (1, to.port, from.port, cell),
            _ => {
                let hint = "one end is a port of the space, and the other is `port@space(i,j)`; cells reach one another as neighbours";
                return refuse_with(
                    span,
                    "a link in a cell space must join the space to one cell",
                    hint,
                );
            }
        };
        let Some(&number) = numbers[side].get(&*own.folded()) else {
            let (direction, ports) = sides[side];
            let hint = devs_rules::suggestion(
                own.text,
                &format!("{direction}s"),
                ports.iter().map(|port| &*port.name),
            );
            return refuse_with(
                own.span(),
                format!("the space has no {direction} port {}", quote(own.text)),
                hint,
            );
        };
        if !written.insert((side, number, inner.folded(), cell.clone())) {
            let problem = Problem::new(Severity::Mendable, span, "this link is written twice");
            problems.push(problem.hint("a conversion keeps one link"));
            continue;
        }
        if written.len() > MOST_LINKS {
            return refuse(
                span,
                format!("the space has more links than the limit of {MOST_LINKS}"),
            );
        }
        if side == 1 {
            sources.entry(inner.folded()).or_insert(inner.span());
        }
        let new = |name: &String| CellPort { name: name.clone(), ..CellPort::default() };
        cell_ports[side].entry(inner.folded()).or_insert_with_key(new).links.push((cell, number));
    }
    cell_ports.iter_mut().flat_map(BTreeMap::values_mut).for_each(|port| port.links.sort());
    Ok((cell_ports, sources))
}

fn end<'a>(scanner: &mut Scanner<'a>, shape: &[usize]) -> Read<End<'a>> {
    let port = scanner.take_while(|letter| letter != '@');
    if port.text.is_empty() {
        return scanner.unexpected("a port");
    }
    let mut cell = None;
    if scanner.accept("@") {
        scanner.take_while(|letter| letter != '(');
        cell = scanner.sees("(").then(|| existing_cell(scanner, shape)).transpose()?;
    }
    Ok(End { port, cell: cell.map(|(position, _)| position), span: port.start..scanner.end })
}
