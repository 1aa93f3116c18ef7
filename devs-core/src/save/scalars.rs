//! Values without parts: numbers, text and addresses.

use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String, sync::Arc};
use core::{
    marker::PhantomData,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6},
    num::NonZero,
    time::Duration,
};

use super::{Layout, Reader, Save, SaveError, Writer};

/// Implements `Save` from a name for the layout, and the bodies of `save` and `load`. A name of the
/// compiler's might change with its version.
macro_rules! scalar {
    ($(impl[$($generics:tt)*] $type:ty as $name:expr, |$this:pat_param, $to:pat_param| $save:expr, |$from:pat_param| $load:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Save for $type {
            fn save(&self, $to: &mut Writer) {
                let $this = self;
                $save
            }

            fn load($from: &mut Reader<'_>) -> Result<Self, SaveError> {
                $load
            }

            fn layout(layout: &mut Layout) {
                layout.of_parts($name, &[]);
            }
        }
    )*};
}

fn readable<T>(value: Option<T>) -> Result<T, SaveError> {
    value.ok_or_else(SaveError::unreadable)
}

/// Moves the sign to the lowest bit, so that a small negative number is short.
fn fold_sign(number: i128) -> u128 {
    (number << 1 ^ number >> 127).cast_unsigned()
}

fn unfold_sign(folded: u128) -> i128 {
    (folded >> 1).cast_signed() ^ -(folded & 1).cast_signed()
}

macro_rules! integers {
    ($($integer:ty)*: $wide:ty, $fold:expr, $unfold:expr) => {$(
        scalar! {
            impl[] $integer as stringify!($integer),
                |&number, to| to.number($fold(number as $wide)),
                |from| readable($unfold(from.number()?).try_into().ok());
        }
    )*};
}

integers!(u16 u32 u64 u128 usize: u128, core::convert::identity, core::convert::identity);
integers!(i16 i32 i64 i128 isize: i128, fold_sign, unfold_sign);

/// Floats go by their bits, so that every one comes back, each NaN too.
macro_rules! by_bytes {
    ($($number:ty)*) => {$(
        scalar! {
            impl[] $number as stringify!($number),
                |number, to| to.bytes.extend(number.to_le_bytes()),
                |from| from.array().map(Self::from_le_bytes);
        }
    )*};
}

by_bytes!(u8 i8 f32 f64);

macro_rules! non_zero {
    ($($integer:ty)*) => {$(
        scalar! {
            impl[] NonZero<$integer> as concat!("NonZero<", stringify!($integer), ">"),
                |number, to| to.put(&number.get()),
                |from| readable(Self::new(from.get()?));
        }
    )*};
}

non_zero!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

fn text<'a>(from: &mut Reader<'a>) -> Result<&'a str, SaveError> {
    readable(str::from_utf8(from.slice()?).ok())
}

scalar! {
    impl[] () as "()", |(), _| (), |_| Ok(());
    impl[T: ?Sized] PhantomData<T> as "()", |_, _| (), |_| Ok(Self);
    impl[] bool as "bool", |&flag, to| to.bytes.push(flag.into()), |from| Ok(from.array()? != [0]);
    impl[] char as "char",
        |&letter, to| to.put(&u32::from(letter)),
        |from| readable(Self::from_u32(from.get()?));
    impl[] String as "String", |it, to| to.slice(it.as_bytes()), |from| text(from).map(Self::from);
    impl[] Box<str> as "String", |it, to| to.slice(it.as_bytes()), |from| text(from).map(Self::from);
    impl[] Cow<'_, str> as "String", |it, to| to.slice(it.as_bytes()), |from| from.get().map(Self::Owned);
    impl[] &str as "String", |it, to| to.slice(it.as_bytes()), |from| Ok(from.get::<String>()?.leak());
    impl[] Rc<str> as "Rc<str>",
        |it, to| to.shared(it.as_ptr().addr(), Self::strong_count(it), &|to| to.slice(it.as_bytes())),
        |from| from.shared(|from| text(from).map(Self::from));
    impl[] Arc<str> as "Rc<str>",
        |it, to| to.shared(it.as_ptr().addr(), Self::strong_count(it), &|to| to.slice(it.as_bytes())),
        |from| from.shared(|from| text(from).map(Self::from));
    impl[] Duration as "std::time::Duration",
        |span, to| to.put(&span.as_nanos()),
        |from| readable(Some(from.get()?).filter(|&it| it <= Self::MAX.as_nanos()).map(Self::from_nanos_u128));
    impl[] Ipv4Addr as "Ipv4Addr", |it, to| to.put(&it.to_bits()), |from| from.get().map(Self::from_bits);
    impl[] Ipv6Addr as "Ipv6Addr", |it, to| to.put(&it.to_bits()), |from| from.get().map(Self::from_bits);
    impl[] IpAddr as "IpAddr",
        |&address, to| to.put(&match address {
            Self::V4(address) => Ok(address),
            Self::V6(address) => Err(address),
        }),
        |from| Ok(from.get::<Result<_, _>>()?.map_or_else(Self::V6, Self::V4));
    impl[] SocketAddr as "SocketAddr",
        |address, to| to.put(&match address {
            Self::V4(_) => (address.ip(), address.port(), 0, 0),
            Self::V6(it) => (address.ip(), it.port(), it.flowinfo(), it.scope_id()),
        }),
        |from| Ok(match from.get()? {
            (IpAddr::V6(ip), port, flow, scope) => SocketAddrV6::new(ip, port, flow, scope).into(),
            (ip, port, ..) => Self::new(ip, port),
        });
}

#[cfg(feature = "std")]
scalar! {
    impl[] std::path::PathBuf as "PathBuf",
        |path, to| match path.to_str() {
            Some(path) => to.put(&path),
            None => to.refuse("it holds a path that is not Unicode"),
        },
        |from| text(from).map(Self::from);
}
