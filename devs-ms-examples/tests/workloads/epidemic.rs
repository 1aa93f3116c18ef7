//! The epidemic, where theory says what must happen.

use devs_core::prelude::*;
use devs_ms_examples::epidemic::{Epidemic, EpidemicParameters};

/// The infections and the mean degree from day `from` to day `to`.
fn run(parameters: EpidemicParameters, [from, to]: [u64; 2]) -> (f64, f64) {
    let model = Epidemic::construct(parameters, &mut construction_stream(0, 0));
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(Time::from_days(from)).unwrap();
    sim.end_warm_up().unwrap();
    sim.run_until(Time::from_days(to)).unwrap();
    let statistics = sim.statistics().unwrap();
    (statistics.infections, statistics.degree)
}

/// Contacts form at 6 per 5 days and end at 1 per 5 days, or when either person leaves.
#[test]
fn the_network_settles_at_the_degree_that_its_rates_give() {
    let residence = Duration::from_days(20);
    let (infections, degree) =
        run(EpidemicParameters { seeds: 0, residence, ..Default::default() }, [20, 80]);
    assert_eq!(infections, 0.0);
    assert!((degree - 6.0 / (1.0 + 2.0 * 5.0 / 20.0)).abs() < 0.15, "{degree}");
}

/// With short contacts the town mixes well. A case makes 24 contacts in its 10 days, and each
/// passes the infection on with probability 1/13, so R = 1.85. The share z that is ever infected then
/// has 1 - z = 0.99 exp(-R z), which gives 0.755.
#[test]
fn a_town_that_mixes_well_has_the_final_size_of_kermack_and_mckendrick() {
    let parameters = EpidemicParameters {
        size: 1000,
        seeds: 10,
        contacts: 0.1,
        contact_length: Duration::from_mins(60),
        exposure_gap: Duration::from_hours(12),
        illness: Duration::from_days(10),
        residence: Duration::INFINITY,
    };
    let share = (run(parameters, [0, 250]).0 + 10.0) / 1000.0;
    assert!((share - 0.755).abs() < 0.1, "{share}");
}
