//! The `link` keys of a `.ma` file, which are also all that it says of an atomic model's ports.

use std::collections::{HashMap, HashSet};

use devs_core::description::{Coupling, Endpoint, Permit};
use devs_files::error::quote;
use devs_rules::Direction;

use super::Reader;
use crate::{
    import::cdpp::{
        sections::Section,
        words::{Read, Word, noted, refuse},
    },
    structure::{
        described,
        problem::{Problem, Severity, Site},
    },
};

/// What stands before the `@`, and after it if there is one.
pub(super) fn halves(word: Word<'_>) -> Read<(Word<'_>, Option<Word<'_>>)> {
    let Some((before, after)) = word.split_once('@') else { return Ok((word, None)) };
    if before.text.is_empty() || after.text.is_empty() || after.text.contains('@') {
        let message = format!("{} is not two names joined by one `@`", quote(word.text));
        return refuse(word.span(), message);
    }
    Ok((before, Some(after)))
}

/// The folded names of a model's own ports that its links start at, and that they end at.
pub(super) fn own_ports(section: &Section) -> [HashSet<String>; 2] {
    let own = |word: Word| match halves(word).ok()? {
        (_, Some(owner)) if owner.folded() != section.name.folded() => None,
        (port, _) => Some(port.folded()),
    };
    [0, 1].map(|side| {
        let links = section.entries("link").flat_map(|entry| entry.values.as_chunks::<2>().0);
        links.filter_map(|link| own(link[side])).collect()
    })
}

impl Reader<'_> {
    pub(super) fn link(&mut self, model: usize, section: &Section) {
        let (mut written, mut delivered) = (HashMap::new(), HashMap::new());
        for entry in section.entries("link") {
            let (pairs, odd) = entry.values.as_chunks::<2>();
            if let [word] = odd {
                let message =
                    format!("a link joins two ports, and {} has no partner", quote(word.text));
                let hint =
                    "write `link : port@component port@component`; a comment starts with `%`";
                self.problems.push(Problem::error(word.span(), message).hint(hint));
                continue;
            }
            for &[first, last] in pairs {
                let from = self.endpoint(model, section, first, Direction::Output);
                let to = self.endpoint(model, section, last, Direction::Input);
                let (Some(from), Some(to)) = (from, to) else { continue };
                let span = first.start..last.span().end;
                let route = (from.component.clone(), from.port.clone(), to.component.clone());

                let earlier =
                    written.entry((route.clone(), to.port.clone())).or_insert(span.clone());
                if *earlier != span {
                    let problem =
                        Problem::new(Severity::Mendable, span, "this link is written twice");
                    let hint = "CD++ delivers each message twice, and a conversion keeps one link";
                    self.problems.push(problem.related(earlier.clone()).hint(hint));
                    continue;
                }
                let mut permits = Vec::new();
                let earlier = delivered.entry(route).or_insert(span.clone());
                if let (true, Some(receiver)) = (*earlier != span && !self.has_cells, &to.component)
                {
                    let message = format!(
                        "{} reaches {} at more than one port",
                        quote(first.text),
                        quote(receiver)
                    );
                    let hint =
                        "after a conversion, the messages arrive in the order of the input ports";
                    self.problems
                        .push(Problem::warning(span, message).related(earlier.clone()).hint(hint));
                    permits.push(Permit::RepeatedDelivery);
                }
                let couplings = &mut self.models[model].couplings;
                self.spans.insert(
                    Site::model(model).entry("couplings", couplings.len()),
                    first,
                    last,
                );
                couplings.push(described!(Coupling { from, to, permits }));
            }
        }
    }

    /// One end, spelled as it was declared. A name that is unknown is left for the checks to find.
    fn endpoint(
        &mut self,
        model: usize,
        section: &Section,
        word: Word,
        direction: Direction,
    ) -> Option<Endpoint> {
        let (port, owner) = noted(halves(word), &mut self.problems)?;
        let found = owner.and_then(|owner| self.components.get(&(model, owner.folded())).copied());
        let (component, port) = match (found, owner) {
            (Some((position, inner)), _) => {
                // Only a C++ class has ports that the file does not declare.
                if !self.models[inner].kind.is_coupled() && !self.behaviour.covers(inner) {
                    self.add_port(inner, direction, port);
                }
                let name = self.models[model].components[position].name.clone();
                (Some(name), self.spelling(inner, direction, port))
            }
            (None, Some(owner)) if owner.folded() != section.name.folded() => {
                (Some(owner.text.to_owned()), port.text.to_owned())
            }
            (None, _) => (None, self.spelling(model, direction.opposite(), port)),
        };
        Some(described!(Endpoint { component, port }))
    }

    fn spelling(&self, model: usize, direction: Direction, port: Word) -> String {
        let declared = [direction, direction.opposite()].into_iter().find_map(|direction| {
            let number = *self.ports.get(&(model, direction, port.folded()))?;
            Some(&*crate::structure::catalog::ports(&self.models[model], direction)[number].name)
        });
        declared.unwrap_or(port.text).to_owned()
    }
}
