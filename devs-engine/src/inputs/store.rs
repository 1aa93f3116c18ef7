//! Checked inputs, packed into bytes so that a long file needs no memory.

use std::io::{self, BufReader, Read};

use devs_files::{Spool, SpoolReader};

use super::rounding::Rounded;
use crate::model::{clock::Ticks, erased::Input};

/// What comes before an input's value: its time and remainder, then its port, lane, line and length.
const HEAD: usize = 16 + 4 + 4 * 8;
const NO_LANE: u64 = u64::MAX;
/// Rows out of order are sorted in memory, so they have a limit, in packed bytes.
const MOST_TO_SORT: u64 = 4 << 30;

#[derive(Debug, Default)]
pub(super) struct Store {
    spool: Spool,
    latest: Option<Rounded>,
    /// The line of the first input that is earlier than one before it.
    pub(super) first_out_of_order: Option<usize>,
    /// For each array of ports that is used, its number and its highest lane.
    pub(super) highest_lanes: Vec<(usize, usize)>,
}

/// Reads a [`Store`] from its start.
pub(super) struct Cursor<'a> {
    bytes: BufReader<SpoolReader<'a>>,
    left: u64,
    pub(super) input: Input,
    /// As for [`Rounded`].
    pub(super) remainder: f32,
}

impl Store {
    pub(super) fn push(
        &mut self,
        time: Rounded,
        port: usize,
        lane: Option<usize>,
        value: &str,
        line: usize,
    ) {
        match self.latest {
            Some(latest) if time < latest => _ = self.first_out_of_order.get_or_insert(line),
            _ => self.latest = Some(time),
        }
        if let Some(lane) = lane {
            match self.highest_lanes.iter_mut().find(|(array, _)| *array == port) {
                Some((_, highest)) => *highest = lane.max(*highest),
                None => self.highest_lanes.push((port, lane)),
            }
        }
        self.spool.push(&time.ticks.to_le_bytes());
        self.spool.push(&time.remainder.to_le_bytes());
        let lane = lane.map_or(NO_LANE, |lane| (lane as u64).min(NO_LANE - 1));
        for number in [port as u64, lane, line as u64, value.len() as u64] {
            self.spool.push(&number.to_le_bytes());
        }
        self.spool.push(value.as_bytes());
    }

    /// `None` if there are no inputs.
    pub(super) fn last_time(&self) -> Option<Ticks> {
        self.latest.map(|latest| latest.ticks)
    }

    /// Inputs at one time keep their order.
    pub(super) fn sort(&mut self) -> io::Result<()> {
        let Some(line) = self.first_out_of_order else { return Ok(()) };
        if self.spool.size() > MOST_TO_SORT {
            return Err(io::Error::other(format!(
                "line {line} is out of order, and the file is too large to sort; sort it by time"
            )));
        }
        let mut bytes = Vec::with_capacity(self.spool.size() as usize);
        std::mem::take(&mut self.spool).reader().read_to_end(&mut bytes)?;
        let (mut rows, mut rest) = (Vec::new(), &bytes[..]);
        while let Some(head) = rest.first_chunk() {
            let (time, [.., len]) = unpack(head);
            let (row, after) = rest.split_at(HEAD + len as usize);
            rows.push((time, row));
            rest = after;
        }
        rows.sort_by(|(a, _), (b, _)| a.partial_cmp(b).expect("a remainder is a number"));
        rows.into_iter().for_each(|(_, row)| self.spool.push(row));
        Ok(())
    }

    pub(super) fn cursor(&self) -> Cursor<'_> {
        let left = self.spool.size();
        let bytes = BufReader::with_capacity(left.min(1 << 16) as usize, self.spool.reader());
        Cursor { bytes, left, input: Input::default(), remainder: 0.0 }
    }
}

impl Cursor<'_> {
    /// Moves to the next input, if there is one.
    pub(super) fn advance(&mut self) -> io::Result<bool> {
        if self.left == 0 {
            return Ok(false);
        }
        let mut head = [0; HEAD];
        self.bytes.read_exact(&mut head)?;
        let (time, [port, lane, line, len]) = unpack(&head);
        let mut value = std::mem::take(&mut self.input.value).into_bytes();
        value.resize(len as usize, 0);
        self.bytes.read_exact(&mut value)?;
        self.left -= HEAD as u64 + len;
        self.remainder = time.remainder;
        self.input = Input {
            time: time.ticks,
            port: port as usize,
            lane: (lane != NO_LANE).then_some(lane as usize),
            value: String::from_utf8(value).map_err(io::Error::other)?,
            line: line as usize,
        };
        Ok(true)
    }
}

fn unpack(head: &[u8; HEAD]) -> (Rounded, [u64; 4]) {
    fn at<const N: usize>(head: &[u8; HEAD], start: usize) -> [u8; N] {
        *head[start..].first_chunk().expect("within the head")
    }
    let time = Rounded {
        ticks: Ticks::from_le_bytes(at(head, 0)),
        remainder: f32::from_le_bytes(at(head, 16)),
    };
    let number = |start| u64::from_le_bytes(at(head, start));
    (time, [number(20), number(28), number(36), number(44)])
}
