//! A bank with a machine and a teller, each behind a lineup.
//!
//! Its structure and parameters follow Table 5 of Goldstein et al.'s DesignDEVS paper and
//! section 4 of Maleki et al., which leave the behaviour open. Here, customers try the machine
//! first. They go to the teller if its lineup is full or if it refuses an overdraft, and give up
//! if the teller's lineup is full too.
//!
//! It shows the handler style, one parameter feeding two components, random numbers drawn during
//! construction, and statistics derived from those of the components.

mod accounts;
mod desks;
mod lineup;
mod street;

use std::sync::Arc;

use devs_core::prelude::*;

pub use accounts::{Change, Customer};
use desks::{Machine, Teller};
use lineup::Lineup;
use street::Street;

coupled! {
    /// Customers line up for a bank machine and a teller, which keep the same accounts.
    pub struct Bank {
        parameters {
            /// The time between two customers from the street.
            arrivals: Distribution = Distribution::exponential(60.0),
            /// How many customers can wait for the machine.
            machine_lineup_capacity: usize = 3,
            /// The time that the machine takes for one customer.
            machine_service: Distribution = Distribution::exponential(50.0),
            /// How many customers can wait for the teller.
            teller_lineup_capacity: usize = 5,
            /// The time that the teller takes for one customer.
            teller_service: Distribution = Distribution::exponential(180.0),
            /// The worth of one unit of foreign currency.
            exchange_rate: f64 = 1.25,
            /// The number of accounts.
            accounts: usize = 100,
            /// The mean of the opening balances, which are exponential.
            average_balance: f64 = 500.0,
        }
        constants {
            /// Drawn once, and shared by the machine and the teller.
            balances: Arc<[i64]> = accounts::opening_balances(accounts, average_balance, rng),
        }
        inputs {
            /// A customer besides those from the street.
            customer: Customer,
        }
        outputs {
            /// A customer whose business is done.
            served: Customer,
            /// A customer who gave up.
            lost: Customer,
        }
        components {
            street: Street { interval: arrivals, accounts },
            machine_lineup: Lineup { capacity: machine_lineup_capacity },
            machine: Machine { service: machine_service, exchange_rate, balances },
            teller_lineup: Lineup { capacity: teller_lineup_capacity },
            teller: Teller { service: teller_service, exchange_rate, balances },
        }
        couplings {
            self.customer -> machine_lineup.customer;
            street.customer -> machine_lineup.customer;

            machine_lineup.front -> machine.customer;
            machine_lineup.turned_away -> teller_lineup.customer;
            machine.ready -> machine_lineup.next;
            machine.referred -> teller_lineup.customer;
            machine.served -> self.served;

            teller_lineup.front -> teller.customer;
            teller_lineup.turned_away -> self.lost;
            teller.ready -> teller_lineup.next;
            teller.served -> self.served;

            machine.changed -> teller.change;
            teller.changed -> machine.change;
        }
        statistics {
            /// Customers in either lineup at the end.
            waiting_customers: usize = machine_lineup.waiting + teller_lineup.waiting,
            /// Customers whose business was done.
            served: u64 = machine.served + teller.served,
            /// Customers who gave up.
            lost: u64 = teller_lineup.turned_away,
            /// The seconds of one stay in a lineup.
            wait: Tally = [machine_lineup.wait, teller_lineup.wait].into_iter().sum(),
            /// The sum of all balances at the end.
            holdings: i64 = teller.holdings,
            /// Whether the machine has come to the same sum.
            books_agree: bool = machine.holdings == teller.holdings,
        }
    }
}
