//! A space in a snapshot. What only makes rounds quick is as the start of the run left it.

use alloc::vec::Vec;
use core::mem;

use super::Engine;
use crate::{
    Message,
    cells::Rule,
    machinery::{kernel::Walk, outline::port::list_saving},
    save::{
        Saving,
        containers::{Container, Way},
    },
};

impl<R: Rule<D, M>, const D: usize, M> Engine<R, D, M> {
    pub fn walk(&mut self, walk: &mut Walk<'_>) {
        walk.unchanging(&mut |walk| {
            R::walk_fields(&mut self.rule, walk);
            walk.field(Saving::OF_SAVE, "shape", &mut self.layout.shape);
        });
        let len = self.states.len();
        walk.field(Message::SAVING, "the states of its cells", &mut self.states);
        if size_of::<M>() > 0 {
            let saving = <Vec<M> as Container<ByRule<R, D>>>::SAVING;
            walk.field(saving, "the memories of its cells", &mut self.memories);
        }
        if self.states.len() != len {
            walk.refuse("its cells had other neighbours");
        }
        walk.fact("its kind of delay", if R::INERTIAL { "inertial" } else { "transport" });
        walk.field(Message::SAVING, "the plans of its cells", &mut self.targets);
        walk.field(Message::SAVING, "the times of those plans", &mut self.arrivals);
        walk.field(Saving::OF_SAVE, "the changes on their way", &mut self.pending);
        walk.value(&mut self.stream);
        walk.value(&mut self.draws);
        walk.value(&mut self.stage);
        walk.value(&mut self.is_pure);
        walk.value(&mut self.had_input);

        let (mut senders, mut sent): (Vec<_>, Vec<_>) =
            mem::take(&mut self.outbox).into_iter().unzip();
        walk.value(&mut senders);
        walk.field(list_saving(), "the messages that it has yet to send", &mut sent);
        self.outbox = senders.into_iter().zip(sent).collect();
    }
}

/// The way to a cell's memory.
struct ByRule<R, const D: usize>(R);

impl<R: Rule<D, M>, const D: usize, M> Way<M> for ByRule<R, D> {
    const SAVING: Saving<M> = R::MEMORY_SAVING;
}
