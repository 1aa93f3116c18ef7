//! Lines in and lines out, out of reach of what the model prints.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    path::Path,
};

use devs_files::{cannot_write, error::Result};
use serde::Serializer;
use serde_json::{Value, json};

use super::call::{Answer, Call, Fault, Keys};

/// The version of the protocol.
const VERSION: u64 = 1;
const LONGEST_LINE: u64 = 64 << 20;

pub(super) struct Connection {
    requests: BufReader<Box<dyn Read>>,
    replies: Box<dyn Write>,
    /// That of the request being answered, which its reply repeats.
    id: Option<Value>,
    /// Why no more can be written.
    broken: Option<io::Error>,
}

impl Connection {
    pub(super) fn open() -> Result<Self> {
        let (requests, replies) = take_streams().map_err(unwritable)?;
        let mut connection =
            Self { requests: BufReader::new(requests), replies, id: None, broken: None };
        connection.write(
            &mut [("format", &"devs-serve".into()), ("version", &VERSION.into())].into_iter(),
        );
        Ok(connection)
    }

    pub(super) fn close(self) -> Result<()> {
        self.broken.map_or(Ok(()), |error| Err(unwritable(error)))
    }

    /// The next request that is well formed. The others get their errors here.
    pub(super) fn next_call(&mut self) -> Option<Call> {
        while self.broken.is_none() {
            let mut line = Vec::new();
            let mut limited = (&mut self.requests).take(LONGEST_LINE);
            let length = limited.read_until(b'\n', &mut line).ok().filter(|&length| length > 0)?;
            let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line);
            let call = if length as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
                self.requests.skip_until(b'\n').ok()?;
                Err(Fault::request("a request is limited to 64 MiB"))
            } else if line.trim_ascii().is_empty() {
                continue;
            } else {
                self.parse(line)
            };
            match call {
                Ok(call) => return Some(call),
                Err(fault) => self.reply(Err(fault)),
            }
        }
        None
    }

    pub(super) fn reply(&mut self, answer: Answer) {
        let (ok, id) = (Value::Bool(answer.is_ok()), self.id.take());
        let answer = answer.unwrap_or_else(|fault| json!({"error": fault.to_json()}));
        let first = [("ok", &ok)].into_iter().chain(id.iter().map(|id| ("id", id)));
        let rest = answer.as_object().into_iter().flatten().map(|(key, value)| (&**key, value));
        self.write(&mut first.chain(rest));
    }

    fn parse(&mut self, line: &[u8]) -> Answer<Call> {
        let no_json = |error| Fault::request(format!("the line is not JSON: {error}"));
        let request = serde_json::from_str(str::from_utf8(line).map_err(Fault::request)?);
        let mut keys = Keys::of(request.map_err(no_json)?, "a request")?;
        self.id = keys.take("id");
        match keys.take("version").filter(|version| *version != VERSION) {
            Some(other) => Err(Fault::request(format!(
                "this program speaks version {VERSION} of the protocol, not {other}"
            ))),
            None => Call::parse(keys),
        }
    }

    fn write(&mut self, fields: &mut dyn Iterator<Item = (&str, &Value)>) {
        let mut line = Vec::with_capacity(1024);
        serde_json::Serializer::new(&mut line).collect_map(fields).expect("the keys are text");
        line.push(b'\n');
        let written = self.replies.write_all(&line).and_then(|()| self.replies.flush());
        self.broken = self.broken.take().or(written.err());
    }
}

fn unwritable(error: io::Error) -> devs_files::error::Error {
    cannot_write(Path::new("-"), &error)
}

/// From now on, the model reads nothing from standard input, and prints to standard error.
#[cfg(unix)]
fn take_streams() -> io::Result<(Box<dyn Read>, Box<dyn Write>)> {
    use std::{fs::File, os::fd::AsFd};

    let requests = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let replies = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok((Box::new(requests), Box::new(replies)))
}

#[cfg(not(unix))]
fn take_streams() -> io::Result<(Box<dyn Read>, Box<dyn Write>)> {
    Ok((Box::new(io::stdin()), Box::new(io::stdout())))
}
