//! Whether a `via` function converts or filters: `(&&&probe).way().apply(..)`.

use core::marker::PhantomData;

use super::Probe;

/// The result `R` of a `via` function, on its way to a port that takes `T`.
pub struct ViaProbe<R, T>(pub Probe<R>, pub PhantomData<T>);

pub struct Map;
pub struct Filter;

pub trait ViaConverts {
    #[inline(always)]
    fn way(&self) -> Map {
        Map
    }
}

impl<R: Into<T>, T> ViaConverts for &&ViaProbe<R, T> {}
/// The last resort, which gives the error for a payload that does not convert.
impl<R, T> ViaConverts for ViaProbe<R, T> {}

pub trait ViaFilters {
    #[inline(always)]
    fn way(&self) -> Filter {
        Filter
    }
}

impl<R, T> ViaFilters for &ViaProbe<Option<R>, T> {}

impl Map {
    #[inline(always)]
    pub fn apply<R>(self, result: R) -> Option<R> {
        Some(result)
    }
}

impl Filter {
    #[inline(always)]
    pub fn apply<R>(self, result: Option<R>) -> Option<R> {
        result
    }
}
