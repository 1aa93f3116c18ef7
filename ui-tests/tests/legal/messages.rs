use std::{cell::RefCell, net::Ipv4Addr, rc::Rc, sync::Arc};

use devs_core::prelude::*;
use ui_tests::Relay;

#[test]
fn a_none_is_delivered_to_a_port_that_takes_an_option() {
    use ui_tests::{Generator, Relay, Sink};
    coupled! {
        struct Shop {
            components { door: Generator, relays: [Relay<Option<u32>>; 2], sinks: [Sink; 2] }
            couplings {
                door.job -> relays[0].job via |job| (job != 1).then_some(job);
                door.job -> relays[1].job via |job| (job != 1).then_some(Some(job));
                relays[i].done -> sinks[i].job via |job| job.unwrap_or(99);
            }
        }
    }
    let [all, filtered] = crate::run::<Shop>().sinks;
    assert_eq!((all.jobs, filtered.jobs), (vec![0, 99, 2], vec![0, 2]));
}

#[test]
fn a_shared_slice_travels_without_a_copy() {
    coupled! {
        struct Line {
            inputs { samples: Arc<[f64]> }
            outputs { samples: Arc<[f64]> }
            components { relay: Relay<Arc<[f64]>> }
            couplings {
                self.samples -> relay.job;
                relay.done -> self.samples;
            }
        }
    }
    let sent: Arc<[f64]> = Arc::from([1.0, 2.0]);
    let line = Line::construct((), &mut construction_stream(0, 0));
    let mut simulation = Simulation::new(line).unwrap();
    simulation.schedule(Time::ZERO, LineInput::Samples(sent.clone())).unwrap();
    let mut arrived = Vec::new();
    let keep = |_, LineOutput::Samples(samples)| arrived.push(samples);
    let _ = simulation.run_until_with(Time::from_secs(1), keep).unwrap();
    assert!(matches!(&arrived[..], [samples] if Arc::ptr_eq(samples, &sent)));
}

#[test]
fn a_cell_may_be_state_and_a_message_may_be_named_like_one() {
    #[derive(Message, Clone)]
    struct Cell<T>(T);

    #[derive(Message, Clone)]
    struct AtomicNumber(u8);

    #[derive(Model, Default)]
    #[input(cell: Cell<Rc<AtomicNumber>>, label: &'static str, host: Opaque<Ipv4Addr>)]
    struct Log(Rc<RefCell<Vec<u8>>>);

    #[atomic]
    impl Log {
        fn external(&mut self, inbox: &LogInbox) {
            self.0.borrow_mut().extend(inbox.cell.iter().map(|cell| cell.0.0));
        }
    }

    let mut simulation = Simulation::new(Log::default()).unwrap();
    simulation.schedule(Time::ZERO, LogInput::Cell(Cell(Rc::new(AtomicNumber(26))))).unwrap();
    let _ = simulation.run_until(Time::from_secs(1)).unwrap();
    assert_eq!(*simulation.model().0.borrow(), [26]);
}
