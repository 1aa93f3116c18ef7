//! Pictures as messages.

use alloc::sync::Arc;
use core::fmt;

use super::Message;
use crate::{save::Save, save::Saving};

/// An RGB picture, which a report animates. Clones share the pixels.
///
/// As text it gives only its size, so that traces stay small; it cannot be parsed.
#[derive(Save, Clone, Default, PartialEq, Eq, Hash)]
pub struct Frame {
    width: usize,
    height: usize,
    pixels: Arc<[[u8; 3]]>,
}

impl Frame {
    /// A picture of these pixels, row by row from the top left.
    ///
    /// # Panics
    /// Unless there are `width * height` of them.
    #[track_caller]
    pub fn new(width: usize, height: usize, pixels: impl Into<Arc<[[u8; 3]]>>) -> Self {
        let pixels = pixels.into();
        let count = pixels.len();
        assert!(
            width.checked_mul(height) == Some(count),
            "a frame of {width} by {height} cannot be made of {count} pixels"
        );
        Self { width, height, pixels }
    }

    /// A picture whose pixel in column `x` and row `y` is `colour(x, y)`.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut colour: impl FnMut(usize, usize) -> [u8; 3],
    ) -> Self {
        let pixels = (0..width * height).map(|at| colour(at % width, at / width)).collect();
        Self { width, height, pixels }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Red, green and blue, row by row from the top left.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }
}

#[diagnostic::do_not_recommend]
impl Message for Frame {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<frame {}x{}>", self.width, self.height)
    }

    fn as_frame(&self) -> Option<&Frame> {
        Some(self)
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(f)
    }
}
