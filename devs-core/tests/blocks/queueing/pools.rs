//! Stations in the members of a pool, which are blocked by a station outside.

use devs_core::{
    Error,
    pool::{Pool, Sent, To},
    prelude::*,
    queueing::*,
};

coupled! {
    /// Has three jobs ready, 2, 3 and 4 seconds after its birth.
    struct Shop {
        parameters { blocking: Option<bool> = None }
        inputs { release: Reply }
        outputs { done: Job }
        components {
            door: Arrivals { interval: Duration::from_secs(1), limit: 3 },
            desk: Station { service: Duration::from_secs(1), blocking },
        }
        couplings { door.job -> desk.job; desk.done -> self.done; self.release -> desk.release; }
    }
}

coupled! {
    struct Mall {
        parameters { blocking: Option<bool> = None }
        components {
            opener: Arrivals { interval: Duration::from_secs(10), limit: 1 },
            shops: Pool<Shop>,
            till: Station { service: Duration::from_secs(5), capacity: 1 },
        }
        couplings {
            opener.job -> shops.create via |_| ShopParameters { blocking };
            shops.done -> till.job via Sent::message;
            till.taken -> shops.release via To::All;
        }
        statistics { served: u64 = till.served }
    }
}

/// The jobs that the till serves, and when it is done.
fn run(blocking: Option<bool>) -> Result<(u64, u64), Error> {
    let mall = Mall::construct(MallParameters { blocking }, &mut construction_stream(0, 0));
    let mut simulation = Simulation::new(mall)?;
    simulation.run_until(Time::INFINITY)?;
    Ok((simulation.statistics()?.served, simulation.now().as_secs() as u64))
}

#[test]
fn a_station_that_is_born_late_never_loses_jobs_unasked() {
    assert_eq!(run(Some(true)).unwrap(), (3, 12 + 3 * 5));
    assert_eq!(run(Some(false)).unwrap(), (1, 12 + 5));
    let error = run(None).unwrap_err();
    assert_eq!(error.path(), "shops[0].desk");
    assert!(error.message().contains("`blocking: true`"), "{error}");
}
