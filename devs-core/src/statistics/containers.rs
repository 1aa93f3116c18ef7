//! The standard containers, and how to reach the collectors in them.

use alloc::collections::{BTreeMap, LinkedList, VecDeque};
use alloc::{boxed::Box, rc::Rc, sync::Arc, vec::Vec};
use core::cell::{Cell, OnceCell, RefCell};
#[cfg(feature = "std")]
use std::{
    collections::HashMap,
    sync::{Mutex, OnceLock, PoisonError, RwLock},
};

use super::{Collector, Count, Histogram, Level, Tally};
use crate::time::{TimeBase, TimeIn};

/// A type that can lend out every value of its `N`th type argument, such as a map its values.
pub trait Holds<const N: usize> {
    type Part: ?Sized;

    fn each(&mut self, visit: impl FnMut(&mut Self::Part));
}

macro_rules! holds {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $holder:ty, $argument:tt: $part:ty = |$this:ident| $parts:expr;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> Holds<$argument> for $holder {
            type Part = $part;

            fn each(&mut self, visit: impl FnMut(&mut $part)) {
                let $this = self;
                $parts.into_iter().for_each(visit);
            }
        }
    )*};
}

holds! {
    [T: ?Sized] Box<T>, 0: T = |boxed| [&mut **boxed];
    [T: ?Sized] &mut T, 0: T = |borrowed| [&mut **borrowed];
    [T, E] Result<T, E>, 0: T = |result| result;
    [T, E] Result<T, E>, 1: E = |result| result.as_mut().err();
}

/// Makes a type a collector whenever the parts that it [`Holds`] are.
macro_rules! collector {
    ($(#[$cfg:meta])* [$($generics:tt)*] $holder:ty, $($argument:tt: $part:ty),+) => {
        $(#[$cfg])*
        #[diagnostic::do_not_recommend]
        impl<B: TimeBase, $($generics)*> Collector<B> for $holder
        where
            $($part: Collector<B>),+
        {
            fn start(&mut self, now: TimeIn<B>) {
                $(Holds::<$argument>::each(self, |part| Collector::start(part, now));)+
            }

            fn reset(&mut self, now: TimeIn<B>) {
                $(Holds::<$argument>::each(self, |part| Collector::reset(part, now));)+
            }
        }
    };
}

collector!([T, E] Result<T, E>, 0: T, 1: E);
// Not every `Box<T>`: that would clash with a modeller's own `impl Collector for Box<Theirs>`.
collector!([T] Box<[T]>, 0: T);
collector!([] Box<Count>, 0: Count);
collector!([] Box<Tally>, 0: Tally);
collector!([] Box<Histogram>, 0: Histogram);
collector!([] Box<Level<B>>, 0: Level<B>);

macro_rules! containers {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $holder:ty, $argument:tt = |$this:ident| $parts:expr;)*) => {$(
        holds!($(#[$cfg])* [$($generics)*] $holder, $argument: T = |$this| $parts;);
        collector!($(#[$cfg])* [$($generics)*] $holder, $argument: T);
    )*};
}

containers! {
    [T] Option<T>, 0 = |option| option;
    [T] [T], 0 = |slice| slice;
    [T, const LENGTH: usize] [T; LENGTH], 0 = |array| array;
    [T] Vec<T>, 0 = |list| list;
    [T] VecDeque<T>, 0 = |list| list;
    [T] LinkedList<T>, 0 = |list| list;
    [K, T] BTreeMap<K, T>, 1 = |map| map.values_mut();
    [T: ?Sized] Cell<T>, 0 = |cell| [cell.get_mut()];
    [T: ?Sized] RefCell<T>, 0 = |cell| [cell.get_mut()];
    [T] OnceCell<T>, 0 = |cell| cell.get_mut();
    #[cfg(feature = "std")]
    [K, T, S] HashMap<K, T, S>, 1 = |map| map.values_mut();
    #[cfg(feature = "std")]
    [T] OnceLock<T>, 0 = |lock| lock.get_mut();
    #[cfg(feature = "std")]
    [T: ?Sized] Mutex<T>, 0 = |lock| [lock.get_mut().unwrap_or_else(PoisonError::into_inner)];
    #[cfg(feature = "std")]
    [T: ?Sized] RwLock<T>, 0 = |lock| [lock.get_mut().unwrap_or_else(PoisonError::into_inner)];
}

macro_rules! tuples {
    ([$($index:tt: $part:ident),*]) => {};
    ([$($index:tt: $part:ident),*] $next_index:tt: $next:ident $($rest:tt)*) => {
        tuples!(@holds [$($part,)* $next] $($index: $part,)* $next_index: $next);
        collector!([$($part,)* $next] ($($part,)* $next,), $($index: $part,)* $next_index: $next);
        tuples!([$($index: $part,)* $next_index: $next] $($rest)*);
    };
    (@holds $all:tt $($index:tt: $part:ident),+) => {
        $(tuples!(@element $all $index: $part);)+
    };
    (@element [$($all:ident),+] $index:tt: $part:ident) => {
        holds!([$($all),+] ($($all,)+), $index: $part = |tuple| [&mut tuple.$index];);
    };
}

tuples!([] 0: T0 1: T1 2: T2 3: T3 4: T4 5: T5 6: T6 7: T7 8: T8 9: T9 10: T10 11: T11);

/// A cell or a lock, whose content can change through a shared pointer.
pub trait Shared {
    type Content: ?Sized;

    fn change(&self, change: impl FnOnce(&mut Self::Content));
}

impl<T: Copy> Shared for Cell<T> {
    type Content = T;

    fn change(&self, change: impl FnOnce(&mut T)) {
        let mut content = self.get();
        change(&mut content);
        self.set(content);
    }
}

impl<T: ?Sized> Shared for RefCell<T> {
    type Content = T;

    fn change(&self, change: impl FnOnce(&mut T)) {
        // What the caller keeps borrowed while the model runs is nothing that the model adds to.
        if let Ok(mut content) = self.try_borrow_mut() {
            change(&mut content);
        }
    }
}

#[cfg(feature = "std")]
impl<T: ?Sized> Shared for Mutex<T> {
    type Content = T;

    fn change(&self, change: impl FnOnce(&mut T)) {
        change(&mut self.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

#[cfg(feature = "std")]
impl<T: ?Sized> Shared for RwLock<T> {
    type Content = T;

    fn change(&self, change: impl FnOnce(&mut T)) {
        change(&mut self.write().unwrap_or_else(PoisonError::into_inner));
    }
}

/// A pointer and the cell behind it count as one container.
macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<S: Shared + ?Sized> Holds<0> for $pointer {
            type Part = S::Content;

            fn each(&mut self, visit: impl FnMut(&mut S::Content)) {
                S::change(self, visit);
            }
        }
    )*};
}

pointers!(Rc<S>, Arc<S>, &S);
collector!([S: Shared + ?Sized] Rc<S>, 0: S::Content);
collector!([S: Shared + ?Sized] Arc<S>, 0: S::Content);
