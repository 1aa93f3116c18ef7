//! The two ends of a coupling.

use super::{
    ports::{Mention, port_number},
    text::{Text, refuse, text},
};
use crate::machinery::{
    base::Direction,
    outline::{Extent, PortOutline, port::PortName},
};

#[inline]
const fn is_backwards(source: Mention, target: Mention) -> bool {
    source.is_only(Direction::Input) && target.is_only(Direction::Output)
}

/// The key of the port that a coupling starts at. `target` is `None` unless it is a component's.
#[must_use]
#[track_caller]
#[inline]
pub const fn source_port(source: Mention, target: Option<Mention>) -> u64 {
    if let Some(target) = target
        && is_backwards(source, target)
    {
        refuse!(
            "this coupling runs backwards: `{1}` is an input of `{0}`, and `{3}` is an output of `{2}`",
            "a coupling starts at an output and ends at an input: swap its two sides",
            source.owner,
            source.port,
            target.owner,
            target.port,
        );
    }
    require_index(source, source.look_up(Direction::Output, "a coupling cannot start there"))
}

/// The key of the port that a coupling ends at. One that runs backwards is refused at its source.
#[must_use]
#[track_caller]
#[inline]
pub const fn target_port(source: Option<Mention>, target: Mention) -> u64 {
    if let Some(source) = source
        && is_backwards(source, target)
    {
        return target.key;
    }
    require_index(target, target.look_up(Direction::Input, "a coupling cannot end there"))
}

#[track_caller]
#[inline]
const fn require_index(mention: Mention, found: Option<&PortName>) -> u64 {
    let Mention { owner, port, key, indexed, .. } = mention;
    match found {
        Some(PortName { is_array: true, .. }) if !indexed => refuse!(
            "the port `{0}` of `{1}` is an array and needs an index",
            "write `{0}[0]` for one port, or `{0}[*]` for all of them",
            port,
            owner,
        ),
        Some(PortName { is_array: false, .. }) if indexed => refuse!(
            "the port `{0}` of `{1}` is not an array",
            "write `{0}` without an index",
            port,
            owner,
        ),
        _ => key,
    }
}

/// The length of the port with this key. An unknown port is refused elsewhere.
#[must_use]
#[inline]
pub const fn port_extent(names: &'static [PortName], ports: &[PortOutline], key: u64) -> Extent {
    match port_number(names, key) {
        Some(number) => ports[number].size,
        None => Extent::Varying,
    }
}

/// Checks a constant index into the component or port array `name`.
#[track_caller]
#[inline]
pub const fn require_in_range(name: &str, index: i128, size: Extent) {
    match size {
        _ if index < 0 => refuse!(
            "`{0}[{1}]` is out of range",
            "indices start at 0, and none counts from the end",
            name,
            Text::number(index).as_str(),
        ),
        Extent::Fixed(len) if index >= len as i128 => {
            let hint = if len == 0 {
                text!("give `{0}` at least one element", name)
            } else {
                let last = Text::number(len as i128 - 1);
                text!("indices start at 0, so the last is `{0}[{1}]`", name, last.as_str())
            };
            refuse!(
                "`{0}[{1}]` is out of range: the length of `{0}` is {2}",
                "{3}",
                name,
                Text::number(index).as_str(),
                Text::number(len as i128).as_str(),
                hint.as_str(),
            )
        }
        _ => {}
    }
}

/// Checks a Classic coupling to every port of an array, which has this size.
#[track_caller]
#[inline]
pub const fn require_one_delivery(source: &str, target: &str, owner: &str, size: Extent) {
    if let Extent::Fixed(len @ 2..) = size {
        refuse!(
            "`{0}` reaches `{1}` {2} times, at `{3}`, but Classic DEVS delivers one message at a time",
            "put `#[permit(repeated_delivery)]` on the coupling to deliver in input-port order, \
             or make the model `#[parallel]`",
            source,
            owner,
            Text::number(len as i128).as_str(),
            target,
        );
    }
}
