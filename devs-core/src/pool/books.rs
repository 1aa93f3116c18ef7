//! What a pool measures.

use alloc::boxed::Box;

use super::Totals;
use crate::{
    Model,
    machinery::{outline::VariableOutline, verify::compile::statistics::NamedStatistics},
    statistics::{Collector, Count, Level, Statistic, Summary, Tally, statistic::join},
    time::{Nanos, TimeBase, TimeIn},
};

/// The statistics of a [`Pool`](super::Pool), since the start or the warm-up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PoolStatistics<B: TimeBase = Nanos> {
    /// The number of living members.
    pub population: Level<B>,
    /// The members that were created.
    pub created: Count,
    /// The members that were removed, or left by themselves.
    pub removed: Count,
    /// The messages and requests that named a member who was not there.
    pub lost: Count,
    /// How long the removed members had lived, in seconds.
    pub lifetime: Tally,
    /// The number of links. A two-way link counts as two.
    pub links: Level<B>,
    /// The members' own statistics, with those of the removed.
    pub members: Totals,
}

pub(super) const OUTLINES: &[VariableOutline] = &[
    VariableOutline::plain("population", "Level", "The number of living members."),
    VariableOutline::plain("created", "Count", "The members that were created."),
    VariableOutline::plain(
        "removed",
        "Count",
        "The members that were removed, or left by themselves.",
    ),
    VariableOutline::plain(
        "lost",
        "Count",
        "The messages and requests for a member who was not there.",
    ),
    VariableOutline::plain("lifetime", "Tally", "How long the removed members had lived."),
    VariableOutline::plain("links", "Level", "The number of one-way links."),
    VariableOutline::plain(
        "members",
        "Totals",
        "The members' own statistics, with those of the removed.",
    ),
];

impl<B: TimeBase> NamedStatistics for PoolStatistics<B> {
    const NAMES: &'static [&'static str] =
        &["population", "created", "removed", "lost", "lifetime", "links", "members"];
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> Statistic<B> for PoolStatistics<B> {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        let Self { population, created, removed, lost, lifetime, links, members } = self;
        let all: [&dyn Statistic<B>; _] =
            [population, created, removed, lost, lifetime, links, members];
        for (statistic, field) in all.into_iter().zip(Self::NAMES) {
            statistic.record(&join(name, field), now, summary);
        }
    }
}

/// The statistics so far, with only the removed among the `members`.
#[derive(Clone)]
pub(super) struct Books<B: TimeBase> {
    pub population: Level<B>,
    pub created: Count,
    pub removed: Count,
    pub lost: Count,
    pub lifetime: Tally,
    pub links: Level<B>,
    /// It is lent to a summary while a member is added.
    pub members: Option<Box<Totals>>,
}

impl<B: TimeBase> Books<B> {
    pub fn new<M: Model>() -> Self {
        let outline = M::outline();
        let names = outline.field_statistics.iter().chain(outline.statistics).map(|it| it.name);
        Self {
            population: Level::default(),
            created: Count::new(),
            removed: Count::new(),
            lost: Count::new(),
            lifetime: Tally::new(),
            links: Level::default(),
            members: Some(Box::new(Totals::new(names.collect()))),
        }
    }

    pub fn restart(&mut self, now: TimeIn<B>) {
        let Self { population, created, removed, lost, lifetime, links, members } = self;
        population.reset(now);
        links.reset(now);
        (*created, *removed, *lost, *lifetime) = Default::default();
        members.as_deref_mut().into_iter().for_each(Totals::clear);
    }

    pub fn close(self) -> PoolStatistics<B> {
        let Self { population, created, removed, lost, lifetime, links, members } = self;
        let members = members.map(|members| *members).unwrap_or_default();
        PoolStatistics { population, created, removed, lost, lifetime, links, members }
    }
}
