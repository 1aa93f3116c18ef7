//! Undo and redo.

use std::{
    collections::VecDeque,
    ops::Range,
    time::{Duration, Instant},
};

use devs_files::error::{Error, Result};
use serde_json::{Value, json};
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::folder::{Change, Folder};

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 128 << 20;
/// After this long, a comparison takes the rest of two texts for one change.
const PATIENCE: Duration = Duration::from_secs(1);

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
    let found = folder.read(&change.file).ok().filter(|found| *found != change.before);
    let Some(theirs) = found.flatten() else { return change };
    let texts = change.before.as_ref().zip(change.after.as_ref());
    match texts.and_then(|(base, ours)| merged(base, ours, &theirs)) {
        Some(after) => Change { before: Some(theirs), after: Some(after), ..change },
        None => change,
    }
}

/// `base` with the changes of both, if at least one unchanged line lies between any two.
fn merged(base: &str, ours: &str, theirs: &str) -> Option<String> {
    let [base, ours, theirs] =
        [base, ours, theirs].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let mut hunks: Vec<_> = hunks(&base, &ours).chain(hunks(&base, &theirs)).collect();
    hunks.sort_by_key(|(replaced, _)| replaced.start);
    let (mut lines, mut done) = (Vec::new(), None);
    for (replaced, new) in hunks {
        if done.is_some_and(|done| replaced.start <= done) {
            return None;
        }
        lines.extend([&base[done.unwrap_or(0)..replaced.start], new].concat());
        done = Some(replaced.end);
    }
    lines.extend(&base[done.unwrap_or(0)..]);
    Some(lines.concat())
}

/// Each run of lines of `old` that differ, and what `new` has for them.
fn hunks<'a>(
    old: &[&'a str],
    new: &'a [&'a str],
) -> impl Iterator<Item = (Range<usize>, &'a [&'a str])> + use<'a> {
    let steps =
        capture_diff_slices_deadline(Algorithm::Myers, old, new, Some(Instant::now() + PATIENCE));
    let changes = steps.into_iter().filter(|step| step.tag() != DiffTag::Equal);
    changes.map(|step| (step.old_range(), &new[step.new_range()]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_merge_unless_they_meet() {
        let text = |letters: &str| letters.chars().flat_map(|it| [it, '\n']).collect::<String>();
        for (ours, theirs, both) in [
            ("abcXefg", "1abcdefg2", Some("1abcXefg2")),
            ("Xbcdef", "abc1efg", Some("Xbc1ef")),
            ("abcXefg", "abcdefg", Some("abcXefg")),
            ("abcXefg", "abcd1fg", None),
            ("abcXdefg", "abc1defg", None),
            ("abfg", "abc1efg", None),
        ] {
            let found = merged(&text("abcdefg"), &text(ours), &text(theirs));
            assert_eq!(found, both.map(text), "{ours} and {theirs}");
        }
    }
}
