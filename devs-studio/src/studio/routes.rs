//! What the page can ask for.

use std::{
    mem,
    sync::{Arc, Mutex},
    time::Duration,
};

use devs_edit::{Edit, Project, picture::End};
use devs_files::error::{Error, Result};
use hyper::{Method, Request, StatusCode, body::Bytes};
use serde::{Deserialize, Serialize};

use super::{
    assets,
    builder::Builder,
    drafts,
    feed::{Feed, lock},
    folder::Folder,
    guard::{Guard, query},
    http::{Response, refuse, respond},
    runner::Runner,
    runs::RunEdit,
    workspace::Workspace,
};

/// How long a request for news waits for some.
const PATIENCE: Duration = Duration::from_secs(20);
const JSON: &str = "application/json";

pub(super) struct Studio {
    /// Whoever writes a file holds this.
    pub workspace: Mutex<Workspace>,
    folder: Folder,
    feed: Arc<Feed>,
    builder: Arc<Builder>,
    runner: Arc<Runner>,
    token: String,
}

/// `web/src/types.d.ts` describes the same data.
#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "snake_case")]
enum Command {
    Edit { edit: Box<Edit>, version: u64, label: String, burst: Option<String> },
    EditRun { file: String, edit: RunEdit },
    Undo,
    Redo,
    Optimise { on: bool },
    Run { file: String, program: usize },
    Cancel,
}

/// One end of a coupling that is being made.
#[derive(Deserialize)]
struct Pick {
    model: String,
    end: End,
    is_sender: bool,
}

impl Studio {
    pub fn new(folder: Folder, guard: &Guard) -> Self {
        let feed = Arc::<Feed>::default();
        let builder = Builder::start(folder.clone(), Arc::clone(&feed));
        let workspace = Workspace::new(folder.clone(), Arc::clone(&feed), Arc::clone(&builder));
        let runner =
            Runner::new(folder.clone(), Arc::clone(&feed), Arc::clone(&builder), guard.port);
        let token = guard.token.clone();
        Self { workspace: Mutex::new(workspace), folder, feed, builder, runner, token }
    }

    /// Lets a write finish, and no other begin.
    pub fn close(&self) {
        mem::forget(lock(&self.workspace));
        self.runner.clear_away();
    }

    pub fn answer(&self, request: &Request<Bytes>) -> Response {
        let seen = query(request.uri(), "after").and_then(|it| it.parse().ok()).unwrap_or(0);
        let not_found = || refuse(StatusCode::NOT_FOUND, "there is no such page");
        let body = request.body();
        match (request.method(), request.uri().path()) {
            (&Method::GET, "/") => assets::page(&self.token),
            (&Method::GET, "/news") => respond(JSON, self.feed.after(seen, PATIENCE)),
            (&Method::GET, "/report") => {
                self.runner.report().map_or_else(not_found, |it| respond(assets::HTML, it))
            }
            (&Method::GET, "/drafts") => reply(drafts::read(&self.folder).and_then(json)),
            (&Method::GET, path) => assets::file(path).unwrap_or_else(not_found),
            (&Method::POST, "/drafts") => with_body(body, |updates| {
                let _writing = lock(&self.workspace);
                drafts::update(&self.folder, updates).and_then(json)
            }),
            (&Method::POST, "/targets") => with_body(body, |Pick { model, end, is_sender }| {
                let source = lock(&self.workspace).source();
                let other_ends = if is_sender { Project::targets } else { Project::origins };
                other_ends(&source.project, &model, &end).map_err(Error::new).and_then(json)
            }),
            (&Method::POST, "/command") => with_body(body, |command| {
                let warning = json(self.obey(command)?.join(" "))?;
                let news = self.feed.after(seen, Duration::ZERO);
                Ok(format!("{{\"warning\":{warning},\"news\":{news}}}"))
            }),
            _ => not_found(),
        }
    }

    /// Returns warnings.
    fn obey(&self, command: Command) -> Result<Vec<String>> {
        let mut workspace = lock(&self.workspace);
        workspace.refresh();
        match command {
            Command::Edit { edit, version, label, burst } => {
                return workspace.edit(&edit, version, label, burst);
            }
            Command::EditRun { file, edit } => workspace.edit_run(&file, edit)?,
            Command::Undo => workspace.undo()?,
            Command::Redo => workspace.redo()?,
            Command::Optimise { on } => self.builder.optimise(on),
            Command::Run { file, program } => self.runner.start(workspace.run(&file)?, program)?,
            Command::Cancel => self.runner.cancel(),
        }
        Ok(Vec::new())
    }
}

fn with_body<'a, T: Deserialize<'a>>(
    body: &'a [u8],
    act: impl FnOnce(T) -> Result<String>,
) -> Response {
    match serde_json::from_slice(body) {
        Ok(asked) => reply(act(asked)),
        Err(error) => refuse(StatusCode::BAD_REQUEST, error),
    }
}

fn reply(answer: Result<String>) -> Response {
    answer.map_or_else(|error| refuse(StatusCode::CONFLICT, error), |json| respond(JSON, json))
}

fn json(value: impl Serialize) -> Result<String> {
    serde_json::to_string(&value).map_err(Error::new)
}
