//! A case and its snapshot, as text.

use std::{fs, path::Path};

/// A comment that starts so gives words of the error that is expected on the line above it.
const MARK: &str = "//~^ ";

pub struct Case {
    /// As in `names/unknown_port`.
    pub name: String,
    pub source: String,
    pub snapshot: String,
}

/// An error, or the mark that expects one.
pub struct Located<'a> {
    pub line: usize,
    pub text: &'a str,
}

/// Reads a file of this crate, whatever line ends a checkout gave it.
pub fn read(path: &str) -> String {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
    text.unwrap_or_else(|error| panic!("{path}: {error}")).replace("\r\n", "\n")
}

impl Case {
    pub fn all() -> Vec<Self> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
        let list = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
        let files = list(&root).filter(|topic| topic.is_dir()).flat_map(|topic| list(&topic));
        let sources = files.filter(|file| file.extension().is_some_and(|it| it == "rs"));
        sources
            .map(|file| Self::named(&format!("{}/{}", stem(file.parent().unwrap()), stem(&file))))
            .collect()
    }

    pub fn named(name: &str) -> Self {
        let [source, snapshot] = ["rs", "stderr"].map(|kind| read(&format!("cases/{name}.{kind}")));
        Self { name: name.to_owned(), source, snapshot }
    }

    /// Whether only its first error can be the right one.
    pub fn may_cascade(&self) -> bool {
        self.name.starts_with("cascades/")
    }

    pub fn marks(&self) -> Vec<Located<'_>> {
        let lines = self.source.lines().enumerate();
        lines
            .filter_map(|(line, text)| Some(Located { line, text: text.split_once(MARK)?.1 }))
            .collect()
    }

    /// The errors, and any warning or note that stands by itself.
    pub fn errors(&self) -> Vec<Located<'_>> {
        let line = |text: &str| text.split_once(".rs:")?.1.split(':').next()?.parse().ok();
        let errors = self.snapshot.trim_end().split("\n\n");
        errors.map(|text| Located { line: line(text).unwrap_or_default(), text }).collect()
    }
}

impl Located<'_> {
    /// The text without the marks that the compiler quotes along with the source.
    pub fn words(&self) -> String {
        self.text.lines().filter(|line| !line.contains(MARK)).collect::<Vec<_>>().join("\n")
    }
}
