//! The size of a file that grows with the run.

use std::{fmt, path::Path, str::FromStr};

use devs_files::{is_stdout, tell};

const UNITS: [(&str, u64); 5] =
    [("TB", 1_000_000_000_000), ("GB", 1_000_000_000), ("MB", 1_000_000), ("kB", 1000), ("B", 1)];

/// A number of bytes, written as in `500MB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub(super) u64);

/// Tells the user as a file passes 1 GB, 10 GB and so on.
pub(super) struct SizeNotes {
    name: String,
    advice: &'static str,
    next: Size,
}

impl SizeNotes {
    pub(super) fn new(path: &Path, advice: &'static str) -> Self {
        let name =
            if is_stdout(path) { "standard output".into() } else { path.display().to_string() };
        Self { name, advice, next: Size(1_000_000_000) }
    }

    /// Is given the file's size at each simulated `time`.
    pub(super) fn update(&mut self, size: Size, time: impl fmt::Display) {
        if let Some(passed) = self.pass(size) {
            tell!("note: {} has passed {passed}, at {time}; {}", self.name, self.advice);
        }
    }

    fn pass(&mut self, size: Size) -> Option<Size> {
        let mark = self.next;
        (size >= mark).then(|| std::mem::replace(&mut self.next, Size(mark.0.saturating_mul(10))))
    }
}

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_lowercase();
        let bytes = UNITS.into_iter().find_map(|(name, unit)| {
            let number: f64 = text.strip_suffix(&name.to_lowercase())?.trim_end().parse().ok()?;
            Some((number * unit as f64).round()).filter(|bytes| *bytes >= 1.0)
        });
        bytes
            .map(|bytes| Self(bytes as u64))
            .ok_or("write a size in B, kB, MB, GB or TB, as in 500MB")
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, unit) = UNITS.into_iter().find(|(_, unit)| self.0 >= *unit).unwrap_or(("B", 1));
        write!(f, "{} {name}", self.0 as f64 / unit as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_tenfold_from_a_gigabyte_is_noted_once() {
        let mut notes = SizeNotes::new(Path::new("a"), "");
        let sizes =
            ["999.9MB", "1GB", "4.4 gb", "10.1GB", "11GB"].map(|size| size.parse().unwrap());
        let noted =
            sizes.map(|size| notes.pass(size).map(|mark| mark.to_string()).unwrap_or_default());
        assert_eq!(noted, ["", "1 GB", "", "10 GB", ""]);
    }
}
