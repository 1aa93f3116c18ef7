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

#[derive(Model)]
struct Lenient {
    #[parameter(default = 4)]
    capacity: Option<usize>,
    #[parameter(default = Duration::from_secs(2))]
    service: Distribution,
    #[parameter(default = None)]
    patience: Option<Distribution>,
    #[parameter(default = Some(&[9]))]
    marks: Option<&'static [u8]>,
}

#[atomic]
impl Lenient {}

coupled! {
    #[permit(unconnected)]
    struct Settings {
        parameters { beds: usize = 3, limit: Option<usize> = 7, minute: Duration = Duration::from_mins(1) }
        components {
            default: Lenient,
            bare: Lenient { capacity: 10, service: Duration::from_mins(3), patience: minute },
            computed: Lenient { capacity: beds * 2 + 1, service: minute * 3, patience: 1.5 },
            wrapped: Lenient { capacity: Some(10), patience: None, marks: Some(&[1, 2]) },
            passed: Lenient { capacity: limit, marks: if beds > 0 { Some(&[1]) } else { None } },
            converted: Lenient { capacity: beds.into(), service: minute.into() },
            inferred: Lenient {
                capacity: "5".parse().ok(),
                service: "exp(1s)".parse().unwrap(),
                patience: Default::default(),
                marks: (beds > 0).then_some(&[3, 4]),
            },
        }
    }
}

macro_rules! marks {
    ($($mark:expr),*) => { Some(&[$($mark),*]) };
}

macro_rules! minutes {
    ($count:expr) => {
        Duration::from_mins($count)
    };
}

coupled! {
    #[permit(unconnected)]
    struct Hidden {
        parameters {
            plain: Option<&'static [u8]> = marks!(1),
            chosen: Option<&'static [u8]> = if u8::MAX.is_power_of_two() { marks!(2) } else { marks!(3, 4) },
            constant: Option<&'static [u8]> = const { Some(&[5]) },
            listed: Option<Vec<u8>> = vec![6],
        }
        components { one: Lenient { marks: marks!(7, 8), service: minutes!(2) } }
    }
}

#[test]
fn an_option_from_a_macro_still_coerces() {
    let parameters = HiddenParameters::default();
    let HiddenParameters { plain, chosen, constant, .. } = parameters;
    assert_eq!([plain, chosen, constant], [Some(&[1][..]), Some(&[3, 4]), Some(&[5])]);
    assert_eq!(parameters.listed, Some(vec![6]));
    let one = Hidden::construct(parameters, &mut construction_stream(0, 0)).one;
    assert_eq!((one.marks, one.service), (Some(&[7, 8][..]), Distribution::constant(120.0)));
}

#[test]
fn an_option_or_a_distribution_takes_a_bare_value_and_still_guides_inference() {
    let top = Settings::construct(Default::default(), &mut construction_stream(0, 0));
    let Settings { default, bare, computed, wrapped, passed, converted, inferred, .. } = top;
    let all = [default, bare, computed, wrapped, passed, converted, inferred];
    let seconds = Distribution::constant;
    assert_eq!(all.each_ref().map(|one| one.capacity), [4, 10, 7, 10, 7, 3, 5].map(Some));
    for (one, service) in all.iter().zip([2.0, 180.0, 180.0, 2.0, 2.0, 60.0]) {
        assert_eq!(one.service, seconds(service));
    }
    assert_eq!(all[6].service, Distribution::exponential(1.0));
    assert_eq!([&all[1].patience, &all[2].patience], [&Some(seconds(60.0)), &Some(seconds(1.5))]);
    assert_eq!([3, 4, 6].map(|at| all[at].marks), [Some(&[1, 2][..]), Some(&[1]), Some(&[3, 4])]);
}

#[test]
fn an_option_takes_a_bare_value_from_a_call() {
    coupled! {
        #[permit(unconnected)]
        struct Called {
            parameters { limit: Option<usize> = "four".len() }
            components {
                one: Lenient {
                    capacity: "a1b".matches(|it: char| matches!(it.to_digit(16), Some(10..))).count(),
                    patience: Distribution::exponential(3.0),
                },
            }
        }
    }
    let Called { limit, one } = construct(&[]);
    assert_eq!((limit, one.capacity), (Some(4), Some(2)));
    assert_eq!(one.patience, Some(Distribution::exponential(3.0)));
}
