//! An atomic model in a snapshot: its fields, and what the kernel keeps beside them.

use alloc::format;

use super::{AtomicState, Behavior, MaybeStream, NextEvent, bag::Bag};
use crate::{
    Model,
    machinery::{base::Style, kernel::Walk, outline::port::list_saving},
    time::Ticks,
};

pub(super) fn walk<M: Behavior>(model: &mut M, state: &mut AtomicState<M>, walk: &mut Walk<'_>) {
    let uses = [M::FLAGS.timed, M::FLAGS.reads_elapsed, M::Stream::PRESENT];
    walk.model(<M as Model>::outline(), &mut |walk| {
        describe_uses(walk, M::FLAGS.style, uses);
        M::walk_fields(model, walk);
        // Between two steps no input waits, and only these models have sent what has yet to leave.
        if const { M::FLAGS.sends_on_input || matches!(M::FLAGS.style, Style::Update) } {
            let Bag { held, next: NextEvent { ticks, counter }, .. } =
                Bag::get_or_allocate(&mut state.bag);
            walk.field(list_saving(), "the messages that it has yet to send", held);
            walk.ticks(ticks);
            walk.value(counter);
        }
    });
    match walk.unobserved_at.filter(|_| !M::FLAGS.reads_elapsed) {
        None => walk.ticks(&mut state.last),
        Some(now) if walk.is_restoring() => {
            state.last = Ticks::from_u128(now).unwrap_or(state.last)
        }
        Some(_) => {}
    }
    if let Some(stream) = state.stream.as_stream() {
        walk.value(stream);
    }
}

/// What a model's methods use decides what the kernel keeps for it.
fn describe_uses(walk: &mut Walk<'_>, style: Style, uses: [bool; 3]) {
    if walk.is_describing() {
        let style = match style {
            Style::Textbook => "textbook",
            Style::Handlers => "handlers",
            Style::Update => "update",
        };
        walk.fact("its style", style);
        let names = ["a delay", "the elapsed time", "random numbers"].iter().zip(uses);
        for (name, _) in names.filter(|(_, is_used)| *is_used) {
            walk.fact(&format!("its use of {name}"), "");
        }
    }
}
