//! Threads that each carry out the next run that they are given.
//!
//! They last for the whole experiment, and have stacks that the model fits on. The threads of a cell
//! space, in `devs-core`, last for one round and borrow its cells, so the two cannot be one pool.

use std::{
    io, iter,
    path::PathBuf,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, Sender},
    },
    thread,
    time::Duration,
};

use devs_files::error::Result;

use crate::{
    model::RunId,
    record::records::{RecordFile, RecordWriter, Rows},
    results::RunResult,
    run::{self, Followers, Halt, interrupt, spawn_for},
    settings::Plan,
};

pub(super) struct Workers {
    pub(super) count: usize,
    queue: Sender<RunId>,
    endings: Receiver<Ended>,
}

/// A run that is over.
pub(super) struct Ended {
    pub(super) id: RunId,
    pub(super) result: Result<RunResult, Halt>,
    pub(super) records: Option<io::Result<Box<Rows>>>,
}

/// The form in which a run's records wait for their turn, and where.
#[derive(Clone)]
struct Recording {
    is_json: bool,
    folder: Option<PathBuf>,
}

impl Workers {
    /// Starts as many threads as are `asked` for, or else as there are cores, but not above `runs`.
    pub(super) fn start(
        plan: &Arc<Plan>,
        asked: Option<usize>,
        runs: u64,
        records: Option<&RecordFile>,
    ) -> Result<Self> {
        let allowed =
            asked.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        let count = allowed.min(runs as usize).max(1);
        let recording = records.map(|file| Recording {
            is_json: file.is_json(),
            folder: file.folder().map(Into::into),
        });
        let ((queue, ids), (sender, endings)) = (mpsc::channel(), mpsc::channel());
        let (ids, model) = (Arc::new(Mutex::new(ids)), &plan.model);
        for _ in 0..count {
            let (plan, ids) = (Arc::clone(plan), Arc::clone(&ids));
            let (sender, recording) = (sender.clone(), recording.clone());
            let next = move || ids.lock().ok()?.recv().ok().filter(|_| !interrupt::requested());
            let work = move || {
                devs_core::cells::limit_threads(Some(allowed / count));
                // A send fails once nobody waits for results any more.
                _ = iter::from_fn(next)
                    .try_for_each(|id| sender.send(run_one(&plan, id, recording.as_ref())).ok());
            };
            spawn_for(&**model, thread::Builder::new(), work)?;
        }
        Ok(Self { count, queue, endings })
    }

    pub(super) fn give(&self, id: RunId) {
        // The threads end early only on an interrupt.
        _ = self.queue.send(id);
    }

    pub(super) fn next_ended(&self, wait: Duration) -> Result<Ended, mpsc::RecvTimeoutError> {
        self.endings.recv_timeout(wait)
    }
}

fn run_one(plan: &Plan, id: RunId, recording: Option<&Recording>) -> Ended {
    let run = |followers: Followers| run::run(plan, id, run::construct(plan, id)?, followers);
    let Some(Recording { is_json, folder }) = recording else {
        return Ended { id, result: run(Followers::default()), records: None };
    };
    let mut rows = Box::new(Rows::new(folder.as_deref()));
    let mut writer = RecordWriter::new(&mut *rows, *is_json, &plan.settings, id);
    let result = run(Followers { records: Some(&mut writer), ..Followers::default() });
    Ended { id, result, records: Some(writer.finish().map(|()| rows)) }
}
