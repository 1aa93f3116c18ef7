//! What a type is made of, as text.

use alloc::{collections::BTreeSet, string::String};

type Describe = fn(&mut Layout);
/// A struct or a variant: its name, and the name and layout of each field.
type Case<'a> = (&'static str, &'a [(&'static str, Describe)]);

/// Where [`Save::layout`](super::Save::layout) describes a type.
#[derive(Debug, Default)]
pub struct Layout {
    text: String,
    /// The types that are spelt out already. A type may hold itself.
    seen: BTreeSet<&'static str>,
    /// The struct or variant and the field that are being described.
    within: Option<(&'static str, &'static str)>,
    refusal: Option<Refusal>,
}

/// Why a type cannot be saved.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub reason: String,
    /// The struct or variant and its field, if the cause lies inside a derived type.
    pub within: Option<(&'static str, &'static str)>,
    /// Whether nothing is known of the type, so that it may be one that never changes.
    pub is_unknown: bool,
}

impl Layout {
    pub(crate) fn text_of(describe: Describe) -> Result<String, Refusal> {
        let mut layout = Self::default();
        describe(&mut layout);
        layout.refusal.map_or(Ok(layout.text), Err)
    }

    /// Describes a type that is called `name`, and saves values of the types that `parts` describe.
    pub fn of_parts(&mut self, name: &str, parts: &[fn(&mut Self)]) {
        self.text += name;
        for (at, part) in parts.iter().enumerate() {
            self.text += if at == 0 { "<" } else { ", " };
            part(self);
        }
        self.text += if parts.is_empty() { "" } else { ">" };
    }

    /// Says that no value of this type can be saved, so that a model is refused before it runs.
    pub fn refuse(&mut self, reason: &str) {
        self.refuse_as(reason, false);
    }

    pub(super) fn refuse_as(&mut self, reason: &str, is_unknown: bool) {
        self.refusal.get_or_insert_with(|| Refusal {
            reason: reason.into(),
            within: self.within,
            is_unknown,
        });
    }

    /// Describes a struct, which has one case without a name, or an enum.
    #[doc(hidden)]
    pub fn derived(&mut self, type_name: &'static str, name: &'static str, cases: &[Case<'_>]) {
        self.text += name;
        if !self.seen.insert(type_name) {
            return;
        }
        let outer = self.within;
        for (at, &(case, fields)) in cases.iter().enumerate() {
            let mark = if at > 0 { " | " } else { "::" };
            self.text.extend([if case.is_empty() { "" } else { mark }, case]);
            for (at, &(field, describe)) in fields.iter().enumerate() {
                self.text.extend([if at == 0 { " { " } else { ", " }, field, ": "]);
                self.within = Some((name, field));
                describe(self);
            }
            self.text += if fields.is_empty() { "" } else { " }" };
        }
        self.within = outer;
    }
}
