//! Each kind of field comes back exactly.

use std::{
    borrow::Cow,
    cell::{Cell, RefCell},
    cmp::{Ordering, Reverse},
    collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque},
    net::SocketAddr,
    num::{NonZero, Wrapping},
    rc::Rc,
    sync::Arc,
};

use devs_core::{
    prelude::*,
    save::{Save, Saving},
    timers::Timers,
};
use rand::{RngCore, SeedableRng};

use super::{holder, saved};

/// Saves a holder of `value`, and restores it into a holder of `other`.
macro_rules! restored {
    ($type:ty: $value:expr, $other:expr) => {{
        holder!($type);
        let snapshot = saved(&mut Simulation::new(Holder { value: $value }).unwrap());
        Simulation::restore(Holder { value: $other }, &snapshot).unwrap().into_model().value
    }};
    ($type:ty: $value:expr) => {
        restored!($type: $value, Default::default())
    };
}

macro_rules! come_back {
    ($($type:ty: $value:expr;)*) => {$({
        let expected: $type = $value;
        assert_eq!(restored!($type: $value), expected, stringify!($type));
    })*};
}

#[derive(Save, Clone, Debug, Default, PartialEq)]
enum Tree {
    #[default]
    Leaf,
    Named {
        name: String,
        weight: f32,
    },
    Fork(Vec<Tree>, Option<Box<Tree>>),
}

#[derive(Message, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Parcel<T>(u8, T);

/// Its text leaves out the half that matters.
#[derive(Save, Clone, Debug, Default, PartialEq)]
struct Terse(u8, u8);

impl Message for Terse {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.0)
    }
}

#[test]
fn ordinary_fields_need_nothing_and_own_types_one_derive() {
    come_back! {
        (u8, i8, u16, i16, u32, i32): (255, -128, 65_535, -32_768, u32::MAX, i32::MIN);
        (u64, i64, u128, i128, usize, isize): (u64::MAX, i64::MIN, u128::MAX, i128::MIN, 128, -65);
        (bool, char, String, &'static str, Cow<'static, str>): (true, 'é', " a,\n".into(), "b", "c".into());
        (Option<Option<u8>>, [i64; 3], Box<[u16]>): (Some(None), [1, -1, i64::MAX], [7].into());
        (VecDeque<u8>, LinkedList<u8>, BTreeSet<u8>): ([2, 1].into(), [2, 1].into(), [2, 1].into());
        (HashMap<String, u8>, HashSet<u8>): ([("a".into(), 1), ("b".into(), 2)].into(), [3, 4].into());
        Vec<Result<Wrapping<u8>, NonZero<i32>>>: vec![Ok(Wrapping(3)), Err(NonZero::<i32>::MIN)];
        (Cell<u8>, RefCell<Vec<u8>>, std::ops::Range<u8>): (1.into(), vec![2].into(), 3..4);
        (Rc<str>, Arc<[u8]>, Rc<Parcel<u8>>): ("a".into(), [1].into(), Parcel(1, 2).into());
        Vec<SocketAddr>: ["1.2.3.4:5", "[::1%7]:8"].map(|it| it.parse().unwrap()).into();
        (Time, Duration, std::time::Duration): (Time::INFINITY, Duration::from_ticks(u64::MAX - 1), std::time::Duration::MAX);
        (TimeIn<Attos>, DenseTime): (TimeIn::from_secs(1 << 40), DenseTime::new(Time::from_secs(1), 2));
        Option<Distribution>: Some(Distribution::exponential(0.1 + 0.2));
        Constant<Tree>: Constant::new(Tree::Fork(vec![Tree::Leaf], Some(Tree::Named { name: "x".into(), weight: 0.1 }.into())));
        BTreeMap<Parcel<String>, (Tree, Count)>: [(Parcel(1, "k".into()), Default::default())].into();
        Parcel<Terse>: Parcel(1, Terse(2, 3));
        Frame: Frame::from_fn(2, 1, |x, _| [x as u8, 8, 9]);
    }
}

#[test]
fn a_float_keeps_its_bits() {
    let bits = [0x7ff8_0000_0000_cd99, 1 << 63, 1, (0.1_f64 + 0.2).to_bits()];
    assert_eq!(restored!([f64; 4]: bits.map(f64::from_bits)).map(f64::to_bits), bits);
}

#[test]
fn a_stream_draws_on_as_the_reference_generator_does() {
    let mut stream = Stream::new(1, 1);
    // The key that `a_stream_prints_as_in_the_first_release` shows.
    let mut reference = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(16_860_738_450_190_168_606);
    for _ in 0..1_000 {
        assert_eq!(
            (stream.next_u64(), stream.next_u32()),
            (reference.next_u64(), reference.next_u32())
        );
    }
    let mut stream = restored!(Stream: stream, Stream::new(0, 0));
    let (mut bytes, mut expected) = ([0; 27], [0; 27]);
    stream.fill_bytes(&mut bytes);
    reference.fill_bytes(&mut expected);
    assert_eq!(bytes, expected);
}

/// Compares by its first number alone.
#[derive(Save, Clone, Copy, Debug)]
struct Ranked(u8, u32);

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Ranked {}

#[test]
fn equal_keys_leave_a_heap_and_timers_in_their_old_order() {
    let (mut rng, mut heap) = (Stream::new(3, 0), BinaryHeap::new());
    for number in 0..400 {
        heap.push(Reverse(Ranked(rng.below(3), number)));
        if rng.chance(0.3) {
            heap.pop();
        }
    }
    let emptied = |mut heap: BinaryHeap<Reverse<Ranked>>| {
        Vec::from_iter(std::iter::from_fn(|| heap.pop().map(|Reverse(Ranked(_, number))| number)))
    };
    assert_eq!(emptied(restored!(BinaryHeap<Reverse<Ranked>>: heap.clone())), emptied(heap));

    let mut timers = Timers::new();
    ['b', 'a'].into_iter().for_each(|key| timers.set(key, Time::ZERO));
    let mut timers = restored!(Timers<char>: timers);
    timers.set('0', Time::ZERO);
    assert_eq!(String::from_iter(std::iter::from_fn(|| timers.take_due(Time::ZERO))), "ba0");
}

#[derive(Model)]
struct Sharer {
    table: Arc<[u64]>,
    recent: Vec<Arc<[u64]>>,
}

#[atomic]
impl Sharer {}

coupled! {
    struct Sharers {
        parameters { table: Arc<[u64]> = Arc::from([]) }
        components { #[permit(unconnected)] all: Vec<Sharer> = Vec::new() }
    }
}

#[test]
fn what_is_shared_is_written_once_and_a_constructed_share_stays() {
    let sharers = |recent| {
        let table = Arc::<[u64]>::from_iter(0..1_000);
        let sharer = |_| Sharer { table: table.clone(), recent: vec![table.clone(); recent] };
        Sharers { all: (0..100).map(sharer).collect(), table }
    };
    let snapshot = saved(&mut Simulation::new(sharers(2)).unwrap());
    assert!(snapshot.to_bytes().len() < 4_000, "one table takes under 2,000 bytes");
    let Sharers { table, all } = Simulation::restore(sharers(0), &snapshot).unwrap().into_model();
    assert!(all.iter().all(|it| Arc::ptr_eq(&it.table, &table) && it.recent == [table.clone(), table.clone()]));
}
