//! What happens to a message on its way: moves, clones and conversions.

use std::{cell::Cell, sync::Arc};

use devs_core::prelude::*;

use crate::support::*;

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

#[derive(Message, Debug)]
pub struct Parcel(u32);

impl Clone for Parcel {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0)
    }
}

#[derive(Model, Default)]
#[output(parcel: Parcel)]
struct Depot {
    sent: bool,
}

#[atomic]
impl Depot {
    fn time_advance(&self) -> Duration {
        if self.sent { Duration::INFINITY } else { secs(1) }
    }

    fn output(&self, out: &mut impl DepotOutbox) {
        out.parcel(Parcel(7));
    }

    fn internal(&mut self) {
        self.sent = true;
    }
}

#[derive(Model, Clone)]
#[input(parcel: Parcel)]
struct Door;

#[atomic]
impl Door {
    #[on(parcel)]
    fn take(&mut self, parcel: Parcel) {
        note(parcel.0);
    }
}

/// The number of deliveries in a run, and of clones.
fn traffic<M: Model<Base = Nanos>>(model: M) -> (usize, usize) {
    (notes_of(model).len(), CLONES.take())
}

macro_rules! moves_to_the_last_receiver {
    ($module:ident $(#[$formalism:meta])?) => {
        mod $module {
            use super::*;

            coupled! {
                $(#[$formalism])?
                struct Street {
                    inputs { parcel: Parcel }
                    components { doors: Vec<Door> }
                    couplings { self.parcel -> doors[*].parcel; }
                }
            }

            coupled! {
                $(#[$formalism])?
                struct Town {
                    components { depot: Depot, hall: Door, street: Street }
                    couplings { depot.parcel -> street.parcel; depot.parcel -> hall.parcel; }
                }
            }

            coupled! {
                $(#[$formalism])?
                struct Tour {
                    parameters { stops: usize }
                    components { depot: Depot, doors: [Door; 4] }
                    couplings { depot.parcel -> doors[j].parcel for j in 0..4 if j < stops; }
                }
            }

            #[test]
            fn the_last_receiver_of_a_broadcast_gets_the_message_moved() {
                let street = Street { doors: vec![Door; 3] };
                assert_eq!(traffic(Town { depot: Depot::default(), hall: Door, street }), (4, 3));
            }

            #[test]
            fn the_last_receiver_of_a_for_clause_gets_the_message_moved() {
                let tour = |stops| Tour { stops, depot: Depot::default(), doors: [const { Door }; 4] };
                assert_eq!([0, 1, 3].map(|stops| traffic(tour(stops))), [(0, 0), (1, 0), (3, 2)]);
            }

            #[test]
            fn a_scheduled_input_with_one_receiver_is_never_cloned() {
                let mut sim = Simulation::new(Street { doors: vec![Door] }).unwrap();
                sim.schedule(at(1), StreetInput::Parcel(Parcel(1))).unwrap();
                sim.run_until(at(2)).unwrap();
                assert_eq!((notes().len(), CLONES.take()), (1, 0));
            }
        }
    };
}

moves_to_the_last_receiver!(classic);
moves_to_the_last_receiver!(parallel #[parallel]);

#[derive(Model)]
#[input(item: T)]
struct Keeper<T: Message> {
    kept: Vec<T>,
}

fn keeper<T: Message>() -> Keeper<T> {
    Keeper { kept: Vec::new() }
}

#[atomic]
impl<T: Message> Keeper<T> {
    #[on(item)]
    fn keep(&mut self, item: T) {
        self.kept.push(item);
    }
}

fn odd(value: u32) -> Option<u32> {
    (value % 2 == 1).then_some(value)
}

coupled! {
    struct Conversions {
        parameters { offset: u32 }
        components {
            source: Actor,
            wide: Keeper<f64>,
            text: Keeper<String>,
            odds: Keeper<u64>,
            shifted: Keeper<u32>,
        }
        couplings {
            source.out -> wide.item;
            source.out -> text.item via |value| format!("#{value}");
            source.out -> odds.item via |value| odd(value).map(u64::from);
            source.out -> shifted.item via |value| value + offset;
        }
    }
}

#[test]
fn a_coupling_converts_with_into_and_maps_or_filters_with_via() {
    let source = actor("source").sends(1, &[1, 2, 3]);
    let (wide, text, odds, shifted) = (keeper(), keeper(), keeper(), keeper());
    let mut sim =
        Simulation::new(Conversions { offset: 10, source, wide, text, odds, shifted }).unwrap();
    sim.run_until(at(2)).unwrap();
    let model = sim.into_model();
    assert_eq!(model.wide.kept, [1.0, 2.0, 3.0]);
    assert_eq!(model.text.kept, ["#1", "#2", "#3"]);
    assert_eq!(model.odds.kept, [1, 3]);
    assert_eq!(model.shifted.kept, [11, 12, 13]);
}

coupled! {
    struct Shared {
        inputs { table: Arc<[f64]> }
        components { readers: [Keeper<Arc<[f64]>>; 2] }
        couplings { self.table -> readers[*].item; }
    }
}

#[test]
fn a_shared_slice_travels_without_a_copy() {
    let table: Arc<[f64]> = Arc::from([1.0, 2.0]);
    let mut sim = Simulation::new(Shared { readers: [keeper(), keeper()] }).unwrap();
    sim.schedule(at(0), SharedInput::Table(table.clone())).unwrap();
    sim.run_until(at(1)).unwrap();
    assert!(sim.model().readers.iter().all(|reader| Arc::ptr_eq(&reader.kept[0], &table)));
    assert_eq!(Arc::strong_count(&table), 3, "the kernel keeps no copy");
}
