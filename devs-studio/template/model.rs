//! Customers arrive at random and queue for one server.

use std::collections::VecDeque;

use devs_core::prelude::*;

/// Sends customers at random. Each is known by its time of arrival.
#[derive(Model)]
#[output(customer: Time)]
pub struct Entrance {
    /// Customers per second.
    #[parameter]
    rate: f64,
}

#[atomic(handlers)]
impl Entrance {
    fn initialize(&mut self) -> Duration {
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl EntranceOutbox, cx: &mut Context) -> Duration {
        out.customer(cx.now());
        Duration::from_secs_f64(cx.rng().exponential(1.0 / self.rate))
    }
}

/// Serves customers one at a time, in order of arrival.
#[derive(Model)]
#[input(customer: Time)]
#[output(served: Time)]
pub struct Server {
    /// The time that each customer takes.
    #[parameter]
    service: Duration,
    queue: VecDeque<Time>,
    stays: Tally,
}

#[atomic(handlers)]
impl Server {
    fn initialize(&mut self) -> Duration {
        Duration::INFINITY
    }

    #[on(customer)]
    fn join(&mut self, arrival: Time, cx: &mut Context) -> Duration {
        self.queue.push_back(arrival);
        if self.queue.len() == 1 {
            return self.service;
        }
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl ServerOutbox, cx: &mut Context) -> Duration {
        if let Some(arrival) = self.queue.pop_front() {
            self.stays.add(cx.now() - arrival);
            out.served(arrival);
        }
        if self.queue.is_empty() {
            return Duration::INFINITY;
        }
        self.service
    }

    /// The mean time from arrival to departure, in seconds.
    #[statistic]
    fn mean_stay(&self) -> f64 {
        self.stays.mean()
    }
}

coupled! {
    /// A shop with one till.
    pub struct Shop {
        parameters {
            /// Customers per second.
            rate: f64 = 0.5,
            /// The time that each customer takes.
            service: Duration = Duration::from_secs(1),
        }
        outputs { served: Time }
        components {
            arrivals: Entrance { rate },
            server: Server { service },
        }
        couplings {
            arrivals.customer -> server.customer;
            server.served -> self.served;
        }
        statistics {
            /// The mean time from arrival to departure, in seconds.
            mean_stay: f64 = server.mean_stay,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With a load of 0.5 and a fixed service of 1 s, the Pollaczek-Khinchine formula gives 1.5 s.
    #[test]
    fn the_mean_stay_is_that_of_queueing_theory() -> Result<(), Box<dyn std::error::Error>> {
        let shop = Shop::construct(ShopParameters::default(), &mut construction_stream(0, 0));
        let mut simulation = Simulation::new(shop)?;
        simulation.run_until(Time::from_secs(100_000))?;
        let mean_stay = simulation.statistics()?.mean_stay;
        assert!((mean_stay - 1.5).abs() < 0.05, "{mean_stay}");
        Ok(())
    }
}
