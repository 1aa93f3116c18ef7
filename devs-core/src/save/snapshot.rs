//! A snapshot, and the file that holds it.

use alloc::{format, vec::Vec};
use core::fmt;

use super::{Reader, Save, SaveError, Writer};
use crate::machinery::base::fnv1a;

const MAGIC: [u8; 8] = *b"DEVSsave";
/// Raise it when the same model would write other bytes, or read the same bytes differently.
const VERSION: u32 = 1;

/// The state of a simulation, from [`Simulation::save`](crate::Simulation::save).
#[derive(Clone, PartialEq, Eq)]
pub struct Snapshot {
    pub(crate) seed: u64,
    pub(crate) replication: u64,
    pub(crate) state: Vec<u8>,
    pub(crate) note: Vec<u8>,
}

impl Snapshot {
    /// The seed with which the run began. A model that draws as it is constructed needs it, with
    /// the [`replication`](Self::replication), for its
    /// [`construction_stream`](crate::construction_stream).
    #[must_use]
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The replication as which the run began.
    #[must_use]
    pub fn replication(&self) -> u64 {
        self.replication
    }

    /// Keeps with the state whatever else the caller needs to carry on, such as its settings.
    ///
    /// # Errors
    /// If the note cannot be saved.
    pub fn set_note<T: Save>(&mut self, note: &T) -> Result<(), SaveError> {
        let mut to = Writer::default();
        to.put(note);
        self.note = to.refusal.map_or(Ok(to.bytes), |reason| Err(SaveError::new(reason)))?;
        Ok(())
    }

    /// What [`set_note`](Self::set_note) was given, if it can be read as a `T`.
    #[must_use]
    pub fn note<T: Save>(&self) -> Option<T> {
        let mut from = Reader::new(&self.note);
        from.get().ok().filter(|_| from.rest().is_empty())
    }

    /// The contents of a file, with a version and a checksum. They read alike on every machine.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut head = Writer::default();
        head.put(&(self.seed, self.replication));
        head.slice(&self.note);
        let len = (head.bytes.len() + self.state.len()) as u64;
        let parts: [&[u8]; _] =
            [&MAGIC, &VERSION.to_le_bytes(), &len.to_le_bytes(), &head.bytes, &self.state, &[0; 8]];
        let mut bytes = parts.concat();
        if let Some((contents, sum)) = bytes.split_last_chunk_mut() {
            *sum = fnv1a(contents).to_le_bytes();
        }
        bytes
    }

    /// Reads what [`to_bytes`](Self::to_bytes) gave.
    ///
    /// # Errors
    /// If the bytes are something else, of a later version, cut short or changed.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SaveError> {
        let damaged = |how: &str| SaveError::new(format!("the snapshot is damaged: {how}"));
        let cut = |_| damaged("it is cut short");
        if bytes.is_empty() || !bytes.iter().zip(&MAGIC).all(|(found, wanted)| found == wanted) {
            return Err(SaveError::new("this is not a snapshot of a simulation"));
        }
        let mut from = Reader::new(bytes);
        from.array::<{ MAGIC.len() }>().map_err(cut)?;
        let version = u32::from_le_bytes(from.array().map_err(cut)?);
        if version != VERSION {
            return Err(SaveError::new(format!(
                "the snapshot has version {version} of the format, and this program reads \
                 version {VERSION}"
            )));
        }
        let len = u64::from_le_bytes(from.array().map_err(cut)?);
        let (found, wanted) = (from.rest().len() as u64, len.saturating_add(8));
        let Some((body, sum)) = from.rest().split_last_chunk().filter(|_| found == wanted) else {
            let (how, by) = (if found < wanted { "short" } else { "long" }, found.abs_diff(wanted));
            return Err(damaged(&format!("it is too {how}, by {by} of {wanted} bytes")));
        };
        if fnv1a(&bytes[..bytes.len() - sum.len()]) != u64::from_le_bytes(*sum) {
            return Err(damaged("its checksum does not match its contents"));
        }
        let mut from = Reader::new(body);
        let ((seed, replication), note) = (from.get()?, from.slice()?.into());
        Ok(Self { seed, replication, state: from.rest().into(), note })
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("seed", &self.seed)
            .field("replication", &self.replication)
            .finish_non_exhaustive()
    }
}
