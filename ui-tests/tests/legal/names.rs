use devs_core::prelude::*;
use ui_tests::{Generator, Sink};

use crate::run;

fn constructed<M: Model<Base = Nanos> + Construct>() -> Simulation<M> {
    Simulation::new(M::construct(M::Parameters::default(), &mut construction_stream(0, 0))).unwrap()
}

#[test]
fn an_if_let_chooses_the_source() {
    coupled! {
        struct Shop {
            parameters { tap: Option<usize> = Some(2) }
            components { doors: [Generator; 4], one: Sink, two: [Sink; 2] }
            couplings {
                doors[k].job -> one.job if let Some(k) = tap;
                doors[k].job -> two[j].job if doors.len() > 1 && let Some(k) = tap for j in 0..2;
            }
        }
    }
    let Shop { one, two: [first, second], .. } = run();
    assert_eq!([one.jobs, first.jobs, second.jobs], [[0, 1, 2]; 3]);
}

#[test]
fn an_if_let_may_bind_the_index_of_the_source_anew() {
    coupled! {
        struct Shop {
            parameters { next: [Option<usize>; 2] = [None, Some(2)] }
            components { doors: [Generator; 2], sinks: [Sink; 3] }
            couplings { doors[i].job -> sinks[i].job if let Some(i) = next[i]; }
        }
    }
    assert_eq!(run::<Shop>().sinks.map(|sink| sink.jobs.len()), [0, 0, 3]);
}

#[test]
fn a_parameter_may_be_the_index_of_a_source() {
    coupled! {
        struct Shop {
            parameters { last: usize = 1 }
            components { doors: [Generator; 2], one: Sink, all: Sink, sinks: [Sink; 2] }
            couplings {
                doors[last].job -> one.job via |last| last + 1;
                doors[{ last }].job -> sinks[last].job;
                doors[_any].job -> all.job;
            }
        }
    }
    let Shop { one, all, sinks, .. } = run();
    assert_eq!((one.jobs, all.jobs.len()), (vec![1, 2, 3], 6));
    assert_eq!(sinks.map(|sink| sink.jobs.len()), [0, 3]);
}

#[test]
fn a_macro_may_capture_any_name() {
    macro_rules! joined {
        ($left:ident . $right:ident) => {
            format!("{}{}", $left, $right)
        };
    }
    coupled! {
        struct Shop {
            parameters { prefix: String = "no".to_owned(), width: usize = 3 }
            constants { unit: char = 'x' }
            outputs { a: String, b: String, lanes[format!("{prefix:2}").len()]: u32 }
            components { doors: [Generator; 1] }
            couplings {
                doors[i].job -> self.a via |job| format!("{prefix}{i}{{{job:0width$}}}");
                doors[0].job -> self.b via |job| joined!(job . unit);
                doors[0].job -> self.lanes[1];
            }
            statistics {
                one: usize = 10,
                letters: usize = format!("{prefix}{one}").len(),
            }
        }
    }
    let (mut shop, mut sent) = (constructed::<Shop>(), Vec::new());
    let _ = shop.run_until_with(Time::from_millis(1_500), |_, out| sent.push(out)).unwrap();
    let texts = [ShopOutput::A("no0{000}".to_owned()), ShopOutput::B("0x".to_owned())];
    assert_eq!(sent[..2], texts);
    assert_eq!(shop.statistics().unwrap().letters, 4);
}

#[test]
fn a_statistic_may_share_a_name() {
    struct Pair {
        left: usize,
    }
    coupled! {
        struct Shop {
            parameters { rate: f64 = 10.0, size: f64 = 4.0 }
            components { door: Generator, sinks: [Sink; 1] }
            couplings { door.job -> sinks[*].job; }
            statistics {
                rate: f64 = rate,
                size: f64 = 1.0,
                sum: f64 = rate + self.size + Some(0.5).map_or(0.0, |size| size),
                left: usize = Some(Pair { left: 7 }).map_or(0, |door| door.left),
                mapped: usize = sinks.iter().map(|it| Pair { left: it.count + 1 }).map(|it| it.left).sum(),
            }
        }
    }
    let found = constructed::<Shop>().statistics().unwrap();
    assert_eq!((found.sum, found.left, found.mapped), (14.5, 7, 1));
}
