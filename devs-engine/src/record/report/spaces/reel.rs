//! The frames of one space, in bounded memory.
//!
//! A frame holds the cells that changed since the one before. Time is cut into spans, each of which
//! gives at most one frame, and the spans double whenever the frames take too much room.

use std::{
    collections::{HashMap, HashSet},
    mem,
    rc::Rc,
};

use base64::prelude::{BASE64_STANDARD, Engine};
use devs_core::observe::{AnySpace, fields_of};
use indexmap::IndexSet;
use serde::Serialize;

use crate::model::{
    clock::{Clock, Ticks},
    listen::cell_text,
};

const MOST_FRAMES: usize = 1000;
/// So many frames stay whatever they cost.
const FEWEST_FRAMES: usize = 4;
/// About what a change takes in the page.
const CHANGE_BYTES: usize = 3;
/// A longer state is cut short.
const LONGEST_STATE: usize = 400;

pub(super) struct Reel {
    frames: Vec<Frame>,
    /// The text of each state that a frame has.
    states: HashSet<Rc<str>>,
    bytes: usize,
    span: Ticks,
    /// Whether numbers have been cut to four digits, and whether any time has lost its frame.
    is_rounded: bool,
    is_thinned: bool,
    /// The changes since the last frame, by place, and the time of the last of them.
    open: HashMap<u32, String>,
    time: Ticks,
}

struct Frame {
    time: Ticks,
    /// In the order of their places.
    changes: Vec<(u32, Rc<str>)>,
}

/// A reel as the page has it.
#[derive(Serialize)]
pub(super) struct Frames {
    states: Vec<State>,
    /// The time, and Base64 of a LEB128 number for each change: the places skipped before it, times
    /// the number of states, plus its state.
    frames: Vec<(String, String)>,
    is_rounded: bool,
    is_thinned: bool,
}

/// Its text, and the name and text of each field.
#[derive(Serialize)]
struct State(String, Vec<(String, String)>);

impl Reel {
    /// Begins with the states of these `cells`, which then have the places from 0 on.
    pub fn new(time: Ticks, space: &dyn AnySpace, cells: Vec<usize>) -> Self {
        let (frames, states, open) = Default::default();
        let mut reel = Self {
            frames,
            states,
            bytes: 0,
            span: 1,
            is_rounded: false,
            is_thinned: false,
            open,
            time,
        };
        for (place, cell) in (0..).zip(cells) {
            cell_text(space, cell, reel.open.entry(place).or_default());
        }
        reel.close_frame();
        reel
    }

    /// Notes that the `cell` at `place` has changed.
    pub fn set(
        &mut self,
        time: Ticks,
        place: usize,
        space: &dyn AnySpace,
        cell: usize,
        budget: usize,
    ) {
        if time != self.time {
            if time / self.span == self.time / self.span {
                self.is_thinned |= !self.open.is_empty();
            } else {
                self.close_frame();
                self.fit(budget);
            }
            self.time = time;
        }
        cell_text(space, cell, self.open.entry(place as u32).or_default());
    }

    pub fn close_frame(&mut self) {
        let open = mem::take(&mut self.open).into_iter();
        let mut changes: Vec<_> = open.map(|(place, text)| (place, self.state(&text))).collect();
        changes.sort_unstable_by_key(|change| change.0);
        self.bytes += changes.len() * CHANGE_BYTES;
        self.frames.extend((!changes.is_empty()).then_some(Frame { time: self.time, changes }));
    }

    /// The shared text of a state.
    fn state(&mut self, text: &str) -> Rc<str> {
        let shorter = self.is_rounded.then(|| rounded(text)).flatten();
        let text = shorter.as_deref().unwrap_or(text);
        let text = &text[..text.floor_char_boundary(LONGEST_STATE)];
        self.states.get(text).cloned().unwrap_or_else(|| {
            let state = Rc::from(text);
            // The page has a struct's text twice: whole, and by field.
            self.bytes += 8 + text.len() * if text.ends_with('}') { 3 } else { 1 };
            self.states.insert(Rc::clone(&state));
            state
        })
    }

    /// Gives up digits, and then frames, until the rest fits.
    fn fit(&mut self, budget: usize) {
        while self.frames.len() > MOST_FRAMES
            || self.bytes > budget && self.frames.len() > FEWEST_FRAMES
        {
            let has_many_states = self.states.len() > 1000;
            if self.bytes > budget && has_many_states && !self.is_rounded {
                self.is_rounded = true;
            } else {
                self.widen_spans();
            }
            self.rebuild();
        }
    }

    /// Doubles the span until two frames share one. The first frame shares with none.
    fn widen_spans(&mut self) {
        let apart =
            |frames: &[Frame], span| frames[1..].is_sorted_by(|a, b| a.time / span < b.time / span);
        while apart(&self.frames, self.span) {
            self.span = self.span.saturating_mul(2);
        }
        self.is_thinned = true;
    }

    /// Joins the frames of each span, and counts the bytes anew.
    fn rebuild(&mut self) {
        (self.states, self.bytes) = (HashSet::new(), 0);
        let (frames, span) = (mem::take(&mut self.frames), self.span);
        let later = frames[1..].chunk_by(|a, b| a.time / span == b.time / span);
        for group in [&frames[..1]].into_iter().chain(later) {
            let mut latest: Vec<_> = group.iter().rev().flat_map(|frame| &frame.changes).collect();
            latest.sort_by_key(|change| change.0);
            latest.dedup_by_key(|change| change.0);
            self.bytes += latest.len() * CHANGE_BYTES;
            let changes =
                latest.into_iter().map(|(place, text)| (*place, self.state(text))).collect();
            self.frames.push(Frame { time: group[group.len() - 1].time, changes });
        }
    }

    pub fn frames(&self, clock: Clock) -> Frames {
        let changes = self.frames.iter().flat_map(|frame| &frame.changes);
        let states: IndexSet<&str> = changes.map(|change| &*change.1).collect();
        let encode = |Frame { time, changes }: &Frame| {
            let (mut bytes, mut next) = (Vec::new(), 0);
            for (place, text) in changes {
                let state = states.get_index_of(&**text).expect("every state is listed");
                let mut number = u64::from(place - next) * states.len() as u64 + state as u64;
                while number >= 128 {
                    bytes.push(number as u8 | 128);
                    number >>= 7;
                }
                bytes.push(number as u8);
                next = place + 1;
            }
            (clock.show(*time).to_string(), BASE64_STANDARD.encode(bytes))
        };
        let state = |&text: &&str| {
            let fields = fields_of(text).into_iter().flat_map(|(_, fields)| fields);
            State(text.into(), fields.map(|(name, value)| (name.into(), value.into())).collect())
        };
        let Self { is_rounded, is_thinned, .. } = *self;
        let frames = self.frames.iter().map(encode).collect();
        Frames { states: states.iter().map(state).collect(), frames, is_rounded, is_thinned }
    }
}

/// A state with its fractions cut to four digits, unless it is neither one nor a struct.
fn rounded(text: &str) -> Option<String> {
    let Some((name, fields)) = fields_of(text) else {
        let number = text.parse::<f64>().ok().filter(|_| text.contains('.'))?;
        let number: f64 = format!("{number:.3e}").parse().ok()?;
        return [number.to_string(), format!("{number:e}")]
            .into_iter()
            .find(|text| text.len() < 12);
    };
    let field = |&(name, value): &(&str, &str)| {
        format!("{name}: {}", rounded(value).as_deref().unwrap_or(value))
    };
    let fields: Vec<_> = fields.iter().map(field).collect();
    Some(format!("{name} {{ {} }}", fields.join(", ")).trim_start().to_owned())
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn fractions_keep_four_digits() {
        assert_eq!(rounded("0.123456").unwrap(), "0.1235");
        assert_eq!(rounded("0.00000000000123456").unwrap(), "1.235e-12");
        assert_eq!(
            rounded("Air { heat: 20.125001, id: 123456 }").unwrap(),
            "Air { heat: 20.13, id: 123456 }"
        );
        assert_eq!([rounded("123456"), rounded("Forest")], [None, None]);
    }
}
