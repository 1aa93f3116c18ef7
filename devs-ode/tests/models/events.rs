//! Inputs, plans and couplings beside the flow.

use devs_core::blocks::Source;

use super::*;

#[test]
fn an_input_that_jumps_over_a_threshold_fires_it_at_once() {
    let mut simulation = Simulation::new(Scalar::new(0.0, |_, _| 1.0, |_, x| x - 10.0)).unwrap();
    for (seconds, x) in [(1.0, 20.0), (2.0, 30.0), (3.0, 8.0), (6.0, 0.0), (15.5, -99.0)] {
        simulation.schedule(at(seconds), ScalarInput::Set(x)).unwrap();
    }
    let (times, values): (Vec<_>, Vec<_>) = outputs(&mut simulation, 99.0)
        .into_iter()
        .map(|(time, ScalarOutput::Crossed(x))| (time, x))
        .unzip();
    assert_eq!(times, [1.0, 5.0]);
    assert_near(&values, &[20.0, 10.0], 1e-12);
}

/// Decays by half in a second, reports every two seconds, and is topped up by doses.
#[derive(Model, Clone, Default)]
#[input(dose: f64, ask: ())]
#[output(level: f64, low: ())]
struct Drug {
    solver: Solver,
    amount: f64,
    /// The elapsed and the remaining time at each dose.
    clocks: Vec<f64>,
}

#[atomic(continuous)]
impl Drug {
    fn initialize(&mut self) -> Duration {
        self.amount = 1.0;
        Duration::from_secs(2)
    }

    #[derivative(amount)]
    fn decay(&self) -> f64 {
        -std::f64::consts::LN_2 * self.amount
    }

    fn planned(&mut self, out: &mut impl DrugOutbox) -> Duration {
        out.level(self.amount);
        Duration::from_secs(2)
    }

    #[on(dose)]
    fn dose(&mut self, dose: f64, cx: &mut Context) {
        self.amount += dose;
        self.clocks.extend([cx.elapsed(), cx.remaining()].map(Duration::as_secs_f64));
    }

    #[on(ask)]
    fn ask(&mut self, (): (), out: &mut impl DrugOutbox) {
        out.level(self.amount);
    }

    #[when(self.amount < 0.01)]
    fn run_low(&mut self, out: &mut impl DrugOutbox) -> Duration {
        out.low(());
        Duration::INFINITY
    }
}

#[test]
fn handlers_see_the_state_and_the_clock_of_their_own_time() {
    let mut simulation = Simulation::new(Drug::default()).unwrap();
    simulation.schedule(at(0.5), DrugInput::Ask(())).unwrap();
    simulation.schedule(at(3.0), DrugInput::Dose(0.125)).unwrap();
    let (times, levels): (Vec<_>, Vec<_>) = (outputs(&mut simulation, 99.0).into_iter())
        .map(|(time, output)| {
            (time, if let DrugOutput::Level(level) = output { level } else { 0.0 })
        })
        .unzip();
    assert_near(&times, &[0.5, 2.0, 4.0, 6.0, 3.0 + 25_f64.log2()], 1e-7);
    assert_near(&levels, &[0.5_f64.sqrt(), 0.25, 0.125, 0.031_25, 0.0], 1e-9);
    assert_eq!(simulation.model().clocks, [1.0, 1.0]);
}

/// Fills with rain, and tips into the next bucket at one litre.
#[derive(Model, Clone, Default)]
#[input(poured: f64)]
#[output(tipped: f64)]
struct Bucket {
    solver: Solver,
    litres: f64,
    rain: f64,
    #[statistic]
    tips: Count,
}

#[atomic(continuous)]
impl Bucket {
    #[derivative(litres)]
    fn inflow(&self) -> f64 {
        self.rain
    }

    #[on(poured)]
    fn pour(&mut self, litres: f64) {
        self.litres += litres;
    }

    #[when(self.litres >= 1.0)]
    fn tip(&mut self, out: &mut impl BucketOutbox) {
        out.tipped(0.25);
        self.litres -= 1.0;
        self.tips.increment();
    }
}

macro_rules! cascade {
    ($(#[$formalism:meta])? $name:ident) => {
        coupled! {
            $(#[$formalism])?
            struct $name {
                components {
                    tap: Source { interval: Distribution::constant(2.0) },
                    buckets: [Bucket; 2] = [0.25, 0.125].map(|rain| Bucket { rain, ..Bucket::default() }),
                }
                couplings {
                    tap.job -> buckets[0].poured via |_| 0.5;
                    buckets[0].tipped -> buckets[1].poured;
                }
                statistics { tips: Vec<u64> = buckets.iter().map(|it| it.tips.total()).collect() }
            }
        }
    };
}

cascade!(Classic);
cascade!(
    #[parallel]
    Parallel
);
cascade!(
    #[super_dense]
    Dense
);

/// The first bucket gets a litre in 2 s and the second half of that, and most crossings tie with inputs.
#[test]
fn each_formalism_couples_an_array_of_them_with_a_block() {
    fn tips<M: Model<Base = Nanos> + Construct>() -> M::Statistics {
        let model = M::construct(Default::default(), &mut construction_stream(0, 0));
        let mut simulation = Simulation::new(model).unwrap();
        simulation.run_until(at(100.5)).unwrap();
        simulation.statistics().unwrap()
    }
    assert_eq!(
        [tips::<Classic>().tips, tips::<Parallel>().tips, tips::<Dense>().tips],
        [[50, 25]; 3]
    );
}

/// Fails when its cumulative hazard, of t squared, reaches an exponential draw.
#[derive(Model, Clone, Default)]
struct Wear {
    solver: Solver,
    age: f64,
    hazard: f64,
    strength: f64,
    #[statistic]
    life: Tally,
}

#[atomic(continuous)]
impl Wear {
    fn initialize(&mut self, cx: &mut Context) {
        (self.age, self.hazard, self.strength) = (0.0, 0.0, cx.rng().exponential(1.0));
    }

    #[derivative(age, hazard)]
    fn wear(&self) -> (f64, f64) {
        (1.0, 2.0 * self.age)
    }

    #[when(self.hazard >= self.strength)]
    fn fail(&mut self, cx: &mut Context) {
        self.life.add(self.age);
        self.initialize(cx);
    }
}

#[test]
fn a_drawn_threshold_gives_rayleighs_mean_life() {
    let mut simulation = Simulation::new(Wear::default()).unwrap();
    simulation.run_until(at(2000.0)).unwrap();
    // The standard error is 0.01.
    assert_near(
        &[simulation.statistics().unwrap().life.mean()],
        &[std::f64::consts::PI.sqrt() / 2.0],
        0.03,
    );
}
