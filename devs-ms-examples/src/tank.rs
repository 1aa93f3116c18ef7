//! The holding tank from section 2.4 of Nutaro's paper on a new modelling interface, in the
//! textbook style and in the update style.
//!
//! The two forms in the paper differ slightly. Here both signal only when the condition changes,
//! and both stop the flow at full and at empty, so they send the same at the same real times.

use devs_core::{prelude::*, save::Save};

use crate::comparer::Comparer;

/// What a tank tells the processes around it.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
pub enum Condition {
    Empty,
    Available,
    Full,
}

/// The physics that both forms share. A tank starts empty.
#[derive(Save, Clone, Copy, Debug)]
struct Fluid {
    level: f64,
    rate: f64,
    condition: Condition,
}

const CAPACITY: f64 = 100.0;

impl Default for Fluid {
    fn default() -> Self {
        Self { level: 0.0, rate: 0.0, condition: Condition::Empty }
    }
}

impl Fluid {
    /// The level and condition that the flow is heading for.
    fn limit(&self) -> (f64, Condition) {
        if self.rate > 0.0 { (CAPACITY, Condition::Full) } else { (0.0, Condition::Empty) }
    }

    fn time_to_limit(&self) -> Duration {
        if self.rate == 0.0 {
            return Duration::INFINITY;
        }
        Duration::from_secs_f64((self.limit().0 - self.level) / self.rate).max(Duration::TICK)
    }

    /// Sets the level outright, since the time to get there was rounded.
    fn reach_limit(&mut self) {
        (self.level, self.condition) = self.limit();
        self.rate = 0.0;
    }

    /// Flows at the old rate for `elapsed`, then takes the new one. True if that frees the tank.
    fn change_rate(&mut self, elapsed: Duration, rate: f64) -> bool {
        self.level = (self.level + self.rate * elapsed.as_secs_f64()).clamp(0.0, CAPACITY);
        self.rate = rate;
        if rate == 0.0 || self.limit().1 == self.condition {
            self.rate = 0.0;
            return false;
        }
        std::mem::replace(&mut self.condition, Condition::Available) != Condition::Available
    }
}

/// The textbook form needs an event of no length, just to say that it is available.
#[derive(Model, Default)]
#[input(
    /// The net flow in, per second. The capacity is 100.
    rate: f64,
)]
#[output(condition: Condition)]
pub struct TextbookTank {
    #[watch]
    fluid: Fluid,
    announcing: bool,
}

#[atomic]
impl TextbookTank {
    fn time_advance(&self) -> Duration {
        if self.announcing { Duration::ZERO } else { self.fluid.time_to_limit() }
    }

    fn output(&self, out: &mut impl TextbookTankOutbox) {
        out.condition(if self.announcing { Condition::Available } else { self.fluid.limit().1 });
    }

    fn internal(&mut self) {
        if self.announcing {
            self.announcing = false;
        } else {
            self.fluid.reach_limit();
        }
    }

    fn external(&mut self, inbox: &TextbookTankInbox, cx: &mut Context) {
        if let Some(&rate) = inbox.rate.last() {
            self.announcing |= self.fluid.change_rate(cx.elapsed(), rate);
        }
    }
}

/// The update form says so as it happens.
#[derive(Model, Default)]
#[input(
    /// The net flow in, per second. The capacity is 100.
    rate: f64,
)]
#[output(condition: Condition)]
pub struct UpdateTank {
    #[watch]
    fluid: Fluid,
}

#[atomic(update)]
impl UpdateTank {
    fn update(
        &mut self,
        inbox: &UpdateTankInbox,
        out: &mut impl UpdateTankOutbox,
        cx: &mut Context,
    ) -> DenseTime {
        if cx.elapsed() == self.fluid.time_to_limit() {
            self.fluid.reach_limit();
            out.condition(self.fluid.condition);
        }
        if let Some(&rate) = inbox.rate.last()
            && self.fluid.change_rate(cx.elapsed(), rate)
        {
            out.condition(Condition::Available);
        }
        cx.instant() + self.fluid.time_to_limit()
    }
}

/// Picks a new net flow every ten seconds.
#[derive(Model, Default)]
#[output(rate: f64)]
pub struct Pump {}

#[atomic(handlers)]
impl Pump {
    fn initialize(&mut self) -> Duration {
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl PumpOutbox, cx: &mut Context) -> Duration {
        out.rate(5.0 * f64::from(cx.rng().below(7) - 3));
        Duration::from_secs(10)
    }
}

coupled! {
    /// Fills and drains a textbook and an update-style tank alike, on super-dense time.
    #[super_dense]
    pub struct Tanks {
        outputs { textbook: Condition, update: Condition }
        components {
            pump: Pump,
            textbook: TextbookTank,
            update: UpdateTank,
            comparer: Comparer<Condition>,
        }
        couplings {
            pump.rate -> textbook.rate;
            pump.rate -> update.rate;
            textbook.condition -> self.textbook;
            textbook.condition -> comparer.left;
            update.condition -> self.update;
            update.condition -> comparer.right;
        }
        statistics {
            /// Signals that both tanks sent, at the same real time.
            same: u64 = comparer.same,
            /// Signals on which they differed.
            different: u64 = comparer.different,
        }
    }
}
