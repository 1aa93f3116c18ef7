#![deny(warnings)]

use devs_core::prelude::*;

pub type Heights = [[f64; 1000]; 1000];

#[derive(Model)]
pub struct Map {
    //~^ `Map` is larger than 1 MiB
    pub heights: Option<Heights>,
}

#[derive(Model)]
pub struct Memory<const BYTES: usize>(pub [u8; BYTES]);

#[atomic]
impl<const BYTES: usize> Memory<BYTES> {}

coupled! {
    #[permit(unconnected)]
    pub struct Computer {
        components { memory: Memory<16_000_000> }
        //~^ `Computer` is larger than 1 MiB
    }
}

fn main() {}
