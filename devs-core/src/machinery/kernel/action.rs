//! What a descent through the tree does when it reaches an atomic model.
//!
//! A descent is `Model::act`: the way from the top model down to the one in a given slot. A coupled
//! model generates it once, and every formalism uses it with its own actions.

/// A part of a step, known at compile time.
pub trait Action {
    const STEP: Step;
    /// Whether a coupled model that also holds the next slot may act on it straight away, instead
    /// of returning it to its parent.
    const GOES_ON: bool;
    /// Whether the slots of a round come in rising order, so that one pass serves them all.
    const SWEEPS: bool = !matches!(Self::STEP, Step::Fire);
    /// The same action below a model with select rules, which must be asked at every step.
    type UnderRules: Action;
    /// The same action on a slot that its row has already removed from its set, together with its
    /// neighbours.
    type InBulk: Action;
}

/// The parts that steps are made of.
pub enum Step {
    /// A whole Classic step.
    Fire,
    /// The first half of a Parallel round: an imminent model sends.
    Send,
    /// The same, for a slot that is already removed from the imminent set.
    SendTaken,
    /// The second half: a model makes the transition that needed its whole bag.
    Settle,
    /// The same, for a slot that is already removed from the unsettled set.
    SettleTaken,
}

pub(super) struct Fire<const GOES_ON: bool>;
pub(crate) struct Send<const TAKEN: bool>;
pub(crate) struct Settle<const TAKEN: bool>;

impl<const GOES_ON: bool> Action for Fire<GOES_ON> {
    const STEP: Step = Step::Fire;
    const GOES_ON: bool = GOES_ON;
    type UnderRules = Fire<false>;
    type InBulk = Self;
}

impl<const TAKEN: bool> Action for Send<TAKEN> {
    const STEP: Step = if TAKEN { Step::SendTaken } else { Step::Send };
    const GOES_ON: bool = true;
    type UnderRules = Self;
    type InBulk = Send<true>;
}

impl<const TAKEN: bool> Action for Settle<TAKEN> {
    const STEP: Step = if TAKEN { Step::SettleTaken } else { Step::Settle };
    const GOES_ON: bool = true;
    type UnderRules = Self;
    type InBulk = Settle<true>;
}
