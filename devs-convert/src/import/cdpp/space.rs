//! Reads the section of a cell space, and the rule groups that it names.

mod groups;
mod initial;
mod ports;
mod zones;

use devs_core::description::ModelDescription;
use devs_files::error::quote;
use indexmap::IndexSet;

use super::{
    folder::Folder,
    rules::{Scope, Size},
    scanner::Scanner,
    sections::{Section, Sections},
    words::{Problems, Read, Word, noted, refuse, refuse_with},
};
use crate::structure::{
    behaviour::{Offset, Position, Space, tuple},
    problem::{Problem, Span},
};
use groups::Groups;

const MOST_AXES: usize = 4;
const MOST_CELLS: usize = 100_000_000;
const MOST_NEIGHBOURS: usize = 2000;
/// The engine keeps a border as wide as the farthest neighbour, which counts as cells.
const MOST_WITH_BORDER: usize = 2 * MOST_CELLS;
/// For neighbour ports, and for state variables.
const MOST_NAMES: usize = 100;

/// `select` orders the cells of older versions, and changes nothing under Parallel DEVS. A section
/// may also be its own rule group.
#[rustfmt::skip]
const KEYS: [&str; 26] = [
    "type", "dim", "width", "height", "delay", "border", "neighbors", "defaultDelayTime",
    "localTransition", "zone", "in", "out", "link", "portInTransition", "neighborPorts",
    "stateVariables", "stateValues", "initialValue", "initialRow", "initialRowValue",
    "initialCellsValue", "initialMapValue", "initialVariablesValue", "select", "rule", "else",
];

/// What all the spaces of a file are read with.
pub(super) struct Context<'a, 'f> {
    pub(super) sections: &'a Sections<'a>,
    pub(super) folder: &'a mut Folder<'f>,
    pub(super) problems: &'a mut Problems,
    pub(super) size: Size,
}

pub(super) fn is_space(section: &Section) -> bool {
    section.values("type").any(|word| word.is("cell") || word.is("flat"))
}

/// The space is whole only if no error was noted. `model` holds its ports.
pub(super) fn read(
    section: &Section,
    model: &ModelDescription,
    context: &mut Context,
) -> Read<Space> {
    let problems = &mut *context.problems;
    section.check_keys("cell space", &KEYS, problems);
    let shape = shape(section, problems)?;
    let neighbours = neighbours(section, &shape)?;
    let mut space = Space {
        is_inertial: is_inertial(section, problems),
        is_wrapped: is_wrapped(section, problems),
        neighbours: neighbours.iter().cloned().collect(),
        shape,
        ..Space::default()
    };
    let neighbour_ports =
        names(section, "neighborPorts", IndexSet::from(["out".to_owned()]), problems)?;
    let variables = names(section, "stateVariables", IndexSet::new(), problems)?;
    noted(initial::read_values(section, &mut space, context), context.problems);
    noted(initial::read_variables(section, &variables, &mut space, context), context.problems);

    let mut groups = Groups::new(context.sections);
    let problems = &mut *context.problems;
    let local = section.value("localTransition", problems);
    space.local_group = local.map(|name| groups.number(name)).transpose()?;
    zones::read(section, &mut space, &mut groups, problems)?;
    let sources = ports::read(section, model, &mut space, &mut groups, problems)?;

    let mut scope = Scope {
        axes: space.shape.len(),
        neighbours,
        neighbour_ports,
        variables,
        inputs: space.inputs.iter().map(|port| port.name.clone()).collect(),
        outputs: space.outputs.iter().map(|port| port.name.clone()).collect(),
    };
    space.groups = groups.read(&mut scope, context);
    initial::round_like_literals(&mut space);
    ports::add_unlinked(&mut space, scope.outputs);
    space.neighbour_ports = scope.neighbour_ports.into_iter().collect();
    ports::check_sources(sources, &space, context.problems);
    Ok(space)
}

fn lacks<T>(section: &Section, what: &str) -> Read<T> {
    refuse(
        section.name.span(),
        format!("the cell space {} has no {what}", quote(section.name.text)),
    )
}

fn shape(section: &Section, problems: &mut Problems) -> Read<Vec<usize>> {
    let words: Vec<_> = section.values("dim").collect();
    let sides = ["height", "width"].map(|key| section.value(key, problems));
    let (lengths, span) = match (&words[..], sides) {
        ([first, ..], [None, None]) => {
            let mut scanner = Scanner::new(&words, first.start);
            let lengths = scanner.tuple()?;
            if !scanner.is_done() {
                let message = "`dim` takes one value, so this is ignored";
                problems.push(Problem::warning(scanner.rest().span(), message));
            }
            lengths
        }
        ([first, ..], _) => {
            return refuse(first.span(), "give either `dim`, or `height` and `width`");
        }
        ([], [Some(height), Some(width)]) => (vec![whole(height)?, whole(width)?], height.span()),
        ([], _) => return lacks(section, "`dim`, or `height` and `width`"),
    };
    let shape: Vec<_> =
        lengths.iter().map(|&length| usize::try_from(length).unwrap_or(0)).collect();
    if shape.len() < 2 {
        refuse_with(
            span,
            "a space has at least two axes",
            "a line of cells is one row, as in `(1,20)`",
        )
    } else if shape.len() > MOST_AXES {
        refuse(span, format!("the space has more axes than the limit of {MOST_AXES}"))
    } else if shape.contains(&0) {
        refuse(span, "each axis needs at least one cell")
    } else if shape.iter().copied().fold(1, usize::saturating_mul) > MOST_CELLS {
        refuse(span, format!("the space has more cells than the limit of {MOST_CELLS}"))
    } else {
        Ok(shape)
    }
}

fn whole(word: Word) -> Read<i32> {
    let number = word.text.parse::<f64>().ok().filter(|number| number.fract() == 0.0);
    number.map_or_else(
        || refuse(word.span(), format!("{} is not a whole number", quote(word.text))),
        |number| Ok(number as i32),
    )
}

fn neighbours(section: &Section, shape: &[usize]) -> Read<IndexSet<Offset>> {
    let words: Vec<_> = section.values("neighbors").collect();
    let mut scanner = Scanner::new(&words, section.name.start);
    let (mut offsets, mut padded) = (IndexSet::new(), shape.to_vec());
    while !scanner.is_done() {
        // The name before an offset means nothing, and nor does a comma after one.
        scanner.take_while(|letter| letter != '(');
        if !scanner.sees("(") {
            continue;
        }
        let (offset, span) = scanner.coordinates(shape.len())?;
        for ((padded, length), step) in padded.iter_mut().zip(shape).zip(&offset) {
            *padded = (*padded)
                .max(length.saturating_add((step.unsigned_abs() as usize).saturating_mul(2)));
        }
        if padded.iter().copied().fold(1, usize::saturating_mul) > MOST_WITH_BORDER {
            return refuse(
                span,
                format!(
                    "with a border as wide as this, there are more cells than the limit of {MOST_WITH_BORDER}"
                ),
            );
        }
        if offsets.insert(offset) && offsets.len() > MOST_NEIGHBOURS {
            return refuse(
                span,
                format!("there are more neighbours than the limit of {MOST_NEIGHBOURS}"),
            );
        }
    }
    let itself = vec![0; shape.len()];
    if offsets.contains(&itself) {
        return Ok(offsets);
    }
    lacks(section, &format!("`{}` among its `neighbors`, which CD++ requires", tuple(&itself)))
}

fn is_inertial(section: &Section, problems: &mut Problems) -> bool {
    let word = section.value("delay", problems);
    if !word.is_some_and(|word| word.is("inertial") || word.is("transport")) {
        let message = "`delay` is not `inertial` or `transport`, so delays are transport delays";
        problems.push(Problem::warning(word.unwrap_or(section.name).span(), message));
    }
    word.is_some_and(|word| word.is("inertial"))
}

fn is_wrapped(section: &Section, problems: &mut Problems) -> bool {
    let word = section.value("border", problems);
    let is_clear =
        |name: String| name == "wrapped" || name.starts_with("no") || name.starts_with("un");
    if !word.map(Word::folded).is_some_and(is_clear) {
        let message = "`border` is not `wrapped` or `nowrapped`, so the space does not wrap";
        problems.push(Problem::warning(word.unwrap_or(section.name).span(), message));
    }
    word.is_some_and(|word| word.is("wrapped"))
}

fn names(
    section: &Section,
    key: &str,
    mut names: IndexSet<String>,
    problems: &mut Problems,
) -> Read<IndexSet<String>> {
    for word in section.values(key) {
        if !names.insert(word.folded()) {
            let problem = if key == "stateVariables" { Problem::error } else { Problem::warning };
            problems.push(problem(word.span(), format!("{} is declared twice", quote(word.text))));
        }
        if names.len() > MOST_NAMES {
            return refuse(
                word.span(),
                format!("`{key}` has more names than the limit of {MOST_NAMES}"),
            );
        }
    }
    Ok(names)
}

/// The cell at these coordinates, if the space has one.
fn cell(coordinates: &[i32], shape: &[usize]) -> Option<Position> {
    let within =
        |(&at, &length): (&i32, &usize)| usize::try_from(at).ok().filter(|&at| at < length);
    coordinates.iter().zip(shape).map(within).collect()
}

fn outside(coordinates: &[i32], shape: &[usize]) -> String {
    format!("the cell {} is outside the space, whose size is {}", tuple(coordinates), tuple(shape))
}

/// Reads the coordinates of a cell that must exist.
fn existing_cell(scanner: &mut Scanner, shape: &[usize]) -> Read<(Position, Span)> {
    let (coordinates, span) = scanner.coordinates(shape.len())?;
    match cell(&coordinates, shape) {
        Some(position) => Ok((position, span)),
        None => refuse(span, outside(&coordinates, shape)),
    }
}
