//! `devs new`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use devs_files::error::{Error, Result, quote};

use super::tell;

const FILES: [(&str, &str); 5] = [
    ("Cargo.toml", include_str!("../../template/Cargo.toml.in")),
    (".gitignore", "/target\n"),
    ("README.md", include_str!("../../template/README.md.in")),
    ("src/main.rs", include_str!("../../template/main.rs.in")),
    ("src/model.rs", include_str!("../../template/model.rs")),
];

const CRATES: [&str; 2] = ["devs-core", "devs-run"];

/// Names that Cargo refuses for a program, or that the project's dependencies have.
const TAKEN: &str = "build deps examples incremental test std core alloc proc-macro self super crate \
    devs-core devs-run devs-files devs-page devs-macros devs-syntax devs-rules";

#[derive(clap::Args)]
pub(super) struct Request {
    /// The folder to make; its last part names the package
    name: PathBuf,
    /// Take the toolkit from this checkout [default: the one that this program was built from]
    #[arg(long, value_name = "FOLDER")]
    path: Option<PathBuf>,
    /// Take the toolkit from this git repository
    #[arg(long, value_name = "URL", conflicts_with = "path")]
    git: Option<String>,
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
    let origin = Origin::choose(request)?;
    let dependencies = CRATES.map(|name| origin.dependency(name)).join("\n");
    fs::create_dir_all(folder.join("src")).map_err(|error| Error::in_file(folder, error))?;
    for (file, template) in FILES {
        let text = template.replace("@NAME@", &name).replace("@DEPENDENCIES@", &dependencies);
        devs_files::write(&folder.join(file), text, false)?;
    }
    let (folder, origin) = (folder.display(), origin.describe());
    tell(&format!(
        "Created {folder}. {origin}\n\n    cd {folder}\n    cargo test\n    cargo run --release\n"
    ));
    Ok(())
}

fn package_name(folder: &Path) -> Result<String> {
    let absolute = std::path::absolute(folder).map_err(|error| Error::in_file(folder, error))?;
    let name = absolute.file_name().unwrap_or_default().to_string_lossy();
    let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_');
    let fault = if !name.starts_with(|letter: char| letter.is_ascii_alphabetic())
        || !name.chars().all(is_allowed)
    {
        "use letters, digits, `-` and `_`, with a letter first"
    } else if TAKEN.split(' ').any(|taken| taken == name.replace('_', "-")) {
        "Cargo or the toolkit uses that name"
    } else {
        return Ok(name.into_owned());
    };
    Err(Error::new(format!("{} cannot name a package: {fault}", quote(&name))))
}

/// Where a project finds the toolkit's crates.
enum Origin {
    Checkout(PathBuf),
    Git(String),
}

impl Origin {
    fn choose(request: &Request) -> Result<Self> {
        let built_from = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new(""));
        let root = request.path.as_deref().unwrap_or(built_from);
        let has_crate = |name: &&str| root.join(name).join("Cargo.toml").is_file();
        match (&request.git, root.canonicalize()) {
            (Some(url), _) => Ok(Self::Git(url.clone())),
            (None, Ok(root)) if CRATES.iter().all(has_crate) => Ok(Self::Checkout(root)),
            (None, _) => Err(Error::in_file(
                root,
                "this folder does not hold devs-core and devs-run; \
                 say where the toolkit is with --path or --git",
            )),
        }
    }

    fn dependency(&self, name: &str) -> String {
        // TOML reads every string that JSON writes.
        let string = |text: &str| serde_json::Value::from(text).to_string();
        match self {
            Self::Checkout(root) => {
                format!("{name} = {{ path = {} }}", string(&root.join(name).to_string_lossy()))
            }
            Self::Git(url) => format!("{name} = {{ git = {} }}", string(url)),
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Checkout(root) => format!("It takes the toolkit from {}.", root.display()),
            Self::Git(url) => format!("It takes the toolkit from {url}."),
        }
    }
}
