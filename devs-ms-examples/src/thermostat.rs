//! A room whose heating switches at two temperatures: a continuous model.

use std::f64::consts::TAU;

use devs_core::prelude::*;
use devs_ode::Solver;

/// A room that loses heat to the day's weather, and is heated from 19 degrees to 21.
#[derive(Model, Clone)]
pub struct Thermostat {
    /// The method and its tolerances, as in `implicit(rtol=1e-6)`.
    #[parameter(default = Solver::automatic())]
    solver: Solver,
    #[watch]
    #[initial(20.0)]
    temperature: f64,
    #[watch]
    is_heating: bool,
    /// Times that the heating went on or off.
    #[statistic]
    switches: Count,
    /// When it last did.
    #[statistic]
    last_switch: Option<Time>,
}

#[atomic(continuous)]
impl Thermostat {
    #[derivative(temperature)]
    fn warming(&self, t: f64) -> f64 {
        let outside = 5.0 + 5.0 * (TAU * t / 86_400.0).sin();
        (outside - self.temperature) / 7200.0 + f64::from(self.is_heating) * 12.0 / 3600.0
    }

    #[when(self.temperature <= 19.0)]
    #[when(self.temperature >= 21.0)]
    fn switch(&mut self, cx: &mut Context) {
        (self.is_heating, self.last_switch) = (!self.is_heating, Some(cx.now()));
        self.switches.increment();
    }

    /// The share of the time with the heating on.
    #[time_average]
    fn duty(&self) -> bool {
        self.is_heating
    }

    /// In degrees, over time.
    #[time_average]
    fn mean_temperature(&self) -> f64 {
        self.temperature
    }
}
