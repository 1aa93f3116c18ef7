//! Reading what a method takes and returns, against what its role allows.

use std::mem::discriminant;

use syn::{FnArg, Ident, ReceiverKind, ReturnType, Safety, Signature, Type};

use super::{Argument, Role, Style};
use crate::{text_of, ungroup_type};

impl Role {
    /// What each parameter after `self` is, or how the signature is wrong.
    pub fn read_signature(
        self,
        style: Style,
        signature: &Signature,
    ) -> Result<Vec<Argument>, &'static str> {
        match takes_mutable_self(signature) {
            Some(true) if self.only_reads() => {
                return Err(
                    "must take `&self`, not `&mut self`: only a transition changes the state",
                );
            }
            None if self.only_reads() => return Err("must take `&self`"),
            None => return Err("must take `&mut self`"),
            Some(_) => {}
        }
        if signature.asyncness.is_some() || matches!(signature.safety, Safety::Unsafe(_)) {
            return Err("must be a plain `fn`");
        }
        match (returned(signature), self.result(style)) {
            (Some(_), None) if self == Self::Output => {
                return Err("must return nothing: it sends through its outbox");
            }
            (Some(_), None) if self.may_plan(style) => {}
            (Some(_), None) => return Err("must return nothing"),
            (None, Some("Duration")) => return Err("must return a duration"),
            (None, Some("DenseTime")) => return Err("must return the next instant"),
            (None, Some(_)) => return Err("must return a value"),
            (Some(Type::ImplTrait(_)), _) => return Err("must name the type that it returns"),
            (Some(Type::Reference(to)), _) if to.lifetime.is_none() => {
                return Err("must return a value, not a reference: clone it");
            }
            _ => {}
        }
        if self.is_integrated() {
            return match parameter_types(signature).collect::<Vec<_>>()[..] {
                [] => Ok(Vec::new()),
                [ty] if last_name(ty).is_some_and(|name| name == "f64") => {
                    Ok(vec![Argument::Seconds])
                }
                _ => Err("runs between events, so it can take only the time, as an `f64`"),
            };
        }
        // A handler's message may be of a type that the modeller has named so.
        let mut after_message = parameter_types(signature).skip(usize::from(self == Self::Handler));
        if after_message.any(|ty| last_name(ty).is_some_and(|name| name == "Context")) {
            return Err("must take its context by reference");
        }
        let arguments = self.classify(style, signature);
        self.check_arguments(style, &arguments).map(|()| arguments)
    }

    fn check_arguments(self, style: Style, arguments: &[Argument]) -> Result<(), &'static str> {
        for (number, &argument) in arguments.iter().enumerate() {
            let repeats = arguments[..number]
                .iter()
                .any(|other| discriminant(other) == discriminant(&argument));
            match (argument, self.takes(argument, style)) {
                (Argument::Outbox, None) if style == Style::Textbook => {
                    return Err("cannot send: only `output` does");
                }
                (Argument::Outbox, None) if style.has_handlers() => {
                    return Err("cannot send: only `planned` and the handlers of inputs do");
                }
                (Argument::Context { .. }, None) => {
                    return Err(
                        "depends on the state alone: read the time or draw a delay in a transition, and store it",
                    );
                }
                (Argument::Context { mutable: true }, _) if self.only_reads() => {
                    return Err("may only read its context: it takes `&Context`");
                }
                (_, Some(_)) if !repeats => {}
                _ => return Err("has a parameter that the simulator cannot give it"),
            }
        }
        let lacks =
            |argument| self.takes(argument, style) == Some(true) && !arguments.contains(&argument);
        [
            (Argument::Message, "must take the message"),
            (Argument::Inbox, "must take the bag of inputs"),
            (Argument::Outbox, "must take the outbox"),
        ]
        .into_iter()
        .find_map(|(argument, problem)| lacks(argument).then_some(problem))
        .map_or(Ok(()), Err)
    }

    /// Whether the signature is plainly this role's, and not merely one that it could live with.
    pub fn is_signature(self, style: Style, signature: &Signature) -> bool {
        let Ok(arguments) = self.read_signature(style, signature) else { return false };
        let names = |ty: &Type, word| text_of(ty).contains(word);
        let parameters_fit =
            arguments.iter().zip(parameter_types(signature)).all(|pair| match pair {
                (Argument::Context { .. }, ty) => names(ty, "Context"),
                (Argument::Inbox, ty) => names(ty, "Inbox"),
                _ => text_of(signature).contains("Outbox"),
            });
        let result_fits =
            returned(signature).zip(self.result(style)).is_none_or(|(ty, word)| names(ty, word));
        takes_mutable_self(signature) == Some(!self.only_reads()) && parameters_fit && result_fits
    }

    fn classify(self, style: Style, signature: &Signature) -> Vec<Argument> {
        let is_generic = |name: &Ident| {
            signature.generics.type_params().any(|parameter| parameter.ident == *name)
        };
        let is_sole_message = self == Self::Handler && signature.inputs.len() == 2;
        let mut arguments: Vec<_> = (parameter_types(signature).enumerate())
            .map(|(number, ty)| {
                let Type::Reference(reference) = ungroup_type(ty) else { return Argument::Message };
                let mutable = reference.mutability.is_some();
                match last_name(&reference.elem) {
                    Some(name) if name == "Context" => Argument::Context { mutable },
                    Some(name) if name.to_string().ends_with("Outbox") => Argument::Outbox,
                    Some(name) if mutable && is_generic(name) => Argument::Outbox,
                    None if mutable && has_bounds(&reference.elem) => Argument::Outbox,
                    _ if mutable && !is_sole_message => Argument::Context { mutable },
                    Some(name) if self.is_renamed_context(style, signature, number, name) => {
                        Argument::Context { mutable }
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

    /// Whether the parameter `number`, a `&name`, can only be the context under another name.
    fn is_renamed_context(
        self,
        style: Style,
        signature: &Signature,
        number: usize,
        name: &Ident,
    ) -> bool {
        let is_inbox = |name: &Ident| name.to_string().ends_with("Inbox");
        let shared: Vec<_> = parameter_types(signature).map(shared_name).collect();
        let sounds_like_one = || {
            let text = text_of(&signature.inputs[number + 1]).to_lowercase();
            ["cx", "ctx", "context"].iter().any(|word| text.contains(word))
        };
        if is_inbox(name) || name == "str" {
            false
        } else if self == Self::Handler {
            // After an index alone, it may be a message that is a reference.
            let after_index = number == 1
                && parameter_types(signature)
                    .next()
                    .and_then(last_name)
                    .is_some_and(|it| it == "usize");
            number > 0 && (!after_index || sounds_like_one())
        } else if self.takes(Argument::Inbox, style).is_none() {
            true
        } else {
            let follows_other = shared[..number].iter().flatten().any(|other| *other != "Context");
            follows_other
                || shared.iter().flatten().any(|other| is_inbox(other))
                || (self == Self::Update && sounds_like_one())
        }
    }
}

/// The `T` of `&T`, without its path and arguments.
fn shared_name(ty: &Type) -> Option<&Ident> {
    let Type::Reference(reference) = ungroup_type(ty) else { return None };
    last_name(&reference.elem).filter(|_| reference.mutability.is_none())
}

fn has_bounds(ty: &Type) -> bool {
    matches!(ungroup_type(ty), Type::ImplTrait(_) | Type::TraitObject(_))
}

/// The name of a type without its path and arguments.
fn last_name(ty: &Type) -> Option<&Ident> {
    let Type::Path(ty) = ungroup_type(ty) else { return None };
    Some(&ty.path.segments.last()?.ident)
}

/// `None` unless it takes `self` by reference.
fn takes_mutable_self(signature: &Signature) -> Option<bool> {
    match &signature.receiver()?.kind {
        ReceiverKind::Reference(_, _, mutability) => Some(mutability.is_some()),
        ReceiverKind::Typed(_, ty) if let Type::Reference(reference) = ungroup_type(ty) => {
            Some(reference.mutability.is_some())
        }
        _ => None,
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
