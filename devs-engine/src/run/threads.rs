//! Threads with a stack that the model fits on.

use std::thread::{self, JoinHandle};

use devs_files::error::{Error, Result};

use crate::model::erased::ModelType;

/// The stack for a model's own calls.
const BASE_STACK: usize = 64 << 20;

/// Starts a thread that constructs and runs `model`. The system backs only the part of the stack
/// that is used.
pub fn spawn_for<T: Send + 'static>(
    model: &dyn ModelType,
    builder: thread::Builder,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<JoinHandle<T>> {
    let for_model = model.stack_to_construct();
    builder.stack_size(BASE_STACK.saturating_add(for_model)).spawn(work).map_err(|why| {
        Error::new(if for_model > BASE_STACK {
            format!(
                "the model is too large for the stack: it needs {} MiB ({why}); use a `Vec` in \
                 place of its long arrays",
                for_model >> 20
            )
        } else {
            format!("cannot start a thread: {why}")
        })
    })
}
