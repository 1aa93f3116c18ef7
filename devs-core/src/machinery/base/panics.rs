//! Catching a panic in a modeller's code, where `std` makes that possible.

use alloc::string::String;

/// A panic that was caught.
pub(crate) struct Panic(
    #[cfg(feature = "std")] alloc::boxed::Box<dyn core::any::Any + Send>,
    #[cfg(not(feature = "std"))] core::convert::Infallible,
);

#[cfg(feature = "std")]
pub(crate) fn catch_panic<T>(code: impl FnOnce() -> T) -> Result<T, Panic> {
    // Whoever catches a panic here refuses to run the model again.
    std::panic::catch_unwind(core::panic::AssertUnwindSafe(code)).map_err(Panic)
}

#[cfg(not(feature = "std"))]
pub(crate) fn catch_panic<T>(code: impl FnOnce() -> T) -> Result<T, Panic> {
    Ok(code())
}

/// [`catch_panic`], compiled once for all callers.
pub(crate) fn panic_of(code: &mut dyn FnMut()) -> Option<Panic> {
    catch_panic(code).err()
}

#[cfg(feature = "std")]
impl Panic {
    pub fn message(&self) -> String {
        let owned = self.0.downcast_ref::<String>().map(String::as_str);
        let text = owned.or_else(|| self.0.downcast_ref::<&str>().copied());
        text.unwrap_or("(no message)").into()
    }

    pub fn resume(self) -> ! {
        std::panic::resume_unwind(self.0)
    }
}

#[cfg(not(feature = "std"))]
impl Panic {
    pub fn message(&self) -> String {
        match self.0 {}
    }

    pub fn resume(self) -> ! {
        match self.0 {}
    }
}
