//! Saving, restoring and reseeding. A restored run is compared with one that was never broken.
//! `conformance` does the same for the kernel's own state, against the textbook interpreter.

mod branches;
mod refusals;
mod runs;
mod values;

use devs_core::{prelude::*, save::Snapshot};

fn constructed<M: Construct>() -> M {
    M::construct(M::Parameters::default(), &mut construction_stream(0, 0))
}

/// Goes through the bytes of a file.
fn saved<M: Model>(sim: &mut Simulation<M>) -> Snapshot {
    Snapshot::from_bytes(&sim.save().unwrap().to_bytes()).unwrap()
}

/// A model with one field, `value`, that never does anything.
macro_rules! holder {
    ($(#[$attribute:meta])* $type:ty) => {
        #[derive(Model)]
        struct Holder {
            $(#[$attribute])*
            value: $type,
        }

        #[atomic]
        impl Holder {}
    };
}

use holder;
