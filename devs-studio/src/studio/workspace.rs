//! The project as it is on disk: read, shown, edited and undone.

use std::{collections::BTreeMap, sync::Arc};

use devs_edit::{Edit, Project, Sources, picture::Excerpt};
use devs_files::error::{Error, Result};
use serde_json::json;

use super::{
    builder::{Builder, Source},
    feed::Feed,
    figures,
    files::{Files, is_source},
    folder::{Change, Folder, fault},
    history::{History, Step},
    problems::Problem,
    runs::{self, Run, RunEdit},
};

pub(super) struct Workspace {
    folder: Folder,
    feed: Arc<Feed>,
    builder: Arc<Builder>,
    files: Files,
    source: Arc<Source>,
    history: History,
}

impl Workspace {
    pub fn new(folder: Folder, feed: Arc<Feed>, builder: Arc<Builder>) -> Self {
        let source = Arc::new(Source { version: 0, project: Project::read(Sources::new()) });
        let (files, history) = Default::default();
        let mut workspace = Self { folder, feed, builder, files, source, history };
        workspace.refresh();
        workspace.feed.publish("history", &workspace.history.summary());
        workspace
    }

    pub fn source(&self) -> Arc<Source> {
        Arc::clone(&self.source)
    }

    pub fn refresh(&mut self) {
        let changed = self.files.refresh(&self.folder);
        if changed.iter().any(|file| is_source(file)) {
            self.read_source();
        }
        if !changed.is_empty() {
            self.feed.publish("runs", &runs::list(&self.files));
        }
    }

    /// Makes an edit of the picture that had this `version`, and returns its warnings.
    pub fn edit(
        &mut self,
        edit: &Edit,
        version: u64,
        label: String,
        burst: Option<String>,
    ) -> Result<Vec<String>> {
        if version != self.source.version {
            return Err(Error::new("the source has just changed on disk; look, and try again"));
        }
        let project = &self.source.project;
        let change = project.edit(edit).map_err(|refusal| match refusal.position {
            Some((line, column)) => Error::new(format!("{refusal} (at {line}:{column})")),
            None => Error::new(refusal),
        })?;
        let texts = change.apply(project.sources()).map_err(Error::new)?;
        let changes = texts.into_iter().map(|(file, after)| {
            let before = project.sources().get(&file).cloned();
            Change { file, before, after: Some(after) }
        });
        self.commit(Step { label, burst, changes: changes.collect() })?;
        Ok(change.warnings)
    }

    pub fn run(&self, file: &str) -> Result<Run> {
        let run = runs::list(&self.files).into_iter().find(|run| run.file == file);
        run.ok_or_else(|| fault(file, "there is no such run file"))
    }

    pub fn edit_run(&mut self, file: &str, edit: RunEdit) -> Result<()> {
        self.commit(self.run(file)?.edit(edit, &self.files)?)
    }

    pub fn undo(&mut self) -> Result<()> {
        self.history.undo(&self.folder).map(|()| self.show_written())
    }

    pub fn redo(&mut self) -> Result<()> {
        self.history.redo(&self.folder).map(|()| self.show_written())
    }

    fn commit(&mut self, mut step: Step) -> Result<()> {
        step.changes.retain(|change| change.before != change.after);
        if !step.changes.is_empty() {
            self.folder.apply(&step.changes)?;
            self.history.record(step);
            self.show_written();
        }
        Ok(())
    }

    fn show_written(&mut self) {
        self.refresh();
        self.feed.publish("history", &self.history.summary());
    }

    fn read_source(&mut self) {
        let (mut sources, mut problems) = (Sources::new(), Vec::new());
        for (file, text) in self.files.texts.iter().filter(|(file, _)| is_source(file)) {
            match text {
                Ok(text) => _ = sources.insert(file.clone(), text.clone()),
                Err(reason) => problems.push(Problem::unplaced("warning", reason, "")),
            }
        }
        let (version, project) = (self.source.version + 1, self.source.project.reread(sources));
        let picture = project.picture();
        let slips = picture.slips.iter().chain(&picture.faults);
        problems.extend(slips.map(|slip| Problem::of_slip(slip, &project)));
        let files = project.sources().iter().map(|(file, text)| (file, whole(file, text)));
        let shown = json!({
            "folder": self.folder.root().to_string_lossy(),
            "version": version,
            "picture": picture,
            "cascades": figures::cascades(picture),
            "files": BTreeMap::from_iter(files),
            "problems": problems,
        });
        self.feed.publish("project", &shown);
        self.source = Arc::new(Source { version, project });
        self.builder.follow(self.source());
    }
}

/// All of a file but its byte order mark.
fn whole(file: &str, text: &str) -> Excerpt {
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let (start, end) = (text.len() - body.len(), text.len());
    Excerpt { file: file.into(), start, end, line: 1, indent: 0, text: body.replace("\r\n", "\n") }
}
