use devs_core::prelude::*;

/// A kilobyte of state, which fires every second.
#[derive(Model)]
struct Tile {
    #[initial([0; 1024])]
    data: [u8; 1024],
}

#[atomic]
impl Tile {
    fn time_advance(&self) -> Duration {
        Duration::from_secs(1)
    }

    fn internal(&mut self) {
        self.data[0] += 1;
    }
}

coupled! {
    /// Holds all its state in a fixed array, and so passes through the stack.
    #[permit(unconnected)]
    pub struct Slab<const N: usize> {
        components { tiles: [Tile; N] }
    }
}
