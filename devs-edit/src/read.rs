//! From texts to a [`Project`]: the crates, their modules and their items.

mod atomic;
mod coupled;
mod items;
mod link;
mod parts;
mod programs;
mod salvage;

use std::sync::{Arc, LazyLock};

use self::items::Found;
use crate::{
    Project, Sources, file::File, picture::Picture, project::on_parser_thread, types::Types,
};

/// The toolkit's crates, in outline. A test holds each outline to the crate's real source.
const OUTLINES: [(&str, &str); 1] = [("devs_core", include_str!("../outlines/devs_core.txt"))];

pub const MANIFEST: &str = "Cargo.toml";

static TOOLKIT: LazyLock<(Types, Picture)> = LazyLock::new(|| {
    let sources = OUTLINES.iter().map(|&(name, text)| (name.into(), text.into())).collect();
    let roots = OUTLINES.map(|(name, _)| (name.to_owned(), name.to_owned()));
    let Project { types, picture, .. } =
        read(Project { sources, ..Project::default() }, &roots, &[]);
    let blocks = picture.models.into_iter().map(link::as_block).collect();
    (types, Picture { blocks, enums: picture.enums, ..Picture::default() })
});

impl Project {
    /// Reads as much as can be read.
    pub fn read(sources: Sources) -> Self {
        Self::default().reread(sources)
    }

    /// Like [`read`](Self::read), but parses only the files that differ from this project's.
    #[must_use]
    pub fn reread(&self, sources: Sources) -> Self {
        on_parser_thread(|| {
            let (roots, (types, picture)) = (roots(&sources), TOOLKIT.clone());
            read(Self { sources, types, picture, ..Self::default() }, &roots, &self.readings)
        })
    }
}

/// The id and the file of each crate of a package.
fn roots(sources: &Sources) -> Vec<(String, String)> {
    let (mut library, mut library_file, mut named) = ("lib".to_owned(), "src/lib.rs", Vec::new());
    let mut table = "";
    for line in sources.get(MANIFEST).into_iter().flat_map(|text| text.lines()) {
        let line = line.trim_start_matches(crate::file::BYTE_ORDER_MARK).trim();
        let (key, value) = line.split_once('=').unwrap_or((line, ""));
        match (table, key.trim(), value.split(['"', '\'']).nth(1)) {
            _ if line.starts_with('[') => {
                table = line.trim_start_matches('[').split(']').next().unwrap_or("")
            }
            ("package" | "lib", "name", Some(name)) => library = name.replace('-', "_"),
            ("lib", "path", Some(path)) => library_file = path,
            ("bin" | "example", "path", Some(path)) => named.push(path),
            _ => {}
        }
    }
    let is_root = |path: &str| {
        let folders = ["src/bin/", "examples/", "tests/"];
        let inner = folders.iter().find_map(|folder| path.strip_prefix(folder));
        let is_found = inner.is_some_and(|it| !it.trim_end_matches("/main.rs").contains('/'));
        (is_found || named.contains(&path)) && path.ends_with(".rs") && path != "src/main.rs"
    };
    let others =
        sources.keys().filter(|path| is_root(path)).map(|path| (path.clone(), path.clone()));
    let usual = [("crate".into(), "src/main.rs".into()), (library, library_file.into())];
    usual.into_iter().chain(others).collect()
}

/// A module that has a file of its own.
#[derive(Clone, PartialEq, Eq)]
struct FileModule {
    id: String,
    file: String,
    /// Where the files of its own modules lie, with a final `/`.
    folder: String,
    /// Whether only tests see it. Its models are then no part of the picture.
    is_test: bool,
}

/// What one file says by itself. It is kept for as long as the file stays the same.
pub struct Reading {
    module: FileModule,
    file: Arc<File>,
    found: Found,
}

fn folder_of(file: &str) -> &str {
    &file[..file.rfind('/').map_or(0, |slash| slash + 1)]
}

fn read(mut project: Project, roots: &[(String, String)], earlier: &[Arc<Reading>]) -> Project {
    let root = |(id, file): &(String, String)| FileModule {
        id: id.clone(),
        file: file.clone(),
        folder: folder_of(file).to_owned(),
        is_test: file.starts_with("tests/"),
    };
    let mut waiting: Vec<_> = roots.iter().rev().map(root).collect();
    while let Some(mut module) = waiting.pop() {
        if !project.sources.contains_key(&module.file) && module.id.contains("::") {
            module.file = format!("{}mod.rs", module.folder);
        }
        let text = project.sources.get(&module.file);
        let Some(text) = text.filter(|_| !project.files.contains_key(&module.file)) else {
            continue;
        };
        let same = earlier.iter().find(|it| it.module == module && it.file.text == *text);
        let reading = same.cloned().unwrap_or_else(|| Arc::new(items::read(module, text)));
        waiting.extend(reading.found.files.iter().rev().cloned());
        project.files.insert(reading.file.path.clone(), reading.file.clone());
        project.readings.push(reading);
    }
    for (path, text) in
        project.sources.iter().filter(|(path, _)| !project.files.contains_key(*path))
    {
        project.other_files.insert(path.clone(), File::new(path, text, Default::default()));
    }
    link::link(&mut project);
    project
}
