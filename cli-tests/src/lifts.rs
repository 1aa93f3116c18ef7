//! Lifts that keep a timetable, and so have known samples and records.

use std::ops::Range;

use devs_core::prelude::*;

#[derive(Message, Clone)]
pub struct Trip {
    floor: u32,
    load: Load,
    took: Duration,
}

#[derive(Message, Clone)]
struct Load {
    people: u32,
    note: Option<String>,
}

/// A second type of record, with a field named as one of the table's own columns.
#[derive(Message, Clone)]
struct Top {
    path: Vec<u32>,
}

/// Rises one floor in each period, up to the third.
#[derive(Model, Default)]
#[output(trip: Trip)]
pub struct Lift {
    period: Duration,
    #[watch]
    floor: u32,
    #[watch]
    doors: Vec<u32>,
    #[watch]
    sign: String,
    #[statistic]
    trips: Count,
}

#[atomic(handlers)]
impl Lift {
    fn new(period: Duration) -> Self {
        Self { period, ..Self::default() }
    }

    fn initialize(&mut self) -> Duration {
        self.period
    }

    fn planned(&mut self, out: &mut impl LiftOutbox, cx: &mut Context) -> Duration {
        self.floor += 1;
        self.doors.push(self.floor);
        self.trips.increment();
        let load = Load { people: 2, note: (self.floor == 2).then(|| "=a, b".to_owned()) };
        let trip = Trip { floor: self.floor, load, took: self.period };
        cx.record(|| trip.clone());
        out.trip(trip);
        if self.floor < 3 {
            return self.period;
        }
        cx.record(|| Top { path: self.doors.clone() });
        Duration::INFINITY
    }
}

coupled! {
    /// Its parameters and its statistic have the names of settings and columns.
    pub struct Lifts {
        parameters {
            every: Duration = Duration::from_secs(1),
            floors: Range<u32> = 0..3,
        }
        outputs { trip: Trip }
        components { lifts: [Lift; 2] = [1, 2].map(|slowness| Lift::new(every * slowness)) }
        couplings { lifts[0].trip -> self.trip; }
        statistics { seconds: Duration = every * floors.len() as u64 }
    }
}
