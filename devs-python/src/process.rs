//! A Python process that answers each line of JSON with another, or is given up.

use std::{
    env,
    io::{BufRead, BufReader, Write},
    path::Path,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;

/// How long a process gets to write its traceback, or to end by itself.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Debug)]
pub(crate) struct Process {
    child: Child,
    /// A thread reads them, since a pipe cannot be read with a time limit.
    lines: Receiver<String>,
}

impl Process {
    pub(crate) fn start() -> Result<Self, String> {
        let usual = if cfg!(windows) { "python" } else { "python3" };
        let python = env::var_os("DEVS_PYTHON").unwrap_or_else(|| usual.into());
        let mut command = Command::new(&python);
        command.args(["-c", BOOT]).stdin(Stdio::piped()).stdout(Stdio::piped());
        // Python would otherwise order a set of strings differently in each run.
        command.env("PYTHONHASHSEED", env::var_os("PYTHONHASHSEED").unwrap_or_else(|| "0".into()));
        let mut child = command.spawn().map_err(|error| {
            let python = Path::new(&python).display();
            format!("cannot start `{python}`: {error}; name an interpreter in DEVS_PYTHON")
        })?;
        let replies = BufReader::new(child.stdout.take().expect("it was piped"));
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            let mut lines = replies.split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
        });
        Ok(Self { child, lines })
    }

    /// The answer, or why there is none. The process keeps to `timeout` by itself, if it can.
    pub(crate) fn call(&mut self, request: &Value, timeout: Duration) -> Result<Value, String> {
        let began = Instant::now();
        if let Some(requests) = &mut self.child.stdin {
            // If it has died, what it wrote before says more than this error would.
            _ = requests.write_all(format!("{request}\n").as_bytes());
        }
        let mut last_words = String::new();
        let is_silent = loop {
            let left = timeout.saturating_add(GRACE).saturating_sub(began.elapsed());
            let line = match self.lines.recv_timeout(left) {
                Ok(line) => line,
                Err(reason) => break reason == RecvTimeoutError::Timeout,
            };
            let mut reply: Value = serde_json::from_str(&line).unwrap_or_default();
            if let Some(answer) = reply.get_mut("ok") {
                return Ok(answer.take());
            } else if let Some(error) = reply["error"].as_str() {
                return Err(error.trim_end().to_owned());
            }
            last_words = last_words + "\n" + &line;
        };
        let waited = began.elapsed();
        let ending = self.end(if is_silent { Duration::ZERO } else { GRACE });
        Err(if is_silent || ending.contains("SIGALRM") {
            format!("the Python model did not answer within {waited:.0?}{last_words}")
        } else {
            format!("the Python process ended ({ending}){last_words}")
        })
    }

    /// Lets it end by itself for a while, so that it can flush its files. Says how it ended.
    fn end(&mut self, patience: Duration) -> String {
        drop(self.child.stdin.take());
        let began = Instant::now();
        while began.elapsed() < patience && matches!(self.child.try_wait(), Ok(None)) {
            thread::sleep(Duration::from_millis(1));
        }
        _ = self.child.kill();
        self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end(GRACE);
    }
}

/// Unlike `python -m`, this can say in the run's error that the package is missing.
const BOOT: &str = "
import importlib.util, json, sys
if importlib.util.find_spec('devs_ms'):
    from devs_ms._guest.server import main
    main()
else:
    print(json.dumps({'error': sys.executable + ' lacks the package devs_ms: install it there, '
        'or name another interpreter in DEVS_PYTHON'}))
";
