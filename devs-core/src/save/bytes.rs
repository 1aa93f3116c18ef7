//! Values as bytes. A whole number takes seven bits to a byte, lowest first.

use alloc::{collections::BTreeMap, string::String, vec::Vec};
use core::fmt;

use super::{Save, SaveError};
use crate::machinery::base::fnv1a;

/// Where [`Save::save`] writes.
#[derive(Default)]
pub struct Writer {
    pub(crate) bytes: Vec<u8>,
    /// Where `bytes` stand in the whole state.
    start: usize,
    /// Where each value with several owners was written, by its address.
    shared: BTreeMap<usize, usize>,
    /// In place of that, the checksum of each, if only [`Self::digest`] is wanted.
    digests: Option<BTreeMap<usize, u64>>,
    /// The addresses that `bytes` added to `shared`.
    added: Vec<usize>,
    /// Whether `bytes` hold a random stream.
    pub(crate) has_stream: bool,
    pub(crate) refusal: Option<String>,
}

impl Writer {
    /// Writes a value.
    #[inline]
    pub fn put<T: Save>(&mut self, value: &T) {
        value.save(self);
    }

    /// Makes the saving fail, since this value cannot be kept.
    pub fn refuse(&mut self, reason: &str) {
        self.refusal.get_or_insert_with(|| reason.into());
    }

    pub(crate) fn number(&mut self, mut number: u128) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    pub(crate) fn slice(&mut self, bytes: &[u8]) {
        self.put(&bytes.len());
        self.bytes.extend_from_slice(bytes);
    }

    /// Writes what an `Rc` or an `Arc` points to, or else where that was written before.
    pub(crate) fn shared(&mut self, address: usize, owners: usize, save: &dyn Fn(&mut Self)) {
        if let Some(digests) = &self.digests {
            let digest =
                digests.get(&address).copied().unwrap_or_else(|| self.digest(&mut |to| save(to)));
            if owners > 1 {
                self.digests.get_or_insert_default().insert(address, digest);
            }
            return self.put(&digest);
        }
        let earlier = self.shared.get(&address).copied();
        self.put(&earlier.unwrap_or(0));
        if earlier.is_none() {
            if owners > 1 {
                self.shared.insert(address, self.start + self.bytes.len());
                self.added.push(address);
            }
            save(self);
        }
    }

    /// The checksum of what `save` writes, which is not kept. It is the same whatever is shared.
    pub(crate) fn digest(&mut self, save: &mut dyn FnMut(&mut Self)) -> u64 {
        self.digests.get_or_insert_default();
        let start = self.bytes.len();
        save(self);
        fnv1a(self.bytes.drain(start..).as_slice())
    }

    /// Whether `save` writes what `saved` is about to read. If so, it counts as read.
    pub(crate) fn repeats(
        &mut self,
        saved: &mut Reader<'_>,
        save: &mut dyn FnMut(&mut Self),
    ) -> bool {
        self.bytes.clear();
        self.added.clear();
        (self.start, self.has_stream) = (saved.at, false);
        save(self);
        let must_branch = self.has_stream && saved.branch.is_some();
        let is_same =
            self.refusal.take().is_none() && !must_branch && saved.rest().starts_with(&self.bytes);
        if is_same {
            saved.at += self.bytes.len();
        } else {
            self.added.iter().for_each(|address| _ = self.shared.remove(address));
        }
        is_same
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("len", &self.bytes.len()).finish_non_exhaustive()
    }
}

/// Where [`Save::load`] reads.
#[derive(Clone)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    /// What sets the streams that are read apart from those of other branches.
    pub(crate) branch: Option<u64>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, branch: None }
    }

    /// Reads the next value.
    ///
    /// # Errors
    /// If the bytes are no such value.
    #[inline]
    pub fn get<T: Save>(&mut self) -> Result<T, SaveError> {
        T::load(self)
    }

    /// The error for a variant that the enum lacks.
    #[doc(hidden)]
    #[must_use]
    pub fn unreadable(&self) -> SaveError {
        SaveError::unreadable()
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    pub(crate) fn array<const N: usize>(&mut self) -> Result<[u8; N], SaveError> {
        let bytes = *self.rest().first_chunk().ok_or_else(SaveError::unreadable)?;
        self.at += N;
        Ok(bytes)
    }

    pub(crate) fn number(&mut self) -> Result<u128, SaveError> {
        let mut number = 0;
        for shift in (0..u128::BITS).step_by(7) {
            let [byte] = self.array()?;
            number |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(SaveError::unreadable())
    }

    pub(crate) fn slice(&mut self) -> Result<&'a [u8], SaveError> {
        let len = self.get()?;
        let bytes = self.rest().get(..len).ok_or_else(SaveError::unreadable)?;
        self.at += len;
        Ok(bytes)
    }

    /// Reads what [`Writer::shared`] wrote.
    pub(crate) fn shared<T>(
        &mut self,
        load: fn(&mut Reader<'_>) -> Result<T, SaveError>,
    ) -> Result<T, SaveError> {
        let before = &self.bytes[..self.at];
        match self.get()? {
            0 => load(self),
            at if at <= before.len() => {
                load(&mut Reader { bytes: before, at, branch: self.branch })
            }
            _ => Err(SaveError::unreadable()),
        }
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("at", &self.at).finish_non_exhaustive()
    }
}
