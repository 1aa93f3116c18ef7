//! `devs studio`: an editor in the browser, with the project's source as the only truth.

mod assets;
mod builder;
mod console;
mod drafts;
mod feed;
mod figures;
mod files;
mod folder;
mod guard;
mod headline;
mod history;
mod http;
mod messages;
mod problems;
mod process;
mod programs;
mod routes;
mod run_file;
mod runner;
mod runs;
mod workspace;

use std::{
    env,
    hash::{DefaultHasher, Hash, Hasher},
    io::{self, Write},
    net::{Ipv4Addr, TcpListener},
    path::Path,
    process::{Command, Stdio},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

use devs_files::{
    error::{Error, Result},
    write_stderr as tell,
};

use self::{feed::lock, folder::Folder, guard::Guard, process::closing_signals, routes::Studio};

/// How often the files are looked at.
const GLANCE: Duration = Duration::from_millis(150);

#[derive(clap::Args)]
pub(crate) struct Request {
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// Listen on this port of 127.0.0.1; 0 is any free one
    ///
    /// By default a project gets the same port each time.
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

pub(crate) fn start(request: &Request) -> Result<()> {
    let folder = Folder::new(Path::new("."))?;
    if !folder.root().join("Cargo.toml").is_file() {
        let remedy = "go to a project's folder first, or make one with `devs new NAME`";
        return Err(Error::in_file(
            folder.root(),
            format!("there is no Cargo.toml here; {remedy}"),
        ));
    }
    let listener = listen(request.port, folder.root())?;
    let guard = Guard::new(listener.local_addr().map_err(Error::new)?.port())?;
    let is_closing = Arc::new(AtomicBool::new(false));
    for signal in closing_signals() {
        signal_hook::flag::register(signal, Arc::clone(&is_closing)).map_err(Error::new)?;
    }

    let address = guard.address();
    _ = writeln!(io::stdout(), "{address}");
    tell("The studio is at that address. Press Ctrl-C to close it.\n");
    let studio = Arc::new(Studio::new(folder, &guard));
    let served = Arc::clone(&studio);
    let answer = Arc::new(move |request| served.answer(&request));
    let server = thread::spawn(move || http::serve(listener, guard, answer));
    if !request.no_open {
        thread::spawn(move || open_browser(&address));
    }

    while !is_closing.load(Relaxed) && !server.is_finished() {
        thread::sleep(GLANCE);
        lock(&studio.workspace).refresh();
    }
    studio.close();
    match server.is_finished().then(|| server.join()) {
        Some(Ok(Err(error))) => Err(Error::new(format!("the server has failed: {error}"))),
        _ => Ok(()),
    }
}

/// A project gets the same port each time if it is free, and so finds what the browser stored.
fn listen(chosen: Option<u16>, root: &Path) -> Result<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let mut hasher = DefaultHasher::new();
    root.hash(&mut hasher);
    let usual = 20_000 + (hasher.finish() % 10_000) as u16;
    let listener = chosen.map_or_else(|| bind(usual).or_else(|_| bind(0)), bind);
    let port = chosen.unwrap_or(usual);
    listener.map_err(|error| Error::new(format!("cannot listen on port {port}: {error}")))
}

fn open_browser(address: &str) {
    let usual = cfg_select! {
        target_os = "macos" => ["open"],
        windows => ["rundll32", "url.dll,FileProtocolHandler"],
        _ => ["xdg-open"],
    };
    let mut command = Command::new(usual[0]);
    match env::var_os("BROWSER").filter(|name| !name.is_empty()) {
        Some(browser) => command = Command::new(browser),
        None => _ = command.args(&usual[1..]),
    }
    // The browser is the user's, so Ctrl-C in this terminal must not reach it.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command.arg(address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    if !command.status().is_ok_and(|status| status.success()) {
        tell("No browser could be opened: paste the address into one.\n");
    }
}
