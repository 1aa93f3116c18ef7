//! Where a generated project finds the toolkit's crates, which are in no registry.

use std::{
    collections::BTreeSet,
    env, fs,
    path::{Path, PathBuf},
};

use devs_files::error::{Error, Result};
use toml_edit::DocumentMut;

pub(super) enum Toolkit {
    Local(Crates),
    Git(String),
}

/// A folder that holds the crates: a checkout, or their packages unpacked side by side.
#[derive(Clone)]
pub(super) struct Crates {
    pub root: PathBuf,
}

impl Toolkit {
    /// The lines of `[dependencies]`, with `devs-cdpp` for a model that holds CD++ behaviour.
    pub fn dependencies(&self, needs_cdpp: bool) -> String {
        let names = needs_cdpp.then_some("devs-cdpp").into_iter().chain(["devs-core", "devs-run"]);
        let names: Vec<_> = names.collect();
        let mut lines: Vec<_> = names.iter().map(|name| self.dependency(name)).collect();
        let patched = match self {
            Self::Local(crates) => crates.named_by_version(&names),
            Self::Git(_) => BTreeSet::new(),
        };
        if !patched.is_empty() {
            lines.push("\n# Packaged crates would look for each other in a registry.".to_owned());
            lines.push("[patch.crates-io]".to_owned());
            lines.extend(patched.iter().map(|name| self.dependency(name)));
        }
        lines.join("\n")
    }

    fn dependency(&self, name: &str) -> String {
        // TOML reads every string that JSON writes.
        let string = |text: &str| serde_json::Value::from(text).to_string();
        match self {
            Self::Local(crates) => {
                format!("{name} = {{ path = {} }}", string(&crates.folder(name).to_string_lossy()))
            }
            Self::Git(url) => format!("{name} = {{ git = {} }}", string(url)),
        }
    }

    pub fn place(&self) -> String {
        match self {
            Self::Local(crates) => crates.root.display().to_string(),
            Self::Git(url) => url.clone(),
        }
    }
}

impl Crates {
    /// Those at `given`, or at `$DEVS_TOOLKIT`, or else those that this program was built from.
    /// After `cargo install --git`, that is the copy which Cargo keeps.
    pub fn find(given: Option<&Path>, remedy: &str) -> Result<Self> {
        let built_from = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new(""));
        let from_environment = env::var_os("DEVS_TOOLKIT").filter(|path| !path.is_empty());
        let root = given.or(from_environment.as_deref().map(Path::new)).unwrap_or(built_from);
        let is_complete = |crates: &Self| {
            ["devs-core", "devs-run"].iter().all(|name| crates.manifest(name).is_file())
        };
        root.canonicalize().ok().map(|root| Self { root }).filter(is_complete).ok_or_else(|| {
            let message = format!("this folder does not hold devs-core and devs-run; {remedy}");
            Error::in_file(root, message)
        })
    }

    /// The file that pins the other crates' versions. Each package carries its own.
    pub fn lock_file(&self) -> PathBuf {
        let own = self.folder(env!("CARGO_PKG_NAME")).join("Cargo.lock");
        if own.is_file() { own } else { self.root.join("Cargo.lock") }
    }

    /// A package unpacks into a folder that has its version in its name.
    fn folder(&self, name: &str) -> PathBuf {
        let unpacked = self.root.join(format!("{name}-{}", env!("CARGO_PKG_VERSION")));
        if unpacked.is_dir() { unpacked } else { self.root.join(name) }
    }

    fn manifest(&self, name: &str) -> PathBuf {
        self.folder(name).join("Cargo.toml")
    }

    /// The toolkit's crates that `names` need, at any depth, and name by a version alone. Packages
    /// do so, while the crates of a checkout know each other's paths.
    fn named_by_version(&self, names: &[&str]) -> BTreeSet<String> {
        let mut found = BTreeSet::new();
        let mut unread: Vec<_> = names.iter().map(|name| self.manifest(name)).collect();
        while let Some(path) = unread.pop() {
            // Cargo itself reports a manifest that it cannot read.
            let text = fs::read_to_string(path).unwrap_or_default();
            let manifest: DocumentMut = text.parse().unwrap_or_default();
            let dependencies = manifest.get("dependencies").and_then(|it| it.as_table_like());
            for (name, source) in dependencies.iter().flat_map(|table| table.iter()) {
                let has_place = ["path", "workspace"].iter().any(|key| source.get(key).is_some());
                if name.starts_with("devs-") && !has_place && found.insert(name.to_owned()) {
                    unread.push(self.manifest(name));
                }
            }
        }
        found
    }
}
