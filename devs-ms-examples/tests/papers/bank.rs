//! The bank, whose behaviour the papers leave open.

use devs_core::prelude::*;
use devs_ms_examples::bank::{Bank, BankInput, BankOutput, Customer};

use crate::{assert_within, outputs, simulation};

/// One place in each lineup; the machine takes 10 s and the teller 25 s; all accounts are empty.
///
/// A, B, C, D and E come at 1 to 5 s. A gets the machine and B its lineup; C gets the teller and D
/// its lineup; E gives up. At 11 A has paid in 100 foreign, worth 200. At 21 the machine refuses
/// B's 300, and B gives up. At 28 the teller pays C the 200 that are there, of 500. At 53 D has
/// paid in 7. F and G come at 55 and 56, so that G is waiting at the end.
#[test]
fn a_morning_worked_by_hand() {
    let mut simulation = simulation::<Bank>(&[
        ("arrivals", "inf"),
        ("machine_lineup_capacity", "1"),
        ("teller_lineup_capacity", "1"),
        ("machine_service", "10s"),
        ("teller_service", "25s"),
        ("exchange_rate", "2"),
        ("average_balance", "0"),
    ]);
    for (time, amount) in [(1, 100), (2, -300), (3, -500), (4, 7), (5, 9), (55, 1), (56, 2)] {
        let customer = Customer { account: 3, amount, foreign: amount == 100 };
        simulation.schedule(Time::from_secs(time), BankInput::Customer(customer)).unwrap();
    }
    let left = outputs(&mut simulation, 60, |output| match output {
        BankOutput::Served(customer) => Some(("served", customer.amount)),
        BankOutput::Lost(customer) => Some(("lost", customer.amount)),
    });
    let expected = [
        (5.0, ("lost", 9)),
        (11.0, ("served", 100)),
        (21.0, ("lost", -300)),
        (28.0, ("served", -500)),
        (53.0, ("served", 7)),
    ];
    assert_eq!(left, expected);
    let result = simulation.statistics().unwrap();
    assert_eq!((result.waiting_customers, result.served, result.lost), (1, 3, 2));
    assert_eq!((result.holdings, result.books_agree), (7, true));
    assert_within(1e-9, result.wait.mean(), (9.0 + 24.0) / 5.0);
}

#[test]
fn both_desks_start_from_the_same_random_balances_and_stay_in_step() {
    let mut simulation = simulation::<Bank>(&[("accounts", "10000")]);
    assert_within(4.0, simulation.statistics().unwrap().holdings as f64, 10_000.0 * 500.0);
    for hour in 0..100 {
        simulation.run_until(Time::from_hours(hour)).unwrap();
        assert!(simulation.statistics().unwrap().books_agree);
    }
    let result = simulation.statistics().unwrap();
    assert_within(5.0, (result.served + result.lost) as f64, 99.0 * 60.0);
}
