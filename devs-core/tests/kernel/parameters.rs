//! Constructing a model from its parameters.

use devs_core::{Construct, ParameterError, Parameters, construction_stream, prelude::*};

use crate::support::*;

/// Serves customers.
#[derive(Model)]
#[input(
    /// A customer's number.
    customer: u32
)]
pub struct Teller {
    /// Customers per second.
    #[parameter(default = 2.0)]
    rate: f64,
    #[parameter(default = 3)]
    patience: u32,
    #[initial(Duration::from_secs_f64(1.0 / rate))]
    service: Duration,
    #[initial(service * 2)]
    pause: Duration,
    /// Customers so far.
    #[watch]
    served: u32,
}

#[atomic]
impl Teller {
    /// Counts the customer.
    #[on(customer)]
    fn serve(&mut self, _customer: u32) {
        self.served += 1;
    }

    /// Customers served.
    #[statistic]
    fn total(&self) -> u32 {
        self.served
    }
}

coupled! {
    /// A branch.
    pub struct Bank {
        parameters {
            /// Customers per second.
            rate: f64 = 4.0,
            width: usize,
        }
        constants { gap: f64 = 1.0 / rate, double_gap: f64 = 2.0 * gap }
        inputs { customer: u32 }
        components {
            chief: Teller,
            tellers: [Teller; 2] { rate, patience: 9 },
            door: Metronome = Metronome { period: Duration::from_secs_f64(double_gap), sent: 0 },
            line: Vec<Stage> = (0..width).map(|index| stage(index as u64)).collect(),
        }
        couplings {
            self.customer -> chief.customer;
            door.tick -> tellers[*].customer;
            door.tick -> line[j].job for j in 0..width;
        }
        select { [door, line]; }
        statistics {
            /// Customers served by anyone.
            total: u32 = chief.total + tellers.iter().map(|teller| teller.total).sum::<u32>(),
        }
    }
}

pub fn construct<M: Construct>(settings: &[(&str, &str)]) -> M {
    let mut parameters = M::Parameters::default();
    settings.iter().for_each(|(name, text)| parameters.set(name, text).unwrap());
    M::construct(parameters, &mut construction_stream(0, 0))
}

#[test]
fn initial_values_see_the_parameters_and_earlier_fields() {
    let parameters = TellerParameters { rate: 0.25, ..TellerParameters::default() };
    let teller = Teller::construct(parameters, &mut construction_stream(0, 0));
    assert_eq!(
        (teller.patience, teller.service, teller.pause, teller.served),
        (3, secs(4), secs(8), 0)
    );
}

#[test]
fn a_model_without_parameters_is_constructed_by_its_own_default() {
    #[derive(Model)]
    struct Seven(u32);

    impl Default for Seven {
        fn default() -> Self {
            Self(7)
        }
    }

    #[atomic]
    impl Seven {}

    assert_eq!(construct::<Seven>(&[]).0, 7);
}

#[test]
fn a_coupled_model_derives_its_components_from_its_parameters() {
    let bank: Bank = construct(&[("rate", "0.5"), ("width", "3")]);
    assert_eq!((bank.rate, bank.width, bank.gap, bank.double_gap), (0.5, 3, 2.0, 4.0));
    assert_eq!((bank.chief.rate, bank.chief.patience), (2.0, 3));
    assert!(bank.tellers.iter().all(|teller| (teller.service, teller.patience) == (secs(2), 9)));
    assert_eq!(bank.door.period, secs(4));
    assert_eq!(bank.line.iter().map(|stage| stage.delay.as_secs()).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn parameters_pass_down_through_several_levels() {
    coupled! {
        #[permit(unconnected)]
        struct City {
            parameters { pace: f64 = 5.0 }
            components { bank: Bank { rate: 2.0 * pace, width: 1 } }
        }
    }
    assert_eq!(construct::<City>(&[]).bank.tellers[1].service, Duration::from_millis(100));
}

#[test]
fn parameters_are_set_and_listed_as_text() {
    let mut parameters = TellerParameters::default();
    parameters.set("rate", "1.5").unwrap();
    assert!(matches!(parameters.set("rat", "1"), Err(ParameterError::Unknown)));
    assert!(matches!(parameters.set("served", "1"), Err(ParameterError::Unknown)));
    assert!(matches!(parameters.set("patience", "-1"), Err(ParameterError::Invalid(_))));
    assert_eq!(parameters.values(), [("rate", "1.5".to_owned()), ("patience", "3".to_owned())]);
}
