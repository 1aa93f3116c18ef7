//! Models that mostly, or only, hold switches and sinks, which never wait for a time.

use std::array;

use super::*;

under_both_formalisms! {
    coupled Gates [] {
        inputs { a: u64 }
        outputs { x: u64 }
        components { gates: Vec<timeless::Switch> }
        couplings {
            self.a -> gates[j].r#in for j in (0..gates.len()).step_by(5);
            gates[i].a -> gates[(i + 1) % gates.len()].r#in;
            gates[i].b -> gates[i / 2].r#in if i > 0;
            gates[*].b -> self.x;
        }
    }
    coupled Cascade [<const N: usize>] {
        inputs { a: u64 }
        outputs { x: u64 }
        components {
            #[permit(unfed)]
            sinks: [timeless::Sink; 2],
            clocks: [Ticker; 2],
            gates: [one_by_one::Switch; N],
            server: one_by_one::Fifo,
        }
        couplings {
            self.a -> gates[N - 1].r#in;
            clocks[i].out -> gates[j].r#in for j in (i..N).step_by(7);
            gates[i].a -> gates[i - 1].r#in if i > 0;
            gates[i].a -> sinks[i % 2].a;
            gates[*].b -> server.r#in;
            server.out -> gates[N / 2].r#in;
            server.out -> self.x;
        }
    } select { [server, gates]; [gates, clocks[1]]; };

    fn gates(lab: &mut Lab, rng: &mut Rng) -> (Gates, Network) {
        let (len, mut net) = (rng.usize(2..80), Coupled::default());
        for gate in net.add_all(leaves(len)) {
            if gate % 5 == 0 {
                net.link(Own(A), Child(gate, A));
            }
            if gate > 0 {
                net.link(Child(gate, Y), Child(gate / 2, A));
            }
            net.link(Child(gate, X), Child((gate + 1) % len, A));
            net.link(Child(gate, Y), Own(X));
        }
        (Gates { gates: lab.place_many(len) }, Network::Coupled(net))
    }

    fn cascade<const N: usize>(lab: &mut Lab, _: &mut Rng) -> (Cascade<N>, Network) {
        let mut net = Coupled::default();
        let [sinks, clocks, gates] = [2, 2, N].map(|len| net.add_all(leaves(len)));
        let server = net.add(Network::Atomic);
        net.link(Own(A), Child(gates.end - 1, A));
        net.link(Child(server, X), Child(gates.start + N / 2, A));
        net.link(Child(server, X), Own(X));
        for (i, gate) in gates.clone().enumerate() {
            if i % 7 < 2 {
                net.link(Child(clocks.start + i % 7, X), Child(gate, A));
            }
            if i > 0 {
                net.link(Child(gate, X), Child(gate - 1, A));
            }
            net.link(Child(gate, X), Child(sinks.start + i % 2, A));
            net.link(Child(gate, Y), Child(server, A));
        }
        net.rule([only(server), gates.clone()]);
        net.rule([gates, only(clocks.start + 1)]);

        let (sinks, clocks) = (array::from_fn(|_| lab.place()), array::from_fn(|_| lab.place()));
        let (gates, server) = (array::from_fn(|_| lab.place()), lab.place());
        (Cascade { sinks, clocks, gates, server }, Network::Coupled(net))
    }

    #[test]
    fn with_no_timer() {
        trial::check(FORMALISM, 8, gates);
    }

    #[test]
    fn with_three_timers() {
        trial::check(FORMALISM, 20, cascade::<9>);
        trial::check(FORMALISM, 4, cascade::<200>);
        trial::check(FORMALISM, 2, cascade::<300>);
    }
}
