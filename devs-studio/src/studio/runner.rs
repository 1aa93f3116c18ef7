//! Carries out one run at a time, through the model's own command line.

use std::{
    fs,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use devs_files::error::{Error, Result};
use hyper::body::Bytes;
use serde::Serialize;

use super::{
    builder::Builder,
    console::Console,
    feed::{Feed, lock},
    folder::{Folder, OWN},
    messages::Outputs,
    process::Process,
    programs::Program,
    runs::Run,
};

const MOST_REPORT_BYTES: u64 = 256 << 20;
/// How long a cancelled run has to write its report.
const GRACE: Duration = Duration::from_secs(5);

pub(super) struct Runner {
    folder: Folder,
    feed: Arc<Feed>,
    builder: Arc<Builder>,
    /// The folder in which a run writes.
    scratch: String,
    count: AtomicU64,
    is_busy: AtomicBool,
    is_cancelled: AtomicBool,
    report: Mutex<Option<Bytes>>,
}

#[derive(Default, Serialize)]
struct Status {
    number: u64,
    /// As it was at the start.
    run: Run,
    /// That of the source which ran.
    version: u64,
    phase: Phase,
    console: Console,
    has_report: bool,
    outputs: Option<Outputs>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "snake_case")]
enum Phase {
    #[default]
    Building,
    Running,
    Done,
    Cancelled,
    Failed,
    Refused,
    Unbuilt,
}

impl Runner {
    pub fn new(folder: Folder, feed: Arc<Feed>, builder: Arc<Builder>, port: u16) -> Arc<Self> {
        let (count, is_busy, is_cancelled, report) = Default::default();
        let scratch = format!("{OWN}/results-{port}");
        Arc::new(Self { folder, feed, builder, scratch, count, is_busy, is_cancelled, report })
    }

    pub fn start(self: &Arc<Self>, run: Run, program: usize) -> Result<()> {
        if self.is_busy.swap(true, Relaxed) {
            return Err(Error::new("another run is under way; wait for it, or cancel it"));
        }
        self.is_cancelled.store(false, Relaxed);
        let number = self.count.fetch_add(1, Relaxed) + 1;
        let mut status = Status { number, run: run.clone(), ..Status::default() };
        self.feed.publish("run", &status);
        let runner = Arc::clone(self);
        thread::spawn(move || {
            status.phase =
                runner.build_and_run(&run, program, &mut status).unwrap_or_else(|error| {
                    status.console.text += &format!("error: {error}\n");
                    Phase::Refused
                });
            runner.clear_away();
            runner.is_busy.store(false, Relaxed);
            runner.feed.publish("run", &status);
        });
        Ok(())
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// That of the latest run.
    pub fn report(&self) -> Option<Bytes> {
        lock(&self.report).clone()
    }

    pub fn clear_away(&self) {
        // A link of that name is removed, and not what it leads to.
        _ = self
            .folder
            .locate(&self.scratch)
            .map(|_| fs::remove_dir_all(self.folder.root().join(&self.scratch)));
    }

    fn build_and_run(&self, run: &Run, program: usize, status: &mut Status) -> Result<Phase> {
        let Some(build) = self.builder.fresh_build(|| self.is_cancelled.load(Relaxed)) else {
            return Ok(Phase::Cancelled);
        };
        if !build.has_succeeded {
            return Ok(Phase::Unbuilt);
        }
        let program = build.programs.get(program).and_then(Option::as_ref).ok_or_else(|| {
            Error::new("`main` runs no model; have it return `devs_run::main::<YourModel>()`")
        })?;
        (status.phase, status.version) = (Phase::Running, build.version);
        self.run(run, program, status)
    }

    fn run(&self, run: &Run, program: &Program, status: &mut Status) -> Result<Phase> {
        let [report, outputs] =
            ["report.html", "outputs.csv"].map(|it| format!("{}/{it}", self.scratch));
        self.clear_away();
        let mut command = program.command(self.folder.root());
        command.env("DEVS_PROGRESS", "lines").arg("--report").arg(self.folder.make_room(&report)?);
        let outputs = run.is_one_run().then(|| self.folder.locate(&outputs)).transpose()?;
        if let Some(outputs) = &outputs {
            command.arg("--output").arg(outputs);
        }
        if !run.is_empty() {
            self.folder.locate(&run.file)?;
            command.arg(format!("--params={}", run.file));
        }
        let process = Process::start(&mut command)
            .map_err(|error| Error::new(format!("cannot start the model: {error}")))?;
        let code = self.watch(process, status);

        let report = self.folder.read_up_to(&report, MOST_REPORT_BYTES)?;
        status.has_report = report.is_some();
        *lock(&self.report) = report.map(Bytes::from);
        status.outputs = outputs.as_deref().and_then(Outputs::read);
        Ok(match code {
            Some(0) => Phase::Done,
            _ if self.is_cancelled.load(Relaxed) => Phase::Cancelled,
            Some(2) => Phase::Refused,
            _ => Phase::Failed,
        })
    }

    /// Shows what it prints until it ends, and returns its exit code.
    fn watch(&self, mut process: Process, status: &mut Status) -> Option<i32> {
        let (console, child) = (Arc::default(), &mut process.child);
        drop(child.stdin.take());
        let out = child.stdout.take().map(|stream| Console::follow(&console, stream));
        let err = child.stderr.take().map(|stream| Console::follow(&console, stream));
        let mut deadline = None;
        let ending = loop {
            match process.child.try_wait() {
                Ok(None) if deadline.is_none_or(|deadline| Instant::now() < deadline) => {}
                ending => break ending.ok().flatten(),
            }
            if deadline.is_none() && self.is_cancelled.load(Relaxed) {
                process.interrupt();
                deadline = Some(Instant::now() + GRACE);
            }
            status.console = lock(&console).clone();
            self.feed.publish("run", status);
            thread::sleep(Duration::from_millis(100));
        };
        drop(process);
        out.into_iter().chain(err).for_each(|reader| _ = reader.join());
        status.console = lock(&console).clone();
        if let Some(ending) = ending.filter(|ending| ending.code().is_none()) {
            status.console.text += &format!("error: the model was ended by {ending}\n");
        }
        ending?.code()
    }
}
