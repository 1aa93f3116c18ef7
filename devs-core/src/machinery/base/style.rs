//! How an atomic model is written, and which services of the kernel it uses.

/// How a model is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Textbook,
    Handlers,
    Update,
}

/// A way through an atomic model that takes no time: a message at `input` can make it send on
/// `output` at once. Each is the key of a port, or `None` for every port.
#[derive(Clone, Copy)]
pub struct Shortcut {
    pub input: Option<u64>,
    pub output: Option<u64>,
}

impl Shortcut {
    /// Whether `shortcuts` plainly join all ports, whatever they are.
    pub(crate) const fn is_universal(shortcuts: &[Self]) -> bool {
        matches!(shortcuts, [Self { input: None, output: None }])
    }

    /// Whether any of `shortcuts` joins the ports with these keys.
    pub(crate) const fn joins(mut shortcuts: &[Self], input: u64, output: u64) -> bool {
        const fn covers(port: Option<u64>, key: u64) -> bool {
            !matches!(port, Some(other) if other != key)
        }
        while let [first, rest @ ..] = shortcuts {
            if covers(first.input, input) && covers(first.output, output) {
                return true;
            }
            shortcuts = rest;
        }
        false
    }
}

/// What `#[atomic]` found out about an impl.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent fact")]
pub struct BehaviorFlags {
    pub style: Style,
    /// It takes its inputs as a whole bag, not through `#[on]` handlers.
    pub takes_bag: bool,
    /// It has its own confluent transition.
    pub confluent: bool,
    /// Its handlers may take the outbox.
    pub sends_on_input: bool,
    pub shortcuts: &'static [Shortcut],
    /// Its time advance may be other than zero or infinity.
    pub timed: bool,
    /// Its first state may have begun before the run.
    pub has_initial_elapsed: bool,
    /// It needs super-dense time.
    pub dense: bool,
    /// Whether it may call `elapsed()`, and so needs the time of its last transition kept.
    pub reads_elapsed: bool,
    pub reads_remaining: bool,
}

impl BehaviorFlags {
    /// Whether its inputs wait for the second half of a Parallel round.
    pub(crate) const fn waits_for_bag(self) -> bool {
        self.takes_bag || self.confluent
    }

    /// Whether a crowded round plans its next event once, at the end, however many messages came.
    /// That is worth it for a timed model, since each new plan moves it in the schedule's tree.
    pub(crate) const fn plans_late(self) -> bool {
        matches!(self.style, Style::Textbook)
            && self.timed
            && !self.reads_remaining
            && !self.waits_for_bag()
    }
}
