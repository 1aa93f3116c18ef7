//! What a model's code plainly does and does not do. What the tokens do not show is unknown.

mod macros;
mod plans;
mod uses;
mod warnings;

use devs_syntax::atomic::{Argument, Behavior, Method, Role, Style};
use proc_macro2::Ident;

pub(super) use self::{
    plans::is_self,
    warnings::{Condition, Doubt, warnings},
};
use self::{
    plans::{PlannedDelay, Plans},
    uses::methods_called,
};

pub(super) struct Facts {
    /// The ways from an input to an output that take no time.
    pub shortcuts: Vec<Shortcut>,
    /// Whether it may plan a delay other than `ZERO` or `INFINITY`.
    pub timed: bool,
    /// Whether a handler takes the outbox.
    pub sends_on_input: bool,
    pub context: ContextUse,
}

/// A message at `input` can make the model send on `output` at once. `None` is every port.
#[derive(Clone, PartialEq)]
pub(super) struct Shortcut {
    pub input: Option<Ident>,
    pub output: Option<Ident>,
}

/// What the model may ask of its context. The kernel keeps nothing for the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct ContextUse {
    pub elapsed: bool,
    pub remaining: bool,
    pub rng: bool,
}

pub(super) fn facts(behavior: &Behavior) -> Facts {
    let mut context = ContextUse::default();
    behavior.methods.iter().for_each(|method| context.add(method));
    let is_timed = |method| !Plans::of(method).is_surely_untimed();
    let sends = |method: &Method| method.takes(Argument::Outbox);
    Facts {
        shortcuts: shortcuts(behavior),
        timed: matches!(behavior.style, Style::Update | Style::Continuous)
            || planners(behavior).any(is_timed),
        // An input can bring on a crossing.
        sends_on_input: receivers(behavior)
            .any(|method| sends(method) || behavior.all(Role::Crossing).any(sends)),
        context,
    }
}

/// The methods that return a plan.
fn planners(behavior: &Behavior) -> impl Iterator<Item = &Method> {
    behavior.methods.iter().filter(|method| method.plans(behavior.style))
}

/// The methods that an input calls, in the styles where it calls one of its own.
fn receivers(behavior: &Behavior) -> impl Iterator<Item = &Method> {
    behavior.all(Role::Handler).chain(behavior.all(Role::Unplanned))
}

fn shortcuts(behavior: &Behavior) -> Vec<Shortcut> {
    let everywhere = || vec![Shortcut { input: None, output: None }];
    let plans_zero = |method| Plans::of(method).has(PlannedDelay::Zero);
    let never_waits = planners(behavior)
        .filter(|method| method.role != Role::Initialize)
        .all(|method| Plans::of(method).is_only(&[PlannedDelay::Zero, PlannedDelay::Infinity]));
    if behavior.says_instantaneous
        || (never_waits && behavior.find(Role::TimeAdvance).is_some_and(plans_zero))
    {
        return everywhere();
    }
    let mut shortcuts = Vec::new();
    for method in receivers(behavior).filter(|_| behavior.style.has_handlers()) {
        let to = |output| Shortcut { input: method.port.clone(), output };
        let fires_at_once =
            never_waits && plans_zero(method) && behavior.find(Role::Planned).is_some();
        match methods_called(method, Argument::Outbox) {
            Some(ports) if !fires_at_once => shortcuts.extend(ports.into_iter().map(Some).map(to)),
            _ => shortcuts.push(to(None)),
        }
    }
    // Each input has a handler, so these cover all pairs.
    let is_open = |method: &Method| {
        shortcuts.contains(&Shortcut { input: method.port.clone(), output: None })
    };
    if !shortcuts.is_empty() && receivers(behavior).all(is_open) { everywhere() } else { shortcuts }
}

impl ContextUse {
    fn add(&mut self, method: &Method) {
        for mutable in [false, true] {
            let context = Argument::Context { mutable };
            // `include!` and procedural macros can use a variable that their tokens do not name.
            let calls = methods_called(method, context)
                .filter(|_| !(method.takes(context) && macros::may_rewrite(&method.item)));
            let Some(calls) = calls else { return self.add_anything(mutable) };
            for call in calls {
                match call.to_string().as_str() {
                    "now" | "instant" | "stop" | "fail" | "record" | "id" | "leave" => {}
                    "elapsed" | "dense_elapsed" => self.elapsed = true,
                    "remaining" => self.remaining = true,
                    "rng" => self.rng = true,
                    _ => self.add_anything(mutable),
                }
            }
        }
    }

    /// The context goes where this macro cannot follow it.
    fn add_anything(&mut self, mutable: bool) {
        *self = Self { elapsed: true, remaining: true, rng: self.rng || mutable };
    }
}

#[cfg(test)]
mod tests;
