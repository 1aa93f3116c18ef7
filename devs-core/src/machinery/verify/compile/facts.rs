//! What a constant can ask about any type, such as `Probe::<T>::IS_MESSAGE`.

use super::{
    fit::Template,
    names::NameLists,
    parameters::Recipe,
    ports::{Mention, PortLists},
    recursion::{Container, NoContents},
    statistics::NamedStatistics,
    warnings::NoWarning,
};
use crate::{
    Construct, Message, Model, Parameters,
    machinery::{
        atomic::{Derived, Interface, Marks},
        base::Direction,
        outline::{Border, Shape, port::Port},
        probe::Probe,
    },
    time::TimeBase,
};

impl<T: Model> Probe<T> {
    pub const SHAPE: Option<Shape> = Some(T::SHAPE);
    pub const BORDER: Option<&'static Border> = Some(T::BORDER);
    pub const PORTS: Option<PortLists> = Some(PortLists::new::<T::Input, T::Output>());
}

impl<T: Model<Statistics: NamedStatistics>> Probe<T> {
    pub const STATISTICS: Option<NameLists> =
        Some([T::Statistics::NAMES, T::Statistics::INNER_NAMES]);
}

impl<T: Model<Input: Port<K>>, K> Probe<(T, K)> {
    /// What warns of the input `K`. Code that names this is compiled, but never run.
    #[must_use]
    pub fn unfed() -> <T::Input as Port<K>>::Unfed {
        unreachable!()
    }
}

impl<T: Container> Probe<T> {
    pub const CONTENTS: T::Contents = T::CONTENTS;
}

impl<T: Interface> Probe<T> {
    pub const DERIVED_PORTS: Option<PortLists> = Some(PortLists::new::<T::Input, T::Output>());
}

impl<T: Derived> Probe<T> {
    pub const MARKS: Option<Marks> = Some(T::MARKS);
}

impl<T: Template> Probe<T> {
    pub const DEMANDS: Option<&'static [(Mention, Direction)]> = Some(T::DEMANDS);
}

impl<T: Construct> Probe<T> {
    pub const RECIPE: Recipe = match <T::Parameters as Parameters>::NAMES {
        Some(names) => Recipe::From(names),
        None => Recipe::Unknown,
    };
}

impl<T: Message> Probe<T> {
    pub const IS_MESSAGE: bool = true;
}

impl<T: Clone> Probe<T> {
    pub const IS_CLONE: bool = true;
}

impl<T: TimeBase> Probe<T> {
    pub const IS_TIME_BASE: bool = true;
}

/// The answers for a type that does not meet the bound above.
pub trait Otherwise {
    const SHAPE: Option<Shape> = None;
    const PORTS: Option<PortLists> = None;
    const DERIVED_PORTS: Option<PortLists> = None;
    const MARKS: Option<Marks> = None;
    const DEMANDS: Option<&'static [(Mention, Direction)]> = None;
    const RECIPE: Recipe = Recipe::Missing;
    const IS_MESSAGE: bool = false;
    const IS_CLONE: bool = false;
    const IS_TIME_BASE: bool = false;
    const BORDER: Option<&'static Border> = None;
    const STATISTICS: Option<NameLists> = None;
    const CONTENTS: NoContents = NoContents;

    #[must_use]
    fn unfed() -> NoWarning {
        NoWarning { warning: () }
    }
}

impl<T> Otherwise for Probe<T> {}
