//! From the cells that changed in a round to the cells that the rule must be asked about.
//!
//! In a *sparse* round each change lists the cells that see it. In a *dense* round the changes are
//! gathered in a set, and each word of cells looks at that set, shifted by each offset.

use alloc::{vec, vec::Vec};
use core::{mem, ops::Range};

use super::{
    bits::{Bits, WORD},
    layout::{Layout, distance},
};

#[derive(Clone, Debug, Default)]
pub(super) struct Waking {
    pub is_dense: bool,
    /// In a dense round, the cells that changed, and their copies.
    pub changed: Bits,
    /// In a sparse round, the cells that changed.
    pub listed: Vec<u32>,
    /// In a sparse round, the cells that see a change are the first `awake` of these.
    woken: Vec<u32>,
    awake: usize,
    /// For each index, whether it is a cell that is not among them.
    asleep: Vec<bool>,
    /// How far a cell is from each that it watches, its neighbours and itself, in falling order.
    distances: Vec<isize>,
}

impl Waking {
    pub fn new<const D: usize>(layout: &Layout<D>, neighbours: &[[i32; D]]) -> Self {
        let distances = neighbours.iter().map(|&offset| distance(&layout.strides, offset));
        Self::watching(distances.chain([0]).collect(), &layout.cells)
    }

    fn watching(mut distances: Vec<isize>, cells: &Bits) -> Self {
        distances.sort_unstable_by(|one, other| other.cmp(one));
        let changed = Bits(vec![0; cells.0.len()]);
        let asleep = (0..cells.0.len() * WORD).map(|index| cells.contains(index)).collect();
        Self { changed, asleep, distances, ..Self::default() }
    }

    /// Forgets the last round's changes.
    #[inline]
    pub fn begin(&mut self, is_dense: bool) {
        self.listed.clear();
        let (woken, asleep) = (&self.woken[..mem::take(&mut self.awake)], &mut self.asleep[..]);
        woken.iter().for_each(|&index| asleep[index as usize] = true);
        self.is_dense = is_dense;
        if is_dense {
            self.changed.0.fill(0);
        }
    }

    /// In a sparse round, wakes those who see the cell or copy at `index`. The number of
    /// `neighbours` is a constant, for which the compiler unrolls the loop.
    #[inline(always)]
    pub fn wake_watchers(&mut self, index: usize, neighbours: usize) {
        let most = self.awake + neighbours + 1;
        if self.woken.len() < most {
            self.woken.resize(most, 0);
        }
        let (list, asleep, mut count) =
            (&mut self.woken[self.awake..][..=neighbours], &mut self.asleep[..], 0);
        for &distance in &self.distances[..=neighbours] {
            // A copy's watchers may lie outside the array.
            let watcher = index.wrapping_sub(distance as usize);
            if let Some(asleep) = asleep.get_mut(watcher) {
                // Writing first and counting after takes no branch.
                list[count] = watcher as u32;
                count += usize::from(mem::take(asleep));
            }
        }
        self.awake += count;
    }

    /// In a sparse round, the cells that see a change.
    #[inline]
    pub fn woken(&self) -> &[u32] {
        &self.woken[..self.awake]
    }

    /// In a dense round, the indices that see a change, for words that are not in the margins.
    pub fn woken_in(&self, words: Range<usize>) -> Vec<u64> {
        let mut woken = vec![0; words.len()];
        for distance in &self.distances {
            let first = words.start.strict_add_signed(distance.div_euclid(WORD as isize));
            let shift = distance.rem_euclid(WORD as isize);
            let (low, high) = (&self.changed.0[first..], &self.changed.0[first + 1..]);
            for (woken, (low, high)) in woken.iter_mut().zip(low.iter().zip(high)) {
                // Two shifts, since one of a whole word would overflow.
                *woken |= low >> shift | high << 1 << (63 - shift);
            }
        }
        woken
    }

    /// Calls `each` with every one of the `cells` that changed, in rising order.
    pub fn for_changed(&self, cells: &Bits, each: &mut dyn FnMut(usize)) {
        if self.is_dense {
            return self.changed.iter().filter(|&index| cells.contains(index)).for_each(each);
        }
        let mut listed = self.listed.clone();
        listed.sort_unstable();
        listed.dedup();
        listed.into_iter().for_each(|index| each(index as usize));
    }
}
