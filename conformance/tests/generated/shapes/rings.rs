//! Long arrays that feed themselves and each other, in the styles that the other shapes leave out.

use super::*;

under_both_formalisms! {
    coupled Rings [] {
        inputs { a: u64 }
        outputs { x: u64 }
        components { planners: Vec<Planner>, bags: Vec<bag::Node> }
        couplings {
            self.a -> planners[j].a for j in (0..planners.len()).step_by(9);
            planners[i].x -> planners[(i + 1) % planners.len()].b;
            planners[i].x -> planners[i / 2].a if i > 0;
            planners[i].y -> bags[i % bags.len()].a;
            bags[i].x -> bags[(i + bags.len() - 1) % bags.len()].b;
            bags[i].y -> planners[i % planners.len()].b;
            bags[*].y -> self.x;
        }
    };

    fn rings(lab: &mut Lab, rng: &mut Rng) -> (Rings, Network) {
        let mut net = Coupled::default();
        let [planners, bags] = [140, 80].map(|most| net.add_all(leaves(rng.usize(2..most))));
        let around = |ring: &Range<usize>, index: usize| ring.start + index % ring.len();
        for (i, planner) in planners.clone().enumerate() {
            if i % 9 == 0 {
                net.link(Own(A), Child(planner, A));
            }
            if i > 0 {
                net.link(Child(planner, X), Child(around(&planners, i / 2), A));
            }
            net.link(Child(planner, X), Child(around(&planners, i + 1), B));
            net.link(Child(planner, Y), Child(around(&bags, i), A));
        }
        for (i, bag) in bags.clone().enumerate() {
            net.link(Child(bag, X), Child(around(&bags, i + bags.len() - 1), B));
            net.link(Child(bag, Y), Child(around(&planners, i), B));
            net.link(Child(bag, Y), Own(X));
        }
        let (planners, bags) = (lab.place_many(planners.len()), lab.place_many(bags.len()));
        (Rings { planners, bags }, Network::Coupled(net))
    }

    #[test]
    fn handlers_and_bags() {
        trial::check(FORMALISM, 6, rings);
    }
}
