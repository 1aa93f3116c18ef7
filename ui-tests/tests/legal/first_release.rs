//! Programs that the first release accepted, and that later features could easily break.

use std::{convert::identity, sync::Arc};

use devs_core::{prelude::*, statistics::Collector};

/// Notes each reset, with the base that it came on.
#[derive(Default)]
struct Resets(Vec<(&'static str, u64)>);

macro_rules! collector_on {
    ($($base:ty),*) => {$(
        impl Collector<$base> for Resets {
            fn start(&mut self, _: TimeIn<$base>) {}

            fn reset(&mut self, now: TimeIn<$base>) {
                self.0.push((<$base>::NAME, now.as_secs()));
            }
        }
    )*};
}

collector_on!(Minutes, Millis);

#[derive(Model, Default)]
#[time_base(B)]
struct Desk<B: TimeBase> {
    bare: Resets,
    listed: Vec<Resets>,
    _level: Level<B>,
}

#[atomic]
impl<B: TimeBase> Desk<B> {}

#[derive(Model)]
enum Door {
    Open(Resets),
}

#[atomic]
impl Door {}

#[test]
fn a_collector_for_two_other_time_bases_is_reset_once_on_the_finer() {
    fn warmed_up<M: Model>(model: M) -> M {
        let mut simulation = Simulation::new(model).unwrap();
        let _ = simulation.run_until(TimeIn::from_secs(90)).unwrap();
        simulation.end_warm_up().unwrap();
        simulation.into_model()
    }
    let desk = warmed_up(Desk::<Seconds> { listed: vec![Resets::default()], ..Desk::default() });
    let Door::Open(door) = warmed_up(Door::Open(Resets::default()));
    for resets in [&desk.bare, &desk.listed[0], &door] {
        assert_eq!(resets.0, [("Millis", 90)]);
    }
}

fn unless_zero<T>(count: usize, value: T) -> Option<T> {
    (count > 0).then_some(value)
}

#[derive(Model)]
struct Marked {
    #[parameter(default = identity(Some(&[1])))]
    marks: Option<&'static [u8]>,
    #[parameter(default = unless_zero(1, Arc::new([2])))]
    shared: Option<Arc<[u8]>>,
    #[parameter(default = unless_zero(1, vec![&[3], &[4, 5]]))]
    rows: Option<Vec<&'static [u8]>>,
    #[parameter(default = identity(Some((6, &[7]))))]
    pair: Option<(u8, &'static [u8])>,
    #[parameter(default = 'found: { break 'found Some(&[0]) })]
    labelled: Option<&'static [u8]>,
}

#[atomic]
impl Marked {}

coupled! {
    #[permit(unconnected)]
    struct Marks {
        components {
            plain: Marked,
            set: Marked { marks: unless_zero(1, &[8, 9]), shared: unless_zero(0, Arc::new([0])) },
        }
    }
}

#[test]
fn the_content_of_an_option_coerces_inside_a_generic_call() {
    let Marks { plain, set } = Marks::construct((), &mut construction_stream(0, 0));
    assert_eq!((plain.marks, plain.shared.as_deref()), (Some(&[1][..]), Some(&[2][..])));
    assert_eq!((plain.rows, plain.pair), (Some(vec![&[3][..], &[4, 5]]), Some((6, &[7][..]))));
    assert_eq!(plain.labelled, Some(&[0][..]));
    assert_eq!((set.marks, set.shared), (Some(&[8, 9][..]), None));
}

#[test]
fn the_first_modules_can_be_imported_whole_side_by_side() {
    #[allow(unused_imports, clippy::wildcard_imports)]
    use devs_core::{
        blocks::*, description::*, message::*, observe::*, random::*, statistics::*, time::*,
    };

    assert_eq!(Seconds::NAME, "Seconds");
}

#[test]
fn an_observer_keeps_its_own_methods() {
    use devs_core::observe::Observer;

    struct Countdown(u32);

    impl Countdown {
        fn left(&self) -> u32 {
            self.0
        }
    }

    impl Observer for Countdown {
        fn step(&mut self, _: DenseTime) {
            self.0 = self.left() - 1;
        }
    }

    let mut countdown = Countdown(2);
    countdown.step(DenseTime::ZERO);
    assert_eq!(countdown.left(), 1);
}
