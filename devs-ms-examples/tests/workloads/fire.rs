use crate::construct;
use devs_core::{cells::moore, prelude::*};
use devs_ms_examples::fire::*;

fn burn(wind: f64, strikes: &[(Time, [usize; 2])]) -> Simulation<Fire> {
    let fire = construct::<Fire>(FireParameters { rows: 24, columns: 40, wind });
    let mut sim = Simulation::new(fire).unwrap();
    for &(time, at) in strikes {
        sim.schedule(time, FireInput::Strike(at)).unwrap();
    }
    sim.run_until(Time::INFINITY).unwrap();
    sim
}

#[test]
fn each_cell_catches_fire_by_the_quickest_way() {
    let strike = (Time::from_secs(600), [2, 35]);
    let sim = burn(4.0, &[strike]);
    let (forest, spread) = (&sim.model().forest, sim.model().forest.rule());

    // Bellman and Ford's shortest paths, with no events.
    let mut times = [[Time::INFINITY; 40]; 24];
    times[spread.origin()[0]][spread.origin()[1]] = Time::ZERO;
    times[2][35] = strike.0;
    let mut before = None;
    while before.replace(times) != Some(times) {
        for (cell, &speed) in spread.speeds.iter().enumerate().filter(|(_, speed)| **speed > 0.0) {
            let (row, column) = (cell / 40, cell % 40);
            for ([down, right], metres) in moore().iter().zip(&spread.distances) {
                let line = times.get(row.wrapping_add_signed(*down as isize));
                if let Some(&lit) =
                    line.and_then(|line| line.get(column.wrapping_add_signed(*right as isize)))
                {
                    let arrival = lit + Duration::from_secs_f64(60.0 * metres / speed);
                    times[row][column] = times[row][column].min(arrival);
                }
            }
        }
    }
    let lit =
        |ground: &Ground| if let Ground::Burnt(time) = ground { *time } else { Time::INFINITY };
    assert_eq!(forest.states().map(lit).collect::<Vec<_>>(), times.as_flattened());
    assert!(sim.statistics().unwrap().burnt > 5.0);
}

#[test]
fn the_wind_is_from_the_west_south_west() {
    let distances = |wind| burn(wind, &[]).model().forest.rule().distances.clone();
    let [calm, windy] = [1.0, 4.0].map(distances);
    // The neighbours to the west and the east. The eccentricity is 3/5, and cos 22.5° is 0.92388.
    assert_eq!([calm[3], calm[4]], [10.0, 10.0]);
    assert!((windy[3] - 4.4567).abs() < 1e-4 && (windy[4] - 15.5433).abs() < 1e-4, "{windy:?}");
    assert!(windy[6] < windy[1], "fire comes more quickly from the south than from the north");
}
