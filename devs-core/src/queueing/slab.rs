//! Items that stay in one place while lines and timers refer to them.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use crate::save::{Layout, Reader, Save, SaveError, Writer};

/// Names one item, and no later one in its place. Keys are ordered as their items were added.
#[derive(Save, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub number: u64,
    place: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Slab<T> {
    places: Vec<(u64, Option<T>)>,
    free: Vec<usize>,
    added: u64,
}

impl<T> Slab<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.places.len() - self.free.len()
    }

    /// The number that the next key will have.
    #[inline]
    pub fn next_number(&self) -> u64 {
        self.added
    }

    /// The item is made once its place is known, and so is not copied there.
    #[inline(always)]
    pub fn add(&mut self, item: impl FnOnce() -> T) -> Key {
        let place = self.free.pop().unwrap_or_else(|| {
            self.places.push((0, None));
            self.places.len() - 1
        });
        let number = self.added;
        self.added += 1;
        let entry = &mut self.places[place];
        *entry = (number, Some(item()));
        Key { number, place }
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<&T> {
        let (number, item) = &self.places[key.place];
        item.as_ref().filter(|_| *number == key.number)
    }

    #[inline]
    pub fn remove(&mut self, key: Key) -> T {
        self.free.push(key.place);
        self.places[key.place].1.take().expect("an item is removed once")
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.places.iter().filter_map(|(_, item)| item.as_ref())
    }
}

impl<T> Default for Slab<T> {
    fn default() -> Self {
        Self { places: Vec::new(), free: Vec::new(), added: 0 }
    }
}

impl<T> Index<Key> for Slab<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, key: Key) -> &T {
        self.places[key.place].1.as_ref().expect("the item is present")
    }
}

impl<T> IndexMut<Key> for Slab<T> {
    #[inline(always)]
    fn index_mut(&mut self, key: Key) -> &mut T {
        self.places[key.place].1.as_mut().expect("the item is present")
    }
}

impl<T: Save> Save for Slab<T> {
    fn save(&self, to: &mut Writer) {
        to.put(&self.places);
        to.put(&self.free);
        to.put(&self.added);
    }

    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
        Ok(Self { places: from.get()?, free: from.get()?, added: from.get()? })
    }

    fn layout(layout: &mut Layout) {
        layout.of_parts("Slab", &[T::layout]);
    }
}
