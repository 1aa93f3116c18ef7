//! The three truth values of a rule's condition.

/// Kleene's logic. A comparison of order between a number and an undefined value is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Truth {
    /// It does not hold.
    False,
    /// It depends on an undefined value.
    Unknown,
    /// It holds.
    True,
}

impl Truth {
    /// Whether it is known to hold.
    #[inline]
    pub fn is_true(self) -> bool {
        self == Self::True
    }

    /// Like [`is_true`](Self::is_true), and sets `is_unknown` if it is unknown.
    #[inline]
    pub fn holds(self, is_unknown: &mut bool) -> bool {
        *is_unknown |= self == Self::Unknown;
        self.is_true()
    }

    /// `not`, which leaves unknown as it is.
    #[inline]
    pub fn negated(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }

    /// The less true of the two.
    #[inline]
    pub fn and(self, other: impl Into<Self>) -> Self {
        self.min(other.into())
    }

    /// The more true of the two.
    #[inline]
    pub fn or(self, other: impl Into<Self>) -> Self {
        self.max(other.into())
    }

    /// Unknown if either side is.
    #[inline]
    pub fn xor(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        self.or(other).and(self.and(other).negated())
    }

    /// `self` implies `other`.
    #[inline]
    pub fn imp(self, other: impl Into<Self>) -> Self {
        self.negated().or(other)
    }

    /// Whether both are the same of the three values, so never unknown.
    #[inline]
    pub fn eqv(self, other: impl Into<Self>) -> Self {
        Self::from(self == other.into())
    }
}

impl From<bool> for Truth {
    #[inline]
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

#[cfg(test)]
mod tests {
    use super::{Truth, Truth::*};

    fn table(connective: fn(Truth, Truth) -> Truth) -> String {
        let letter = |truth| ["f", "?", "t"][truth as usize];
        let row =
            |left| [False, Unknown, True].map(|right| letter(connective(left, right))).concat();
        [False, Unknown, True].map(row).join(" ")
    }

    #[test]
    fn the_connectives_have_their_tables() {
        assert_eq!(table(Truth::and), "fff f?? f?t");
        assert_eq!(table(Truth::or), "f?t ??t ttt");
        assert_eq!(table(Truth::xor), "f?t ??? t?f");
        assert_eq!(table(Truth::imp), "ttt ??t f?t");
        assert_eq!(table(Truth::eqv), "tff ftf fft");
    }
}
