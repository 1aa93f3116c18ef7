//! Values made of values.
//!
//! A `Vec<T>` can be saved if `T` is `Save`, and also if all that is known of `T` is that it is a
//! message. So each container is written once, over the [`Way`] to its parts.

use alloc::{
    boxed::Box,
    collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque},
    format,
    vec::Vec,
};
use core::{
    cell::{Cell, RefCell},
    cmp::Reverse,
    num::{Saturating, Wrapping},
    ops::{Bound, Range, RangeBounds, RangeInclusive},
};

use super::{Layout, Reader, Save, SaveError, Saving, Writer};

/// Knows how to save a `T`.
pub(crate) trait Way<T> {
    const SAVING: Saving<T>;
}

/// The way to a part that is `Save`.
pub(crate) struct BySave;

impl<T: Save> Way<T> for BySave {
    const SAVING: Saving<T> = Saving::OF_SAVE;
}

/// A container whose parts are saved in the way `W`.
pub(crate) trait Container<W>: Sized {
    const SAVING: Saving<Self>;
}

/// Takes a container with the types of its parts, their other bounds and its other generic
/// parameters, and the closures of its [`Saving`], in which `W` is the way.
macro_rules! container {
    ($(impl[$($part:ident $(: $first:ident $(+ $bound:ident)*)?),*; $($more:tt)*] $type:ty { $($closures:tt)* })*) => {$(
        impl<W, $($part $(: $first $(+ $bound)*)?,)* $($more)*> Container<W> for $type where $(W: Way<$part>),* {
            const SAVING: Saving<Self> = Saving { $($closures)* };
        }

        #[diagnostic::do_not_recommend]
        impl<$($part: Save $(+ $first $(+ $bound)*)?,)* $($more)*> Save for $type {
            fn save(&self, to: &mut Writer) {
                <Self as Container<BySave>>::SAVING.save(self, to);
            }

            fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
                <Self as Container<BySave>>::SAVING.load(from)
            }

            fn layout(layout: &mut Layout) {
                (<Self as Container<BySave>>::SAVING.layout)(layout);
            }
        }
    )*};
}

const fn part<W: Way<T>, T>() -> Saving<T> {
    W::SAVING
}

pub(crate) fn save_list<'a, W: Way<T>, T: 'a>(
    items: impl ExactSizeIterator<Item = &'a T>,
    to: &mut Writer,
) {
    to.put(&items.len());
    for item in items {
        W::SAVING.save(item, to);
    }
}

pub(crate) fn load_list<W: Way<T>, T>(from: &mut Reader<'_>) -> Result<Vec<T>, SaveError> {
    let len: usize = from.get()?;
    let mut items = Vec::with_capacity(len.min(from.rest().len()));
    for _ in 0..len {
        items.push(W::SAVING.load(from)?);
    }
    Ok(items)
}

macro_rules! lists {
    ($($list:ty $(where $bound:ident)?: $name:literal, $collect:expr;)*) => {$(
        container! {
            impl[T $(: $bound)?;] $list {
                save: |list, to| save_list::<W, T>(list.iter(), to),
                load: |from| load_list::<W, T>(from).map($collect),
                layout: |layout| layout.of_parts($name, &[W::SAVING.layout]),
            }
        }
    )*};
}

lists! {
    Vec<T>: "Vec", Self::from;
    VecDeque<T>: "VecDeque", Self::from;
    LinkedList<T>: "LinkedList", Self::from_iter;
    Box<[T]>: "Vec", Self::from;
    &[T]: "Vec", |items| &*items.leak();
    BTreeSet<T> where Ord: "BTreeSet", Self::from_iter;
    // The items come as they lay, which is a heap already. So none moves, and those that compare
    // as equal leave in the order in which they would have.
    BinaryHeap<T> where Ord: "BinaryHeap", Self::from;
}

macro_rules! wrappers {
    ($($wrapper:ident: |$this:ident| $inner:expr, $new:expr;)*) => {$(
        container! {
            impl[T;] $wrapper<T> {
                save: |$this, to| W::SAVING.save($inner, to),
                load: |from| W::SAVING.load(from).map($new),
                layout: |layout| layout.of_parts(stringify!($wrapper), &[W::SAVING.layout]),
            }
        }
    )*};
}

// No `Rc` or `Arc` of a cell is saved, so a cell here has one owner.
wrappers! {
    Box: |this| this, Box::new;
    Reverse: |this| &this.0, Reverse;
    Wrapping: |this| &this.0, Wrapping;
    Saturating: |this| &this.0, Saturating;
    RefCell: |this| &this.borrow(), RefCell::new;
}

container! {
    impl[T: Copy;] Cell<T> {
        save: |cell, to| W::SAVING.save(&cell.get(), to),
        load: |from| W::SAVING.load(from).map(Cell::new),
        layout: |layout| layout.of_parts("Cell", &[W::SAVING.layout]),
    }

    impl[T; const N: usize] [T; N] {
        save: |array, to| save_list::<W, T>(array.iter(), to),
        load: |from| load_list::<W, T>(from)?.try_into().map_err(|_| SaveError::unreadable()),
        layout: |layout| layout.of_parts(&format!("[{N}]"), &[W::SAVING.layout]),
    }

    impl[T;] Option<T> {
        save: |option, to| save_list::<W, T>(option.iter(), to),
        load: |from| from.get::<bool>()?.then(|| W::SAVING.load(from)).transpose(),
        layout: |layout| layout.of_parts("Option", &[W::SAVING.layout]),
    }

    impl[T, E;] Result<T, E> {
        save: |result, to| {
            to.put(&result.is_ok());
            match result {
                Ok(value) => part::<W, T>().save(value, to),
                Err(error) => part::<W, E>().save(error, to),
            }
        },
        load: |from| match from.get()? {
            true => part::<W, T>().load(from).map(Ok),
            false => part::<W, E>().load(from).map(Err),
        },
        layout: |layout| layout.of_parts("Result", &[part::<W, T>().layout, part::<W, E>().layout]),
    }

    impl[T;] Range<T> {
        save: |range, to| [&range.start, &range.end].iter().for_each(|end| W::SAVING.save(end, to)),
        load: |from| Ok(W::SAVING.load(from)?..W::SAVING.load(from)?),
        layout: |layout| layout.of_parts("Range", &[W::SAVING.layout]),
    }

    impl[T;] RangeInclusive<T> {
        save: |range, to| {
            if matches!(range.end_bound(), Bound::Excluded(_)) {
                to.refuse("it holds a `..=` range that has been iterated to its end; use `..`");
            }
            [range.start(), range.end()].iter().for_each(|end| W::SAVING.save(end, to));
        },
        load: |from| Ok(W::SAVING.load(from)?..=W::SAVING.load(from)?),
        layout: |layout| layout.of_parts("RangeInclusive", &[W::SAVING.layout]),
    }

    impl[K: Ord, V;] BTreeMap<K, V> {
        save: |map, to| save_entries::<W, K, V>(map.iter(), to),
        load: |from| load_list::<Entries<W>, (K, V)>(from).map(Self::from_iter),
        layout: |layout| layout.of_parts("BTreeMap", &[part::<W, K>().layout, part::<W, V>().layout]),
    }
}

fn save_entries<'a, W: Way<K> + Way<V>, K: 'a, V: 'a>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
    to: &mut Writer,
) {
    to.put(&entries.len());
    for (key, value) in entries {
        part::<W, K>().save(key, to);
        part::<W, V>().save(value, to);
    }
}

/// The way to a key with its value.
struct Entries<W>(W);

impl<W: Way<K> + Way<V>, K, V> Way<(K, V)> for Entries<W> {
    const SAVING: Saving<(K, V)> = <(K, V) as Container<W>>::SAVING;
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($type:ident $index:tt)*] $next:ident $last:tt $($rest:tt)*) => {
        container! {
            impl[$($type,)* $next;] ($($type,)* $next,) {
                save: |tuple, to| {
                    $(part::<W, $type>().save(&tuple.$index, to);)*
                    part::<W, $next>().save(&tuple.$last, to);
                },
                load: |from| Ok(($(part::<W, $type>().load(from)?,)* part::<W, $next>().load(from)?,)),
                layout: |layout| {
                    layout.of_parts("Tuple", &[$(part::<W, $type>().layout,)* part::<W, $next>().layout]);
                },
            }
        }
        tuples!([$($type $index)* $next $last] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

#[cfg(feature = "std")]
mod hashed {
    use core::{
        any::type_name,
        hash::{BuildHasher, Hash},
    };
    use std::{
        collections::{HashMap, HashSet},
        hash::RandomState,
    };

    use super::*;

    /// With the standard hasher the order of a table differs in every process, so no run that can be
    /// repeated depends on it. With another, it may.
    fn check_hasher<S>(layout: &mut Layout) {
        if type_name::<S>() != type_name::<RandomState>() {
            layout.refuse(
                "the order of a hash table with its own hasher depends on its history, which cannot \
                 be restored; use a `BTreeMap`, a `BTreeSet` or the standard hasher",
            );
        }
    }

    /// Sorts by this, so that equal tables give equal bytes.
    fn bytes_of<W: Way<K>, K>(key: &K) -> Vec<u8> {
        let mut to = Writer::default();
        W::SAVING.save(key, &mut to);
        to.bytes
    }

    container! {
        impl[T: Eq + Hash; S: BuildHasher + Default] HashSet<T, S> {
            save: |set, to| {
                let mut items = Vec::from_iter(set);
                items.sort_by_cached_key(|item| bytes_of::<W, T>(item));
                save_list::<W, T>(items.into_iter(), to);
            },
            load: |from| load_list::<W, T>(from).map(Self::from_iter),
            layout: |layout| {
                check_hasher::<S>(layout);
                layout.of_parts("HashSet", &[W::SAVING.layout]);
            },
        }

        impl[K: Eq + Hash, V; S: BuildHasher + Default] HashMap<K, V, S> {
            save: |map, to| {
                let mut entries = Vec::from_iter(map);
                entries.sort_by_cached_key(|(key, _)| bytes_of::<W, K>(key));
                save_entries::<W, K, V>(entries.into_iter(), to);
            },
            load: |from| load_list::<Entries<W>, (K, V)>(from).map(Self::from_iter),
            layout: |layout| {
                check_hasher::<S>(layout);
                layout.of_parts("HashMap", &[part::<W, K>().layout, part::<W, V>().layout]);
            },
        }
    }
}
