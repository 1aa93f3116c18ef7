//! Building an error message in a `const fn`.

const CAPACITY: usize = 4_096;

/// A [`Text`] from a template, in which `{0}` to `{9}` stand for the strings that follow it.
macro_rules! text {
    ($template:expr $(, $value:expr)* $(,)?) => {
        $crate::machinery::verify::compile::text::Text::fill($template, &[$($value),*])
    };
}

/// Ends the check with a compile error. The hint is set off in the compiler's own manner.
macro_rules! refuse {
    ($message:literal, $hint:literal $(, $value:expr)* $(,)?) => {{
        let template = concat!($message, "\n= help: ", $hint);
        panic!("{}", $crate::machinery::verify::compile::text::Text::fill(template, &[$($value),*]).as_str())
    }};
}

pub(super) use {refuse, text};

/// A string of bounded length. A piece that does not fit is left out.
#[derive(Clone, Copy)]
pub struct Text {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Text {
    pub const EMPTY: Self = Self { bytes: [0; _], len: 0 };

    #[inline]
    pub const fn fill(mut template: &str, values: &[&str]) -> Self {
        let (mut text, mut at) = (Self::EMPTY, 0);
        while at < template.len() {
            if let [b'{', digit @ b'0'..=b'9', b'}', ..] = template.as_bytes().split_at(at).1 {
                text.add(template.split_at(at).0);
                text.add(values[(*digit - b'0') as usize]);
                (template, at) = (template.split_at(at + 3).1, 0);
            } else {
                at += 1;
            }
        }
        text.add(template);
        text
    }

    #[inline]
    pub const fn number(number: i128) -> Self {
        let (mut text, mut rest) = (Self::EMPTY, number.unsigned_abs());
        text.add(if number < 0 { "-" } else { "" });
        text.len += if rest == 0 { 1 } else { rest.ilog10() as usize + 1 };
        let mut at = text.len;
        while at > (number < 0) as usize {
            at -= 1;
            text.bytes[at] = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        text
    }

    #[inline]
    pub const fn add(&mut self, piece: &str) {
        let (_, free) = self.bytes.split_at_mut(self.len);
        if let Some((place, _)) = free.split_at_mut_checked(piece.len()) {
            place.copy_from_slice(piece.as_bytes());
            self.len += piece.len();
        }
    }

    /// Adds a quoted name to a list.
    #[inline]
    pub const fn add_name(&mut self, name: &str) {
        self.add(if self.len == 0 { "`" } else { ", `" });
        self.add(name);
        self.add("`");
    }

    #[inline]
    pub const fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }
}

#[inline]
pub const fn same(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    while let ([x, xs @ ..], [y, ys @ ..]) = (a, b)
        && *x == *y
    {
        (a, b) = (xs, ys);
    }
    a.is_empty() && b.is_empty()
}

/// Whether `edits` insertions, deletions, replacements or swaps make `a` into `b`, in any case.
#[inline]
pub const fn within_edits(mut a: &[u8], mut b: &[u8], edits: usize) -> bool {
    while let ([x, xs @ ..], [y, ys @ ..]) = (a, b)
        && x.eq_ignore_ascii_case(y)
    {
        (a, b) = (xs, ys);
    }
    let ([x, xs @ ..], [y, ys @ ..]) = (a, b) else { return a.len() + b.len() <= edits };
    if edits == 0 || a.len().abs_diff(b.len()) > edits {
        return false;
    }
    let swapped = match (xs, ys) {
        ([next_x, xs @ ..], [next_y, ys @ ..]) if *x == *next_y && *y == *next_x => {
            within_edits(xs, ys, edits - 1)
        }
        _ => false,
    };
    swapped
        || within_edits(xs, ys, edits - 1)
        || within_edits(xs, b, edits - 1)
        || within_edits(a, ys, edits - 1)
}
