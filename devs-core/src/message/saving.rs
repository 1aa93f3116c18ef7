//! Saving messages, and what `Rc` and `Arc` share.

use alloc::{format, rc::Rc, string::String, sync::Arc};

use super::Message;
use crate::save::{
    Advice, Layout, Reader, Save, SaveError, Saving, Writer,
    containers::{Container, Way, load_list, save_list},
};

/// The way to a part that is a message.
pub(crate) struct ByMessage;

impl<T: Message> Way<T> for ByMessage {
    const SAVING: Saving<T> = T::SAVING;
}

/// A hand-written message's text may leave things out, so it is never saved as text.
pub(super) struct HandWritten;

impl Advice for HandWritten {
    fn explain(name: &str) -> String {
        if name.starts_with("Opaque<") {
            return format!(
                "nothing can look inside `{name}`; in its place, use a type of your own that \
                 implements `Save`"
            );
        }
        format!(
            "`{name}` has a hand-written `impl Message`; put `#[derive(Save)]`, from \
             `devs_core::save`, on the type, and `const SAVING: Saving<Self> = Saving::OF_SAVE;` in \
             that impl"
        )
    }
}

/// Only a message may be shared, since none can change: a copy of it is as good.
macro_rules! shared {
    ($($pointer:ty: $name:literal, $save:expr, $load:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Message> Save for $pointer {
            fn save(&self, to: &mut Writer) {
                let save: fn(&Self, &mut Writer) = $save;
                to.shared(Self::as_ptr(self).addr(), Self::strong_count(self), &|to| save(self, to));
            }

            fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
                from.shared($load).map(Self::from)
            }

            fn layout(layout: &mut Layout) {
                layout.of_parts($name, &[T::SAVING.layout]);
            }
        }

        impl<T: Message> Container<ByMessage> for $pointer {
            const SAVING: Saving<Self> = Saving::OF_SAVE;
        }
    )*};
}

shared! {
    Rc<T>: "Rc", |it, to| T::SAVING.save(it, to), T::SAVING.load;
    Arc<T>: "Rc", |it, to| T::SAVING.save(it, to), T::SAVING.load;
    Rc<[T]>: "Rc[]", |it, to| save_list::<ByMessage, T>(it.iter(), to), load_list::<ByMessage, T>;
    Arc<[T]>: "Rc[]", |it, to| save_list::<ByMessage, T>(it.iter(), to), load_list::<ByMessage, T>;
}
