//! Where a generated project finds the toolkit's crates, which are in no registry.

use std::{
    env,
    path::{Path, PathBuf},
};

use devs_files::error::{Error, Result};

pub(super) enum Toolkit {
    Checkout(PathBuf),
    Git(String),
}

/// The checkout at `given`, or at `$DEVS_TOOLKIT`, or else the one that this program was built
/// from. After `cargo install --git`, that is the copy which Cargo keeps.
pub(super) fn checkout(given: Option<&Path>, remedy: &str) -> Result<PathBuf> {
    let built_from = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new(""));
    let from_environment = env::var_os("DEVS_TOOLKIT").filter(|path| !path.is_empty());
    let root = given.or(from_environment.as_deref().map(Path::new)).unwrap_or(built_from);
    let has_crates = |root: &PathBuf| {
        ["devs-core", "devs-run"].iter().all(|name| root.join(name).join("Cargo.toml").is_file())
    };
    root.canonicalize().ok().filter(has_crates).ok_or_else(|| {
        Error::in_file(root, format!("this folder does not hold devs-core and devs-run; {remedy}"))
    })
}

impl Toolkit {
    /// The lines of `[dependencies]`, with `devs-cdpp` for a model that holds CD++ behaviour.
    pub(super) fn dependencies(&self, needs_cdpp: bool) -> String {
        let crates = needs_cdpp.then_some("devs-cdpp").into_iter().chain(["devs-core", "devs-run"]);
        crates.map(|name| self.dependency(name)).collect::<Vec<_>>().join("\n")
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

    pub(super) fn place(&self) -> String {
        match self {
            Self::Checkout(root) => root.display().to_string(),
            Self::Git(url) => url.clone(),
        }
    }
}
