#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model, Clone)]
pub struct Tree {
    #[initial(rng.uniform())]
    pub height: f64,
}

#[atomic]
impl Tree {}

coupled! {
    #[permit(unconnected)]
    pub struct Wood {
        components {
            oaks: Vec<Tree> = vec![Tree::construct((), rng); 9],
            //~^ the same random values
            saplings: Vec<Tree> = vec![Tree { height: 0.1 }; 1 + rng.below(9)],
            pair: Vec<Tree> = vec![Tree::construct((), rng), Tree::construct((), rng)],
            twins: Vec<Tree> = { let tree = Tree::construct((), rng); vec![tree; 2] },
        }
    }
}

fn main() {
    simulate::<Wood>();
}
