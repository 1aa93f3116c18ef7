//! Indented source text.

const WIDTH: usize = 99;

#[derive(Default)]
pub(super) struct Code {
    text: String,
    depth: usize,
}

impl Code {
    pub(super) fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n("    ", self.depth));
        self.text.extend([line.as_ref(), "\n"]);
    }

    /// An empty line, except at the start of a block.
    pub(super) fn gap(&mut self) {
        if !["{\n", ":\n", "\n\n"].iter().any(|end| self.text.ends_with(end)) {
            self.text.push('\n');
        }
    }

    pub(super) fn blank(&mut self) {
        self.text.push('\n');
    }

    /// Writes a line, and indents what follows.
    pub(super) fn open(&mut self, line: impl AsRef<str>) {
        self.line(line);
        self.depth += 1;
    }

    /// Ends the indentation, with a line unless that is empty.
    pub(super) fn close(&mut self, line: &str) {
        self.depth -= 1;
        if !line.is_empty() {
            self.line(line);
        }
    }

    /// Empty code that is indented one level more, to be appended later.
    pub(super) fn inner(&self) -> Self {
        Self { text: String::new(), depth: self.depth + 1 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub(super) fn append(&mut self, other: Self) {
        self.text += &other.text;
    }

    /// The spaces before each line.
    pub(super) fn indent(&self) -> usize {
        4 * self.depth
    }

    /// Whether a line of this length fits at the present indentation.
    pub(super) fn fits(&self, length: usize) -> bool {
        self.indent() + length <= 100
    }

    /// Writes any text so that it stays within comments that start with `marker`.
    pub(super) fn comment(&mut self, marker: &str, text: &str) {
        let width = WIDTH.saturating_sub(4 * self.depth + marker.len());
        for line in prose(text, width) {
            self.line(format!("{marker} {line}").trim_end());
        }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}

/// Wrapped lines with nothing in them that ends a comment, continues one, or starts a doctest.
pub(super) fn prose(text: &str, width: usize) -> Vec<String> {
    let is_hidden = |letter: char| {
        letter.is_control()
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    let mut lines = Vec::new();
    for paragraph in text.trim().lines() {
        let paragraph =
            paragraph.replace(is_hidden, " ").replace("```", "'''").replace("~~~", "---");
        let mut line = String::new();
        for word in paragraph.split_whitespace() {
            if !line.is_empty() && line.len() + 1 + word.len() > width {
                lines.push(std::mem::take(&mut line));
            }
            line.extend([if line.is_empty() { "" } else { " " }, word]);
        }
        lines.push(line);
    }
    // C++ joins a line that ends in a backslash, or in its trigraph, to the next.
    for line in lines.iter_mut().filter(|line| line.ends_with('\\') || line.ends_with("??/")) {
        line.push('.');
    }
    lines
}
