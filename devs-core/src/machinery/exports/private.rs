//! What generated code, and the other crates of this project, name. None of it is public API.

pub use alloc::{boxed::Box, string::String, vec::Vec};
pub use core::{
    any::type_name,
    array,
    clone::Clone,
    cmp::PartialEq,
    default::Default,
    fmt,
    marker::PhantomData,
    ops::Deref,
    option::Option::{self, None, Some},
    result::Result::{self, Err, Ok},
};

pub use devs_macros::derive_model_again;

pub use crate::{
    Construct, Context, Model, ParameterError, Parameters,
    description::{Kind, Permit, Role},
    machinery::{
        atomic::{
            Behavior, Derived, Emit, Inbox, Instant, Interface, Marks, NextEvent, Outbox,
            TimeAdvance, flow, plan_after,
        },
        base::{
            BehaviorFlags, Direction, Formalism, ParameterNames, Phase, Place, Shortcut, Style,
        },
        coupled::*,
        kernel::{
            Action, Destination, Kernel, Nowhere, Reading, Setup, Survey, View, Walk, first_by_rule,
        },
        outline::{
            ALL, Address, Assembly, Border, ComponentOutline, CouplingOutline, Crossing,
            Declaration, EndOutline, Extent, HandlerOutline, Link, Members, Outline, PortOutline,
            Shape, Spot, Subscript, TypeName, VariableOutline,
            port::{
                Key, Maker, PayloadOf, Port, PortName, Ports, Reaches, Selector, Visitor, debug,
                port_saving,
            },
            wiring::{Part, Terminal, Wiring},
        },
        probe::*,
        verify::build::graph::Graph,
        verify::compile::{
            After, Checked, Gate, Unanswered, bounds::*, couplings::*, fit::*, handlers::*,
            loops::*, messages::*, mismatch::require_resolution, parameters::*, ports::*,
            recursion::*, repeats::*, statistics::*, underived::*, unfed::*, warnings::*,
        },
    },
    message::{Message, ParseError, form::Form},
    pool::{driving::run_coupled_to_itself, state::Loopback},
    random::Stream,
    statistics::{
        Collector, Count, Histogram, Level, Statistic, Summary, Tally,
        detection::{Detector, Setting},
        statistic::join,
    },
    time::{DurationIn, Nanos, TimeBase, TimeIn},
};

/// The traits through which a [`Probe`] answers, without their names.
pub mod probing {
    pub use crate::machinery::probe::{
        AnyParameter as _, ParseFromStr as _, ShowDebug as _, ShowMessage as _, ShowOpaque as _,
        ViaConverts as _, ViaFilters as _, Warning as _, WhenCoerced as _, WhenConverted as _,
        WhenCopy as _, WhenLacking as _, WhenLenient as _, WhenNotCollector as _,
        WhenNotContainer as _, WhenNotCopy as _, WhenOption as _, WhenOtherBase as _,
        WhenReached as _, WhenSave as _, WhenSavedAsMessage as _, WhenStrict as _,
        WhenUnsaved as _,
    };
    pub use crate::machinery::verify::compile::facts::Otherwise as _;
}
