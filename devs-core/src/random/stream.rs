//! Streams of random numbers, and how one is derived from another.

use alloc::{boxed::Box, vec::Vec};
use core::fmt;

use rand_core::RngCore;
use rand_distr::{Distribution, Exp1, StandardNormal};

use super::{
    Quantity,
    generator::{Xoshiro256PlusPlus, split_mix},
};
use crate::save::{Layout, Reader, Save, SaveError, Writer};

/// A stream of random numbers: xoshiro256++, seeded from a key that names its place.
///
/// ```
/// use devs_core::{random::Stream, time::Duration};
///
/// let mut rng = Stream::new(7, 0).fork("teller");
/// assert!(rng.exponential(2.0) >= 0.0);
/// assert!(rng.exponential(Duration::from_mins(5)).is_finite());
/// assert!(rng.below(6) < 6);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Stream {
    generator: Xoshiro256PlusPlus,
    key: u64,
    /// Boxed, as every model that draws keeps a stream, and hardly any constructs others from it.
    claims: Option<Box<Claims>>,
}

/// How often each named part has been constructed from one stream, sorted by the key of its fork.
#[derive(Save, Clone, Default, PartialEq, Eq)]
struct Claims(Vec<(u64, u64)>);

/// Marks that no byte of a name can imitate, so that different paths are different words.
const END_OF_NAME: u64 = 256;
const INDEX: u64 = 257;
const REPEAT: u64 = 258;
const BRANCH: u64 = 259;

/// The first output of SplitMix64 from the state `key ^ word`.
#[inline]
fn absorb(key: u64, word: u64) -> u64 {
    split_mix(key ^ word)
}

impl Stream {
    #[inline]
    pub(crate) fn from_key(key: u64) -> Self {
        Self { generator: Xoshiro256PlusPlus::seeded(key), key, claims: None }
    }

    #[inline]
    fn key_of(&self, name: &str) -> u64 {
        name.bytes().map(u64::from).chain([END_OF_NAME]).fold(self.key, absorb)
    }

    pub(crate) fn key(&self) -> u64 {
        self.key
    }

    /// What takes its place in one branch of a run. Equal streams stay equal, and others apart.
    fn branch(mut self, branch: u64) -> Self {
        let key = absorb(absorb(self.key, BRANCH), branch);
        let seed = if self.has_drawn() { absorb(key, self.next_u64()) } else { key };
        Self { generator: Xoshiro256PlusPlus::seeded(seed), key, ..self }
    }

    /// The root stream of one replication.
    pub fn new(seed: u64, replication: u64) -> Self {
        Self::from_key(absorb(absorb(0, seed), replication))
    }

    /// The stream of a named part. It does not depend on what has been drawn from this one.
    #[inline]
    #[must_use]
    pub fn fork(&self, name: &str) -> Self {
        Self::from_key(self.key_of(name))
    }

    /// The stream that constructs the field or component `name`: its fork the first time, and a
    /// new one each time after that, so that models made from one stream do not share their draws.
    /// It draws nothing, and so leaves the modeller's own draws from this stream as they are.
    #[doc(hidden)]
    #[must_use]
    pub fn claim(&mut self, name: &str) -> Self {
        let key = self.key_of(name);
        let claims = &mut self.claims.get_or_insert_default().0;
        let at = claims.binary_search_by_key(&key, |&(key, _)| key).unwrap_or_else(|at| {
            claims.insert(at, (key, 0));
            at
        });
        let earlier = claims[at].1;
        claims[at].1 += 1;
        Self::from_key(if earlier == 0 { key } else { absorb(absorb(key, REPEAT), earlier) })
    }

    /// The stream of a numbered part. It does not depend on what has been drawn from this one.
    #[inline]
    #[must_use]
    pub fn fork_index(&self, index: usize) -> Self {
        Self::from_key(absorb(absorb(self.key, INDEX), index as u64))
    }

    /// Whether anything has been drawn from this stream.
    #[cold]
    pub(crate) fn has_drawn(&self) -> bool {
        self.generator != Xoshiro256PlusPlus::seeded(self.key)
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// A number or a duration, spread evenly between `low` and `high`.
    ///
    /// # Panics
    /// Unless `low <= high`.
    #[inline]
    #[track_caller]
    pub fn between<Q: Quantity>(&mut self, low: Q, high: Q) -> Q {
        let (low, high) = (low.to_number(), high.to_number());
        assert!(low <= high, "no number lies between {low} and {high}");
        Q::from_number(low + (high - low) * self.uniform())
    }

    /// `true` with this probability.
    ///
    /// # Panics
    /// Unless the probability is from 0 to 1.
    #[inline]
    #[track_caller]
    pub fn chance(&mut self, probability: f64) -> bool {
        if !(0.0..=1.0).contains(&probability) {
            refuse("a probability must be from 0 to 1", probability);
        }
        self.uniform() < probability
    }

    /// One of the integers `0..bound`, each as likely as another, in the type of `bound`.
    ///
    /// # Panics
    /// Unless `bound` is positive and fits 64 bits.
    #[inline]
    #[track_caller]
    pub fn below<N: TryInto<u64> + TryFrom<u64>>(&mut self, bound: N) -> N {
        let bound = bound.try_into().unwrap_or(0);
        assert!(bound > 0, "a random choice needs from 1 to 2^64 - 1 things to choose from");
        // Lemire's method: the high half of the product, less the few draws that would bias it.
        loop {
            let product = u128::from(self.next_u64()) * u128::from(bound);
            let low = product as u64;
            if (low >= bound || low >= bound.wrapping_neg() % bound)
                && let Ok(choice) = N::try_from((product >> 64) as u64)
            {
                return choice;
            }
        }
    }

    /// An exponential number or duration with this mean, which is `1 / rate`. A rate of zero
    /// gives infinity, and so does a duration beyond the range of its time base.
    ///
    /// # Panics
    /// If the mean is negative or NaN.
    #[inline]
    #[track_caller]
    pub fn exponential<Q: Quantity>(&mut self, mean: Q) -> Q {
        let mean = mean.to_number();
        if mean >= 0.0 {
            let unit: f64 = Exp1.sample(self);
            return Q::from_number(mean * unit);
        }
        refuse("the mean of an exponential draw must be at least 0", mean)
    }

    /// A normal number or duration with this mean and standard deviation.
    ///
    /// # Panics
    /// If `std_dev` is negative or NaN, or a duration comes out negative.
    #[inline]
    #[track_caller]
    pub fn normal<Q: Quantity>(&mut self, mean: Q, std_dev: Q) -> Q {
        let (mean, std_dev) = (mean.to_number(), std_dev.to_number());
        if std_dev >= 0.0 {
            let unit: f64 = StandardNormal.sample(self);
            return Q::from_number(mean + std_dev * unit);
        }
        refuse("a standard deviation must be at least 0", std_dev)
    }

    /// One of the items, each as likely as another; `None` if there are none.
    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        (!items.is_empty()).then(|| &items[self.below(items.len())])
    }

    /// An index into `weights`, as likely as its share of their sum.
    ///
    /// # Panics
    /// If a weight is negative or not finite, or none is positive.
    #[track_caller]
    pub fn weighted(&mut self, weights: &[f64]) -> usize {
        let total: f64 = weights.iter().sum();
        assert!(
            total > 0.0 && total.is_finite() && weights.iter().all(|&weight| weight >= 0.0),
            "weights must be finite, at least 0 and not all 0, but they are {weights:?}"
        );
        self.by_valid_weights(weights)
    }

    /// [`weighted`](Self::weighted), for weights that have been checked.
    #[inline]
    pub(crate) fn by_valid_weights(&mut self, weights: &[f64]) -> usize {
        let mut left = weights.iter().sum::<f64>() * self.uniform();
        let chosen = weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        // Rounding can leave a little over.
        chosen.or_else(|| weights.iter().rposition(|&weight| weight > 0.0)).unwrap_or(0)
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn refuse(rule: &str, value: f64) -> ! {
    panic!("{rule}, but it is {value}")
}

/// Without the claims: this text goes into the traces of a model that keeps a stream.
impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { generator, key, claims: _ } = self;
        f.debug_struct("Stream").field("generator", generator).field("key", key).finish()
    }
}

/// Lets any distribution of the `rand` 0.9 family draw from a stream.
impl RngCore for Stream {
    #[inline]
    fn next_u32(&mut self) -> u32 {
        // The low bits are the weaker.
        (self.next_u64() >> 32) as u32
    }

    #[inline]
    fn next_u64(&mut self) -> u64 {
        self.generator.next_u64()
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        rand_core::impls::fill_bytes_via_next(self, bytes);
    }
}

impl Save for Stream {
    fn save(&self, to: &mut Writer) {
        to.has_stream = true;
        to.put(&self.generator);
        to.put(&self.key);
        to.put(&self.claims);
    }

    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
        let stream = Self { generator: from.get()?, key: from.get()?, claims: from.get()? };
        Ok(from.branch.into_iter().fold(stream, Self::branch))
    }

    fn layout(layout: &mut Layout) {
        layout.of_parts("Stream", &[]);
    }
}
