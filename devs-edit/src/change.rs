//! What an edit comes to: patches, or a refusal.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};

/// The text of each file, by its path from the project's folder, such as `src/main.rs`.
///
/// `Cargo.toml` tells the name of the library. A file that is no module can only be edited as text.
pub type Sources = BTreeMap<String, String>;

/// Patches, each of which applies to the text that those before it leave.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub patches: Vec<Patch>,
    /// What else the user should know, in whole sentences.
    pub warnings: Vec<String>,
    /// The id of the model that was made or renamed.
    pub model: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Patch {
    pub file: String,
    /// The byte at which `old` stands.
    pub at: usize,
    pub old: String,
    pub new: String,
}

/// Why nothing was done, in the user's words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Refusal {
    pub message: String,
    /// The line and the column of a mistake in the text of a replacement, from 1.
    pub position: Option<(usize, usize)>,
}

impl Change {
    /// The new text of each file that it touches.
    ///
    /// # Errors
    /// If a file does not hold the text that a patch replaces.
    pub fn apply(&self, sources: &Sources) -> Result<Sources, Refusal> {
        let mut changed = Sources::new();
        for Patch { file, at, old, new } in &self.patches {
            let stale = || Refusal::from(format!("{file} has changed since this edit was made"));
            let before = sources.get(file).ok_or_else(stale)?;
            let text = changed.entry(file.clone()).or_insert_with(|| before.clone());
            if !text.get(*at..).is_some_and(|rest| rest.starts_with(old)) {
                return Err(stale());
            }
            text.replace_range(*at..at + old.len(), new);
        }
        Ok(changed)
    }

    /// The change that undoes this one, byte for byte.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let back = |patch: Patch| Patch { old: patch.new, new: patch.old, ..patch };
        Self { patches: self.patches.iter().rev().cloned().map(back).collect(), ..Self::default() }
    }
}

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Self { message, position: None }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

/// Returns a [`Refusal`] with this message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::Refusal::from(format!($($message)*)))
    };
}
pub(crate) use refuse;
