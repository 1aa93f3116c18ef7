//! Sixteen levels of one generic model, with messages that cross many of them in both directions.

use devs_core::{Model, time::Nanos};

use super::*;
use crate::lab::Probed;

under_both_formalisms! {
    coupled Level [<M: Model<Base = Nanos>>] {
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components { before: one_by_one::Node, inner: M, after: confluent::Node }
        couplings {
            self.a -> inner.a;
            self.b -> before.a;
            before.x -> inner.b;
            before.y -> after.b;
            inner.x -> self.x;
            inner.x -> before.b;
            inner.y -> after.a;
            after.x -> self.y;
            after.y -> inner.a;
        }
    } select { [after, inner]; [inner, before]; };

    type Four<M> = Level<Level<Level<Level<M>>>>;

    impl<M: Model<Base = Nanos> + Probed> Probed for Level<M> {
        fn new(lab: &mut Lab) -> Self {
            Self { before: lab.place(), inner: lab.place(), after: lab.place() }
        }
    }

    #[test]
    fn sixteen_levels() {
        let network = (0..16).fold(Network::Atomic, |inner, _| level(inner));
        let build = |lab: &mut Lab| lab.place::<Four<Four<Four<Four<bag::Node>>>>>();
        trial::check(FORMALISM, 24, |lab, _| (build(lab), network.clone()));
    }
}

fn level(inner: Network) -> Network {
    let mut net = Coupled::default();
    let (before, inner, after) =
        (net.add(Network::Atomic), net.add(inner), net.add(Network::Atomic));
    for (from, to) in [
        (Own(A), Child(inner, A)),
        (Own(B), Child(before, A)),
        (Child(before, X), Child(inner, B)),
        (Child(before, Y), Child(after, B)),
        (Child(inner, X), Own(X)),
        (Child(inner, X), Child(before, B)),
        (Child(inner, Y), Child(after, A)),
        (Child(after, X), Own(Y)),
        (Child(after, Y), Child(inner, A)),
    ] {
        net.link(from, to);
    }
    net.rule([only(after), only(inner)]);
    net.rule([only(inner), only(before)]);
    Network::Coupled(net)
}
