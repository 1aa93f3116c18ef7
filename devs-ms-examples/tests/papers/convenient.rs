//! Table 4 of the DesignDEVS paper.

use devs_core::prelude::*;
use devs_ms_examples::convenient::{Convenient, Conventional, Twins};

use crate::{outputs, simulation};

/// Answers each `y` at once with the input `y + 1`.
#[derive(Model, Default)]
#[input(y: i64)]
#[output(x: i64)]
pub struct Echo {
    y: i64,
}

#[atomic(handlers)]
impl Echo {
    #[on(y)]
    fn hear(&mut self, y: i64) -> Duration {
        self.y = y;
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl EchoOutbox) -> Duration {
        out.x(self.y + 1);
        Duration::INFINITY
    }
}

/// The echo goes first, so its input falls between the conventional model's phases. With
/// `y = n + (x + y) / 2` from 50 and 10: y is 30; then x is 31 and y 31; then x is 32 and y 33.
macro_rules! check {
    ($name:ident, $model:ident) => {
        #[test]
        fn $name() {
            coupled! {
                pub struct Loop {
                    outputs { value: i64 }
                    components { echo: Echo, model: $model }
                    couplings {
                        echo.x -> model.a;
                        model.b -> echo.y;
                        model.b -> self.value;
                        model.c -> self.value;
                        model.d -> self.value;
                    }
                }
            }

            let sent = outputs(&mut simulation::<Loop>(&[]), 4, |LoopOutput::Value(v)| Some(v));
            let steps = [(1.0, [30, 50, 0]), (2.0, [31, 31, 1]), (3.0, [33, 32, 2])];
            assert_eq!(sent, steps.map(|(time, values)| values.map(|v| (time, v))).concat());
        }
    };
}

check!(the_convenient_model_sends_y_x_and_n, Convenient);
check!(the_conventional_model_defers_an_input_between_its_phases, Conventional);

#[test]
fn the_two_agree_on_random_inputs() {
    let mut simulation = simulation::<Twins>(&[]);
    simulation.run_until(Time::from_secs(1001)).unwrap();
    let result = simulation.statistics().unwrap();
    assert_eq!((result.same, result.different), (3000, 0));
}
