//! The `zone` keys, which give boxes of cells rules of their own.

use super::{cell, groups::Groups, lacks, outside};
use crate::{
    import::cdpp::{
        scanner::Scanner,
        sections::Section,
        words::{Problems, Read, refuse},
    },
    structure::{
        behaviour::{Position, Space, Zone, tuple},
        problem::Problem,
    },
};

const MOST_ZONES: usize = 5000;

pub(super) fn read(
    section: &Section,
    space: &mut Space,
    groups: &mut Groups,
    problems: &mut Problems,
) -> Read<()> {
    let words: Vec<_> = section.values("zone").collect();
    let mut scanner = Scanner::new(&words, section.name.start);
    while !scanner.is_done() {
        let name = scanner.take_while(|letter| letter != '{');
        scanner.expect("{")?;
        while !scanner.accept("}") {
            let corners = corners(&mut scanner, &space.shape, problems)?;
            let group = groups.number(name)?;
            space.zones.extend(corners.map(|(first, last)| Zone { first, last, group }));
            if space.zones.len() > MOST_ZONES {
                return refuse(
                    name.span(),
                    format!("the zones have more boxes than the limit of {MOST_ZONES}"),
                );
            }
            scanner.accept(",");
        }
    }
    if space.local_group.is_some() {
        return Ok(());
    }
    let mut steps_left = 10_000_000;
    match first_gap(&space.shape, 0, &Vec::from_iter(&space.zones), &mut steps_left) {
        Some(_) if space.zones.is_empty() => lacks(section, "`localTransition`"),
        Some(gap) => lacks(
            section,
            &format!("`localTransition`, and no zone holds the cell {}", tuple(&gap)),
        ),
        None => Ok(()),
    }
}

/// The part of the next box that is in the space.
fn corners(
    scanner: &mut Scanner,
    shape: &[usize],
    problems: &mut Problems,
) -> Read<Option<(Position, Position)>> {
    let one = scanner.coordinates(shape.len())?;
    let other = if scanner.accept("..") { scanner.coordinates(shape.len())? } else { one.clone() };
    if let Some((corner, span)) =
        [&one, &other].into_iter().find(|(corner, _)| cell(corner, shape).is_none())
    {
        let hint = "the zone is cut off at the edge";
        problems.push(Problem::warning(span.clone(), outside(corner, shape)).hint(hint));
    }
    let ranges = one.0.iter().zip(&other.0).zip(shape).map(|((&a, &b), &length)| {
        let (first, last) =
            (a.min(b).max(0) as usize, usize::try_from(a.max(b)).ok()?.min(length - 1));
        (first <= last).then_some((first, last))
    });
    Ok(ranges.collect())
}

/// The coordinates, from `axis` on, of a cell that none of the zones holds.
///
/// A gap starts at 0 or just after a zone, so only those places are tried. If the steps run out,
/// the run is left to find it.
fn first_gap(
    shape: &[usize],
    axis: usize,
    zones: &[&Zone],
    steps_left: &mut usize,
) -> Option<Position> {
    let Some(&length) = shape.get(axis) else { return zones.is_empty().then(Vec::new) };
    let mut starts: Vec<_> =
        zones.iter().map(|zone| zone.last[axis] + 1).chain([0]).filter(|&at| at < length).collect();
    starts.sort_unstable();
    starts.dedup();
    starts.into_iter().find_map(|at| {
        *steps_left = steps_left.checked_sub(zones.len())?;
        let across = zones.iter().filter(|zone| (zone.first[axis]..=zone.last[axis]).contains(&at));
        let rest = first_gap(shape, axis + 1, &Vec::from_iter(across.copied()), steps_left)?;
        Some([vec![at], rest].concat())
    })
}
