//! The distribution of separate observations.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::iter::Sum;

use super::edges::{Bound, equal_edges};
use super::observation::slack_of;
use super::{Collector, Observation, Statistic, Summary, Tally, Value, join};
use crate::{
    save::Save,
    time::{TimeBase, TimeIn},
};

/// The observations from `low` up to, but not including, `high`.
///
/// A last bin that collects what lies above a chosen range ends at the greatest observation.
#[derive(Save, Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    /// The lower edge.
    pub low: f64,
    /// The upper edge.
    pub high: f64,
    /// The number of observations.
    pub count: u64,
}

/// A [`Tally`] that also knows quantiles, and how many observations fell where.
///
/// It reports what a tally does, then `p50`, `p90`, `p95`, `p99` and `bins`. Quantiles are within
/// 1% of the true ones at any scale, and exact for whole numbers below 256. The default histogram
/// chooses its bins to fit the data. Histograms can be pooled with `sum()`.
#[derive(Save, Clone, Debug, Default, PartialEq)]
pub struct Histogram {
    tally: Tally,
    /// Narrow ranges, each of the floats that share their leading bits.
    cells: BTreeMap<i64, Cell>,
    chosen: Option<Chosen>,
}

/// The observations in one cell.
#[derive(Save, Clone, Copy, Debug, PartialEq)]
struct Cell {
    count: u64,
    min: f64,
    max: f64,
}

/// Bins that the modeller chose. `counts` has one more place at each end, for what lies outside.
#[derive(Save, Clone, Debug, PartialEq)]
struct Chosen {
    edges: Vec<f64>,
    counts: Vec<u64>,
}

/// Each doubling is cut into `2^CELL_BITS` cells, so a cell is at most 0.8% wide.
const CELL_BITS: u32 = 7;
const MOST_FITTED_BINS: f64 = 32.0;
const MOST_CHOSEN_BINS: usize = 1_000_000;

/// Rises with the value, and each cell includes its lower edge.
#[inline]
fn cell_key(value: f64) -> i64 {
    let size = value.abs().to_bits().cast_signed();
    (if value < 0.0 { -size } else { size }) >> (f64::MANTISSA_DIGITS - 1 - CELL_BITS)
}

impl Histogram {
    /// A histogram with so many equal bins from `low` to `high`. What lies outside is kept too.
    ///
    /// # Panics
    /// Unless `low < high`, both are finite, and there are from one to a million bins.
    #[track_caller]
    pub fn new(low: impl Observation, high: impl Observation, bins: usize) -> Self {
        let bounds = [Bound::new(low), Bound::new(high)];
        let [low, high] = bounds.map(|bound| bound.value);
        assert!(
            low < high && (1..=MOST_CHOSEN_BINS).contains(&bins),
            "a histogram needs low < high and from 1 to {MOST_CHOSEN_BINS} bins, \
             not {bins} from {low} to {high}"
        );
        let chosen = Chosen { edges: equal_edges(bounds, bins), counts: alloc::vec![0; bins + 2] };
        Self { chosen: Some(chosen), ..Self::default() }
    }

    /// Takes one observation.
    ///
    /// # Panics
    /// If it is NaN or infinite.
    #[track_caller]
    pub fn add(&mut self, observation: impl Observation) {
        let (slack, value) = (slack_of(&observation), observation.to_f64());
        self.tally.add(value);
        self.fill(cell_key(value), Cell { count: 1, min: value, max: value });
        if let Some(Chosen { edges, counts }) = &mut self.chosen {
            let reach = if slack == 0.0 { value } else { value + value.abs() * slack };
            counts[edges.partition_point(|&edge| edge <= reach)] += 1;
        }
    }

    /// Takes all the observations of another histogram.
    ///
    /// # Panics
    /// Unless both chose the same bins, or both fit theirs to the data.
    #[track_caller]
    pub fn merge(&mut self, other: &Self) {
        match (&mut self.chosen, &other.chosen) {
            (None, None) => {}
            (Some(ours), Some(theirs)) if ours.edges == theirs.edges => {
                ours.counts.iter_mut().zip(&theirs.counts).for_each(|(count, more)| *count += more);
            }
            _ => panic!("histograms with different bins cannot be pooled"),
        }
        self.tally.merge(&other.tally);
        other.cells.iter().for_each(|(&key, &cell)| self.fill(key, cell));
    }

    #[inline]
    fn fill(&mut self, key: i64, Cell { count, min, max }: Cell) {
        let cell = self.cells.entry(key).or_insert(Cell { count: 0, min, max });
        *cell = Cell { count: cell.count + count, min: cell.min.min(min), max: cell.max.max(max) };
    }

    /// The number of observations.
    pub const fn count(&self) -> u64 {
        self.tally.count()
    }

    /// Their exact mean; NaN if there are none.
    pub const fn mean(&self) -> f64 {
        self.tally.mean()
    }

    /// The count, mean, variance and extremes, which are exact.
    pub const fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The least observation that this share of them do not exceed; NaN if there are none.
    ///
    /// # Panics
    /// Unless the share is from 0 to 1.
    #[track_caller]
    pub fn quantile(&self, share: f64) -> f64 {
        assert!((0.0..=1.0).contains(&share), "a quantile is from 0 to 1, not {share}");
        // As floats, 0.07 * 100 is a little above 7, which must not become the eighth.
        let rank = libm::ceil(share * self.tally.count() as f64 * (1.0 - 2.0 * f64::EPSILON));
        let mut before = (rank as u64).saturating_sub(1);
        for &Cell { count, min, max } in self.cells.values() {
            if before + 1 == count {
                return max;
            } else if before < count {
                return min + (max - min) * before as f64 / (count - 1) as f64;
            }
            before -= count;
        }
        f64::NAN
    }

    /// The bins from low to high. Their counts add up to the number of observations.
    pub fn bins(&self) -> Vec<Bin> {
        let Some(Chosen { edges, counts }) = &self.chosen else { return self.fitted_bins() };
        let lows = [self.tally.min()].into_iter().chain(edges.iter().copied());
        let highs = edges.iter().copied().chain([self.tally.max()]);
        let bins =
            lows.zip(highs).zip(counts).map(|((low, high), &count)| Bin { low, high, count });
        let is_chosen = |place| (1..edges.len()).contains(&place);
        let kept = bins.enumerate().filter(|(place, bin)| is_chosen(*place) || bin.count > 0);
        kept.map(|(_, bin)| bin).collect()
    }

    /// The width is a power of two, and no less than a cell's, so that no cell straddles an edge.
    fn fitted_bins(&self) -> Vec<Bin> {
        let (min, max) = (self.tally.min(), self.tally.max());
        if self.cells.is_empty() {
            return Vec::new();
        }
        let widest_cell = min.abs().max(max.abs()) / f64::from(1 << CELL_BITS);
        let least = (max / MOST_FITTED_BINS - min / MOST_FITTED_BINS).max(widest_cell);
        let width = libm::scalbn(1.0, libm::frexp(least).1);
        let place = |value: f64| libm::floor(value / width) as i64;
        let mut bins: Vec<_> = (place(min)..=place(max))
            .map(|at| Bin { low: at as f64 * width, high: (at + 1) as f64 * width, count: 0 })
            .collect();
        for cell in self.cells.values() {
            bins[(place(cell.min) - place(min)) as usize].count += cell.count;
        }
        bins
    }
}

/// Panics as [`merge`](Histogram::merge) does.
impl<'a> Sum<&'a Self> for Histogram {
    fn sum<I: Iterator<Item = &'a Self>>(mut histograms: I) -> Self {
        let mut pooled = histograms.next().cloned().unwrap_or_default();
        histograms.for_each(|histogram| pooled.merge(histogram));
        pooled
    }
}

impl<B: TimeBase> Collector<B> for Histogram {
    fn start(&mut self, _: TimeIn<B>) {}

    fn reset(&mut self, _: TimeIn<B>) {
        self.tally = Tally::new();
        self.cells.clear();
        if let Some(chosen) = &mut self.chosen {
            chosen.counts.fill(0);
        }
    }
}

impl<B: TimeBase> Statistic<B> for Histogram {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        if let Some(totals) = &mut summary.totals {
            return totals.add_histogram(name, self);
        }
        self.tally.record(name, now, summary);
        for (part, share) in [("p50", 0.5), ("p90", 0.9), ("p95", 0.95), ("p99", 0.99)] {
            summary.push(join(name, part), self.quantile(share).into());
        }
        summary.push(join(name, "bins"), Value::Histogram(self.bins()));
    }
}
