//! Copying a value if it is `Copy`: `(&&probe).peek(..)` and `(&&probe).share(..)`.

use super::Probe;

pub trait WhenCopy<T: Copy> {
    /// How an expression in a coupling or a statistic sees a parameter.
    #[inline(always)]
    fn peek(&self, parameter: &T) -> T {
        *parameter
    }

    #[inline(always)]
    fn share(&self, message: T, _receivers: impl FnOnce() -> usize) -> Copied<T> {
        Copied(message)
    }
}

impl<T: Copy> WhenCopy<T> for &Probe<T> {}

pub trait WhenNotCopy<T> {
    #[inline(always)]
    fn peek<'a>(&self, parameter: &'a T) -> &'a T {
        parameter
    }

    #[inline(always)]
    fn share(&self, message: T, receivers: impl FnOnce() -> usize) -> Counted<T> {
        Counted { message: Some(message), left: receivers() }
    }
}

impl<T> WhenNotCopy<T> for Probe<T> {}

/// A message for any number of receivers.
pub struct Copied<T>(T);

impl<T: Copy> Copied<T> {
    #[inline(always)]
    pub fn take(&mut self) -> T {
        self.0
    }
}

/// A message that is cloned for each receiver but the last, which gets the original.
pub struct Counted<T> {
    message: Option<T>,
    left: usize,
}

impl<T: Clone> Counted<T> {
    /// # Panics
    /// If there are more receivers than were counted.
    #[inline(always)]
    pub fn take(&mut self) -> T {
        self.left = self.left.saturating_sub(1);
        let message = if self.left == 0 { self.message.take() } else { self.message.clone() };
        message.expect("a computed coupling must give the same receivers each time")
    }
}
