//! Arrays whose lengths are constants, so that the compiler knows the size of the schedule.

use std::array;

use super::*;

under_both_formalisms! {
    coupled Pair [] {
        inputs { a: u64 }
        outputs { x: u64 }
        components { #[permit(unfed)] nodes: [one_by_one::Node; 2], #[permit(unfed)] none: [bag::Node; 0] }
        couplings {
            self.a -> nodes[1].a;
            self.a -> none[*].a;
            nodes[0].x -> nodes[1].b;
            nodes[1].x -> nodes[0].a;
            nodes[*].y -> self.x;
        }
    } select { [nodes[1], nodes[0]]; }
    coupled Train [<const ENGINES: usize, const N: usize>] {
        inputs { a: u64 }
        outputs { x: u64 }
        components { engines: [confluent::Node; ENGINES], pairs: [Pair; N] }
        couplings {
            self.a -> engines[*].a;
            engines[*].x -> pairs[*].a;
            pairs[i].x -> pairs[i + 1].a if i + 1 < N;
            pairs[2].x -> engines[0].b;
            pairs[N - 1].x -> self.x;
        }
    } select { [pairs[2], pairs[1], engines]; [engines, pairs[0]]; [pairs]; };

    fn train<const ENGINES: usize, const N: usize>(
        lab: &mut Lab,
        _: &mut Rng,
    ) -> (Train<ENGINES, N>, Network) {
        let mut pair = Coupled::default();
        pair.add_all(leaves(2));
        pair.link(Own(A), Child(1, A));
        pair.link(Child(0, X), Child(1, B));
        pair.link(Child(1, X), Child(0, A));
        (0..2).for_each(|node| pair.link(Child(node, Y), Own(X)));
        pair.rule([only(1), only(0)]);

        let mut net = Coupled::default();
        let engines = net.add_all(leaves(ENGINES));
        let pairs = net.add_all(iter::repeat_n(Network::Coupled(pair), N));
        for engine in engines.clone() {
            net.link(Own(A), Child(engine, A));
            pairs.clone().for_each(|pair| net.link(Child(engine, X), Child(pair, A)));
        }
        for pair in pairs.clone() {
            let next = if pair + 1 < pairs.end { Child(pair + 1, A) } else { Own(X) };
            net.link(Child(pair, X), next);
        }
        net.link(Child(pairs.start + 2, X), Child(engines.start, B));
        net.rule([only(pairs.start + 2), only(pairs.start + 1), engines.clone()]);
        net.rule([engines, only(pairs.start)]);
        net.rule([pairs]);

        let engines = array::from_fn(|_| lab.place());
        let pairs = array::from_fn(|_| Pair { nodes: array::from_fn(|_| lab.place()), none: [] });
        (Train { engines, pairs }, Network::Coupled(net))
    }

    #[test]
    fn of_64_and_65_atomic_models() {
        trial::check(FORMALISM, 8, train::<2, 31>);
        trial::check(FORMALISM, 4, train::<1, 32>);
    }

    #[test]
    fn of_256_and_257_atomic_models() {
        trial::check(FORMALISM, 2, train::<2, 127>);
        trial::check(FORMALISM, 1, train::<1, 128>);
    }
}
