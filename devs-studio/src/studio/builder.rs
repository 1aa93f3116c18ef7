//! Builds the project again whenever its source has changed.

use std::{
    io::{self, BufRead, BufReader},
    path::{Path, PathBuf},
    process::Command,
    sync::{Arc, Condvar, Mutex, PoisonError},
    thread,
    time::Duration,
};

use devs_edit::Project;
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    console::Console,
    feed::{Feed, lock},
    folder::Folder,
    problems::Problem,
    process::Process,
    programs::{self, Program},
};

/// Edits that follow one another this closely share a build.
const SETTLING: Duration = Duration::from_millis(300);
const MOST_PROBLEMS: usize = 200;

/// The source at one moment.
pub(super) struct Source {
    pub version: u64,
    pub project: Project,
}

#[derive(Default, Serialize)]
pub(super) struct Build {
    /// That of the source which was built.
    pub version: u64,
    pub has_succeeded: bool,
    problems: Vec<Problem>,
    /// One for each of the picture's.
    pub programs: Vec<Option<Program>>,
}

pub(super) struct Builder {
    folder: Folder,
    feed: Arc<Feed>,
    orders: Mutex<Orders>,
    changed: Condvar,
}

#[derive(Default)]
struct Orders {
    source: Option<Arc<Source>>,
    is_optimised: bool,
    /// Builds are asked for and done by number.
    asked: u64,
    done: u64,
    latest: Arc<Build>,
}

impl Builder {
    pub fn start(folder: Folder, feed: Arc<Feed>) -> Arc<Self> {
        feed.publish("build", &Build::default());
        let builder =
            Arc::new(Self { folder, feed, orders: Mutex::default(), changed: Condvar::new() });
        let worker = Arc::clone(&builder);
        thread::spawn(move || {
            loop {
                worker.build_when_asked();
            }
        });
        builder
    }

    pub fn follow(&self, source: Arc<Source>) {
        self.ask(|orders| orders.source = Some(source));
    }

    pub fn optimise(&self, on: bool) {
        self.ask(|orders| orders.is_optimised = on);
    }

    /// Builds anew, since a dependency may have changed too. `None` if that `is_cancelled`.
    pub fn fresh_build(&self, is_cancelled: impl Fn() -> bool) -> Option<Arc<Build>> {
        let number = self.ask(|_| ());
        while !is_cancelled() {
            let (orders, pause) = (lock(&self.orders), Duration::from_millis(100));
            let waited = self.changed.wait_timeout_while(orders, pause, |it| it.done < number);
            let (orders, _) = waited.unwrap_or_else(PoisonError::into_inner);
            if orders.done >= number {
                return Some(Arc::clone(&orders.latest));
            }
        }
        None
    }

    fn ask(&self, change: impl FnOnce(&mut Orders)) -> u64 {
        let mut orders = lock(&self.orders);
        change(&mut orders);
        orders.asked += 1;
        self.show(&orders, 0);
        self.changed.notify_all();
        orders.asked
    }

    fn show(&self, orders: &Orders, crates: usize) {
        let is_busy = orders.done < orders.asked;
        let state =
            json!({ "is_busy": is_busy, "is_optimised": orders.is_optimised, "crates": crates });
        self.feed.publish("builder", &state);
    }

    fn build_when_asked(&self) {
        drop(self.changed.wait_while(lock(&self.orders), |orders| orders.done == orders.asked));
        thread::sleep(SETTLING);
        let orders = lock(&self.orders);
        let (Some(source), number) = (orders.source.clone(), orders.asked) else { return };
        let profile = if orders.is_optimised { "release" } else { "dev" };
        drop(orders);

        let build = self.build(&source, profile).unwrap_or_else(|error| {
            let message =
                format!("cannot start `cargo`: {error}; install Rust from https://rustup.rs");
            let problems = vec![Problem::unplaced("error", &message, "")];
            Build { version: source.version, problems, ..Build::default() }
        });
        let mut orders = lock(&self.orders);
        // Otherwise the compiler may have read a later text, and its errors would be out of place.
        if orders.source.as_ref().is_some_and(|latest| latest.version == build.version) {
            self.feed.publish("build", &build);
        }
        (orders.done, orders.latest) = (number, Arc::new(build));
        self.show(&orders, 0);
        self.changed.notify_all();
    }

    fn build(&self, Source { version, project }: &Source, profile: &str) -> io::Result<Build> {
        let root = self.folder.root();
        let mut command = Command::new("cargo");
        command.args(["build", "--message-format=json", "--color=never", "--profile", profile]);
        let mut cargo = Process::start(command.current_dir(root))?;
        let console = Arc::default();
        let log = cargo.child.stderr.take().map(|stream| Console::follow(&console, stream));

        let (mut problems, mut binaries, mut crates) = (Vec::new(), Vec::new(), 0);
        let lines =
            cargo.child.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
        for line in lines.map_while(Result::ok) {
            let message: Value = serde_json::from_str(&line).unwrap_or_default();
            let path = |value: &Value| value.as_str().map(PathBuf::from);
            binaries.extend(path(&message["target"]["src_path"]).zip(path(&message["executable"])));
            if message["fresh"] == false {
                crates += 1;
                self.show(&lock(&self.orders), crates);
            }
            let manifest = path(&message["manifest_path"]).and_then(|it| it.canonicalize().ok());
            let is_own = manifest.as_deref().and_then(Path::parent) == Some(root);
            let problem = Problem::of_diagnostic(&message["message"], root, project);
            let problem = problem.filter(|it| is_own || it.level == "error");
            let problem = problem.filter(|it| !problems.iter().any(|earlier| it.repeats(earlier)));
            problems.extend(problem.filter(|_| problems.len() < MOST_PROBLEMS));
        }
        let has_succeeded = cargo.child.wait()?.success();
        drop(cargo);
        _ = log.map(thread::JoinHandle::join);

        if !has_succeeded && problems.iter().all(|problem| problem.level != "error") {
            let log = &lock(&console).text;
            let first = log.lines().find_map(|line| line.strip_prefix("error: "));
            problems.push(Problem::unplaced("error", first.unwrap_or("Cargo has failed"), log));
        }
        problems.sort_by_key(|problem| problem.level != "error");
        let programs =
            if has_succeeded { programs::find(project, root, &binaries) } else { Vec::new() };
        Ok(Build { version: *version, has_succeeded, problems, programs })
    }
}
