//! The frames that ports carry, as animations of the whole run.

use base64::prelude::{BASE64_STANDARD, Engine};
use devs_core::{description::Paths, message::Frame, observe::Direction};
use serde::Serialize;

use super::png;
use crate::{
    model::{
        clock::{Clock, Ticks},
        listen::Crossing,
    },
    record::members::Members,
};

/// Past this many bytes of the page, every other frame is dropped.
const BUDGET: usize = 4 << 20;
const MOST_FILMS: usize = 8;
/// A larger frame is scaled down.
const LONGEST_SIDE: usize = 768;

#[derive(Default)]
pub(super) struct Films {
    reels: Vec<Reel>,
    /// Whether the message on its way has been filmed at an earlier port.
    filmed: bool,
    /// Whether further ports carried frames.
    pub left_out: bool,
}

struct Reel {
    port: Crossing,
    sent: u64,
    /// One frame in so many is kept.
    stride: u64,
    stills: Vec<(Ticks, String)>,
    bytes: usize,
    /// The latest frame, kept so that the film ends on it even if the stride would skip it.
    latest: Option<(Ticks, Frame)>,
}

#[derive(Serialize)]
pub(super) struct Film {
    path: String,
    port: String,
    sent: u64,
    stride: u64,
    /// The time, and a PNG in Base64.
    frames: Vec<(String, String)>,
}

impl Films {
    pub fn watch(&mut self, crossing: &Crossing, starts_message: bool, frame: Option<&Frame>) {
        self.filmed &= !starts_message;
        let Some(frame) = frame.filter(|_| !self.filmed) else { return };
        self.filmed = true;
        let port = |it: &Crossing| (it.place, it.direction, it.port, it.lane);
        match self.reels.iter().position(|reel| port(&reel.port) == port(crossing)) {
            Some(known) => self.reels[known].add(crossing.time, frame),
            None if self.reels.len() < MOST_FILMS => {
                self.reels.push_mut(Reel::new(*crossing)).add(crossing.time, frame);
            }
            None => self.left_out = true,
        }
        while self.reels.iter().map(|reel| reel.bytes).sum::<usize>() > BUDGET
            && let Some(largest) =
                self.reels.iter_mut().filter(|it| it.stills.len() > 1).max_by_key(|it| it.bytes)
        {
            largest.halve();
        }
    }

    pub fn finish(&self, paths: &Paths, members: &Members, clock: Clock) -> Vec<Film> {
        let film = |reel: &Reel| {
            let Crossing { place, direction, port, lane, .. } = reel.port;
            let place = members.locate(paths, place)?;
            let is_output = direction == Direction::Output;
            let name =
                &if is_output { &place.model.outputs } else { &place.model.inputs }[port].name;
            let skipped =
                reel.latest.as_ref().filter(|_| !(reel.sent - 1).is_multiple_of(reel.stride));
            let last = skipped.and_then(|(time, frame)| Some((*time, encode(frame)?)));
            let stills = reel.stills.iter().cloned().chain(last);
            let frames: Vec<_> =
                stills.map(|(at, png)| (clock.show(at).to_string(), png)).collect();
            let port = lane.map_or_else(|| name.clone(), |lane| format!("{name}[{lane}]"));
            let Reel { sent, stride, .. } = *reel;
            (!frames.is_empty()).then_some(Film { path: place.path, port, sent, stride, frames })
        };
        self.reels.iter().filter_map(film).collect()
    }
}

impl Reel {
    fn new(port: Crossing) -> Self {
        Self { port, sent: 0, stride: 1, stills: Vec::new(), bytes: 0, latest: None }
    }

    fn add(&mut self, time: Ticks, frame: &Frame) {
        let kept = self.sent.is_multiple_of(self.stride);
        self.sent += 1;
        self.latest = Some((time, frame.clone()));
        if kept && let Some(png) = encode(frame) {
            self.bytes += still_bytes(&png);
            self.stills.push((time, png));
        }
    }

    fn halve(&mut self) {
        self.stills = self.stills.drain(..).step_by(2).collect();
        self.bytes = self.stills.iter().map(|(_, png)| still_bytes(png)).sum();
        self.stride *= 2;
    }
}

fn still_bytes(png: &str) -> usize {
    png.len() + 24
}

/// `None` for an empty frame, which PNG cannot hold.
fn encode(frame: &Frame) -> Option<String> {
    let (width, height) = (frame.width(), frame.height());
    if frame.pixels().is_empty() {
        return None;
    }
    let step = width.max(height).div_ceil(LONGEST_SIDE);
    let rows = frame.pixels().chunks(width).step_by(step);
    let pixels: Vec<_> = rows.flat_map(|row| row.iter().step_by(step)).copied().collect();
    let side = |full: usize| u32::try_from(full.div_ceil(step)).ok();
    Some(BASE64_STANDARD.encode(png::encode(side(width)?, side(height)?, &pixels)))
}
