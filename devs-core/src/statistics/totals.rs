//! The statistics of many models of one type, added up by name.

use alloc::{string::String, vec::Vec};
use core::mem::{discriminant, take};

use super::{Histogram, Statistic, Summary, Tally, Value, join};
use crate::{
    save::Save,
    time::{TimeBase, TimeIn},
};

/// The statistics of all the members of a [pool](crate::pool), living or gone, added up by name.
///
/// | A member's | Is reported as |
/// |---|---|
/// | `Count` | the sum |
/// | `Tally`, `Histogram` | one of all the observations |
/// | `Level` | its `mean` over all the time that members have lived, `min`, `max` and `integral` |
/// | number, time or `bool` | a tally with one observation for each member, and its `total` |
///
/// Text, and numbers that are missing or infinite, are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Totals {
    /// The names of the members' statistics.
    known: Vec<&'static str>,
    entries: Vec<(String, Total)>,
    /// The entry after the last that was added to. Members record in one order, so it is the next.
    next: usize,
}

#[derive(Save, Clone, Debug, PartialEq)]
enum Total {
    Count(u64),
    Tally(Tally),
    Histogram(Histogram),
    Level(Area),
    Numbers { tally: Tally, sum: f64 },
}

/// What levels have held.
#[derive(Save, Clone, Copy, Debug, PartialEq)]
pub(super) struct Area {
    pub integral: f64,
    pub seconds: f64,
    pub min: f64,
    pub max: f64,
}

impl Totals {
    /// The sum of a count, of a number, of a tally's observations, or of a level's integrals.
    ///
    /// # Panics
    /// If the members have no statistic of this name.
    #[must_use]
    #[track_caller]
    pub fn total(&self, name: &str) -> f64 {
        match self.get(name) {
            None => 0.0,
            Some(Total::Count(count)) => *count as f64,
            Some(Total::Level(area)) => area.integral,
            Some(Total::Numbers { sum, .. }) => *sum,
            Some(Total::Tally(_) | Total::Histogram(_)) => self.tally(name).total(),
        }
    }

    /// The mean of a number, a tally, a histogram or a level. It is NaN if there is none yet.
    ///
    /// # Panics
    /// If the members have no such statistic of this name.
    #[must_use]
    #[track_caller]
    pub fn mean(&self, name: &str) -> f64 {
        match self.get(name) {
            Some(Total::Level(area)) => area.integral / area.seconds,
            _ => self.tally(name).mean(),
        }
    }

    /// All the observations of a tally or a histogram, or each member's value of a number.
    ///
    /// # Panics
    /// If the members have no such statistic of this name.
    #[must_use]
    #[track_caller]
    pub fn tally(&self, name: &str) -> Tally {
        match self.get(name) {
            None => Tally::new(),
            Some(Total::Tally(tally) | Total::Numbers { tally, .. }) => *tally,
            Some(Total::Histogram(histogram)) => *histogram.tally(),
            Some(_) => panic!("the members' `{name}` has no observations: ask for its `total`"),
        }
    }

    /// All the observations of a histogram.
    ///
    /// # Panics
    /// If the members have no histogram of this name.
    #[must_use]
    #[track_caller]
    pub fn histogram(&self, name: &str) -> Histogram {
        match self.get(name) {
            None => Histogram::default(),
            Some(Total::Histogram(histogram)) => histogram.clone(),
            Some(_) => panic!("the members' `{name}` is not a `Histogram`"),
        }
    }

    #[track_caller]
    fn get(&self, name: &str) -> Option<&Total> {
        let field = name.split(['.', '[']).next().unwrap_or(name);
        assert!(
            self.known.contains(&field),
            "the members have no statistic `{field}`; they have {:?}",
            self.known
        );
        let is_part = |part: &str, whole: &str| {
            part.strip_prefix(whole).is_some_and(|rest| rest.starts_with(['.', '[']))
        };
        for (entry, total) in &self.entries {
            if entry == name {
                return Some(total);
            }
            assert!(!is_part(name, entry), "`{name}` is a part of a statistic: ask for `{entry}`");
            assert!(!is_part(entry, name), "`{name}` has parts: ask for one, such as `{entry}`");
        }
        None
    }

    pub(crate) fn new(known: Vec<&'static str>) -> Self {
        Self { known, ..Self::default() }
    }

    /// All that a snapshot keeps.
    pub(crate) fn entries(&mut self) -> &mut impl Save {
        &mut self.entries
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
    }

    /// Adds the statistics of one member.
    pub(crate) fn add<B: TimeBase>(&mut self, member: &impl Statistic<B>, now: TimeIn<B>) {
        let mut summary = Summary::default();
        summary.totals = Some(take(self));
        member.record("", now, &mut summary);
        *self = summary.totals.unwrap_or_default();
    }

    /// The entry of this name and of the kind of `empty`, which it starts as.
    fn entry(&mut self, name: &str, empty: Total) -> &mut Total {
        let len = self.entries.len();
        let is_it = |&at: &usize| {
            self.entries[at].0 == name && discriminant(&self.entries[at].1) == discriminant(&empty)
        };
        let at = (self.next..len).chain(0..self.next.min(len)).find(is_it).unwrap_or(len);
        if at == len {
            self.entries.push((name.into(), empty));
        }
        self.next = at + 1;
        &mut self.entries[at].1
    }

    pub(super) fn add_value(&mut self, name: &str, value: &Value) {
        let number = value.as_f64().filter(|number| number.is_finite());
        if let Some(number) = number
            && let Total::Numbers { tally, sum } =
                self.entry(name, Total::Numbers { tally: Tally::new(), sum: 0.0 })
        {
            tally.add(number);
            *sum += number;
        }
    }

    pub(super) fn add_count(&mut self, name: &str, more: u64) {
        if let Total::Count(count) = self.entry(name, Total::Count(0)) {
            *count += more;
        }
    }

    pub(super) fn add_tally(&mut self, name: &str, more: &Tally) {
        if let Total::Tally(tally) = self.entry(name, Total::Tally(Tally::new())) {
            tally.merge(more);
        }
    }

    pub(super) fn add_histogram(&mut self, name: &str, more: &Histogram) {
        match self.entry(name, Total::Histogram(Histogram::default())) {
            // The first one brings the bins.
            Total::Histogram(all) if all.count() == 0 => all.clone_from(more),
            Total::Histogram(all) => all.merge(more),
            _ => {}
        }
    }

    pub(super) fn add_level(&mut self, name: &str, more: Area) {
        if let Total::Level(area) =
            self.entry(name, Total::Level(Area { integral: 0.0, seconds: 0.0, ..more }))
        {
            (area.integral, area.seconds) =
                (area.integral + more.integral, area.seconds + more.seconds);
            (area.min, area.max) = (area.min.min(more.min), area.max.max(more.max));
        }
    }

    /// Adds one entry of the totals of a pool within a member.
    fn add_total(&mut self, name: &str, more: &Total) {
        match more {
            Total::Count(count) => self.add_count(name, *count),
            Total::Tally(tally) => self.add_tally(name, tally),
            Total::Histogram(histogram) => self.add_histogram(name, histogram),
            Total::Level(area) => self.add_level(name, *area),
            Total::Numbers { tally: others, sum: theirs } => {
                if let Total::Numbers { tally, sum } =
                    self.entry(name, Total::Numbers { tally: Tally::new(), sum: 0.0 })
                {
                    tally.merge(others);
                    *sum += theirs;
                }
            }
        }
    }
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> Statistic<B> for Totals {
    fn record(&self, prefix: &str, now: TimeIn<B>, summary: &mut Summary) {
        for (name, total) in &self.entries {
            let name = &join(prefix, name);
            match (total, &mut summary.totals) {
                (_, Some(totals)) => totals.add_total(name, total),
                (Total::Count(count), _) => count.record(name, now, summary),
                (Total::Tally(tally), _) => tally.record(name, now, summary),
                (Total::Histogram(histogram), _) => histogram.record(name, now, summary),
                (Total::Level(Area { integral, seconds, min, max }), _) => {
                    summary.push(join(name, "mean"), (integral / seconds).into());
                    summary.push(join(name, "min"), (*min).into());
                    summary.push(join(name, "max"), (*max).into());
                    summary.push(join(name, "integral"), (*integral).into());
                }
                (Total::Numbers { tally, sum }, _) => {
                    tally.record(name, now, summary);
                    summary.push(join(name, "total"), (*sum).into());
                }
            }
        }
    }
}
