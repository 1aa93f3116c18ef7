//! `devs studio`, through its server. Shell scripts stand in for Cargo and for the model.

mod browser;
mod files;
mod processes;
mod runs;
mod safety;

use std::{
    env, fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    os::unix::fs::PermissionsExt,
    process::{Child, Command},
    thread,
    time::Duration,
};

use serde_json::{Value, json};

use crate::Folder;

const MODEL: &str = include_str!("../../template/model.rs");
const MAIN: &str = include_str!("../../template/main.rs.in");
/// Says that it has built `bin/model`.
const CARGO: &str =
    r#"echo "{\"target\":{\"src_path\":\"$PWD/src/main.rs\"},\"executable\":\"$PWD/bin/model\"}""#;

fn project() -> Folder {
    Folder::with("Cargo.toml", "[package]\nname = \"shop\"\n")
        .and("src/main.rs", MAIN)
        .and("src/model.rs", MODEL)
        .and_script("cargo", CARGO)
        .and_model("")
}

impl Folder {
    fn and_script(self, name: &str, script: &str) -> Self {
        let file = format!("bin/{name}");
        let folder = self.and(&file, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(folder.path(&file), fs::Permissions::from_mode(0o755)).unwrap();
        folder
    }

    fn and_model(self, script: &str) -> Self {
        self.and_script("model", &format!("[ \"$1\" = serve ] && exit\n{script}"))
    }
}

struct Studio {
    child: Child,
    port: u16,
    token: String,
}

impl Studio {
    fn start(folder: &Folder) -> Self {
        Self::start_with(folder, "studio --no-open --port 0")
    }

    fn start_with(folder: &Folder, arguments: &str) -> Self {
        Self::start_by(folder, folder.command(arguments))
    }

    fn start_by(folder: &Folder, mut command: Command) -> Self {
        let path = format!("{}:{}", folder.path("bin").display(), env::var("PATH").unwrap());
        let mut child = command.env("PATH", path).env("BROWSER", "browser").spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address = line.trim_end().strip_prefix("http://127.0.0.1:").expect(&line);
        let (port, token) = address.split_once("/?token=").unwrap();
        Self { port: port.parse().unwrap(), token: token.to_owned(), child }
    }

    /// Sends a request with these lines for its head, and returns the status and the body.
    fn exchange(&self, head: &str, body: &[u8]) -> (u16, String) {
        let head = head.replace("PORT", &self.port.to_string()).replace("TOKEN", &self.token);
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let head = format!("{head}\nConnection: close\n\n").replace('\n', "\r\n");
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.exchange(&format!("GET {path}?token=TOKEN HTTP/1.1\nHost: 127.0.0.1:PORT"), b"")
    }

    fn post(&self, path: &str, body: &Value) -> Result<(), String> {
        let body = body.to_string();
        let head = format!("POST {path}?token=TOKEN HTTP/1.1\nHost: 127.0.0.1:PORT");
        match self.exchange(&format!("{head}\nContent-Length: {}", body.len()), body.as_bytes()) {
            (200, _) => Ok(()),
            (_, reason) => Err(reason),
        }
    }

    fn news(&self) -> Value {
        serde_json::from_str(&self.get("/news").1).unwrap()
    }

    fn news_once(&self, holds: impl Fn(&Value) -> bool) -> Value {
        eventually(|| Some(self.news()).filter(&holds))
    }

    fn order(&self, command: &str) -> Result<(), String> {
        self.post("/command", &json!({ "command": command }))
    }

    fn edit_at(&self, version: &Value, edit: &Value) -> Result<(), String> {
        self.post(
            "/command",
            &json!({ "command": "edit", "edit": edit, "version": version, "label": "edit" }),
        )
    }

    fn edit(&self, edit: &Value) -> Result<(), String> {
        self.edit_at(&self.news()["project"]["version"], edit)
    }

    fn edit_run(&self, file: &str, edit: &Value) -> Result<(), String> {
        self.post("/command", &json!({ "command": "edit_run", "file": file, "edit": edit }))
    }

    fn run(&self, file: &str) -> Result<(), String> {
        self.post("/command", &json!({ "command": "run", "file": file, "program": 0 }))
    }
}

impl Drop for Studio {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The limit only keeps a failing test from hanging.
#[track_caller]
fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let mut looks = (0..1200).map(|_| {
        look().or_else(|| {
            thread::sleep(Duration::from_millis(50));
            None
        })
    });
    looks.find_map(|found| found).expect("it never happened")
}

/// An edit that puts a comment at the start of a file.
fn comment_in(file: &str) -> Value {
    json!({ "edit": "replace", "file": file, "start": 0, "end": 0, "text": "// new\n" })
}
