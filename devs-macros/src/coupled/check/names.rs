//! Names that may not mean what the modeller thinks, after a typo or a new parameter.

use devs_rules::nearest;
use devs_syntax::{
    Variable,
    coupled::{Clause, Coupled, Coupling, Index, Value},
    name_of, possible_reads, text_of,
};
use syn::Ident;

use crate::{coupled::variables::Variables, warning::Warning};

pub(super) fn warnings(model: &Coupled) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for coupling in &model.couplings {
        for index in [coupling.from.element(), coupling.from.lane()].into_iter().flatten() {
            warnings.extend(match index {
                Index::Bound(name) => unused_index(model, coupling, name),
                _ => index.name().and_then(|name| shadowed_index(model, coupling, name)),
            });
        }
    }
    for (number, statistic) in model.statistics.iter().enumerate() {
        warnings.extend(shadowed_statistic(model, statistic, &model.statistics[number + 1..]));
    }
    warnings
}

fn value_named<'a>(model: &'a Coupled, name: &str) -> Option<&'a Value> {
    model.values.iter().find(|value| name_of(&value.variable.name) == name)
}

/// A misspelt parameter is a new name, and so stands for every index.
fn unused_index(model: &Coupled, coupling: &Coupling, name: &Ident) -> Option<Warning> {
    let text = name_of(name);
    let uses = possible_reads(coupling.code()).iter().filter(|it| name_of(it) == text).count();
    if uses > 1 || text.starts_with('_') {
        return None;
    }
    let patterns = coupling.clauses.iter().flat_map(Clause::steps).filter_map(|step| step.1);
    let mut known = model.value_names();
    known.extend(patterns.flat_map(possible_reads).map(|it| name_of(&it)));
    let hint = match nearest(&text, known.iter().map(String::as_str)) {
        Some(meant) => format!("did you mean `{meant}`? For every index, write `[*]`"),
        None => "write `[*]` for every index, or name a parameter for just one".to_owned(),
    };
    let message =
        format!("`{text}` is a new name that is never used, so it stands for every index");
    Some(Warning::new("unused_index", name.span(), message, hint))
}

/// A coupling that would pair its indices if no parameter had the name.
fn shadowed_index(model: &Coupled, coupling: &Coupling, name: &Ident) -> Option<Warning> {
    let text = name_of(name);
    let noun = value_named(model, &text)?.noun();
    let indices = coupling.subscripts().filter_map(|index| match index {
        Index::Expression(expression) => Some(&**expression),
        _ => None,
    });
    let clauses = coupling.clauses.iter().flat_map(Clause::steps).map(|step| step.0);
    let code = indices.chain(clauses).chain(&coupling.via);
    let uses = code.filter(|code| Variables::of(code).outer(&text).is_some()).count();
    let is_rebound = coupling.clauses.iter().any(|clause| clause.binds(&text));
    (uses > 1 && !is_rebound && !text.starts_with(char::is_uppercase)).then(|| {
        Warning::new(
            "shadowed_index",
            name.span(),
            format!(
                "`{text}` is a {noun}, so this coupling starts at that one index and not at each"
            ),
            format!(
                "give the index another name, or write `[{{ {name} }}]` here if the {noun} is meant"
            ),
        )
    })
}

/// Each later formula that names this statistic, but gets a parameter of the same name.
fn shadowed_statistic(model: &Coupled, statistic: &Variable, later: &[Variable]) -> Vec<Warning> {
    let (name, text) = (&statistic.name, name_of(&statistic.name));
    let Some(value) = value_named(model, &text) else { return Vec::new() };
    let formula = text_of(&statistic.value);
    let copied = formula.trim_start_matches("self.").trim_end_matches(".clone()");
    if *name == copied {
        return Vec::new();
    }
    let noun = value.noun();
    let warning = |formula| {
        Some(Warning::new(
            "shadowed_statistic",
            Variables::of(formula).outer(&text)?.span(),
            format!("`{text}` is the {noun} here, not the statistic `{text}` above"),
            format!("rename the statistic to use it, or write `self.{name}` for the {noun}"),
        ))
    };
    later.iter().filter_map(|later| warning(later.value.as_ref()?)).collect()
}
