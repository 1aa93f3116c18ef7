#![deny(deprecated)]

use devs_core::prelude::*;

pub trait Observe {
    fn observe(&mut self, x: f64);
}

impl Observe for Histogram {
    fn observe(&mut self, x: f64) {
        self.add(x);
    }
}

#[derive(Model)]
pub struct Meter<C: Observe> {
    pub seen: C,
    //~^ given for this type parameter is not reset
}

#[atomic]
impl<C: Observe> Meter<C> {}

#[derive(Model)]
pub struct Meters<K, C> {
    pub seen: Vec<(K, C)>,
    //~^ given for this type parameter is not reset
}

#[atomic]
impl<K, C: Observe> Meters<K, C> {}

fn main() {}
