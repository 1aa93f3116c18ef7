//! Text that was typed but is not in the source yet. It is kept in the project, since the next
//! studio may have another port, and a browser stores things by port.

use std::collections::BTreeMap;

use devs_files::error::{Error, Result};
use serde::{Deserialize, Serialize};

use super::folder::{Change, Folder, fault};

const FILE: &str = ".devs/drafts.json";
const VERSION: u32 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Draft {
    /// Where it was typed, in words.
    label: String,
    text: String,
    /// What the text box held before, by which a change on disk is noticed.
    base: String,
    /// When it was typed, in milliseconds of the browser's clock.
    at: u64,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    drafts: BTreeMap<String, Draft>,
}

pub(super) fn read(folder: &Folder) -> Result<BTreeMap<String, Draft>> {
    parse(folder.read(FILE)?.as_deref())
}

/// Stores drafts by the keys of their text boxes. `None` forgets one.
pub(super) fn update(folder: &Folder, updates: BTreeMap<String, Option<Draft>>) -> Result<()> {
    let before = folder.read(FILE)?;
    let mut drafts = parse(before.as_deref())?;
    for (key, draft) in updates {
        match draft {
            Some(draft) => drafts.insert(key, draft),
            None => drafts.remove(&key),
        };
    }
    let stored = (!drafts.is_empty()).then_some(Stored { version: VERSION, drafts });
    let after =
        stored.as_ref().map(serde_json::to_string_pretty).transpose().map_err(Error::new)?;
    if before == after {
        return Ok(());
    }
    folder.apply(&[Change { file: FILE.to_owned(), before, after }])
}

fn parse(text: Option<&str>) -> Result<BTreeMap<String, Draft>> {
    match text.map(serde_json::from_str) {
        None => Ok(BTreeMap::new()),
        Some(Ok(Stored { version: VERSION, drafts })) => Ok(drafts),
        Some(_) => Err(fault(FILE, "it is damaged or of a later version; move it away")),
    }
}
