//! Undo and redo.

use std::{collections::VecDeque, ops::Range};

use devs_files::error::{Error, Result};
use serde_json::{Value, json};

use super::folder::{Change, Folder};

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 128 << 20;

#[derive(Default)]
pub(super) struct History {
    done: VecDeque<Step>,
    undone: VecDeque<Step>,
}

pub(super) struct Step {
    /// What the user did, as in "rename till".
    pub label: String,
    /// Saves from one stay in a text box share this, and are undone together.
    pub burst: Option<String>,
    pub changes: Vec<Change>,
}

impl History {
    pub fn record(&mut self, step: Step) {
        self.undone.clear();
        if let Some(last) = self.done.back_mut()
            && step.burst.is_some()
            && last.burst == step.burst
            && let ([earlier], [later]) = (&mut last.changes[..], &step.changes[..])
            && (&earlier.file, &earlier.after) == (&later.file, &later.before)
        {
            earlier.after.clone_from(&later.after);
            return;
        }
        self.done.push_back(step);
        let bytes = |steps: &VecDeque<Step>| -> usize {
            let changes = steps.iter().flat_map(|step| &step.changes);
            changes.flat_map(|it| it.before.iter().chain(&it.after)).map(String::len).sum()
        };
        while self.done.len() > MOST_STEPS || bytes(&self.done) > MOST_BYTES {
            self.done.pop_front();
        }
    }

    pub fn undo(&mut self, folder: &Folder) -> Result<()> {
        reverse(&mut self.done, &mut self.undone, folder, "undo")
    }

    pub fn redo(&mut self, folder: &Folder) -> Result<()> {
        reverse(&mut self.undone, &mut self.done, folder, "redo")
    }

    pub fn summary(&self) -> Value {
        let label = |steps: &VecDeque<Step>| steps.back().map(|step| step.label.clone());
        json!({ "undo": label(&self.done), "redo": label(&self.undone) })
    }
}

fn reverse(
    from: &mut VecDeque<Step>,
    to: &mut VecDeque<Step>,
    folder: &Folder,
    verb: &str,
) -> Result<()> {
    let step = from.back().ok_or_else(|| Error::new(format!("there is nothing to {verb}")))?;
    let changes: Vec<_> =
        step.changes.iter().rev().map(|change| up_to_date(change.reversed(), folder)).collect();
    folder.apply(&changes).map_err(|error| Error::new(format!("cannot {verb}: {error}")))?;
    to.extend(from.pop_back().map(|step| Step { changes, burst: None, ..step }));
    Ok(())
}

/// Makes way for what another editor has changed since, if that lies apart from this change.
fn up_to_date(change: Change, folder: &Folder) -> Change {
    let Ok(Some(theirs)) = folder.read(&change.file) else { return change };
    let texts = change.before.as_ref().zip(change.after.as_ref());
    match texts.and_then(|(base, ours)| merged(base, ours, &theirs)) {
        Some(after) => Change { before: Some(theirs), after: Some(after), ..change },
        None => change,
    }
}

/// `base` with the changes of both, if at least one unchanged line lies between them.
fn merged(base: &str, ours: &str, theirs: &str) -> Option<String> {
    let [base, ours, theirs] =
        [base, ours, theirs].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let mut hunks = [hunk(&base, &ours), hunk(&base, &theirs)];
    hunks.sort_by_key(|(replaced, _)| replaced.start);
    let [(first, upper), (second, lower)] = hunks;
    (first.end < second.start).then(|| {
        let between = &base[first.end..second.start];
        [&base[..first.start], upper, between, lower, &base[second.end..]].concat().concat()
    })
}

/// The lines of `old` from the first that differs to the last, and what `new` has for them.
fn hunk<'a>(old: &[&str], new: &'a [&'a str]) -> (Range<usize>, &'a [&'a str]) {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let from_the_end = old[start..].iter().rev().zip(new[start..].iter().rev());
    let kept = from_the_end.take_while(|(a, b)| a == b).count();
    (start..old.len() - kept, &new[start..new.len() - kept])
}
