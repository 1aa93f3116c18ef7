//! Whether one output reaches one atomic model twice, by couplings on several levels.
//!
//! Two ways can part only at the outputs of a coupled model: anywhere else, that level refuses them.

use super::fit::Candidate;
use crate::machinery::outline::{ALL, Address, Border, Crossing};

/// Past these the search gives up, well within the compiler's own limits.
const MAX_STEPS: usize = 20_000;
const MAX_DEPTH: usize = 32;

/// Whether the coupling `bundle[at]` brings a message that it or an earlier one brings as well.
/// All of them lead from the component `source` to the component `target`.
#[must_use]
#[inline]
pub const fn repeats_delivery(
    source: Option<Candidate>,
    target: Option<Candidate>,
    bundle: &[(Address, Address)],
    at: usize,
) -> bool {
    let (
        Some(Candidate { border: Some(source @ Border { splits: true, .. }), .. }),
        Some(Candidate { border: Some(target), .. }),
    ) = (source, target)
    else {
        return false;
    };
    let (mut search, (from, to)) = (Search { steps: 0 }, bundle[at]);
    let mut others = bundle.split_at(at + 1).0;
    while let [(other_from, other_to), rest @ ..] = others {
        if from.shares_element(*other_from)
            && to.shares_element(*other_to)
            && search.joins(Way::Out, source, [from, *other_from], 0)
            && search.joins(Way::In, target, [to, *other_to], 0)
        {
            return true;
        }
        others = rest;
    }
    false
}

#[derive(Clone, Copy)]
enum Way {
    In,
    Out,
}

struct Search {
    steps: usize,
}

impl Search {
    /// Whether two outputs carry copies of one message, or two inputs lead to one atomic model.
    #[inline]
    const fn joins(
        &mut self,
        way: Way,
        border: &Border,
        ports: [Address; 2],
        depth: usize,
    ) -> bool {
        let crossings = match (way, border.entries) {
            (Way::In, None) => return true,
            (Way::In, Some(entries)) => entries,
            (Way::Out, _) if border.splits => border.exits,
            (Way::Out, _) => return false,
        };
        let mut first = 0;
        while depth < MAX_DEPTH && self.advance(crossings, ports[0], &mut first) {
            let mut second = 0;
            while self.advance(crossings, ports[1], &mut second) {
                let (a, b) = (&crossings[first], &crossings[second]);
                let is_copy = match way {
                    Way::In => false,
                    Way::Out if first != second => a.inner.shares_port(b.inner),
                    Way::Out => {
                        a.own.lane == ALL
                            && (ports[0].lane != ports[1].lane || ports[0].lane == ALL)
                    }
                };
                if a.component == b.component
                    && a.inner.shares_element(b.inner)
                    && (is_copy || self.joins(way, a.border, [a.inner, b.inner], depth + 1))
                {
                    return true;
                }
                second += 1;
            }
            first += 1;
        }
        false
    }

    /// Moves `at` on to a crossing at `port`, and says whether there is one.
    #[inline]
    const fn advance(&mut self, crossings: &[Crossing], port: Address, at: &mut usize) -> bool {
        while *at < crossings.len() && self.steps < MAX_STEPS {
            self.steps += 1;
            if crossings[*at].own.shares_port(port) {
                return true;
            }
            *at += 1;
        }
        false
    }
}
