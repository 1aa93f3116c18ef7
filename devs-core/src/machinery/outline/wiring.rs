//! Zero-delay loops along the couplings that are not computed, across any number of levels.
//!
//! Each model sums itself up as which inputs reach which outputs without delay, so each level is
//! searched once. What does not fit the limits here is left to `build()`.

mod search;

use self::search::MAX_TERMINALS;
pub(crate) use self::search::{Goal, Search};
use super::{Shape, port::PortName};
use crate::machinery::base::Shortcut;

/// The ports of a model that are followed, in each direction.
const MAX_PORTS: usize = 64;

/// One end of one or more couplings.
pub struct Terminal {
    /// The component, or `None` for the model's own port.
    pub part: Option<usize>,
    /// As in `xs[2]`, with `xs[0]` for `xs[*]`.
    pub label: &'static str,
    pub is_wildcard: bool,
    pub is_source: bool,
    /// `None` if there is no such port, which is refused elsewhere.
    pub port: Option<usize>,
    /// For a source, its targets. For a target, the sources on the same model.
    pub next: &'static [u16],
}

/// A component.
pub struct Part {
    pub label: &'static str,
    pub wiring: &'static Wiring,
    /// Components that lie on a cycle together share this number, and one error.
    pub cycle_group: usize,
}

/// The ways through a model that take no time.
pub struct Wiring {
    pub(crate) terminals: &'static [Terminal],
    pub(crate) parts: &'static [Part],
    /// Whether it passes every input to every output. `None` for a coupled model.
    pub(crate) instantaneous: Option<bool>,
    /// Otherwise, for each input, a bit for each output that it reaches.
    through: [u64; MAX_PORTS],
    /// Whether it is generic and may hold a loop, which the model above must then look for.
    pub(crate) unsearched: bool,
}

impl Wiring {
    pub(crate) const fn atomic(
        shortcuts: &[Shortcut],
        inputs: &[PortName],
        outputs: &[PortName],
    ) -> Self {
        let is_universal = Shortcut::is_universal(shortcuts);
        let (mut through, mut pair) = ([0; _], 0);
        while pair < inputs.len() * outputs.len() && !is_universal && !shortcuts.is_empty() {
            let (input, output) = (inputs[pair / outputs.len()], outputs[pair % outputs.len()]);
            if input.number < MAX_PORTS
                && output.number < MAX_PORTS
                && Shortcut::joins(shortcuts, input.key, output.key)
            {
                through[input.number] |= 1 << output.number;
            }
            pair += 1;
        }
        let instantaneous = Some(is_universal);
        Self { terminals: &[], parts: &[], instantaneous, through, unsearched: false }
    }

    #[must_use]
    pub const fn coupled(
        shape: Shape,
        parts: &'static [Part],
        terminals: &'static [Terminal],
    ) -> Self {
        let terminals =
            if shape.instantaneous && terminals.len() <= MAX_TERMINALS { terminals } else { &[] };
        let unsearched = shape.declaration.generic && shape.unsearched;
        let mut wiring =
            Self { terminals, parts, instantaneous: None, through: [0; _], unsearched };
        let mut at = 0;
        while at < terminals.len() {
            if let Terminal {
                part: None, is_source: true, port: Some(port @ ..MAX_PORTS), ..
            } = terminals[at]
            {
                let mut search = Search::from(at);
                search.explore(&wiring, Goal::Everywhere);
                wiring.through[port] = search.outputs;
            }
            at += 1;
        }
        wiring
    }

    /// Whether a message at the port `input` can leave by `output` at once.
    const fn passes(&self, input: Option<usize>, output: Option<usize>) -> bool {
        match (self.instantaneous, input, output) {
            (Some(true), Some(_), Some(_)) => true,
            (_, Some(input @ ..MAX_PORTS), Some(output @ ..MAX_PORTS)) => {
                self.through[input] >> output & 1 != 0
            }
            _ => false,
        }
    }
}
