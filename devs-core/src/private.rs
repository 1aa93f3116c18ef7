//! What generated code names. None of it is public API.

pub use alloc::{string::String, vec::Vec};
pub use core::{
    any::type_name,
    array,
    clone::Clone,
    cmp::PartialEq,
    default::Default,
    fmt,
    marker::PhantomData,
    option::Option::{self, None, Some},
    result::Result::{self, Err, Ok},
};

pub use crate::{
    Construct, Context, Model, ParameterError, Parameters,
    atomic::{
        Behavior, Delay, Emit, Inbox, Instant, Interface, Outbox, Plan, Style, Traits, plan_after,
    },
    coupled::*,
    description::{Kind, Permit, Place, Role},
    kernel::{Action, Formalism, Kernel, Phase, Reading, Setup, first_by_rule},
    message::{Message, ParseError},
    observe::Direction,
    outline::{
        ALL, ComponentOutline, CouplingOutline, EndOutline, Extent, HandlerOutline, Link, Members,
        Outline, PortOutline, Spot, Subscript, TypeName, VariableOutline,
    },
    port::{Key, Nowhere, PayloadOf, Port, Ports, Reaches, Selector, Sink, Visitor, debug},
    probe::*,
    random::Stream,
    statistics::{Statistic, Summary, statistic::join},
    time::{DurationIn, Nanos, TimeBase, TimeIn},
    verify::{
        Assembly, Declaration, Shape,
        compile::{
            After, Checked, Unanswered, bounds::*, couplings::*, fit::*, handlers::*, loops::*,
            messages::*, misfit::require_resolution, parameters::*, ports::*,
        },
    },
    view::One,
};

/// The traits through which a [`Probe`] answers, without their names.
pub mod probing {
    pub use crate::probe::{
        ParseFromStr as _, ShowDebug as _, ShowMessage as _, ShowOpaque as _, TendCollector as _,
        TendNothing as _, ViaConverts as _, ViaFilters as _, WhenCopy as _, WhenNotCopy as _,
    };
    pub use crate::verify::compile::facts::Otherwise as _;
}
