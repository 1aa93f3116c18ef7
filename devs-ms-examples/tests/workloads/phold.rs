use crate::{assert_near, construct};
use devs_core::prelude::*;
use devs_ms_examples::phold::*;

#[test]
fn tokens_are_kept_hop_at_their_rate_and_spread_evenly() {
    let model = construct::<Phold>(PholdParameters { size: 5_000, rate: 2.0 });
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(Time::from_secs(10)).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_eq!(statistics.tokens, 5_000);
    assert_eq!(statistics.hops, sim.events());
    assert_near(statistics.hops as f64, 100_000.0, 0.01);
    // Tokens move independently, so a cell's number of them tends to Poisson with mean 1.
    assert_near(statistics.empty_cells as f64, 5_000.0 / std::f64::consts::E, 0.06);
}

#[test]
fn a_ring_so_small_that_a_cell_is_its_own_neighbour_is_refused() {
    let model = construct::<Phold>(PholdParameters { size: 2, rate: 1.0 });
    let error = Simulation::new(model).expect_err("cell 0 is two hops from itself");
    assert!(error.to_string().contains("cells[0]"), "{error}");
}
