//! What the handler and update styles mean under each formalism.

mod handlers;
mod replies;
mod servers;
mod update;

use std::cell::RefCell;
use std::rc::Rc;

/// One record of calls for several models, so that their order can be seen.
#[derive(Clone, Default)]
pub struct Log(Rc<RefCell<Vec<String>>>);

impl Log {
    fn note(&self, call: String) {
        self.0.borrow_mut().push(call);
    }

    fn take(&self) -> Vec<String> {
        self.0.take()
    }
}
