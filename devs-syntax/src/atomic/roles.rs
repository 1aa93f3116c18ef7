//! The methods of each style, and what each takes and returns.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Textbook,
    Handlers,
    Update,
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
}

/// What the simulator passes for one parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Context { mutable: bool },
    Outbox,
    Inbox,
    Lane,
    Message,
}

impl Style {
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
            Self::Handlers => &[Initialize, Unplanned, Planned, WarmUp, Finalize],
            Self::Update => &[Initialize, Update, WarmUp, Finalize],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Textbook => "textbook",
            Self::Handlers => "handler",
            Self::Update => "update",
        }
    }

    pub fn attribute(self) -> &'static str {
        match self {
            Self::Textbook => "#[atomic]",
            Self::Handlers => "#[atomic(handlers)]",
            Self::Update => "#[atomic(update)]",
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
        }
    }

    pub fn only_reads(self) -> bool {
        matches!(self, Self::InitialElapsed | Self::TimeAdvance | Self::Output | Self::Statistic)
    }

    /// What it returns, if anything.
    pub fn result(self, style: Style) -> Option<&'static str> {
        match (self, style) {
            (Self::Statistic, _) => Some("f64"),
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
            (Argument::Context { .. }, Self::InitialElapsed | Self::TimeAdvance) => None,
            (Argument::Outbox, Self::Output)
            | (Argument::Inbox, Self::External | Self::Confluent | Self::Unplanned)
            | (Argument::Message, Self::Handler) => Some(true),
            (Argument::Context { .. }, _)
            | (Argument::Outbox, Self::Planned | Self::Update)
            | (Argument::Inbox, Self::Update)
            | (Argument::Lane, Self::Handler) => Some(false),
            (Argument::Outbox, Self::Initialize) if style == Style::Update => Some(false),
            (Argument::Outbox, Self::Handler | Self::Unplanned) if style == Style::Handlers => {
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
            let is_rare =
                argument == Argument::Outbox && matches!(self, Self::Handler | Self::Unplanned);
            parameters.extend(self.takes(argument, style).filter(|_| !is_rare).map(|_| text));
        }
        let result = self.result(style).map(|ty| format!(" -> {ty}")).unwrap_or_default();
        let context = match self.takes(Argument::Context { mutable: false }, style) {
            None => "",
            Some(_) if self.only_reads() => ", with `cx: &Context` last if it needs one",
            Some(_) => ", with `cx: &mut Context` last if it needs one",
        };
        format!("write `fn {name}({}){result}`{context}", parameters.join(", "))
    }
}
