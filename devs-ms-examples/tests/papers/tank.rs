//! Section 2.4 of Nutaro's paper.

use devs_core::prelude::*;
use devs_ms_examples::tank::Condition::{Available, Empty, Full};
use devs_ms_examples::tank::{Tanks, TextbookTank, UpdateTank};

use crate::{outputs, simulation};

/// Seconds and rates. Draining an empty tank and filling a full one say nothing. The tank holds 50
/// at 7 s, rests, and is full at 11; drained from 13, it is empty at 17 just as it is filled again.
const RATES: [(u64, f64); 8] =
    [(1, -5.0), (2, 10.0), (7, 0.0), (9, 25.0), (12, 5.0), (13, -25.0), (17, 40.0), (25, 0.0)];

macro_rules! check {
    ($name:ident, $tank:ident) => {
        #[test]
        fn $name() {
            coupled! {
                #[super_dense]
                pub struct Plant {
                    inputs { rate: f64 }
                    outputs { condition: devs_ms_examples::tank::Condition }
                    components { tank: $tank }
                    couplings {
                        self.rate -> tank.rate;
                        tank.condition -> self.condition;
                    }
                }
            }

            let mut simulation = simulation::<Plant>(&[]);
            for (time, rate) in RATES {
                simulation.schedule(Time::from_secs(time), PlantInput::Rate(rate)).unwrap();
            }
            let signals = outputs(&mut simulation, 99, |PlantOutput::Condition(c)| Some(c));
            let times = [2.0, 11.0, 13.0, 17.0, 17.0, 19.5];
            let conditions = [Available, Full, Available, Empty, Available, Full];
            assert_eq!(signals, times.into_iter().zip(conditions).collect::<Vec<_>>());
        }
    };
}

check!(the_textbook_tank_signals_each_change_once, TextbookTank);
check!(the_update_tank_signals_each_change_once, UpdateTank);

#[test]
fn the_two_agree_on_random_flows() {
    let mut simulation = simulation::<Tanks>(&[]);
    simulation.run_until(Time::from_secs(50_000)).unwrap();
    let result = simulation.statistics().unwrap();
    assert!(result.same > 1000);
    assert_eq!(result.different, 0);
}
