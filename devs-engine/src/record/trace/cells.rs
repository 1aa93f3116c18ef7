//! The cells of a space in a trace: each at the start, and then each that changes.

use devs_core::{
    description::Place,
    observe::{AnySpace, Transition},
};
use devs_files::{error::quote, tell};

use super::{CellRecord, Trace};
use crate::model::listen::{Change, cell_text};

impl Trace<'_> {
    pub(super) fn trace_cells(&mut self, change: &Change, space: &dyn AnySpace) {
        let is_initial = change.kind == Transition::Initial;
        let Some(located) = self.members.locate(self.paths, Place::atomic(change.atomic)) else {
            return;
        };
        let (path, filter) = (&*located.path, &mut self.selection.paths);
        let (named, takes_all) = (filter.named_cells(path, space.shape()), filter.selects(path));
        if !self.is_open() || !takes_all && named.is_empty() {
            return;
        }
        let mut value = String::new();
        let mut trace = |cell| {
            if (takes_all || named.contains(&cell)) && self.is_open() && self.has_room() {
                let (coordinates, value) =
                    (space.coordinates(cell).to_string(), cell_text(space, cell, &mut value));
                let written =
                    self.writer.cell(self.moment, &CellRecord { path, coordinates, value });
                self.check(written);
            }
        };
        if is_initial { (0..space.cells()).for_each(trace) } else { space.changed(&mut trace) }
    }

    /// A space's shape is known only once the run has started.
    pub(super) fn warn_of_missing_cells(&self) {
        for pattern in self.selection.paths.missing_cells() {
            tell!("warning: --trace-path {}: there is no such cell", quote(pattern));
        }
    }
}
