//! `devs new`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use devs_convert::{Format, export};
use devs_files::error::{Error, Result, quote};

use super::{
    input::{Purpose, Reading},
    output, tell,
    toolkit::{Crates, Toolkit},
};

const MANIFEST: &str = include_str!("../../template/Cargo.toml.in");
const README: &str = include_str!("../../template/README.md.in");
const MAIN: &str = include_str!("../../template/main.rs.in");
const MODEL: &str = include_str!("../../template/model.rs");
const CONVERTED_README: &str = include_str!("../../template/converted.md.in");

/// Names that Cargo refuses for a program, or that the project's dependencies have.
const TAKEN: &str = "build deps examples incremental test std core alloc proc-macro self super crate \
    devs-core devs-run devs-engine devs-files devs-page devs-macros devs-syntax devs-rules devs-cdpp";

#[derive(clap::Args)]
pub(super) struct Request {
    /// The folder to make; its last part names the package
    name: PathBuf,
    /// Take the toolkit from this checkout, or folder of unpacked packages
    ///
    /// By default it is the one that this program was built from.
    #[arg(long, value_name = "FOLDER")]
    path: Option<PathBuf>,
    /// Take the toolkit from this git repository
    #[arg(long, value_name = "URL", conflicts_with = "path")]
    git: Option<String>,
    /// Start from this CD++ or pivot file, converted to Rust
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

/// The model that a project starts with.
struct Start {
    readme: &'static str,
    main: String,
    model: String,
    needs_cdpp: bool,
    /// What the user is told to try first.
    commands: &'static str,
}

impl Start {
    fn queue() -> Self {
        let commands = "cargo test\n    cargo run --release\n    devs studio";
        Self {
            readme: README,
            main: MAIN.to_owned(),
            model: MODEL.to_owned(),
            needs_cdpp: false,
            commands,
        }
    }

    fn converted(file: &Path, reading: &Reading) -> Result<Self> {
        let source = reading.load(file, Purpose::Convert)?;
        let rust = export(&source, Format::Rust).map_err(|error| Error::in_file(file, error))?;
        output::tell_notes(&rust);
        Ok(Self {
            readme: CONVERTED_README,
            main: main_source(&rust.top, &model_name(file)),
            model: rust.main,
            needs_cdpp: source.has_behaviour(),
            commands: "cargo run --release -- --help",
        })
    }
}

pub(super) fn create(request: &Request) -> Result<()> {
    let folder = &request.name;
    let name = package_name(folder)?;
    let is_free =
        !folder.exists() || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    if !is_free {
        return Err(Error::in_file(
            folder,
            "it exists, and is not an empty folder; choose another name",
        ));
    }
    let toolkit = match &request.git {
        Some(url) => Toolkit::Git(url.clone()),
        None => Toolkit::Local(Crates::find(
            request.path.as_deref(),
            "say where the toolkit is with --path or --git",
        )?),
    };
    let start = request
        .from
        .as_ref()
        .map_or_else(|| Ok(Start::queue()), |file| Start::converted(file, &request.reading))?;
    let Start { readme, main, model, needs_cdpp, commands } = start;
    let files = [
        ("Cargo.toml", manifest(&name, &toolkit, needs_cdpp)),
        (".gitignore", "/target\n".to_owned()),
        ("README.md", readme.replace("@NAME@", &name)),
        ("src/main.rs", main),
        ("src/model.rs", model),
    ];
    fs::create_dir_all(folder.join("src")).map_err(|error| Error::in_file(folder, error))?;
    for (file, text) in files {
        devs_files::write(&folder.join(file), text, false)?;
    }
    let (folder, place) = (folder.display(), toolkit.place());
    tell(&format!(
        "Created {folder}. It takes the toolkit from {place}.\n\n    cd {folder}\n    {commands}\n"
    ));
    Ok(())
}

pub(super) fn manifest(name: &str, toolkit: &Toolkit, needs_cdpp: bool) -> String {
    MANIFEST.replace("@NAME@", name).replace("@DEPENDENCIES@", &toolkit.dependencies(needs_cdpp))
}

fn package_name(folder: &Path) -> Result<String> {
    let absolute = std::path::absolute(folder).map_err(|error| Error::in_file(folder, error))?;
    let name = absolute.file_name().unwrap_or_default().to_string_lossy();
    let fault = if !name.starts_with(|letter: char| letter.is_ascii_alphabetic())
        || !name.chars().all(is_plain)
    {
        "use letters, digits, `-` and `_`, with a letter first"
    } else if TAKEN.split(' ').any(|taken| taken == name.replace('_', "-")) {
        "Cargo or the toolkit uses that name"
    } else {
        return Ok(name.into_owned());
    };
    Err(Error::new(format!("{} cannot name a package: {fault}", quote(&name))))
}

/// What a converted model is called in its results: its file's name, as one plain word.
pub(super) fn model_name(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let plain = stem.chars().take(60).map(|letter| if is_plain(letter) { letter } else { '_' });
    let name = plain.collect::<String>().trim_start_matches(['-', '_']).to_owned();
    if name.is_empty() { "model".to_owned() } else { name }
}

/// The `main.rs` of a converted model whose top model has the type `top`.
pub(super) fn main_source(top: &str, name: &str) -> String {
    let program = format!("devs_run::Program::new::<model::{top}>().name({name:?})");
    format!("pub mod model;\n\nfn main() -> std::process::ExitCode {{\n    {program}.main()\n}}\n")
}

fn is_plain(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_')
}
