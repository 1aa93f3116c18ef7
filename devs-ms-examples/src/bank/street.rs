//! Where the customers come from.

use devs_core::prelude::*;

use super::Customer;

/// Sends customers with random business.
#[derive(Model)]
#[output(customer: Customer)]
pub struct Street {
    /// The time between two customers.
    #[parameter]
    interval: Distribution,
    /// The number of accounts that they may hold.
    #[parameter]
    accounts: usize,
}

#[atomic(handlers)]
impl Street {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.interval.duration(cx.rng())
    }

    fn planned(&mut self, out: &mut impl StreetOutbox, cx: &mut Context) -> Duration {
        let rng = cx.rng();
        let size = 20 * (1 + rng.below(10));
        out.customer(Customer {
            account: rng.below(self.accounts),
            amount: if rng.chance(0.5) { size } else { -size },
            foreign: rng.chance(0.1),
        });
        self.interval.duration(rng)
    }
}
