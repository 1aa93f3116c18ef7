//! The wall clock of a process: it stands still under Ctrl-Z, and lines and Ctrl-C wake it.

use std::{
    io::{self, BufRead, Read},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError, SyncSender},
    },
    thread,
    time::{Duration, Instant},
};

use devs_core::real_time::{Clock, Wake};
use devs_engine::run::interrupt;
use devs_files::tell;

/// The longest sleep. Ctrl-C is seen within it, and a suspension is known to within it.
const NAP: Duration = Duration::from_millis(50);
/// A writer that is this many lines ahead has to wait.
const WAITING_LINES: usize = 1024;
pub(super) const LONGEST_LINE: usize = 1 << 20;

/// A line of standard input. One that is too long is cut just past the limit.
pub(super) struct Line {
    pub(super) number: usize,
    pub(super) bytes: Vec<u8>,
}

pub(super) struct WallClock {
    start: Instant,
    /// When it was last read.
    latest: Instant,
    pub(super) paused: Duration,
    is_resumed: Arc<AtomicBool>,
    lines: Option<Receiver<Line>>,
}

impl WallClock {
    pub(super) fn new(reads_lines: bool) -> Self {
        let lines = reads_lines.then(|| {
            let (sender, lines) = mpsc::sync_channel(WAITING_LINES);
            thread::spawn(move || {
                if let Err(why) = send_lines(&sender) {
                    tell!("warning: standard input cannot be read any further: {why}");
                }
            });
            lines
        });
        let (start, is_resumed) = (Instant::now(), interrupt::watch_for_resumption());
        Self { start, latest: start, paused: Duration::ZERO, is_resumed, lines }
    }
}

fn send_lines(sender: &SyncSender<Line>) -> io::Result<()> {
    let mut stdin = io::stdin().lock();
    for number in 1.. {
        let mut bytes = Vec::new();
        stdin.by_ref().take(LONGEST_LINE as u64 + 1).read_until(b'\n', &mut bytes)?;
        if bytes.len() > LONGEST_LINE && !bytes.ends_with(b"\n") {
            stdin.skip_until(b'\n')?;
        }
        if bytes.is_empty() || sender.send(Line { number, bytes }).is_err() {
            break;
        }
    }
    Ok(())
}

impl Clock for WallClock {
    type Input = Line;

    fn now(&mut self) -> Duration {
        let mut now = Instant::now();
        if now - self.latest > 2 * NAP && !self.is_resumed.load(Relaxed) {
            // If that was a suspension, another thread may have yet to take the signal.
            thread::sleep(Duration::from_millis(1));
            now = Instant::now();
        }
        if self.is_resumed.swap(false, Relaxed) {
            now = Instant::now();
            self.paused += now - self.latest;
        }
        self.latest = now;
        (now - self.start).saturating_sub(self.paused)
    }

    fn wait(&mut self, deadline: Option<Duration>) -> Wake<Line> {
        if interrupt::requested() {
            return Wake::Stop;
        }
        let now = self.now();
        let nap = deadline.map_or(NAP, |deadline| deadline.saturating_sub(now).min(NAP));
        match self.lines.as_ref().map(|lines| lines.recv_timeout(nap)) {
            Some(Ok(line)) => return Wake::Input(line),
            Some(Err(RecvTimeoutError::Timeout)) => {}
            _ if deadline.is_none() => return Wake::Closed,
            _ => thread::sleep(nap),
        }
        Wake::Deadline
    }
}
