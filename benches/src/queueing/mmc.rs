//! M/M/3 by hand: the next arrival, an end for each server and a line of arrival times.

use super::stream_of;
use crate::harness::{Outcome, Run};
use crate::nanoseconds;
use devs_core::prelude::Time;
use std::collections::VecDeque;

const SERVERS: usize = 3;
const MEAN_GAP: f64 = 0.5;
const MEAN_SERVICE: f64 = 1.0;
const IDLE: u64 = u64::MAX;

pub fn build(end: Time) -> Run {
    Box::new(move || run(end.ticks()))
}

fn run(end: u64) -> Outcome {
    let (mut gaps, mut services) = (stream_of("source"), stream_of("queue"));
    let mut arrival = nanoseconds(gaps.exponential(MEAN_GAP));
    let (mut ends, mut line) = ([IDLE; SERVERS], VecDeque::new());
    let (mut events, mut begun, mut delayed, mut waited, mut worked) = (0, 0_u64, 0_u64, 0, 0);
    loop {
        // The ends are kept in order, so the last server is idle if any is.
        let now = arrival.min(ends[0]);
        if now >= end {
            break;
        }
        events += 1;
        if now == arrival {
            arrival += nanoseconds(gaps.exponential(MEAN_GAP));
            line.push_back(now);
        } else {
            ends = [ends[1], ends[2], IDLE];
        }
        if ends[SERVERS - 1] == IDLE
            && let Some(arrived) = line.pop_front()
        {
            let done = now + nanoseconds(services.exponential(MEAN_SERVICE));
            ends = [ends[0].min(done), ends[1].min(ends[0].max(done)), ends[1].max(done)];
            begun += 1;
            delayed += u64::from(arrived < now);
            waited += now - arrived;
            worked += done.min(end) - now;
        }
    }
    let still_waiting: u64 = line.iter().map(|arrived| end - arrived).sum();
    let per_job = (delayed as f64 + waited as f64 * 1e-9) / begun as f64;
    let over_time = ((waited + still_waiting) as f64 + worked as f64 / SERVERS as f64) / end as f64;
    Outcome { events, result: per_job + over_time }
}
