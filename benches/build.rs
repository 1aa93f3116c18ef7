//! Writes the DEVStone 10x10 models for xdevs-no-std, and the Rust of Life's CD++ file.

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
    #[cfg(feature = "life-cdpp")]
    convert_life(&folder)?;
    Ok(())
}

#[cfg(feature = "life-cdpp")]
fn convert_life(folder: &std::path::Path) -> io::Result<()> {
    use devs_convert::{Format, Options, Source, excerpt, export};
    use rand::{Rng, SeedableRng};

    // The soup of `life::first_generation`. With any other, the workload's known outcome fails.
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let soup = (0..256 * 256).map(|_| if rng.random::<f64>() < 0.3 { "1\n" } else { "0\n" });
    fs::write(folder.join("soup.map"), soup.collect::<String>())?;
    let source = Source::read(
        &folder.join("life.ma"),
        include_str!("src/cells/life.ma"),
        &Options::default(),
    );
    assert!(source.problems.is_empty(), "{}", excerpt::render(&source.files, &source.problems));
    fs::write(
        folder.join("life_cdpp.rs"),
        export(&source, Format::Rust).map_err(io::Error::other)?.main,
    )
}
