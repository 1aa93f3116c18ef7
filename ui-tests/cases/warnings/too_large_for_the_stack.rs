#![deny(warnings)]

use devs_core::prelude::*;

#[derive(Model)]
pub struct Tile {
    pub data: [u8; 1024],
}

#[atomic]
impl Tile {
    fn time_advance(&self) -> Duration {
        Duration::from_secs(1)
    }

    fn internal(&mut self) {}
}

#[derive(Model)]
pub struct Map {
    pub heights: [f64; 1_000_000],
    //~^ `Map` is larger than 1 MiB
}

coupled! {
    #[permit(unconnected)]
    pub struct Patch {
        components { tiles: [Tile; 1024] }
    }

    #[permit(unconnected)]
    pub struct Grid {
        components { tiles: [Tile; 65_536] }
        //~^ `Grid` is larger than 1 MiB
    }
}

fn main() {}
