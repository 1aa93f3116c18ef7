//! The end of what a program has printed, and how far it says it is.

use std::{
    io::{BufRead, BufReader, Read},
    sync::{Arc, Mutex},
    thread::{self, JoinHandle},
};

use serde::Serialize;

use super::feed::lock;

const MOST_BYTES: usize = 64 << 10;
const PROGRESS: &str = "devs-progress: ";

#[derive(Clone, Default, Serialize)]
pub(super) struct Console {
    pub text: String,
    /// Whether the start was dropped.
    is_cut: bool,
    progress: Option<String>,
}

impl Console {
    /// Copies a stream to the console until it ends.
    pub fn follow(
        console: &Arc<Mutex<Self>>,
        stream: impl Read + Send + 'static,
    ) -> JoinHandle<()> {
        let (console, mut reader) = (Arc::clone(console), BufReader::new(stream));
        thread::spawn(move || {
            let mut line = Vec::new();
            let most = MOST_BYTES as u64;
            while reader.by_ref().take(most).read_until(b'\n', &mut line).is_ok_and(|len| len > 0) {
                lock(&console).add(&String::from_utf8_lossy(&line));
                line.clear();
            }
        })
    }

    fn add(&mut self, line: &str) {
        match line.split_once(PROGRESS) {
            Some((printed, progress)) => {
                self.text += printed;
                self.progress = Some(progress.trim().to_owned()).filter(|it| !it.is_empty());
            }
            None => self.text += line,
        }
        if self.text.len() > 2 * MOST_BYTES {
            self.text.drain(..self.text.ceil_char_boundary(self.text.len() - MOST_BYTES));
            self.is_cut = true;
        }
    }
}
