//! The course of a model from its last restart, as far as it has been computed.

use std::{collections::VecDeque, mem::take};

use devs_core::save::Save;

use crate::{
    branches::missed_branch,
    equations::System,
    passage::Passage,
    search::{Finding, Rise, Search},
    step::Step,
    stepper::Stepper,
    timeline::Timeline,
};

/// A faint crossing that comes again within this share of the time so far is one of a pile.
const PILE_SHARE: f64 = 1e-6;

#[derive(Save, Clone, Debug)]
pub(crate) struct Flow {
    pub timeline: Timeline,
    /// The steps that have been searched, and that hold a tick which is yet to come. Never empty.
    searched: VecDeque<Passage>,
    ahead: VecDeque<Step>,
    /// Why there are no steps after those. It is an error only if the run gets there.
    dead_end: Option<String>,
    stepper: Stepper,
    search: Search,
    /// The length of each variable.
    pub lengths: Vec<usize>,
    /// The model's time at which each condition last fired.
    fired: Vec<Option<f64>>,
}

impl Flow {
    pub fn new(timeline: Timeline) -> Self {
        Self {
            timeline,
            searched: [point(&[], Vec::new())].into(),
            ahead: VecDeque::new(),
            dead_end: None,
            stepper: Stepper::default(),
            search: Search::default(),
            lengths: Vec::new(),
            fired: Vec::new(),
        }
    }

    /// The time of a tick, or of the crossing that comes before it.
    pub fn time_of(&self, tick: u128) -> f64 {
        self.timeline.time_of(tick).clamp(0.0, self.search.reached)
    }

    pub fn state_at(&self, time: f64) -> Vec<f64> {
        self.passage_at(time).step.state_at(time)
    }

    /// The integral of each average up to `time`. It leaves the state there in the model's fields.
    pub fn integrals_at(&self, system: &mut System<'_>, time: f64) -> Vec<f64> {
        let integrals = self.passage_at(time).integrals_at(system, time);
        system.load(&self.state_at(time));
        integrals
    }

    fn passage_at(&self, time: f64) -> &Passage {
        let last = &self.searched[self.searched.len() - 1];
        self.searched.iter().find(|it| time <= it.step.end).unwrap_or(last)
    }

    /// Stops at `time`, in an event at `now`, and puts the state there into the model's fields.
    /// Returns the integrals of the averages.
    pub fn stop_at(
        &mut self,
        system: &mut System<'_>,
        time: f64,
        now: u128,
        is_crossing: bool,
    ) -> Vec<f64> {
        let integrals = self.integrals_at(system, time);
        if time > 0.0 {
            self.stepper.guess = Some(self.passage_at(time).step.width.min(10.0 * time));
        }
        self.timeline.restart(time, now, is_crossing);
        system.origin = self.timeline.origin;
        integrals
    }

    /// Starts from the state in the model's fields.
    pub fn restart(&mut self, system: &mut System<'_>, integrals: Vec<f64>) {
        self.searched = [point(&system.state(), integrals)].into();
        (self.lengths, self.dead_end) = (system.lengths(), system.settings.check().err());
        self.ahead.clear();
        self.search.restart();
    }

    /// Searches until all that happens up to the tick `until` is known, in an event at `now`.
    pub fn look_ahead(&mut self, system: &mut System<'_>, now: u128, until: u128) {
        let (present, next) =
            (self.timeline.time_of(now), self.timeline.time_of(now.saturating_add(1)));
        while self.search.finding.is_none() && self.timeline.tick_of(self.search.reached) <= until {
            let last = &self.searched[self.searched.len() - 1];
            if let Some(step) = self.ahead.pop_front() {
                let integrals = last.integrals_at(system, step.start);
                if let Err(failure) = system.check_averages(&integrals) {
                    self.search.finding = Some(Finding::Failure(failure));
                    return;
                }
                let earlier = system.outline.has_branches().then(|| self.search.clone());
                let switches = self.search.cover(system, &last.step, &step);
                let resolution = self.timeline.resolution(step.start);
                let missed =
                    missed_branch(system, &step, &switches, self.search.reached, resolution);
                if let Some((earlier, inside)) = earlier.zip(missed) {
                    // A step that ends inside the branch cannot miss it.
                    self.search = earlier;
                    self.extend(system, Some(inside));
                    continue;
                }
                let holds_a_tick =
                    |it: &Step| it.end >= next || (it.start..=it.end).contains(&present.max(0.0));
                self.searched.retain(|it| holds_a_tick(&it.step));
                let breaks = take(&mut self.search.breaks);
                self.searched.push_back(Passage { step, breaks, integrals });
            } else if let Some(failure) = self.dead_end.take() {
                self.search.finding = Some(Finding::Failure(failure));
            } else {
                self.extend(system, None);
            }
        }
    }

    /// Computes the steps after the searched ones, which go no further than `limit`.
    fn extend(&mut self, system: &mut System<'_>, limit: Option<f64>) {
        let last = &self.searched[self.searched.len() - 1].step;
        let stretch = self.stepper.extend(system, last, self.timeline.resolution(last.end), limit);
        (self.ahead, self.dead_end) = (stretch.steps.into(), stretch.failure);
    }

    /// The tick of the finding, or else the last one that has been searched.
    pub fn next_event(&self) -> u128 {
        let tick = self.timeline.tick_of(self.search.reached);
        if self.search.finding.is_some() || tick == u128::MAX { tick } else { tick - 1 }
    }

    /// The time of the crossing that is due at `now`, if there is one, and its conditions.
    pub fn due(
        &mut self,
        system: &mut System<'_>,
        now: u128,
    ) -> Result<Option<(f64, Vec<usize>)>, String> {
        self.look_ahead(system, now, now);
        let time = self.search.reached;
        match self.search.finding.clone().filter(|_| self.timeline.tick_of(time) <= now) {
            None => Ok(None),
            Some(Finding::Failure(failure)) => Err(failure),
            Some(Finding::Crossing(rises)) => {
                let conditions = rises.iter().map(|rise| self.note_rise(system, time, rise));
                Ok(Some((time, conditions.collect::<Result<_, _>>()?)))
            }
        }
    }

    /// An event that is no crossing has come between the last crossings and the next.
    pub fn forget_crossings(&mut self) {
        self.fired.clear();
    }

    /// Refuses a crossing that cannot be told from the last. A bouncing ball would otherwise make
    /// one bounce too small to see, and then fall through the floor.
    fn note_rise(&mut self, system: &System<'_>, time: f64, rise: &Rise) -> Result<usize, String> {
        self.fired.resize(system.outline.conditions.len(), None);
        let seconds = self.timeline.origin + time;
        let interval =
            self.fired[rise.condition].replace(seconds).map_or(f64::MAX, |last| seconds - last);
        let faint_limit = if rise.is_faint { PILE_SHARE * seconds } else { 0.0 };
        if interval > self.timeline.resolution(time).max(faint_limit) {
            return Ok(rise.condition);
        }
        let text = system.outline.conditions[rise.condition].text;
        Err(format!(
            "events pile up: `{text}` has become true again after only {interval:.1e} s; let the \
             model come to rest, or put a band between its thresholds"
        ))
    }
}

fn point(state: &[f64], integrals: Vec<f64>) -> Passage {
    Passage { step: Step::point(state), breaks: Vec::new(), integrals }
}
