//! An `#[atomic]` impl against the ports that its struct declares.

use super::{
    names::{is_listed, numbered},
    ports::{Mention, PortLists},
    text::{Text, refuse, text},
};
use crate::machinery::{
    atomic::Marks,
    base::{Direction, Style},
    outline::port::PortName,
};

/// Checks that no field is reported under the name of a `#[statistic]` method.
#[track_caller]
#[inline]
pub const fn require_new_statistic(marks: Option<Marks>, name: &str) {
    if let Some(marks) = marks
        && is_listed(name, marks.statistics)
    {
        refuse!(
            "the statistic `{0}` is declared twice, on a field and on this method",
            "remove one of the marks, or rename the method",
            name,
        );
    }
}

/// Whether the struct is in sight, and does not lift the warning `permit`.
#[must_use]
#[inline]
pub const fn lacks_permit(marks: Option<Marks>, permit: &str) -> bool {
    matches!(marks, Some(marks) if !is_listed(permit, marks.permits))
}

/// The key of the port in an `#[on]`.
#[must_use]
#[track_caller]
#[inline]
pub const fn handled_port(mention: Mention) -> u64 {
    let Mention { port, key, indexed, .. } = mention;
    match mention.look_up(Direction::Input, "it cannot have a handler") {
        Some(PortName { is_array: true, .. }) if !indexed => refuse!(
            "the port `{0}` is an array, so its handler also takes the index",
            "add `index: usize` before the message",
            port,
        ),
        Some(PortName { is_array: false, .. }) if indexed => refuse!(
            "the port `{0}` is not an array, so its handler takes one message and no index",
            "for the time, add `cx: &mut Context` and ask `cx.now()` or `cx.elapsed()`; \
             to carry several values, give the port a tuple or a struct",
            port,
        ),
        _ => key,
    }
}

/// Checks that each input port has a handler. `handled` holds the handlers' keys in order.
#[track_caller]
#[inline]
pub const fn require_handlers(
    ports: Option<PortLists>,
    model: &str,
    mut handled: &[u64],
    style: Style,
) {
    let Some(PortLists { mut inputs, .. }) = ports else { return };
    // A handler for an unknown port is refused by itself, and is probably the missing one.
    if handled.len() >= inputs.len() {
        return;
    }
    let (mut missing, mut last, mut count) = (Text::EMPTY, "", 0);
    while let [port, rest @ ..] = inputs {
        match handled {
            [key, later @ ..] if *key < port.key => handled = later,
            [key, ..] if *key == port.key => inputs = rest,
            _ => {
                missing.add_name(port.name);
                (last, count, inputs) = (port.name, count + 1, rest);
            }
        }
    }
    let (noun, verb) = if count == 1 { ("port", "has") } else { ("ports", "have") };
    let hint = match style {
        Style::Update => text!("give `update` the parameter `inbox: &{0}Inbox`", model),
        _ => text!("add a method marked `#[on({0})]` that takes the message", last),
    };
    let (missing, hint) = (missing.as_str(), hint.as_str());
    refuse!("the input {0} {1} of `{2}` {3} no handler", "{4}", noun, missing, model, verb, hint)
}

/// Checks that a model in which nothing sends has no output ports. `fix` says how to send.
#[track_caller]
#[inline]
pub const fn require_no_outputs(ports: Option<PortLists>, model: &str, fix: &str) {
    if let Some(PortLists { outputs: outputs @ [_, ..], .. }) = ports {
        let port = numbered(outputs, 0).name;
        refuse!(
            "`{0}` has the output port `{1}`, but nothing sends on it",
            "{2}",
            model,
            port,
            fix
        );
    }
}
