//! A crate outside the workspace, as a modeller would have, whose one program is rebuilt.

use crate::programs::Program;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// What one rebuild took.
pub struct Rebuild {
    pub wall_seconds: f64,
    /// NaN on a system without Linux's `/proc`.
    pub processor_seconds: f64,
    pub program_bytes: u64,
}

pub struct Scratch {
    folder: PathBuf,
}

impl Scratch {
    /// Writes the crate, with the workspace's release profile.
    pub fn new() -> Fallible<Self> {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile-times");
        fs::create_dir_all(folder.join("src"))?;
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let workspace = fs::read_to_string(root.join("Cargo.toml"))?;
        let profile: String = workspace
            .split_inclusive('\n')
            .skip_while(|line| line.trim() != "[profile.release]")
            .skip(1)
            .take_while(|line| !line.starts_with(['[', '#']))
            .collect();
        let core = root.join("devs-core");
        let peer = if cfg!(feature = "peers") { "xdevs-no-std = \"=0.3.0\"" } else { "" };
        let manifest = format!(
            "[package]\nname = \"model\"\nedition = \"2024\"\n[workspace]\n\
             [dependencies]\ndevs-core = {{ path = {core:?} }}\n{peer}\n\
             [profile.release]\n{profile}"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        Ok(Self { folder })
    }

    /// Compiles a program, then runs it to see that it prints what it should.
    pub fn rebuild(&self, Program { source, prints: expected, .. }: &Program) -> Fallible<Rebuild> {
        fs::write(self.folder.join("src/main.rs"), source)?;
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--release", "--quiet", "--target-dir", "target"]);
        let (start, processor_start) = (Instant::now(), children_seconds());
        if !cargo.current_dir(&self.folder).status()?.success() {
            return Err(format!("the program in {} does not build", self.folder.display()).into());
        }
        let wall_seconds = start.elapsed().as_secs_f64();
        let processor_seconds = children_seconds() - processor_start;

        let program = format!("target/release/model{}", std::env::consts::EXE_SUFFIX);
        let program = self.folder.join(program);
        let printed = String::from_utf8(Command::new(&program).output()?.stdout)?;
        if printed.trim() != expected.to_string() {
            return Err(format!("{} printed {printed:?}, not {expected}", program.display()).into());
        }
        Ok(Rebuild { wall_seconds, processor_seconds, program_bytes: program.metadata()?.len() })
    }
}

/// The processor time of this program's finished children: `cutime` and `cstime` in proc(5).
fn children_seconds() -> f64 {
    const TICKS_PER_SECOND: f64 = 100.0;
    let stat = fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let Some((_, fields)) = stat.rsplit_once(')') else { return f64::NAN };
    let ticks = fields.split_whitespace().skip(13).take(2);
    ticks.map(|field| field.parse().unwrap_or(f64::NAN)).sum::<f64>() / TICKS_PER_SECOND
}
