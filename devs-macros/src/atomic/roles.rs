//! The methods of each style, and the signatures that they may have.

use syn::{FnArg, ReturnType, Signature, Type};

use crate::syntax::ungroup_type;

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

    fn only_reads(self) -> bool {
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
    fn takes(self, argument: Argument, style: Style) -> Option<bool> {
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
            parameters.extend(self.takes(argument, style).map(|_| text));
        }
        let result = self.result(style).map(|ty| format!(" -> {ty}")).unwrap_or_default();
        let context = match self.takes(Argument::Context { mutable: false }, style) {
            None => "",
            Some(_) if self.only_reads() => ", with `cx: &Context` last if it needs one",
            Some(_) => ", with `cx: &mut Context` last if it needs one",
        };
        format!("write `fn {name}({}){result}`{context}", parameters.join(", "))
    }

    /// What each parameter after `self` is, or how the signature is wrong.
    pub fn read_signature(
        self,
        style: Style,
        signature: &Signature,
    ) -> Result<Vec<Argument>, &'static str> {
        let receiver = signature.receiver().map(|receiver| ungroup_type(&receiver.ty));
        match receiver {
            Some(Type::Reference(to)) if to.mutability.is_none() || !self.only_reads() => {}
            Some(Type::Reference(_)) => {
                return Err("must take `&self`: only a transition changes the state");
            }
            _ if self.only_reads() => return Err("must take `&self`"),
            _ => return Err("must take `&mut self`"),
        }
        if signature.asyncness.is_some() || signature.unsafety.is_some() {
            return Err("must be a plain `fn`");
        }
        match (returned(signature), self.result(style)) {
            (Some(_), None) => return Err("must return nothing"),
            (None, Some("Duration")) => return Err("must return a duration"),
            (None, Some("DenseTime")) => return Err("must return the next instant"),
            (None, Some(_)) => return Err("must return a value"),
            (Some(Type::ImplTrait(_)), _) => return Err("must name the type that it returns"),
            _ => {}
        }

        let arguments = self.classify(signature);
        for (number, &argument) in arguments.iter().enumerate() {
            let same = |other: &Argument| {
                std::mem::discriminant(other) == std::mem::discriminant(&argument)
            };
            if self.takes(argument, style).is_none() || arguments[..number].iter().any(same) {
                return Err(match argument {
                    Argument::Outbox if style == Style::Textbook => {
                        "cannot send: only `output` does"
                    }
                    Argument::Outbox if style == Style::Handlers => {
                        "cannot send: only `planned` does"
                    }
                    _ => "has a parameter that the simulator cannot give it",
                });
            }
            if argument == (Argument::Context { mutable: true }) && self.only_reads() {
                return Err("may only read its context: it takes `&Context`");
            }
        }
        for (argument, problem) in [
            (Argument::Message, "must take the message"),
            (Argument::Inbox, "must take the bag of inputs"),
            (Argument::Outbox, "must take the outbox"),
        ] {
            if self.takes(argument, style) == Some(true) && !arguments.contains(&argument) {
                return Err(problem);
            }
        }
        Ok(arguments)
    }

    fn classify(self, signature: &Signature) -> Vec<Argument> {
        let mut arguments: Vec<_> = parameter_types(signature)
            .map(|ty| {
                let Type::Reference(reference) = ungroup_type(ty) else { return Argument::Message };
                let name = match ungroup_type(&reference.elem) {
                    Type::ImplTrait(_) | Type::TraitObject(_) => return Argument::Outbox,
                    Type::Path(ty) => ty.path.segments.last().map(|last| &last.ident),
                    _ => None,
                };
                let is_generic = signature
                    .generics
                    .type_params()
                    .any(|parameter| Some(&parameter.ident) == name);
                match (name, reference.mutability.is_some()) {
                    (Some(name), mutable) if name == "Context" => Argument::Context { mutable },
                    (_, true) if is_generic => Argument::Outbox,
                    (_, true) if self != Self::Handler || signature.inputs.len() > 2 => {
                        Argument::Context { mutable: true }
                    }
                    _ if self == Self::Handler => Argument::Message,
                    _ => Argument::Inbox,
                }
            })
            .collect();
        if let [first @ Argument::Message, Argument::Message, ..] = &mut arguments[..] {
            *first = Argument::Lane;
        }
        arguments
    }
}

pub fn parameter_types(signature: &Signature) -> impl Iterator<Item = &Type> {
    signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(&*parameter.ty),
        FnArg::Receiver(_) => None,
    })
}

/// The return type, unless it is `()`.
pub fn returned(signature: &Signature) -> Option<&Type> {
    let ReturnType::Type(_, ty) = &signature.output else { return None };
    Some(ungroup_type(ty)).filter(|ty| !matches!(ty, Type::Tuple(tuple) if tuple.elems.is_empty()))
}
