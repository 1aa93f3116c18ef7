//! The machine and the teller.

use std::sync::Arc;

use devs_core::prelude::*;

use super::accounts::{Change, Customer, Ledger};

/// Takes deposits and pays withdrawals, but refers an overdraft or an unknown account onwards.
#[derive(Model)]
#[input(customer: Customer, change: Change)]
#[output(served: Customer, referred: Customer, changed: Change, ready: ())]
pub struct Machine {
    /// The time for one customer.
    #[parameter]
    service: Distribution,
    /// The worth of one unit of foreign currency.
    #[parameter]
    exchange_rate: f64,
    /// The opening balances.
    #[parameter]
    balances: Arc<[i64]>,
    #[initial(Ledger::new(&balances))]
    ledger: Ledger,
    #[watch]
    customer: Option<Customer>,
    served: Count,
}

#[atomic(handlers)]
impl Machine {
    #[on(customer)]
    fn begin(&mut self, customer: Customer, cx: &mut Context) -> Duration {
        self.customer = Some(customer);
        self.service.duration(cx.rng())
    }

    #[on(change)]
    fn copy(&mut self, change: Change, cx: &mut Context) -> Duration {
        self.ledger.apply(change);
        cx.remaining()
    }

    /// One event sends up to three messages, in this order.
    fn planned(&mut self, out: &mut impl MachineOutbox) -> Duration {
        let customer = self.customer.take().expect("only a customer plans an event");
        let change = customer.request(self.exchange_rate);
        match self.ledger.balance(change.account) {
            Some(balance) if balance + change.amount >= 0 => {
                self.ledger.apply(change);
                self.served.increment();
                out.changed(change);
                out.served(customer);
            }
            _ => out.referred(customer),
        }
        out.ready(());
        Duration::INFINITY
    }

    /// Customers whose business was done here.
    #[statistic]
    fn served(&self) -> u64 {
        self.served.total()
    }

    /// The sum of all balances.
    #[statistic]
    fn holdings(&self) -> i64 {
        self.ledger.total()
    }
}

/// Serves everyone, and pays out as much of a withdrawal as the account holds.
#[derive(Model)]
#[input(customer: Customer, change: Change)]
#[output(served: Customer, changed: Change, ready: ())]
pub struct Teller {
    /// The time for one customer.
    #[parameter]
    service: Distribution,
    /// The worth of one unit of foreign currency.
    #[parameter]
    exchange_rate: f64,
    /// The opening balances.
    #[parameter]
    balances: Arc<[i64]>,
    #[initial(Ledger::new(&balances))]
    ledger: Ledger,
    #[watch]
    customer: Option<Customer>,
    served: Count,
}

#[atomic(handlers)]
impl Teller {
    #[on(customer)]
    fn greet(&mut self, customer: Customer, cx: &mut Context) -> Duration {
        self.customer = Some(customer);
        self.service.duration(cx.rng())
    }

    #[on(change)]
    fn copy(&mut self, change: Change, cx: &mut Context) -> Duration {
        self.ledger.apply(change);
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl TellerOutbox) -> Duration {
        let customer = self.customer.take().expect("only a customer plans an event");
        let Change { account, amount } = customer.request(self.exchange_rate);
        if let Some(balance) = self.ledger.balance(account) {
            let change = Change { account, amount: amount.max(-balance) };
            self.ledger.apply(change);
            out.changed(change);
        }
        self.served.increment();
        out.served(customer);
        out.ready(());
        Duration::INFINITY
    }

    /// Customers whose business was done here.
    #[statistic]
    fn served(&self) -> u64 {
        self.served.total()
    }

    /// The sum of all balances.
    #[statistic]
    fn holdings(&self) -> i64 {
        self.ledger.total()
    }
}
