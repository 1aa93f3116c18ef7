//! A statistic that a formula names in one of the components.

use super::{
    fit::Candidate,
    names::{Names, is_listed},
    text::{refuse, text},
};

/// The struct that holds a model's statistics.
pub trait NamedStatistics {
    const NAMES: &'static [&'static str];
    /// Those of the struct that it dereferences to.
    const INNER_NAMES: &'static [&'static str] = &[];
}

impl NamedStatistics for () {
    const NAMES: &'static [&'static str] = &[];
}

#[must_use]
#[track_caller]
#[inline]
pub const fn require_statistic(candidate: Option<Candidate>, component: &str, name: &str) -> bool {
    let Some(Candidate { shape: Some(shape), statistics: Some(names), .. }) = candidate else {
        return true;
    };
    if is_listed(name, names[0]) || is_listed(name, names[1]) {
        return true;
    }
    let (model, known) = (shape.declaration.name, Names::Plain(names));
    let hint = if let Some(near) = known.nearest(name) {
        text!("did you mean `{0}`?", near)
    } else {
        let list = if known.len() == 0 {
            text!("it has none")
        } else {
            text!("it has {0}", known.list().as_str())
        };
        let fix = if shape.is_pool {
            text!(
                "give it to `{0}`, and read it as in `{1}.members.mean(\"{2}\")`",
                model,
                component,
                name
            )
        } else if shape.height == 0 {
            text!("give `{0}` a field or a method `{1}` that is marked `#[statistic]`", model, name)
        } else {
            text!("put `{1}` in the `statistics` block of `{0}`", model, name)
        };
        text!("{0}; to add this one, {1}", list.as_str(), fix.as_str())
    };
    refuse!("the component `{0}` has no statistic `{1}`", "{2}", component, name, hint.as_str())
}
