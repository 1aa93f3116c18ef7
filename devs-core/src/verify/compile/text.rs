//! Building an error message in a `const fn`.

const CAPACITY: usize = 1_500;
/// What separates a message from its hint, in the compiler's own manner.
pub const HELP: &str = "\n= help: ";

/// A string of bounded length. A piece that does not fit is left out.
#[derive(Clone, Copy)]
pub struct Text {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Text {
    pub const fn of(pieces: &[&str]) -> Self {
        let mut text = Self { bytes: [0; CAPACITY], len: 0 };
        text.add(pieces);
        text
    }

    pub const fn number(mut number: usize) -> Self {
        let mut text = Self::of(&[]);
        text.len = if number == 0 { 1 } else { number.ilog10() as usize + 1 };
        let mut at = text.len;
        while at > 0 {
            at -= 1;
            text.bytes[at] = b'0' + (number % 10) as u8;
            number /= 10;
        }
        text
    }

    pub const fn add(&mut self, mut pieces: &[&str]) {
        while let [piece, rest @ ..] = pieces {
            let (_, free) = self.bytes.split_at_mut(self.len);
            if let Some((place, _)) = free.split_at_mut_checked(piece.len()) {
                place.copy_from_slice(piece.as_bytes());
                self.len += piece.len();
            }
            pieces = rest;
        }
    }

    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }

    /// Makes this text a compile error.
    #[track_caller]
    pub const fn refuse(&self) -> ! {
        panic!("{}", self.as_str())
    }
}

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
