//! Breaks long expressions into lines, much as rustfmt does.

const WIDTH: usize = 100;

/// An expression, with the places at which it may be broken.
pub(super) enum Text {
    Word(String),
    /// Operands with what joins each to the one before, such as `+ ` or `.and`. A line may start
    /// with a joint.
    Chain(Box<Self>, Vec<(String, Self)>),
    /// Items with commas between them, after an opening that ends in a bracket.
    List(String, Vec<Self>, &'static str),
    /// With fixed text before and after.
    Around(String, Box<Self>, &'static str),
}

impl Text {
    pub(super) fn word(word: impl Into<String>) -> Self {
        Self::Word(word.into())
    }

    pub(super) fn call(function: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::List(format!("{function}("), arguments.into_iter().collect(), ")")
    }

    pub(super) fn around(self, before: impl Into<String>, after: &'static str) -> Self {
        Self::Around(before.into(), Box::new(self), after)
    }

    pub(super) fn parenthesized(self) -> Self {
        self.around("(", ")")
    }

    /// `self.name(arguments)`.
    pub(super) fn method(self, name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let call = (format!(".{name}"), Self::call("", arguments));
        match self {
            Self::Chain(first, mut rest)
                if rest.iter().all(|(joint, _)| joint.starts_with('.')) =>
            {
                rest.push(call);
                Self::Chain(first, rest)
            }
            Self::Chain(..) => Self::Chain(Box::new(self.parenthesized()), vec![call]),
            _ => Self::Chain(Box::new(self), vec![call]),
        }
    }

    /// For a line that is indented by `indent`. The first line has no indentation of its own.
    pub(super) fn lay_out(&self, indent: usize) -> String {
        let mut lines = " ".repeat(indent);
        self.write(indent, 0, &mut lines);
        lines.split_off(indent)
    }

    /// `tail` is the length of what follows on the same line.
    fn write(&self, indent: usize, tail: usize, lines: &mut String) {
        let column = lines.len() - lines.rfind('\n').map_or(0, |at| at + 1);
        let mut flat = String::new();
        if self.write_flat(WIDTH.saturating_sub(column + tail), &mut flat).is_some() {
            return lines.push_str(&flat);
        }
        let new_line = |lines: &mut String, indent| *lines += &format!("\n{:indent$}", "");
        match self {
            Self::Word(word) => *lines += word,
            Self::Chain(first, rest) => {
                first.write(indent + if first.is_chain() { 4 } else { 0 }, 0, lines);
                for (at, (joint, operand)) in rest.iter().enumerate() {
                    new_line(lines, indent + 4);
                    *lines += joint;
                    operand.write(indent + 4, if at + 1 == rest.len() { tail } else { 0 }, lines);
                }
            }
            Self::List(open, items, close) => {
                *lines += open.trim_end();
                for item in items {
                    new_line(lines, indent + 4);
                    item.write(indent + 4, 1, lines);
                    // The rest of a struct takes no comma.
                    *lines += if matches!(item, Self::Word(word) if word.starts_with("..")) {
                        ""
                    } else {
                        ","
                    };
                }
                new_line(lines, indent);
                *lines += close.trim_start();
            }
            Self::Around(before, inner, after) => {
                *lines += before;
                inner.write(indent, tail + after.len(), lines);
                *lines += after;
            }
        }
    }

    fn is_chain(&self) -> bool {
        matches!(self, Self::Around(_, inner, _) if matches!(**inner, Self::Chain(..)))
    }

    /// Gives up once the line is longer than `room`, so a long expression costs no more than a short one.
    fn write_flat(&self, room: usize, line: &mut String) -> Option<()> {
        match self {
            Self::Word(word) => *line += word,
            Self::Chain(first, rest) => {
                first.write_flat(room, line)?;
                for (joint, operand) in rest {
                    line.extend([if joint.starts_with('.') { "" } else { " " }, joint]);
                    operand.write_flat(room, line)?;
                }
            }
            Self::List(open, items, close) => {
                *line += open;
                for (at, item) in items.iter().enumerate() {
                    *line += if at == 0 { "" } else { ", " };
                    item.write_flat(room, line)?;
                }
                *line += close;
            }
            Self::Around(before, inner, after) => {
                *line += before;
                inner.write_flat(room, line)?;
                *line += after;
            }
        }
        (line.len() <= room).then_some(())
    }
}
