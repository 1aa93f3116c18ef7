//! What cannot be saved or restored is refused with its cause.

use std::{
    cell::RefCell,
    collections::HashSet,
    hash::{BuildHasherDefault, DefaultHasher},
    rc::Rc,
};

use devs_core::{
    blocks::{Delay, Sink},
    prelude::*,
    save::{Save, Snapshot},
};

use super::{constructed, holder, saved};

#[derive(Default)]
struct Plain;

#[derive(Save, Default)]
struct Outer {
    fine: u8,
    inner: Vec<Plain>,
}

#[derive(Clone, Default)]
struct Lossy;

impl Message for Lossy {}

macro_rules! refusal {
    ($type:ty) => {{
        holder!($type);
        let mut sim = Simulation::new(Holder { value: Default::default() }).unwrap();
        let error = sim.check_saving().unwrap_err();
        assert_eq!((error.field(), sim.save().unwrap_err()), (Some("value"), error.clone()));
        assert_eq!(sim.reseed(1, 1).unwrap_err(), error);
        error.to_string()
    }};
}

#[test]
fn a_field_is_refused_by_its_type_while_it_is_still_empty() {
    assert_eq!(
        refusal!(Option<Plain>),
        "`Holder` cannot be saved, because of the field `value`: `Option<Plain>` is not `Save`; put \
         `#[derive(Save)]`, from `devs_core::save`, on each type of your own in it, and where a \
         model or such a type is generic, bound its type parameter by `Save`; or, if the field \
         never changes after `init`, mark it \
         `#[permit(unsaved)]`"
    );
    for (refusal, cause) in [
        (refusal!(Outer), "in the field `inner` of `Outer`, `Vec<Plain>` is not `Save`"),
        (refusal!(Vec<Lossy>), "`Lossy` has a hand-written `impl Message`"),
        (refusal!(Vec<Opaque<u8>>), "nothing can look inside `Opaque<u8>`"),
        (refusal!(Rc<RefCell<u8>>), "a copy of it would be shared no more"),
        (refusal!(Option<Box<dyn Fn()>>), "code is no data"),
        (refusal!(HashSet<u8, BuildHasherDefault<DefaultHasher>>), "with its own hasher"),
    ] {
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_permitted_field_is_as_it_was_constructed() {
    holder!(#[permit(unsaved)] fn() -> u8);
    let snapshot = saved(&mut Simulation::new(Holder { value: || 1 }).unwrap());
    assert_eq!(
        (Simulation::restore(Holder { value: || 2 }, &snapshot).unwrap().model().value)(),
        2
    );
}

coupled! {
    struct Line {
        inputs { job: Lossy }
        components { delays: [Delay<Lossy>; 2], sink: Sink<Lossy> }
        couplings { self.job -> delays[*].job; delays[*].done -> sink.job; }
    }
}

#[test]
fn a_refusal_names_the_component_also_through_a_generic_block() {
    let error = Simulation::new(constructed::<Line>()).unwrap().check_saving().unwrap_err();
    assert_eq!((error.path(), error.field()), ("delays[0]", Some("jobs")));
    assert!(error.to_string().starts_with("`delays[0]` (`Delay<Lossy"), "{error}");
}

#[test]
fn an_input_matters_only_while_it_waits() {
    let mut sim = Simulation::new(constructed::<Sink<Lossy>>()).unwrap();
    sim.schedule(Time::ZERO, devs_core::blocks::SinkInput::Job(Lossy)).unwrap();
    assert!(sim.save().unwrap_err().to_string().contains("because of the inputs that wait"));
    sim.step().unwrap();
    sim.save().unwrap();
    sim.finish().unwrap();
    assert!(sim.save().unwrap_err().to_string().contains("save it before `finish`"));
}

#[derive(Model, Default)]
struct Comparer(Rc<u8>, Rc<u8>);

#[atomic]
impl Comparer {
    fn finalize(&mut self) {
        assert!(Rc::ptr_eq(&self.0, &self.1));
    }
}

#[test]
fn a_model_that_tells_a_share_from_a_copy_is_refused() {
    let error = Simulation::new(Comparer::default()).unwrap().check_saving().unwrap_err();
    assert!(error.to_string().contains("it calls `Rc::ptr_eq`"), "{error}");
}

/// A `Shop` of some `Till`s, with these changes to the first version.
macro_rules! shop {
    ($(#[$formalism:meta])* [$($field:ident: $type:ty),*] [$($mode:ident),*] $size:literal $rate:literal $to:literal) => {{
        #[derive(Save, Default)]
        enum Mode {
            #[default]
            $($mode),*
        }

        #[derive(Model, Default)]
        #[input(#[optional] job: u8)]
        struct Till {
            $($field: $type),*
        }

        #[atomic]
        impl Till {
            #[on(job)]
            fn take(&mut self, _: u8) {}
        }

        coupled! {
            $(#[$formalism])*
            struct Shop {
                parameters { rate: f64 = $rate }
                inputs { job: u8 }
                components { tills: [Till; $size] }
                couplings { self.job -> tills[$to].job; }
            }
        }

        constructed::<Shop>()
    }};
}

#[test]
fn a_state_of_another_model_is_refused_with_the_difference() {
    let first = shop!([count: u32, mode: Mode] [Idle, Busy] 2 1.0 0);
    let snapshot = saved(&mut Simulation::new(first).unwrap());
    Simulation::restore(shop!([count: u32, mode: Mode] [Idle, Busy] 2 1.0 0), &snapshot).unwrap();
    macro_rules! differs {
        ($($model:expr => $difference:literal,)*) => {$(
            assert_eq!(
                Simulation::restore($model, &snapshot).unwrap_err().to_string(),
                concat!("the state was saved from another model: in ", $difference)
            );
        )*};
    }
    differs! {
        shop!([count: i32, mode: Mode] [Idle, Busy] 2 1.0 0)
            => "`tills[0]` (`Till`), the field `count` was `u32` and is now `i32`",
        shop!([total: u32, mode: Mode] [Idle, Busy] 2 1.0 0)
            => "`tills[0]` (`Till`), the field `count` is gone",
        shop!([count: u32, mode: Mode, more: u8] [Idle, Busy] 2 1.0 0)
            => "`tills[0]` (`Till`), the field `more` is new",
        shop!([mode: Mode, count: u32] [Idle, Busy] 2 1.0 0)
            => "`tills[0]` (`Till`), the field `count` has moved",
        shop!([count: u32, mode: Mode] [Busy, Idle] 2 1.0 0)
            => "`tills[0]` (`Till`), the field `mode` was `Mode::Idle | Busy` and is now `Mode::Busy | Idle`",
        shop!([count: u32, mode: Mode] [Idle, Busy] 3 1.0 0)
            => "`Shop`, the length of `tills` was 2 and is now 3",
        shop!([count: u32, mode: Mode] [Idle, Busy] 2 1.5 0) => "`Shop`, `rate` had another value",
        shop!([count: u32, mode: Mode] [Idle, Busy] 2 1.0 1)
            => "`Shop`, the coupling `self.job -> tills[0].job` is gone",
        shop!(#[parallel] [count: u32, mode: Mode] [Idle, Busy] 2 1.0 0)
            => "`Shop`, the formalism was `Classic DEVS` and is now `Parallel DEVS`",
        Comparer::default() => "`Comparer`, the top model was `Shop` and is now `Comparer`",
    }
}

#[test]
fn every_cut_and_every_changed_bit_is_noticed() {
    let mut snapshot = saved(&mut Simulation::new(constructed::<Sink>()).unwrap());
    snapshot.set_note(&"settings").unwrap();
    let bytes = snapshot.to_bytes();
    assert_eq!(Snapshot::from_bytes(&bytes).unwrap().note(), Some(String::from("settings")));
    let refusal = |bytes: &[u8]| Snapshot::from_bytes(bytes).unwrap_err().to_string();
    for len in 1..bytes.len() {
        assert!(refusal(&bytes[..len]).contains("short"), "{len}");
    }
    assert!(refusal(&[&bytes[..], b"\n"].concat()).contains("too long, by 1 of"));
    for bit in 0..bytes.len() * 8 {
        let mut changed = bytes.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        let cause = match bit / 8 {
            ..8 => "this is not a snapshot",
            8..12 => "this program reads version 1",
            12..20 => "it is too",
            _ => "its checksum does not match",
        };
        assert!(refusal(&changed).contains(cause), "{bit}");
    }
}
