//! Turns a model's panic into one message, with its place in the source.

use std::{
    backtrace::Backtrace,
    cell::{Cell, RefCell},
    env,
    panic::{self, AssertUnwindSafe},
    sync::Mutex,
    thread,
};

use crate::model::Failure;

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    static LOCATION: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Where a rule last panicked on a cell space's own thread, which hands the panic to the run's.
static CELL_LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// From now on, a panic within [`catch`] prints nothing. Any other prints as it did.
pub fn silence() {
    if cfg!(panic = "abort") {
        return;
    }
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let is_in_cells = thread::current().name() == Some(devs_core::cells::THREAD_NAME);
        if !CATCHING.get() && !is_in_cells {
            return usual(panic);
        }
        let mut location = panic.location().map(ToString::to_string);
        if env::var_os("RUST_BACKTRACE").is_some_and(|wish| wish == "full") {
            location = location.map(|at| format!("{at}\n{}", Backtrace::force_capture()));
        }
        if is_in_cells && let Ok(mut shared) = CELL_LOCATION.lock() {
            *shared = location;
        } else {
            LOCATION.set(location);
        }
    }));
}

/// Runs a model's code.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    let outer = CATCHING.replace(true);
    let done = panic::catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(outer);
    done.map_err(|payload| {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let text = owned.or_else(|| payload.downcast_ref::<&str>().copied());
        let message = format!("panicked: {}", text.unwrap_or("no message"));
        Failure { message, location: take_location(), ..Failure::default() }
    })
}

/// Where this thread last panicked within [`catch`], whoever caught it.
pub fn take_location() -> Option<String> {
    LOCATION.take().or_else(|| CELL_LOCATION.lock().ok()?.take())
}
