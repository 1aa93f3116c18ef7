//! A cell space with its types erased, for traces, reports and errors.

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::fmt;

use crate::{
    machinery::base::Sealed,
    message::{Datum, Message, Shown, syntax},
};

/// A [cell space](crate::cells) of any rule. Only this crate implements it.
///
/// Its cells are numbered from 0, last axis fastest.
pub trait AnySpace: Sealed {
    /// The number of cells along each axis.
    fn shape(&self) -> &[usize];

    /// The offsets of a cell's neighbours, one after another.
    fn neighbours(&self) -> &'static [i32];

    /// Writes the state of a cell as [`Message::show`] does. It may panic if there is no such cell.
    ///
    /// # Errors
    /// Those of the formatter.
    fn show(&self, cell: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// The state of a cell as data. It may panic if there is no such cell.
    fn datum(&self, cell: usize) -> Datum;

    /// Calls `each` with every cell that changed in the last transition, in rising order.
    fn changed(&self, each: &mut dyn FnMut(usize));

    /// The colours that its rule asks for.
    #[doc(hidden)]
    fn palette(&self) -> Palette;

    /// The cell whose rule has failed or panicked.
    #[doc(hidden)]
    fn culprit(&self) -> Option<usize>;
}

impl dyn AnySpace + '_ {
    /// The number of cells.
    #[must_use]
    pub fn cells(&self) -> usize {
        self.shape().iter().product()
    }

    /// What follows the space's path in the name of a cell, as in `(3,4)`.
    #[must_use]
    pub fn coordinates(&self, cell: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let (mut stride, mut separator) = (self.cells(), '(');
            for len in self.shape() {
                stride /= len;
                write!(f, "{separator}{}", cell / stride % len)?;
                separator = ',';
            }
            f.write_str(")")
        })
    }
}

/// The name and the fields of a state that is shown as `Name { field: value, .. }`.
#[doc(hidden)]
#[must_use]
pub fn fields_of(text: &str) -> Option<(&str, Vec<(&str, &str)>)> {
    let (name, rest) = syntax::split_name(text);
    let parts = syntax::parts(syntax::inside(rest, '{', '}')?).ok()?;
    let fields =
        parts.into_iter().map(|part| syntax::entry(part).ok()).collect::<Option<Vec<_>>>()?;
    (!fields.is_empty()).then_some((name, fields))
}

/// The colours of a space's states in a report, which chooses its own for any that are left out.
///
/// ```
/// use devs_core::cells::Palette;
///
/// let life = Palette::new().state(&false, [18, 24, 44]).state(&true, [255, 214, 90]);
/// let heat = Palette::new().range(0.0, 50.0, [0, 0, 255]).range(50.0, 100.0, [255, 0, 0]);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Palette(Vec<(Swatch, [u8; 3])>);

/// The states that one colour of a [`Palette`] is for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Swatch {
    /// The state that is shown as this text.
    State(String),
    /// The numbers from the first up to the second.
    Range(f64, f64),
}

impl Palette {
    /// A palette that leaves every colour to the report.
    #[must_use]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds the red, green and blue of one state.
    #[must_use]
    pub fn state(mut self, state: &impl Message, colour: [u8; 3]) -> Self {
        self.0.push((Swatch::State(Shown(state).to_string()), colour));
        self
    }

    /// Adds the colour of the numbers from `low` up to `high`, and of `high` itself if no range
    /// holds it. Where ranges overlap, the first counts.
    #[must_use]
    pub fn range(mut self, low: f64, high: f64, colour: [u8; 3]) -> Self {
        self.0.push((Swatch::Range(low, high), colour));
        self
    }

    /// The colours, in the order in which they were added.
    #[doc(hidden)]
    #[must_use]
    pub fn colours(&self) -> &[(Swatch, [u8; 3])] {
        &self.0
    }
}
