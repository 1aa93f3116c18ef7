//! An emergency department: arrivals by time of day, priorities, shifts and blocking.

use devs_core::{prelude::*, queueing::*};

const HOUR: Duration = Duration::from_hours(1);

fn minutes(mean: u64) -> Distribution {
    Distribution::exponential(Duration::from_mins(mean))
}

coupled! {
    /// Patients pass triage and a doctor, and some go on to a ward that has no waiting place.
    /// Class 0 is urgent, and class 1 minor.
    pub struct Emergency {
        parameters {
            /// Beds in the ward.
            beds: usize = 4,
            /// Doctors on the shifts from 0, 8 and 16 o'clock.
            doctors: [usize; 3] = [2, 4, 3],
        }
        components {
            urgent: Arrivals { rate: Schedule::every(HOUR * 8, [0.5, 1.5, 1.0]), per: HOUR },
            minor: Arrivals { rate: Schedule::every(HOUR * 8, [2., 6., 4.]), per: HOUR, class: 1 },
            triage: Station {
                service: minutes(8),
                servers: 2,
                capacity: 10,
                order: Order::Priority,
            },
            clinic: Station {
                service: [minutes(35), minutes(20)],
                servers: Schedule::every(HOUR * 8, doctors),
                shift_change: ShiftChange::NewTeam,
                capacity: 6,
                order: Order::Priority,
            },
            decision: Router { route: Route::ByClass(vec![vec![0.6, 0.4], vec![0.1, 0.9]]) },
            ward: Station { service: minutes(120), servers: beds, capacity: beds },
        }
        couplings {
            urgent.job -> triage.job;
            minor.job -> triage.job;
            triage.done -> clinic.job;
            clinic.done -> decision.job;
            decision.to[0] -> ward.job;

            // A patient keeps the server until the next station has room, or until sent home.
            clinic.taken -> triage.release;
            ward.taken -> clinic.release;
            decision.to[1] -> clinic.release;
        }
        statistics {
            /// Seconds in line for triage.
            triage_wait: f64 = triage.wait.mean(),
            /// Seconds in triage after it was done, for want of room in the clinic.
            triage_blocked: f64 = triage.blocked.mean(),
            /// Seconds that an urgent patient waited for a doctor.
            urgent_wait: f64 = clinic.class[0].wait.mean(),
            /// Seconds that a minor patient waited for a doctor.
            minor_wait: f64 = clinic.class[1].wait.mean(),
            /// Seconds with a doctor after treatment, for want of a bed.
            doctor_blocked: f64 = clinic.blocked.mean(),
            /// Stays in the ward that have ended.
            admitted: u64 = ward.served,
            /// Patients who found triage full.
            turned_away: u64 = triage.dropped,
        }
    }
}
