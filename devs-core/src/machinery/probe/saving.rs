//! How a field is saved: `(&&&probe).way_to_save()`.

use alloc::{format, string::String};

use super::Probe;
use crate::{
    Message,
    save::{Advice, Save, Saving},
};

pub trait WhenSave<T: Save> {
    #[inline]
    fn way_to_save(&self) -> Saving<T> {
        Saving::OF_SAVE
    }
}

impl<T: Save> WhenSave<T> for &&Probe<T> {}

/// This is the way through a generic parameter that is bound by `Message`.
pub trait WhenSavedAsMessage<T: Message> {
    #[inline]
    fn way_to_save(&self) -> Saving<T> {
        T::SAVING
    }
}

impl<T: Message> WhenSavedAsMessage<T> for &Probe<T> {}

pub trait WhenUnsaved<T> {
    fn way_to_save(&self) -> Saving<T> {
        Saving::refused::<Neither>()
    }
}

impl<T> WhenUnsaved<T> for Probe<T> {}

struct Neither;

impl Advice for Neither {
    fn explain(name: &str) -> String {
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let is_shared = has(&["Rc<", "Arc<", "Weak<"]);
        let advice = if is_shared && has(&["Cell<", "Mutex<", "RwLock<", "Atomic", "Weak<"]) {
            "a copy of it would be shared no more, so give its contents one owner"
        } else if has(&["dyn ", "fn(", "{{closure}}"]) {
            "code is no data, so keep an enum that chooses among functions"
        } else if is_shared {
            "what is shared must be a message, so put `#[derive(Message, Clone)]` on it"
        } else {
            "put `#[derive(Save)]`, from `devs_core::save`, on each type of your own in it, and \
             where a model or such a type is generic, bound its type parameter by `Save`"
        };
        format!("`{name}` is not `Save`; {advice}")
    }
}
