//! One pass over the state of a simulation, which checks, saves or restores it.
//!
//! The same code serves all three, so what is read is always what was written. Each type of model
//! is described where it first comes, and that is how a state from another model is told. After
//! an error the pass does nothing more.

mod parts;

use alloc::{boxed::Box, collections::BTreeSet, format, string::String, vec::Vec};
use core::{fmt::Write, mem};

use self::parts::{Parts, difference};
use crate::{
    Model,
    machinery::{base::shorten, outline::Outline},
    save::{Layout, Reader, Refusal, Save, SaveError, Saving, Writer},
};

/// What a [`Walk`] is for.
pub(crate) enum Task<'a> {
    Check,
    Save,
    Restore(Reader<'a>),
}

/// What to do with one value. Its type is hidden behind a closure that takes this.
enum Order<'a, 'b> {
    Save(&'a mut Writer),
    Load(&'a mut Reader<'b>),
}

type Value<'a> = &'a mut dyn FnMut(Order<'_, '_>) -> Result<(), SaveError>;

type Pass<'a> = Box<dyn FnOnce(&mut Walk<'_>) -> Result<(), SaveError> + 'a>;

pub struct Walk<'a> {
    task: Task<'a>,
    /// What is saved. In restoring, it takes each value as it stands, to compare.
    to: Writer,
    /// Sums up the fields that do not change.
    digests: Writer,
    /// The components from the top to the model that is being visited.
    path: Vec<(&'static str, Option<usize>)>,
    /// The name of that model's type.
    model: &'static str,
    described: BTreeSet<&'static str>,
    /// The parts so far, while a model is being described.
    parts: Option<Parts>,
    is_unchanging: bool,
    /// The clock, if the saved run had no observer. Only an observed run notes the last transition
    /// of a model that never asks for it.
    pub(crate) unobserved_at: Option<u128>,
    error: Option<SaveError>,
}

impl<'a> Walk<'a> {
    /// Makes one pass, and returns what was saved. The walk is only lent, so that no model's crate
    /// has to compile the dropping of its maps.
    pub(crate) fn run(task: Task<'a>, top: &Outline, pass: Pass<'_>) -> Result<Vec<u8>, SaveError> {
        let mut walk = Self {
            task,
            to: Writer::default(),
            digests: Writer::default(),
            path: Vec::new(),
            model: (top.name)(),
            described: BTreeSet::new(),
            parts: None,
            is_unchanging: false,
            unobserved_at: None,
            error: None,
        };
        pass(&mut walk)?;
        if matches!(&walk.task, Task::Restore(from) if !from.rest().is_empty()) {
            walk.refuse("more was saved than has been read");
        }
        walk.error.map_or(Ok(walk.to.bytes), Err)
    }

    pub(crate) fn status(&self) -> Result<(), SaveError> {
        self.error.clone().map_or(Ok(()), Err)
    }

    pub(crate) fn is_describing(&self) -> bool {
        self.parts.is_some()
    }

    pub(crate) fn is_checking(&self) -> bool {
        matches!(self.task, Task::Check)
    }

    /// Whether values have been read, so that what follows from them must be made anew.
    #[must_use]
    pub fn is_restoring(&self) -> bool {
        matches!(self.task, Task::Restore(_)) && self.parts.is_none() && self.error.is_none()
    }

    /// Takes in a component, or one element of it, and all that is inside.
    pub fn component<M: Model>(
        &mut self,
        name: &'static str,
        element: Option<usize>,
        model: &mut M,
        state: &mut M::State,
    ) {
        let outer = self.model;
        self.path.push((name, element));
        M::walk(model, state, self);
        self.path.pop();
        self.model = outer;
    }

    /// Takes in a model's own fields. If it is the first of its type, `fields` is called twice.
    pub fn model(&mut self, outline: &'static Outline, fields: &mut dyn FnMut(&mut Self)) {
        self.model = (outline.name)();
        if self.error.is_none() && self.described.insert(self.model) {
            if let Some(call) = parts::identity_test_in(outline) {
                self.refuse(&format!(
                    "it calls `{call}`, and a restored `Rc` or `Arc` may be a copy of its own; \
                     compare numbers or names instead"
                ));
            }
            self.describe(parts::of_structure(outline), fields);
        }
        fields(self);
    }

    /// Takes in a coupled model's parameters and constants.
    pub fn coupled(&mut self, outline: &'static Outline, values: &mut dyn FnMut(&mut Self)) {
        self.model(outline, &mut |walk| walk.unchanging(values));
    }

    /// Takes in a list of `parts`, with those that `fields` adds.
    pub(crate) fn describe(&mut self, parts: Parts, fields: &mut dyn FnMut(&mut Self)) {
        self.parts = Some(parts);
        fields(self);
        let parts = self.parts.take().unwrap_or_default();
        let mut saved = parts.clone();
        self.value(&mut saved);
        if let Some(difference) = difference(&saved, &parts) {
            self.differs(None, &difference);
        }
    }

    /// Adds a line to the description of the model.
    pub(crate) fn fact(&mut self, subject: &str, text: &str) {
        if let Some(parts) = &mut self.parts {
            parts.push((subject.into(), text.into()));
        }
    }

    /// Takes in fields that are given when a model is constructed, and that no run changes. They
    /// are compared and not restored, and those that cannot be saved are passed over.
    pub fn unchanging(&mut self, fields: &mut dyn FnMut(&mut Self)) {
        let outer = mem::replace(&mut self.is_unchanging, true);
        fields(self);
        self.is_unchanging = outer;
    }

    /// Takes in the number of elements of a component.
    pub(crate) fn elements(&mut self, name: &str, len: usize) {
        let mut saved = len;
        self.value(&mut saved);
        if saved != len {
            self.differs(None, &format!("the length of `{name}` was {saved} and is now {len}"));
        }
    }

    /// Takes in a field. A name with a space in it stands for what the model holds beside its fields.
    pub fn field<T>(&mut self, saving: Saving<T>, name: &'static str, value: &mut T) {
        self.any_field(name, saving.layout, &mut |order| {
            match order {
                Order::Save(to) => saving.save(value, to),
                Order::Load(from) => *value = saving.load(from)?,
            }
            Ok(())
        });
    }

    /// Takes in a value whose type is the same in every model.
    pub fn value<T: Save>(&mut self, value: &mut T) {
        match self.order() {
            None => {}
            Some(Order::Save(to)) => {
                to.put(value);
                self.heed_refusal();
            }
            Some(Order::Load(from)) => match from.get() {
                Ok(saved) => *value = saved,
                Err(error) => self.fail_to_load(error),
            },
        }
    }

    fn order(&mut self) -> Option<Order<'_, 'a>> {
        match &mut self.task {
            _ if self.parts.is_some() || self.error.is_some() => None,
            Task::Check => None,
            Task::Save => Some(Order::Save(&mut self.to)),
            Task::Restore(from) => Some(Order::Load(from)),
        }
    }

    fn heed_refusal(&mut self) {
        if let Some(reason) = self.to.refusal.take() {
            self.refuse(&reason);
        }
    }

    fn fail_to_load(&mut self, error: SaveError) {
        self.fail(None, &error);
    }

    /// As [`value`](Self::value), for a copy.
    pub(crate) fn through<T: Save>(&mut self, mut value: T) -> T {
        self.value(&mut value);
        value
    }

    fn any_field(&mut self, name: &'static str, layout: fn(&mut Layout), value: Value<'_>) {
        if self.error.is_some() {
            return;
        }
        if self.parts.is_some() {
            return self.describe_field(name, layout);
        }
        if self.is_unchanging {
            return self.compare(name, value);
        }
        let result = match &mut self.task {
            Task::Check => Ok(()),
            Task::Save => value(Order::Save(&mut self.to))
                .and(self.to.refusal.take().map_or(Ok(()), |reason| Err(SaveError::new(reason)))),
            // A value that is as it was saved stays, and so keeps what it shares with others.
            Task::Restore(from) => {
                let is_same = self.to.repeats(from, &mut |to| _ = value(Order::Save(to)));
                if is_same { Ok(()) } else { value(Order::Load(from)) }
            }
        };
        result.unwrap_or_else(|error| self.fail(Some(name), &error));
    }

    fn describe_field(&mut self, name: &'static str, layout: fn(&mut Layout)) {
        match Layout::text_of(layout) {
            Ok(text) => self.fact(&field_name(name), &text),
            Err(_) if self.is_unchanging => {}
            Err(Refusal { mut reason, within, is_unknown }) => {
                if let Some((owner, field)) = within {
                    reason = format!("in the field `{field}` of `{owner}`, {reason}");
                }
                if is_unknown && !name.contains(' ') {
                    reason += "; or, if the field never changes after `init`, mark it \
                               `#[permit(unsaved)]`";
                }
                self.fail(Some(name), &reason);
            }
        }
    }

    fn compare(&mut self, name: &'static str, value: Value<'_>) {
        if matches!(self.task, Task::Check) {
            return;
        }
        let digest = self.digests.digest(&mut |to| _ = value(Order::Save(to)));
        let digest = self.digests.refusal.take().is_none().then_some(digest);
        if self.through(digest) != digest {
            self.differs(Some(name), &format!("`{name}` had another value"));
        }
    }

    /// Ends the pass, since the model that is being visited cannot be saved.
    pub fn refuse(&mut self, reason: &str) {
        self.fail(None, &reason);
    }

    fn fail(&mut self, field: Option<&'static str>, reason: &dyn core::fmt::Display) {
        let verb = if matches!(self.task, Task::Restore(_)) { "restored" } else { "saved" };
        let cause = field.map(|name| format!(", because of {}", field_name(name)));
        let cause = cause.unwrap_or_default();
        self.end(field, &|model| format!("{model} cannot be {verb}{cause}: {reason}"));
    }

    fn differs(&mut self, field: Option<&'static str>, how: &str) {
        self.end(field, &|model| {
            format!("the state was saved from another model: in {model}, {how}")
        });
    }

    fn end(&mut self, field: Option<&'static str>, message: &dyn Fn(&str) -> String) {
        if self.error.is_some() {
            return;
        }
        let mut path = String::new();
        for (name, element) in &self.path {
            path.extend([if path.is_empty() || name.is_empty() { "" } else { "." }, name]);
            if let Some(element) = element {
                _ = write!(path, "[{element}]");
            }
        }
        let model = match shorten(self.model) {
            name if path.is_empty() => format!("`{name}`"),
            name => format!("`{path}` (`{name}`)"),
        };
        self.error = Some(SaveError::at(path, field, message(&model)));
    }
}

fn field_name(name: &str) -> String {
    if name.contains(' ') { name.into() } else { format!("the field `{name}`") }
}
