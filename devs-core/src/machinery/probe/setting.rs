//! Giving a parameter its value: `(&&probe).setter().set(value).into_parameter()`.
//!
//! Most types take only themselves. A lenient type also takes what it [`Accepts`], and still tells
//! the compiler what is meant by a value with no type of its own, such as `x.into()`.

use alloc::{boxed::Box, rc::Rc, sync::Arc, vec::Vec};
use core::marker::PhantomData;

use super::Probe;
use crate::{
    message::Message,
    random::Distribution,
    time::{DurationIn, TimeBase},
};

/// A type of parameter that accepts values of other types.
pub trait Lenient {}

#[diagnostic::on_unimplemented(
    message = "a parameter of type `{Self}` cannot be set to `{V}`",
    label = "expected `{Self}`"
)]
pub trait Accepts<V> {
    fn accept(value: V) -> Self;
}

impl<T: Message> Lenient for Option<T> {}

#[diagnostic::do_not_recommend]
impl<T> Accepts<T> for Option<T> {
    fn accept(value: T) -> Self {
        Some(value)
    }
}

/// Lets a type, and an `Option` of it, accept another.
macro_rules! accepts {
    ($(impl[$($generics:tt)*] $from:ty => $to:ty: $convert:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::machinery::probe::Accepts<$from> for $to {
            fn accept(value: $from) -> Self {
                $convert(value)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::machinery::probe::Accepts<$from> for Option<$to> {
            fn accept(value: $from) -> Self {
                Some($convert(value))
            }
        }
    )*};
}

pub(crate) use accepts;

impl Lenient for Distribution {}

accepts! {
    impl[B: TimeBase] DurationIn<B> => Distribution: Distribution::from;
    impl[] f64 => Distribution: Distribution::from;
    impl[] usize => Distribution: Distribution::from;
}

/// As [`Probe::of`], but after a misspelt field the compiler says nothing of a method's result.
pub trait AnyParameter: Sized {
    fn probe_parameter(&self) -> Probe<Self> {
        Probe::TYPE
    }
}

impl<T> AnyParameter for T {}

/// Three more `&` ask that an `Option` take only itself, and so give its type to the value.
pub trait WhenOption<T> {
    fn setter(&self) -> StrictSetter<T> {
        StrictSetter(PhantomData)
    }
}

// No impl is for `&&&Probe`: a call may add one `&` by itself, and would reach that impl unasked.
impl<T> WhenOption<Option<T>> for &&&&Probe<Option<T>> {}

/// A type that others coerce to, as `&[u8; 2]` does to `&[u8]`, or a list of such.
pub trait CoercionTarget {}

impl<T: ?Sized> CoercionTarget for &T {}
impl<T: ?Sized> CoercionTarget for Box<T> {}
impl<T: ?Sized> CoercionTarget for Rc<T> {}
impl<T: ?Sized> CoercionTarget for Arc<T> {}
impl<T: CoercionTarget> CoercionTarget for Option<T> {}
impl<T: CoercionTarget> CoercionTarget for Vec<T> {}
impl<T: CoercionTarget, const N: usize> CoercionTarget for [T; N] {}

/// One more `&` asks the same, but only of an `Option` whose content may need a coercion.
pub trait WhenCoerced<T> {
    fn setter(&self) -> StrictSetter<T> {
        StrictSetter(PhantomData)
    }
}

impl<T: CoercionTarget> WhenCoerced<Option<T>> for &&Probe<Option<T>> {}

pub trait WhenLenient<T> {
    fn setter(&self) -> LenientSetter<T> {
        LenientSetter(PhantomData)
    }
}

impl<T: Lenient> WhenLenient<T> for &Probe<T> {}

pub trait WhenStrict<T> {
    fn setter(&self) -> StrictSetter<T> {
        StrictSetter(PhantomData)
    }
}

impl<T> WhenStrict<T> for Probe<T> {}

pub struct LenientSetter<T>(PhantomData<T>);

impl<T> LenientSetter<T> {
    pub fn set<V>(self, value: V) -> Given<T, V> {
        Given(value, PhantomData)
    }
}

pub struct StrictSetter<T>(PhantomData<T>);

impl<T> StrictSetter<T> {
    pub fn set(self, value: T) -> Given<T, T> {
        Given(value, PhantomData)
    }
}

/// A value of type `V` for a parameter of type `T`.
pub struct Given<T, V>(V, PhantomData<T>);

/// The compiler tries an inherent method first, so a `V` that could be `T` becomes `T`.
impl<T> Given<T, T> {
    pub fn into_parameter(self) -> T {
        self.0
    }
}

pub trait WhenConverted<T, V> {
    fn into_parameter(self) -> T
    where
        T: Accepts<V>;
}

impl<T, V> WhenConverted<T, V> for Given<T, V> {
    fn into_parameter(self) -> T
    where
        T: Accepts<V>,
    {
        T::accept(self.0)
    }
}
