//! Several deadlines in one atomic model.

use alloc::collections::BTreeMap;
use core::fmt;

use crate::{
    save::{Layout, Reader, Save, SaveError, Writer},
    time::{DurationIn, Nanos, TimeBase, TimeIn},
};

/// Named deadlines, for a model that waits for several things at once.
///
/// A model has one planned event. Keep its deadlines here, plan [`until_next`](Self::until_next)
/// after each transition, and [`take_due`](Self::take_due) at the planned event. A key may carry
/// data, as in `Patience(customer)`. Each operation takes logarithmic time.
///
/// ```
/// use devs_core::{prelude::*, timers::Timers};
///
/// /// Reports each request that has had no reply after five seconds.
/// #[derive(Model, Default)]
/// #[input(request: u32, reply: u32)]
/// #[output(lost: u32)]
/// struct Watchdog {
///     timers: Timers<u32>,
/// }
///
/// #[atomic(handlers)]
/// impl Watchdog {
///     #[on(request)]
///     fn request(&mut self, id: u32, cx: &mut Context) -> Duration {
///         self.timers.set(id, cx.now().saturating_add(Duration::from_secs(5)));
///         self.timers.until_next(cx.now())
///     }
///
///     #[on(reply)]
///     fn reply(&mut self, id: u32, cx: &mut Context) -> Duration {
///         self.timers.cancel(&id);
///         self.timers.until_next(cx.now())
///     }
///
///     fn planned(&mut self, out: &mut impl WatchdogOutbox, cx: &mut Context) -> Duration {
///         while let Some(id) = self.timers.take_due(cx.now()) {
///             out.lost(id);
///         }
///         self.timers.until_next(cx.now())
///     }
/// }
///
/// let mut sim = Simulation::new(Watchdog::default())?;
/// sim.schedule(Time::from_secs(0), WatchdogInput::Request(1))?;
/// sim.schedule(Time::from_secs(1), WatchdogInput::Request(2))?;
/// sim.schedule(Time::from_secs(2), WatchdogInput::Reply(1))?;
/// let mut lost = Vec::new();
/// sim.run_until_with(Time::INFINITY, |t, WatchdogOutput::Lost(id)| lost.push((t.as_secs(), id)))?;
/// assert_eq!(lost, [(6, 2)]);
/// # Ok::<(), devs_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Timers<K, B: TimeBase = Nanos> {
    by_key: BTreeMap<K, Deadline<B>>,
    by_deadline: BTreeMap<Deadline<B>, K>,
    /// How many have been set so far.
    count: u64,
}

#[derive(Save, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Deadline<B: TimeBase> {
    time: TimeIn<B>,
    /// Orders the deadlines of one time as they were set.
    number: u64,
}

impl<K, B: TimeBase> Timers<K, B> {
    /// No timers.
    #[must_use]
    pub const fn new() -> Self {
        Self { by_key: BTreeMap::new(), by_deadline: BTreeMap::new(), count: 0 }
    }

    /// The time from `now` to the earliest deadline, which is the model's plan: infinity if there
    /// is none, and zero if it has passed.
    #[must_use]
    pub fn until_next(&self, now: TimeIn<B>) -> DurationIn<B> {
        let earliest = self.by_deadline.first_key_value();
        earliest.map_or(DurationIn::INFINITY, |(deadline, _)| deadline.time.max(now) - now)
    }

    /// Each key with its deadline, in the order in which they fall due.
    pub fn iter(&self) -> impl Iterator<Item = (&K, TimeIn<B>)> {
        self.by_deadline.iter().map(|(deadline, key)| (key, deadline.time))
    }

    /// The number of timers that are set.
    #[must_use]
    pub fn len(&self) -> usize {
        self.by_key.len()
    }

    /// Whether no timer is set.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.by_key.is_empty()
    }

    /// Cancels every timer.
    pub fn clear(&mut self) {
        *self = Self::new();
    }
}

impl<K: Ord + Clone, B: TimeBase> Timers<K, B> {
    /// Makes `key` due at `time`, in place of any deadline that it has. At infinity it is never
    /// due, and so is not kept.
    pub fn set(&mut self, key: K, time: TimeIn<B>) {
        self.cancel(&key);
        if time.is_finite() {
            let deadline = Deadline { time, number: self.count };
            self.count += 1;
            self.by_key.insert(key.clone(), deadline);
            self.by_deadline.insert(deadline, key);
        }
    }

    /// Cancels `key`, and returns the deadline that it had.
    pub fn cancel(&mut self, key: &K) -> Option<TimeIn<B>> {
        let deadline = self.by_key.remove(key)?;
        self.by_deadline.remove(&deadline);
        Some(deadline.time)
    }

    /// The deadline of `key`, if it is set.
    #[must_use]
    pub fn deadline(&self, key: &K) -> Option<TimeIn<B>> {
        self.by_key.get(key).map(|deadline| deadline.time)
    }

    /// Removes and returns the earliest key that is due by `now`. Keys with one deadline come in
    /// the order in which they were set.
    pub fn take_due(&mut self, now: TimeIn<B>) -> Option<K> {
        let key = self.by_deadline.first_entry().filter(|first| first.key().time <= now)?.remove();
        self.by_key.remove(&key);
        Some(key)
    }
}

impl<K, B: TimeBase> Default for Timers<K, B> {
    fn default() -> Self {
        Self::new()
    }
}

/// Equal if the same keys fall due at the same times, in the same order.
impl<K: PartialEq, B: TimeBase> PartialEq for Timers<K, B> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<K: Eq, B: TimeBase> Eq for Timers<K, B> {}

impl<K: fmt::Debug, B: TimeBase> fmt::Debug for Timers<K, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<K: Save + Ord + Clone, B: TimeBase> Save for Timers<K, B> {
    fn save(&self, to: &mut Writer) {
        to.put(&self.by_deadline);
        to.put(&self.count);
    }

    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
        let by_deadline: BTreeMap<Deadline<B>, K> = from.get()?;
        let by_key = by_deadline.iter().map(|(&deadline, key)| (key.clone(), deadline)).collect();
        Ok(Self { by_key, by_deadline, count: from.get()? })
    }

    fn layout(layout: &mut Layout) {
        layout.of_parts("Timers", &[K::layout, TimeIn::<B>::layout]);
    }
}
