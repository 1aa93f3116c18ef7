//! The structural rules, applied to a whole description.

mod couplings;
mod declarations;
mod hierarchy;
mod loops;

use devs_core::description::{Description, ModelDescription};
use devs_files::error::quote;
use devs_rules::Finding;

use crate::structure::{
    catalog::Catalog,
    excerpt::MOST_SHOWN,
    network,
    problem::{Problem, Severity, Site, has_errors},
};

type Problems = Vec<Problem<Site>>;

/// Every problem of the description. Without an error among them, it can be exported.
pub(super) fn check(description: &Description) -> Problems {
    let mut problems = Problems::new();
    declarations::check_names(description, &mut problems);
    if has_errors(&problems) {
        return problems;
    }
    let catalog = Catalog::new(description);
    declarations::check(description, &mut problems);
    hierarchy::check(&catalog, &mut problems);
    let pools = description.models.iter().filter(|model| model.member.is_some());
    let pools: Vec<_> = pools.map(|pool| &*pool.name).collect();
    for (number, model) in description.models.iter().enumerate() {
        let findings = network::findings(model, Site::model(number), &pools);
        couplings::check(&catalog, number, &findings, &mut problems);
        problems.extend(findings.into_iter().map(|finding| weigh(model, finding)));
    }
    if !has_errors(&problems) {
        loops::check(description, &mut problems);
    }
    problems
}

/// Ports that clash only as Rust variants, such as `in_1` and `in1`, can be renamed.
fn weigh(model: &ModelDescription, finding: Finding<Site>) -> Problem<Site> {
    let port = |site: Site| match site.entry? {
        ("inputs", number) => Some(&model.inputs[number].name),
        ("outputs", number) => Some(&model.outputs[number].name),
        _ => None,
    };
    let is_near_twin = port(finding.location) != finding.related.and_then(port);
    let problem = Problem::from(finding);
    if is_near_twin { Problem { severity: Severity::Mendable, ..problem } } else { problem }
}

/// Adds a problem about an unknown `name`. A hint reads every name, so only those shown get one.
fn report_unknown<'a>(
    problems: &mut Problems,
    problem: Problem<Site>,
    (name, plural): (&str, &str),
    known: impl Iterator<Item = &'a str> + Clone,
) {
    let hint = (problems.len() < MOST_SHOWN).then(|| devs_rules::suggestion(name, plural, known));
    problems.push(Problem { hint, ..problem });
}

/// Reports each name that was seen before.
fn report_repeats<'a>(
    problems: &mut Problems,
    named: impl IntoIterator<Item = (&'static str, &'a str, Site)>,
) {
    let mut firsts = std::collections::HashMap::new();
    for (what, name, site) in named {
        let &mut (earlier, first) = firsts.entry(name).or_insert((what, site));
        if first != site {
            let message = if earlier == what {
                format!("the {what} {} is declared twice", quote(name))
            } else {
                format!("the {what} {} has the name of a {earlier}", quote(name))
            };
            let problem = Problem::error(site, message).related(first);
            problems.push(problem.hint("rename or remove one of them"));
        }
    }
}
