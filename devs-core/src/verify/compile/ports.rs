//! Ports that a coupling or a handler names in another item.

use super::text::{HELP, Text, within_edits};
use crate::{
    atomic::Style,
    observe::Direction,
    outline::{Extent, PortOutline},
    port::Ports,
};

/// The most names that a hint lists.
const LISTED: usize = 12;

/// The ports of one model.
#[derive(Clone, Copy)]
pub struct PortLists {
    pub inputs: &'static [PortOutline],
    pub outputs: &'static [PortOutline],
}

/// A port as the modeller named it.
#[derive(Clone, Copy)]
pub struct Mention {
    /// The component, or for a handler the model.
    pub owner: &'static str,
    pub port: &'static str,
    pub key: u64,
    /// Whether it comes with an index.
    pub indexed: bool,
}

const fn find(mut ports: &'static [PortOutline], key: u64) -> Option<&'static PortOutline> {
    while let [port, rest @ ..] = ports {
        if port.key == key {
            return Some(port);
        }
        ports = rest;
    }
    None
}

const fn word(direction: Direction) -> &'static str {
    match direction {
        Direction::Input => "input",
        Direction::Output => "output",
    }
}

impl PortLists {
    #[must_use]
    pub const fn new<I: Ports, O: Ports>() -> Self {
        Self { inputs: I::PORTS, outputs: O::PORTS }
    }

    const fn of(self, direction: Direction) -> &'static [PortOutline] {
        match direction {
            Direction::Input => self.inputs,
            Direction::Output => self.outputs,
        }
    }

    /// Finds a port. `misuse` completes the message for one of the other direction.
    #[track_caller]
    const fn look_up(
        self,
        mention: Mention,
        direction: Direction,
        misuse: &str,
    ) -> &'static PortOutline {
        let Mention { owner, port, key, .. } = mention;
        if let Some(found) = find(self.of(direction), key) {
            return found;
        }
        let mut text = if find(self.of(direction.opposite()), key).is_some() {
            Text::of(&[
                "`",
                port,
                "` is an ",
                word(direction.opposite()),
                " of `",
                owner,
                "`, so ",
                misuse,
                HELP,
            ])
        } else {
            Text::of(&["`", owner, "` has no ", word(direction), " port `", port, "`", HELP])
        };
        match nearest(port, self.of(direction)) {
            Some(near) => text.add(&["did you mean `", near, "`?"]),
            None => list(&mut text, self.of(direction), direction),
        }
        text.refuse()
    }
}

const fn nearest(name: &str, ports: &'static [PortOutline]) -> Option<&'static str> {
    let mut edits = 0;
    while edits <= 3 && edits <= (name.len() + 1) / 3 {
        let mut candidates = ports;
        while let [port, rest @ ..] = candidates {
            if within_edits(name.as_bytes(), port.name.as_bytes(), edits) {
                return Some(port.name);
            }
            candidates = rest;
        }
        edits += 1;
    }
    None
}

const fn list(text: &mut Text, ports: &[PortOutline], direction: Direction) {
    if ports.is_empty() {
        return text.add(&["it has no ", word(direction), " ports"]);
    }
    text.add(&["its ", word(direction), " ports are: "]);
    let mut at = 0;
    while at < ports.len() && at < LISTED {
        text.add(&[if at == 0 { "`" } else { ", `" }, ports[at].name, "`"]);
        at += 1;
    }
    if at < ports.len() {
        text.add(&[" and ", Text::number(ports.len() - at).as_str(), " more"]);
    }
}

/// The key of a component's port at one end of a coupling.
#[must_use]
#[track_caller]
pub const fn coupled_port(ports: PortLists, mention: Mention, direction: Direction) -> u64 {
    let misuse = match direction {
        Direction::Input => "a coupling cannot end there",
        Direction::Output => "a coupling cannot start there",
    };
    let Mention { owner, port, key, indexed } = mention;
    match (ports.look_up(mention, direction, misuse).is_array(), indexed) {
        (true, false) => Text::of(&[
            "the port `",
            port,
            "` of `",
            owner,
            "` is an array and needs an index",
            HELP,
            "write `",
            port,
            "[0]` for one port, or `",
            port,
            "[*]` for all of them",
        ])
        .refuse(),
        (false, true) => Text::of(&[
            "the port `",
            port,
            "` of `",
            owner,
            "` is not an array",
            HELP,
            "write `",
            port,
            "` without an index",
        ])
        .refuse(),
        _ => key,
    }
}

/// The key of the port in an `#[on]`. `ports` is `None` if they are out of the impl's sight.
#[must_use]
#[track_caller]
pub const fn handled_port(ports: Option<PortLists>, mention: Mention) -> u64 {
    let Mention { port, key, indexed, .. } = mention;
    let Some(ports) = ports else { return key };
    match (ports.look_up(mention, Direction::Input, "it cannot have a handler").is_array(), indexed)
    {
        (true, false) => Text::of(&[
            "the port `",
            port,
            "` is an array, so its handler also takes the index",
            HELP,
            "add `index: usize` before the message",
        ])
        .refuse(),
        (false, true) => Text::of(&[
            "the port `",
            port,
            "` is not an array, so its handler takes one message and no index",
            HELP,
            "to carry several values, give the port a tuple or a struct",
        ])
        .refuse(),
        _ => key,
    }
}

/// Checks that each input port has one of the handlers with these keys.
#[track_caller]
pub const fn require_handlers(
    ports: Option<PortLists>,
    model: &str,
    handled: &[u64],
    style: Style,
) {
    let Some(PortLists { mut inputs, .. }) = ports else { return };
    // A handler for an unknown port is refused by itself, and is probably the missing one.
    if handled.len() >= inputs.len() {
        return;
    }
    let (mut missing, mut first, mut count) = (Text::of(&[]), "", 0);
    while let [port, rest @ ..] = inputs {
        let mut at = 0;
        while at < handled.len() && handled[at] != port.key {
            at += 1;
        }
        if at == handled.len() {
            missing.add(&[if count == 0 { "`" } else { ", `" }, port.name, "`"]);
            first = if count == 0 { port.name } else { first };
            count += 1;
        }
        inputs = rest;
    }
    let (noun, verb) = if count == 1 { ("port ", "` has") } else { ("ports ", "` have") };
    let mut text = Text::of(&[
        "the input ",
        noun,
        missing.as_str(),
        " of `",
        model,
        verb,
        " no handler",
        HELP,
    ]);
    match style {
        Style::Update => text.add(&["give `update` the parameter `inbox: &", model, "Inbox`"]),
        _ => text.add(&["add a method marked `#[on(", first, ")]` that takes the message"]),
    }
    text.refuse();
}

/// Checks that a model in which nothing sends has no output ports. `fix` says how to send.
#[track_caller]
pub const fn require_no_outputs(ports: Option<PortLists>, model: &str, fix: &str) {
    if let Some(PortLists { outputs: [port, ..], .. }) = ports {
        Text::of(&[
            "`",
            model,
            "` has the output port `",
            port.name,
            "`, but nothing sends on it",
            HELP,
            fix,
        ])
        .refuse();
    }
}

/// Checks a constant index into the component or port array `name`.
#[track_caller]
pub const fn require_in_range(name: &str, index: usize, size: Extent) {
    if let Extent::Fixed(len) = size
        && index >= len
    {
        let (index, count) = (Text::number(index), Text::number(len));
        let mut text = Text::of(&[
            "`",
            name,
            "[",
            index.as_str(),
            "]` is out of range: the length of `",
            name,
            "` is ",
            count.as_str(),
        ]);
        if len > 0 {
            let last = Text::number(len - 1);
            text.add(&[
                HELP,
                "indices start at 0, so the last is `",
                name,
                "[",
                last.as_str(),
                "]`",
            ]);
        }
        text.refuse();
    }
}

/// Checks that the port `port` carries a message.
#[must_use]
#[track_caller]
pub const fn require_message(is_message: bool, port: &str, payload: &str) -> bool {
    if !is_message {
        Text::of(&[
            "the port `", port, "` carries `", payload, "`, which cannot be sent as a message",
            "\n= note: through a `Mutex`, `RefCell`, `Cell`, atomic or raw pointer, one model could change another's state without an event",
            HELP, "send the data itself, or share it read-only as `Arc<T>` or `Arc<[T]>`",
            HELP, "put `#[derive(Message, Clone)]` on a type of your own, and wrap a plain type from another crate in `Opaque`",
        ])
        .refuse();
    }
    true
}
