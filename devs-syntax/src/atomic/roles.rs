//! The methods of each style, and what each takes and returns.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Textbook,
    Handlers,
    Update,
    /// The handler style, with variables that flow between events.
    Continuous,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Init,
    InitialElapsed,
    TimeAdvance,
    Output,
    Internal,
    External,
    Confluent,
    Initialize,
    Unplanned,
    Planned,
    Update,
    WarmUp,
    Finalize,
    /// Marked `#[on(..)]`.
    Handler,
    /// Marked `#[statistic]`.
    Statistic,
    /// Marked `#[derivative(..)]`.
    Derivative,
    /// Marked `#[when(..)]`.
    Crossing,
    /// Marked `#[time_average]`.
    Average,
}

/// What the simulator passes for one parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Context {
        mutable: bool,
    },
    Outbox,
    Inbox,
    Lane,
    Message,
    /// The time along a flow.
    Seconds,
}

impl Style {
    /// The styles that the names of their methods tell apart.
    pub const ALL: [Self; 3] = [Self::Textbook, Self::Handlers, Self::Update];

    /// The roles that a method has by its name.
    pub fn roles(self) -> &'static [Role] {
        use Role::{
            Confluent, External, Finalize, Init, InitialElapsed, Initialize, Internal, Output,
            Planned, TimeAdvance, Unplanned, Update, WarmUp,
        };
        match self {
            Self::Textbook => &[
                Init,
                InitialElapsed,
                TimeAdvance,
                Output,
                Internal,
                External,
                Confluent,
                WarmUp,
                Finalize,
            ],
            Self::Handlers | Self::Continuous => {
                &[Initialize, Unplanned, Planned, WarmUp, Finalize]
            }
            Self::Update => &[Initialize, Update, WarmUp, Finalize],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Textbook => "textbook",
            Self::Handlers => "handler",
            Self::Update => "update",
            Self::Continuous => "continuous",
        }
    }

    /// Whether `planned` and the handlers of inputs make its plans, and may send.
    pub fn has_handlers(self) -> bool {
        matches!(self, Self::Handlers | Self::Continuous)
    }

    pub fn attribute(self) -> &'static str {
        match self {
            Self::Textbook => "#[atomic]",
            Self::Handlers => "#[atomic(handlers)]",
            Self::Update => "#[atomic(update)]",
            Self::Continuous => "#[atomic(continuous)]",
        }
    }
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Init => "init",
            Self::InitialElapsed => "initial_elapsed",
            Self::TimeAdvance => "time_advance",
            Self::Output => "output",
            Self::Internal => "internal",
            Self::External => "external",
            Self::Confluent => "confluent",
            Self::Initialize => "initialize",
            Self::Unplanned => "unplanned",
            Self::Planned => "planned",
            Self::Update => "update",
            Self::WarmUp => "warm_up",
            Self::Finalize => "finalize",
            Self::Handler => "on",
            Self::Statistic => "statistic",
            Self::Derivative => "derivative",
            Self::Crossing => "when",
            Self::Average => "time_average",
        }
    }

    pub fn only_reads(self) -> bool {
        matches!(self, Self::InitialElapsed | Self::TimeAdvance | Self::Output | Self::Statistic)
            || self.is_integrated()
    }

    /// Whether the solver calls it, between events.
    pub fn is_integrated(self) -> bool {
        matches!(self, Self::Derivative | Self::Average)
    }

    /// Whether it may return a plan, but need not.
    pub fn may_plan(self, style: Style) -> bool {
        style == Style::Continuous
            && (self == Self::Crossing || self.result(Style::Handlers) == Some("Duration"))
    }

    /// What it must return, if anything.
    pub fn result(self, style: Style) -> Option<&'static str> {
        match (self, style) {
            (Self::Statistic | Self::Derivative | Self::Average, _) => Some("f64"),
            (Self::Initialize | Self::Update, Style::Update) => Some("DenseTime"),
            (Self::InitialElapsed | Self::TimeAdvance, _)
            | (
                Self::Initialize | Self::Unplanned | Self::Planned | Self::Handler,
                Style::Handlers,
            ) => Some("Duration"),
            _ => None,
        }
    }

    /// Whether it may take `argument`, and whether it must.
    pub fn takes(self, argument: Argument, style: Style) -> Option<bool> {
        match (argument, self) {
            _ if self.is_integrated() => (argument == Argument::Seconds).then_some(false),
            (Argument::Context { .. }, Self::InitialElapsed | Self::TimeAdvance) => None,
            (Argument::Outbox, Self::Output)
            | (Argument::Inbox, Self::External | Self::Confluent | Self::Unplanned)
            | (Argument::Message, Self::Handler) => Some(true),
            (Argument::Context { .. }, _)
            | (Argument::Outbox, Self::Planned | Self::Update | Self::Crossing)
            | (Argument::Inbox, Self::Update)
            | (Argument::Lane, Self::Handler) => Some(false),
            (Argument::Outbox, Self::Initialize) if style == Style::Update => Some(false),
            (Argument::Outbox, Self::Handler | Self::Unplanned) if style.has_handlers() => {
                Some(false)
            }
            _ => None,
        }
    }

    /// A correct signature, for a hint.
    pub fn example(self, style: Style, name: &str, model: &str) -> String {
        let receiver = if self.only_reads() { "&self" } else { "&mut self" };
        let mut parameters = vec![receiver.to_owned()];
        for (argument, text) in [
            (Argument::Message, "message: T".to_owned()),
            (Argument::Inbox, format!("inbox: &{model}Inbox")),
            (Argument::Outbox, format!("out: &mut impl {model}Outbox")),
        ] {
            // Few handlers send, so the usual form has no outbox.
            let is_rare = argument == Argument::Outbox
                && matches!(self, Self::Handler | Self::Unplanned | Self::Crossing);
            parameters.extend(self.takes(argument, style).filter(|_| !is_rare).map(|_| text));
        }
        let result = self.result(style).map(|ty| format!(" -> {ty}")).unwrap_or_default();
        let context = match self.takes(Argument::Context { mutable: false }, style) {
            None if self.is_integrated() => ", with `t: f64` last if it needs the time in seconds",
            None => "",
            Some(_) if self.only_reads() => ", with `cx: &Context` last if it needs one",
            Some(_) => ", with `cx: &mut Context` last if it needs one",
        };
        format!("write `fn {name}({}){result}`{context}", parameters.join(", "))
    }
}
