//! Hashes a text in which some places may have been written in other ways.
//!
//! The hash is FNV-1a. It is written out here, since the search for a variant needs its inner steps.

const FNV_OFFSET: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01b3;

/// Bounds the search, and keeps the chance of a false match below 10⁻¹³.
const MOST_VARIANTS: usize = 1 << 18;

#[derive(Default)]
pub(super) struct Text {
    choices: Vec<Choice>,
    end: String,
}

/// A stretch of fixed text, and the place after it.
struct Choice {
    before: String,
    /// The usual wording comes first.
    wordings: Vec<String>,
}

impl Text {
    pub(super) fn push(&mut self, text: &str) {
        self.end += text;
    }

    /// Appends the `usual` wording of a place that may also have had one of the `others`.
    pub(super) fn push_choice(&mut self, usual: String, others: impl IntoIterator<Item = String>) {
        let others: Vec<_> = others.into_iter().filter(|other| *other != usual).collect();
        let wordings = [usual].into_iter().chain(others).collect();
        self.choices.push(Choice { before: std::mem::take(&mut self.end), wordings });
    }

    /// The FNV-1a hash of the usual text.
    pub(super) fn hash(&self) -> u64 {
        let pieces = self.choices.iter().flat_map(|choice| [&choice.before, &choice.wordings[0]]);
        pieces.chain([&self.end]).fold(FNV_OFFSET, |state, piece| absorb(state, piece))
    }

    /// The hashes of all variants or, if those are too many, of the nearest to the usual text.
    pub(super) fn variants(&self) -> impl Iterator<Item = u64> {
        // The states so far, by the number of unusual wordings that led to them.
        let mut levels = vec![vec![FNV_OFFSET]];
        for Choice { before, wordings } in &self.choices {
            let mut before = Shortcut::new(before);
            let mut next = vec![Vec::new(); levels.len() + 1];
            for (unusual, states) in levels.iter().enumerate() {
                for state in states.iter().map(|&state| before.absorb(state)) {
                    next[unusual].push(absorb(state, &wordings[0]));
                    next[unusual + 1].extend(wordings[1..].iter().map(|text| absorb(state, text)));
                }
            }
            while next.iter().map(Vec::len).sum::<usize>() > MOST_VARIANTS {
                next.pop();
            }
            levels = next;
        }
        let mut end = Shortcut::new(&self.end);
        levels.into_iter().flatten().map(move |state| end.absorb(state))
    }
}

fn absorb(state: u64, text: &str) -> u64 {
    text.bytes().fold(state, |state, byte| (state ^ u64::from(byte)).wrapping_mul(FNV_PRIME))
}

/// Hashes one long text from many states, with at most 256 passes over it.
///
/// Only the lowest byte of a state meets the text. The rest is just multiplied at each step.
struct Shortcut<'a> {
    text: &'a str,
    factor: u64,
    from_low_byte: [Option<u64>; 256],
}

impl<'a> Shortcut<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, factor: FNV_PRIME.wrapping_pow(text.len() as u32), from_low_byte: [None; 256] }
    }

    fn absorb(&mut self, state: u64) -> u64 {
        let low = state & 0xff;
        let known = self.from_low_byte[low as usize].get_or_insert_with(|| absorb(low, self.text));
        (state - low).wrapping_mul(self.factor).wrapping_add(*known)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_variant_has_the_hash_of_its_text() {
        let mut text = Text::default();
        text.push("fo");
        text.push_choice("x".to_owned(), ["o".to_owned()]);
        text.push("b");
        text.push_choice("a".to_owned(), ["y".to_owned(), "z".to_owned()]);
        text.push("r");
        let variants: Vec<_> = text.variants().collect();
        // The published test value of FNV-1a for "foobar".
        assert!(variants.contains(&0x8594_4171_f739_67e8));
        assert_eq!((variants.len(), variants[0]), (6, text.hash()));
    }
}
