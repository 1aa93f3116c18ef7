//! The project's runs, which are run files, and what the page may do to them.

use devs_files::error::{Error, Result, quote};
use serde::{Deserialize, Serialize};

use super::{
    files::Files,
    folder::{Change, changed_on_disk, fault},
    history::Step,
    messages::{self, Message, inputs_file},
    run_file::{Entry, Form, Table, UNNAMED, is_run_file, with_entries},
};

#[derive(Clone, Default, Serialize)]
pub(super) struct Run {
    pub file: String,
    form: Form,
    /// `None` if they come from a file that the time axis cannot edit.
    inputs: Option<Vec<Message>>,
    /// Why the form cannot be shown.
    problem: Option<String>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum RunEdit {
    Set { entries: Vec<Entry> },
    SetInputs { before: Vec<Message>, after: Vec<Message> },
    Copy { name: String },
    Delete,
}

/// The unnamed run is first, whether its file exists or not.
pub(super) fn list(files: &Files) -> Vec<Run> {
    let is_run = |file: &&String| is_run_file(file, files.text(file).unwrap_or_default());
    let named = files.texts.keys().filter(is_run).filter(|file| *file != UNNAMED);
    [UNNAMED].into_iter().chain(named.map(|file| &**file)).map(|it| Run::read(it, files)).collect()
}

/// The file's name within its folder, as a run file beside it gives it.
fn last_part(file: &str) -> &str {
    file.rsplit('/').next().unwrap_or(file)
}

impl Run {
    fn read(file: &str, files: &Files) -> Self {
        let text = files.texts.get(file).cloned().unwrap_or(Ok(String::new()));
        let form = text.and_then(|text| Form::read(file, &text).map_err(|it| it.to_string()));
        let problem = form.as_ref().err().cloned();
        let form = form.unwrap_or_default();
        let own = inputs_file(file);
        let inputs = match form.settings.get("input") {
            None => Some(Vec::new()),
            Some(name) if name == last_part(&own) => files.text(&own).and_then(messages::read),
            Some(_) => None,
        };
        Self { file: file.to_owned(), form, inputs, problem }
    }

    pub fn is_empty(&self) -> bool {
        self.problem.is_none() && self.form.is_empty()
    }

    /// Only one run, and no experiment, has outputs to show.
    pub fn is_one_run(&self) -> bool {
        let has = |key| self.form.settings.contains_key(key);
        let is_repeated = ["replications", "scenarios", "precision"].into_iter().any(has);
        self.problem.is_none() && self.form.sweep.is_empty() && !is_repeated
    }

    pub fn edit(&self, edit: RunEdit, files: &Files) -> Result<Step> {
        let (file, own_inputs) = (&*self.file, inputs_file(&self.file));
        let replace = |file: &str, after| Change {
            file: file.to_owned(),
            before: files.text(file).map(str::to_owned),
            after,
        };
        let create = |file: &str, text| Change { before: None, ..replace(file, Some(text)) };
        let set = |entries: &[Entry]| with_entries(files.text(file).unwrap_or_default(), entries);
        let input =
            |text: &str| Entry { table: Table::Settings, key: "input".into(), text: text.into() };
        let has_inputs = self.inputs.is_some() && self.form.settings.contains_key("input");

        let (label, changes) = match edit {
            RunEdit::Set { entries } => ("change a run", vec![replace(file, Some(set(&entries)?))]),
            RunEdit::SetInputs { before, .. } if self.inputs.as_ref() != Some(&before) => {
                return Err(changed_on_disk(&own_inputs));
            }
            RunEdit::SetInputs { after, .. } if after.len() > messages::MOST => {
                let most = messages::MOST;
                return Err(Error::new(format!(
                    "the axis takes {most} inputs; use a file for more"
                )));
            }
            RunEdit::SetInputs { after, .. } => {
                let name = if after.is_empty() { "" } else { last_part(&own_inputs) };
                let mut changes = vec![replace(file, Some(set(&[input(name)])?))];
                let text = (!after.is_empty()).then(|| messages::write(&after));
                if has_inputs {
                    changes.push(replace(&own_inputs, text));
                } else {
                    changes.extend(text.map(|text| create(&own_inputs, text)));
                }
                ("change the inputs", changes)
            }
            RunEdit::Copy { name } => {
                let copy = self.copy_named(&name)?;
                let copied_inputs = inputs_file(&copy);
                let inputs = files.text(&own_inputs).filter(|_| has_inputs);
                let entry = inputs.map(|_| input(last_part(&copied_inputs)));
                let mut changes = vec![create(&copy, set(entry.as_slice())?)];
                changes.extend(inputs.map(|text| create(&copied_inputs, text.to_owned())));
                ("copy a run", changes)
            }
            RunEdit::Delete => {
                let inputs = has_inputs.then(|| replace(&own_inputs, None));
                ("delete a run", [replace(file, None)].into_iter().chain(inputs).collect())
            }
        };
        match &self.problem {
            Some(problem) if changes[0].after.is_some() => Err(Error::new(problem)),
            _ if changes[0].after.is_none() && changes[0].before.is_none() && file != UNNAMED => {
                Err(fault(file, "it cannot be read, so undo could not bring it back"))
            }
            _ => Ok(Step { label: label.to_owned(), burst: None, changes }),
        }
    }

    /// A copy lies as deep as its original, so the relative paths in it mostly hold.
    fn copy_named(&self, name: &str) -> Result<String> {
        let is_plain = |letter: char| letter.is_alphanumeric() || "-_ ".contains(letter);
        if name.is_empty() || name.len() > 100 || !name.chars().all(is_plain) {
            let rule = "use letters, digits, spaces, `-` and `_`";
            return Err(Error::new(format!("{} cannot name a run: {rule}", quote(name))));
        }
        Ok(format!("{}{name}.toml", if self.file.contains('/') { "runs/" } else { "" }))
    }
}
