//! Where everything in a figure goes.
//!
//! Each box has its own rows and columns, down the diagonal. A link runs along its source's row
//! and then its target's column, so links share a line only where they share a pin, and none
//! passes through a box.
//!
//! Parameters and statistics never pass between components, so in their picture the components
//! share one column, and each value runs down a column of its own to all that read it.

use std::collections::{HashMap, HashSet};

use unicode_width::UnicodeWidthStr;

use super::figure::{End, Figure, Flow, Node, NodeKind, Pin};

pub(super) const TITLE_HEIGHT: i64 = 38;
pub(super) const HEADER_HEIGHT: i64 = 40;
pub(super) const ROW: i64 = 20;
/// How far the copies behind an array's box stick out.
pub(super) const STACK: i64 = 8;
/// The distance between parallel lines.
const TRACK: i64 = 12;
/// The distance between lines that may carry a note's number.
const WIDE_TRACK: i64 = 18;

pub(super) type Point = (i64, i64);

pub(super) struct Cascade {
    /// The frame's pins are outside it, so it does not start at zero.
    pub frame: Block,
    pub blocks: Vec<Block>,
}

#[derive(Default)]
pub(super) struct Block {
    pub left: i64,
    pub top: i64,
    pub width: i64,
    pub height: i64,
    pub inputs: Vec<Input>,
    pub outputs: Vec<Output>,
}

/// Where links end: they come along column `x`, and turn at row `y`.
#[derive(Clone, Copy)]
pub(super) struct Input {
    pub x: i64,
    pub y: i64,
}

/// Where links start.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub y: i64,
    /// The corner below the box, for links that lead back.
    turn: Point,
}

/// The width of monospaced text at a font size.
pub(super) fn text_width(text: &str, size: i64) -> i64 {
    i64::try_from(text.width()).unwrap_or(0) * size * 61 / 100
}

pub(super) fn widest(pins: &[Pin]) -> i64 {
    pins.iter().map(|pin| text_width(&pin.label, 12)).max().unwrap_or(0)
}

fn count<T>(items: &[T]) -> i64 {
    i64::try_from(items.len()).unwrap_or(0)
}

fn leads_back(from: End, to: End) -> bool {
    matches!((from.node, to.node), (Some(from), Some(to)) if to <= from)
}

impl Cascade {
    /// Seen from inside, the frame's inputs start links and its outputs end them, so they are
    /// stored the other way round.
    pub fn new(figure: &Figure) -> Self {
        let links = || figure.links.iter();
        let fed: HashSet<_> = links().map(|link| link.to).collect();
        let noted: HashSet<_> = links().filter(|it| !it.notes.is_empty()).map(|it| it.to).collect();
        let back: HashSet<_> =
            links().filter(|it| leads_back(it.from, it.to)).map(|it| it.from).collect();
        let track = |end| match (fed.contains(&end), noted.contains(&end)) {
            (_, true) => WIDE_TRACK,
            (true, _) => TRACK,
            _ => 0,
        };

        let own = &figure.frame;
        let left = if own.inputs.is_empty() { 0 } else { widest(&own.inputs) + 14 };
        let mut frame = Block { left, ..Block::default() };
        let (mut x, mut y) = (left + 16, TITLE_HEIGHT + 18);
        for _ in &own.inputs {
            frame.outputs.push(Output { y, turn: (0, 0) });
            y += ROW;
        }

        let values = figure.carries == Flow::Values;
        // The column of each parameter and constant.
        let mut trunks = HashMap::new();
        for pin in (0..own.inputs.len()).rev().filter(|_| values) {
            trunks.insert(End { node: None, pin }, x);
            x += TRACK;
        }

        let (mut blocks, mut right) = (Vec::new(), x);
        for (number, node) in figure.nodes.iter().enumerate() {
            let end = |pin| End { node: Some(number), pin };
            let tracks: Vec<_> = (0..node.inputs.len())
                .map(|pin| if values { 0 } else { track(end(pin)) })
                .collect();
            let column = x;
            let mut block = Block::new(node, (x, y), &tracks);
            let stack = if node.len.is_some() { STACK } else { 0 };
            (x, y) = (block.right() + stack + 4, block.bottom() + stack);
            for (pin, output) in block.outputs.iter_mut().enumerate().rev() {
                if back.contains(&end(pin)) {
                    (x, y) = (x + TRACK, y + ROW - 4);
                    output.turn = (x, y);
                }
            }
            (x, y) = (x + 6, y + 14);
            right = right.max(x);
            if values && node.kind == NodeKind::Constant {
                trunks.insert(end(0), x + 6);
                x += TRACK;
            } else if values {
                x = column;
            }
            blocks.push(block);
        }
        let x = x.max(right);
        for link in links() {
            if let (Some(node), Some(&trunk)) = (link.to.node, trunks.get(&link.from)) {
                blocks[node].inputs[link.to.pin].x = trunk;
            }
        }

        let tracks: Vec<_> =
            (0..own.outputs.len()).map(|pin| track(End { node: None, pin })).collect();
        if blocks.is_empty() && figure.links.is_empty() {
            y = TITLE_HEIGHT + 18;
        }
        frame.inputs = columns(x, y + 2, &tracks);
        let heading = text_width(&own.name, 14) + text_width(&own.subtitle, 11) + 48;
        frame.width = (x + tracks.iter().sum::<i64>() + 24 - left).max(heading);
        let last_input = frame.outputs.last().map_or(0, |pin| pin.y + ROW);
        frame.height = (y + ROW * count(&own.outputs) + 4).max(last_input);
        Self { frame, blocks }
    }

    /// The corners of a link, from its source to its target.
    pub fn route(&self, from: End, to: End) -> Vec<Point> {
        let block = |end: End| end.node.map_or(&self.frame, |node| &self.blocks[node]);
        let (output, input) = (block(from).outputs[from.pin], block(to).inputs[to.pin]);
        let start = if from.node.is_some() { block(from).right() } else { self.frame.left };
        let finish = if to.node.is_some() { block(to).left } else { self.frame.right() };
        let mut points = vec![(start, output.y)];
        if leads_back(from, to) {
            points.extend([(output.turn.0, output.y), output.turn, (input.x, output.turn.1)]);
        } else {
            points.push((input.x, output.y));
        }
        points.extend([(input.x, input.y), (finish, input.y)]);
        points
    }
}

/// Gives the first pin the column nearest to it, so that lines from above do not cross.
fn columns(left: i64, top: i64, tracks: &[i64]) -> Vec<Input> {
    let mut x = left + tracks.iter().sum::<i64>();
    let place = |(track, row)| {
        x -= track;
        Input { x: x + track / 2, y: top + row * ROW }
    };
    tracks.iter().copied().zip(0..).map(place).collect()
}

impl Block {
    fn new(node: &Node, (x, top): Point, tracks: &[i64]) -> Self {
        let marker = if node.kind == NodeKind::Coupled { 18 } else { 0 };
        let heading = (text_width(&node.title(), 13) + marker).max(text_width(&node.subtitle, 11));
        let (ins, outs) = (widest(&node.inputs), widest(&node.outputs));
        let inner = heading.max(ins).max(outs).max(80);
        let (inputs, outputs) = (count(&node.inputs), count(&node.outputs));
        let rows = if ins + outs + 10 <= inner { inputs.max(outputs) } else { inputs + outputs };
        let first_row = top + HEADER_HEIGHT + 4 + ROW / 2;
        let output = |row| Output { y: first_row + row * ROW, turn: (0, 0) };
        Self {
            left: x + tracks.iter().sum::<i64>() + 12,
            top,
            width: inner + 24,
            height: HEADER_HEIGHT + if rows == 0 { 0 } else { rows * ROW + 8 },
            inputs: columns(x, first_row, tracks),
            outputs: (rows - outputs..rows).map(output).collect(),
        }
    }

    pub fn right(&self) -> i64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> i64 {
        self.top + self.height
    }
}

#[cfg(test)]
mod tests;
