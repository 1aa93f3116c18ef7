//! What a pool measures.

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
    const NAMES: &'static [&'static str] = &{
        let (mut names, mut at) = ([""; OUTLINES.len()], 0);
        while at < names.len() {
            names[at] = OUTLINES[at].name;
            at += 1;
        }
        names
    };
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

/// During a run, a pool keeps its statistics so far, with only the removed among the `members`.
impl<B: TimeBase> PoolStatistics<B> {
    pub(super) fn new<M: Model>() -> Self {
        let outline = M::outline();
        let names = outline.field_statistics.iter().chain(outline.statistics).map(|it| it.name);
        Self {
            population: Level::default(),
            created: Count::new(),
            removed: Count::new(),
            lost: Count::new(),
            lifetime: Tally::new(),
            links: Level::default(),
            members: Totals::new(names.collect()),
        }
    }

    pub(super) fn restart(&mut self, now: TimeIn<B>) {
        let Self { population, created, removed, lost, lifetime, links, members } = self;
        population.reset(now);
        links.reset(now);
        (*created, *removed, *lost, *lifetime) = Default::default();
        members.clear();
    }
}
