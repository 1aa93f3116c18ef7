#![deny(deprecated)]

use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

use devs_core::prelude::*;

pub struct Desk {
    pub wait: Tally,
}

pub struct Classes(pub BTreeMap<u32, Box<Histogram>>);

pub struct Stock<T, B: TimeBase>(pub T, pub TimeIn<B>, pub RefCell<Level<B>>);

#[derive(Model)]
#[time_base(B)]
pub struct Shop<T: Message, B: TimeBase> {
    pub desk: Desk,
    //~^ holds a collector that is not reset
    pub classes: Vec<(Tally, Rc<RefCell<Classes>>)>,
    //~^ holds a collector that is not reset
    pub stock: Stock<T, B>,
    //~^ holds a collector that is not reset
}

#[atomic]
impl<T: Message, B: TimeBase> Shop<T, B> {}

fn main() {}
