//! Tells whether a journal was written by this model, in whichever release of the toolkit.
//!
//! The checksum is a hash of the model's description as the first release gave it. So it holds
//! while the description grows, the blocks are edited and the macros infer more or less.

mod blocks;
mod first_release;
mod text;

use devs_engine::{experiment::Checksum, model::Subject};

use self::{first_release::Rendering, text::Text};

/// The checksum of the model in this program.
pub(crate) struct ModelChecksum {
    own: Checksum,
    text: Text,
}

impl ModelChecksum {
    pub(crate) fn of(subject: &Subject) -> Self {
        let mut rendering = Rendering::default();
        let (description, library) = blocks::as_first_released(subject);
        rendering.description(&description);
        library.iter().for_each(|model| rendering.add("library", &serde_json::json!(model)));
        Self::from(rendering)
    }

    pub(crate) fn recorded(&self) -> Checksum {
        self.own.clone()
    }

    /// Whether some release would have recorded `stored` for this model.
    pub(crate) fn matches(&self, stored: &Checksum) -> bool {
        let is_variant = || self.text.variants().any(|hash| hex(hash) == stored.model_checksum);
        self.own.shares_additions_with(stored)
            && (self.own.model_checksum == stored.model_checksum || is_variant())
    }
}

impl From<Rendering> for ModelChecksum {
    fn from(Rendering { text, additions }: Rendering) -> Self {
        let versioned = |(key, text): (String, Text)| {
            (format!("{}/{key}", env!("CARGO_PKG_VERSION")), hex(text.hash()))
        };
        let model_additions = additions.into_iter().map(versioned).collect();
        Self { own: Checksum { model_checksum: hex(text.hash()), model_additions }, text }
    }
}

fn hex(hash: u64) -> String {
    format!("{hash:016x}")
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// The checksum of a small description, after an edit of its one model.
    fn checksum(edit: impl FnOnce(&mut Value)) -> ModelChecksum {
        let mut model = json!({
            "name": "Till", "kind": "textbook", "instantaneous": false, "permits": [],
            "inputs": [{"name": "job", "type_name": "u32"}],
            "parameters": [{"name": "a"}, {"name": "b"}, {"name": "c"}],
            "state": [{"name": "label", "value": r#"format!("{a}{b}{}", c)"#, "reads": ["c"]}],
            "handlers": [{"name": "take", "role": "unplanned", "source": "fn take() {}"}],
        });
        edit(&mut model);
        let mut rendering = Rendering::default();
        rendering.description(&json!({"top": "Till", "tick": "1ns", "models": [model]}));
        rendering.into()
    }

    #[test]
    fn a_later_release_may_describe_and_infer_more() {
        let later = checksum(|model| {
            model["inputs"][0]["optional"] = json!(true);
            model["permits"] = json!(["never_fires"]);
            model["instantaneous"] = json!(true);
            model["state"][0]["reads"] = json!(["a", "b", "c"]);
            model["handlers"].as_array_mut().unwrap().push(json!({"role": "statistic"}));
        });
        assert!(later.matches(&checksum(|_| {}).recorded()));
        let less = checksum(|model| model["state"][0]["reads"] = json!([]));
        assert!(less.matches(&checksum(|_| {}).recorded()));
    }

    #[test]
    fn a_change_of_the_model_is_seen() {
        let first = checksum(|_| {}).recorded();
        for place in ["/name", "/inputs/0/type_name", "/state/0/value", "/handlers/0/source"] {
            let changed = checksum(|model| *model.pointer_mut(place).unwrap() = json!("other"));
            assert!(!changed.matches(&first), "{place}");
        }
    }

    #[test]
    fn a_change_in_a_newer_key_is_seen_by_the_release_that_wrote_it() {
        let with_rule = |rule: &str| checksum(|model| model["rule"] = json!(rule));
        assert!(with_rule("a").matches(&with_rule("a").recorded()));
        assert!(!with_rule("b").matches(&with_rule("a").recorded()));
    }
}
