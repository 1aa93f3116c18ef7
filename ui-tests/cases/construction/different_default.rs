#![deny(warnings)]

use devs_core::prelude::*;

#[derive(Model, Default)]
pub struct Server {
    #[parameter(default = 3)]
    servers: usize,
    //~^ ignores the declared value of `servers`, `left`
    #[initial(0)]
    busy: usize,
    #[initial(Duration::INFINITY)]
    left: Duration,
}

#[derive(Default)]
/// A port under a condition makes the derive expand twice.
#[derive(Model)]
#[input(#[cfg(doc)] reset: ())]
pub struct Cell {
    #[initial(rng.chance(0.5))]
    alive: bool,
    //~^ `Cell::default()` differs
}

fn main() {}
