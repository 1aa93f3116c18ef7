//! Values by name, for many runs that have the same names.

use std::{ops::Deref, sync::Arc};

use foldhash::fast::FixedState;
use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A map that keeps its order, and can share its names with another.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T> {
    names: Arc<IndexSet<String, FixedState>>,
    values: Box<[T]>,
}

/// Text that many runs may share.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::rc_buffer, reason = "a pointer to a `String` is half the size of one to a `str`")]
pub struct SharedText(Arc<String>);

impl<T> Named<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.values.get(self.names.get_index_of(name)?)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &T)> + Clone {
        self.names.iter().zip(&self.values)
    }

    pub(super) fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// Drops its own names for those of `other`, if they are the same. Returns whether they were.
    pub(super) fn share_names(&mut self, other: &Self) -> bool {
        let is_same = self.names.iter().eq(other.names.iter());
        if is_same {
            self.names = Arc::clone(&other.names);
        }
        is_same
    }

    /// The names that any of `all` has, in order of appearance.
    pub fn names_in<'a>(all: impl Iterator<Item = &'a Self>) -> IndexSet<&'a str>
    where
        T: 'a,
    {
        let (mut names, mut last) = (IndexSet::new(), None);
        for named in all {
            if last.replace(Arc::as_ptr(&named.names)) != last {
                names.extend(named.names.iter().map(String::as_str));
            }
        }
        names
    }
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        IndexMap::default().into()
    }
}

impl<T> From<IndexMap<String, T, FixedState>> for Named<T> {
    fn from(map: IndexMap<String, T, FixedState>) -> Self {
        let mut names = IndexSet::with_capacity_and_hasher(map.len(), FixedState::default());
        let mut values = Vec::with_capacity(map.len());
        for (name, value) in map {
            names.insert(name);
            values.push(value);
        }
        Self { names: Arc::new(names), values: values.into() }
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        IndexMap::<_, _, FixedState>::deserialize(deserializer).map(Self::from)
    }
}

impl From<String> for SharedText {
    fn from(text: String) -> Self {
        Self(Arc::new(text))
    }
}

impl Deref for SharedText {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl Serialize for SharedText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl<'de> Deserialize<'de> for SharedText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}
