//! Zero-delay loops along the couplings that are not computed, across any number of levels.
//!
//! Each model sums itself up as which inputs reach which outputs without delay, so each level is
//! searched once. What does not fit the limits here is left to `build()`.

mod search;

use self::search::MAX_TERMINALS;
pub(crate) use self::search::{Goal, Search};
use super::Shape;

/// The ports of a coupled model that are followed, in each direction.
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
    /// `None` for a coupled model.
    pub(crate) instantaneous: Option<bool>,
    /// For each input of a coupled model, a bit for each output that it reaches.
    through: [u64; MAX_PORTS],
    /// Whether it is generic and may hold a loop, which the model above must then look for.
    pub(crate) unsearched: bool,
}

impl Wiring {
    pub(crate) const fn atomic(instantaneous: bool) -> Self {
        let instantaneous = Some(instantaneous);
        Self { terminals: &[], parts: &[], instantaneous, through: [0; _], unsearched: false }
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
            (Some(instantaneous), Some(_), Some(_)) => instantaneous,
            (None, Some(input @ ..MAX_PORTS), Some(output @ ..MAX_PORTS)) => {
                self.through[input] >> output & 1 != 0
            }
            _ => false,
        }
    }
}
