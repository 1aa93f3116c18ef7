//! Writes the DEVStone 10x10 models for xdevs-no-std.

#[path = "src/devstone/peer_source.rs"]
mod peer_source;
#[path = "src/devstone/wiring.rs"]
mod wiring;

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    for kind in wiring::Kind::ALL {
        fs::write(folder.join(format!("{}.rs", kind.name())), peer_source::module(kind, 10))?;
    }
    Ok(())
}
