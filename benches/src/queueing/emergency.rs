//! The emergency department by hand: one event list, and stations that call each other directly.
//! It keeps only the statistics that the example reports.

use super::stream_of;
use crate::harness::{Outcome, Run};
use crate::nanoseconds;
use devs_core::prelude::Time;
use devs_core::random::Stream;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

const SHIFT: u64 = 8 * 3_600 * 1_000_000_000;
const DOCTORS: [usize; 3] = [2, 4, 3];
/// Arrivals in an hour, by class and shift.
const RATES: [[f64; 3]; 2] = [[0.5, 1.5, 1.0], [2.0, 6.0, 4.0]];
const ADMISSION: [f64; 2] = [0.6, 0.1];
const TRIAGE: usize = 0;
const CLINIC: usize = 1;
const WARD: usize = 2;

/// A patient at one station.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    class: u8,
    team: u32,
    work: u64,
    /// When the patient entered, and later when the service ends.
    since: u64,
    waited: u64,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Arrival { class: u8 },
    Done { station: u8, visit: Visit },
    Shift,
}

struct Station {
    rng: Stream,
    /// The mean minutes of service, by class.
    minutes: [f64; 2],
    room: usize,
    free: usize,
    team: u32,
    lines: [VecDeque<Visit>; 2],
    /// Each blocked patient's visit to this station, and to the one before.
    door: VecDeque<(Visit, Visit)>,
    served: [u64; 2],
    waited: [u64; 2],
    blocked: u64,
}

impl Station {
    fn new(name: &str, minutes: [f64; 2], servers: usize, capacity: usize) -> Self {
        Self {
            rng: stream_of(name).fork("service"),
            minutes,
            room: capacity,
            free: servers,
            team: 0,
            lines: Default::default(),
            door: VecDeque::new(),
            served: [0; 2],
            waited: [0; 2],
            blocked: 0,
        }
    }

    fn draw(&mut self, class: u8) -> Visit {
        let work = nanoseconds(self.rng.exponential(self.minutes[usize::from(class)] * 60.0));
        Visit { class, work, ..Visit::default() }
    }
}

struct Department {
    now: u64,
    events: BinaryHeap<Reverse<(u64, Event)>>,
    arrivals: [Stream; 2],
    decisions: Stream,
    stations: [Station; 3],
}

impl Department {
    /// Spends a unit exponential draw on the rates of one shift after another.
    fn plan_arrival(&mut self, class: u8) {
        let mut expected: f64 = self.arrivals[usize::from(class)].exponential(1.0);
        let mut time = self.now;
        loop {
            let rate = RATES[usize::from(class)][(time / SHIFT % 3) as usize] / 3_600.0;
            let (gap, left) = (nanoseconds(expected / rate), SHIFT - time % SHIFT);
            if gap < left {
                return self.events.push(Reverse((time + gap, Event::Arrival { class })));
            }
            expected -= left as f64 * 1e-9 * rate;
            time += left;
        }
    }

    fn enter(&mut self, at: usize, visit: Visit) {
        let station = &mut self.stations[at];
        station.room -= 1;
        station.lines[usize::from(visit.class)].push_back(Visit { since: self.now, ..visit });
        self.serve(at);
    }

    fn serve(&mut self, at: usize) {
        let station = &mut self.stations[at];
        while station.free > 0
            && let Some(visit) = station.lines.iter_mut().find_map(VecDeque::pop_front)
        {
            station.free -= 1;
            let (waited, since) = (self.now - visit.since, self.now + visit.work);
            let visit = Visit { team: station.team, waited, since, ..visit };
            self.events.push(Reverse((since, Event::Done { station: at as u8, visit })));
        }
    }

    fn finish(&mut self, at: usize, visit: Visit) {
        let goes_on = at == TRIAGE
            || (at == CLINIC && self.decisions.uniform() < ADMISSION[usize::from(visit.class)]);
        if goes_on {
            let next = &mut self.stations[at + 1];
            let next_visit = next.draw(visit.class);
            if next.room == 0 {
                return next.door.push_back((next_visit, visit));
            }
            self.enter(at + 1, next_visit);
        }
        self.leave(at, visit);
    }

    fn leave(&mut self, at: usize, visit: Visit) {
        let (station, class) = (&mut self.stations[at], usize::from(visit.class));
        station.room += 1;
        station.free += usize::from(visit.team == station.team);
        station.served[class] += 1;
        station.waited[class] += visit.waited;
        station.blocked += self.now - visit.since;
        self.serve(at);
        if let Some((here, before)) = self.stations[at].door.pop_front() {
            self.enter(at, here);
            self.leave(at - 1, before);
        }
    }

    fn change_shift(&mut self) {
        let clinic = &mut self.stations[CLINIC];
        clinic.team += 1;
        clinic.free = DOCTORS[clinic.team as usize % 3];
        self.serve(CLINIC);
        self.events.push(Reverse((self.now + SHIFT, Event::Shift)));
    }

    fn run(&mut self, end: u64) -> Outcome {
        let (mut patients, mut turned_away) = (0, 0);
        while let Some(Reverse((now, event))) = self.events.pop()
            && now < end
        {
            self.now = now;
            match event {
                Event::Arrival { class } => {
                    patients += 1;
                    self.plan_arrival(class);
                    let visit = self.stations[TRIAGE].draw(class);
                    if self.stations[TRIAGE].room > 0 {
                        self.enter(TRIAGE, visit);
                    } else {
                        turned_away += 1;
                    }
                }
                Event::Done { station, visit } => self.finish(station.into(), visit),
                Event::Shift => self.change_shift(),
            }
        }
        let [triage, clinic, _] = &self.stations;
        let both = |[urgent, minor]: [u64; 2]| urgent + minor;
        let means = [
            (both(triage.waited) + triage.blocked, both(triage.served)),
            (clinic.waited[0], clinic.served[0]),
            (clinic.waited[1], clinic.served[1]),
            (clinic.blocked, both(clinic.served)),
        ]
        .map(|(ticks, count)| ticks as f64 * 1e-9 / count as f64);
        let counts = both(self.stations[WARD].served) + turned_away;
        Outcome { events: patients, result: means.iter().sum::<f64>() + counts as f64 }
    }
}

pub fn build(end: Time) -> Run {
    let mut department = Department {
        now: 0,
        events: [Reverse((SHIFT, Event::Shift))].into(),
        arrivals: ["urgent", "minor"].map(|name| stream_of(name).fork("timing")),
        decisions: stream_of("decision"),
        stations: [
            Station::new("triage", [8.0; 2], 2, 10),
            Station::new("clinic", [35.0, 20.0], DOCTORS[0], 6),
            Station::new("ward", [120.0; 2], 4, 4),
        ],
    };
    department.plan_arrival(0);
    department.plan_arrival(1);
    Box::new(move || department.run(end.ticks()))
}
