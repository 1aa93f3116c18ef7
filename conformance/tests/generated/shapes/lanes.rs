//! Port arrays on atomic and coupled models, and couplings that map or filter.

use super::*;

fn scramble(value: u64) -> u64 {
    value * 7 % 1009
}

fn halve_even(value: u64) -> Option<u64> {
    value.is_multiple_of(2).then_some(value / 2)
}

under_both_formalisms! {
    coupled Bank [] {
        parameters { width: usize }
        inputs { lane[width]: u64, all: u64 }
        outputs { done[width]: u64, spare[2]: u64 }
        components { tellers: Vec<Planner> }
        couplings {
            self.lane[k] -> tellers[k].a;
            self.all -> tellers[*].b via halve_even;
            tellers[i].x -> self.done[width - 1 - i];
            tellers[*].y -> self.spare[*] via |value| value + 1;
        }
    }
    coupled Branch [] {
        parameters { width: usize }
        inputs { door[2]: u64 }
        outputs { served[width]: u64, lost: u64 }
        components { router: Hub, bank: Bank, guards: Vec<Hub> }
        couplings {
            self.door[k] -> router.from[k];
            self.door[1] -> bank.all;
            router.to[k] -> bank.lane[k] via scramble;
            router.to[k] -> guards[k / 2].from[k % 2] if k / 2 < guards.len();
            bank.done[k] -> self.served[k];
            bank.done[*] -> router.from[0] via halve_even;
            bank.spare[1] -> guards[*].from[*];
            guards[i].to[k] -> bank.lane[j] for j in k..width.min(k + 2) if j != i;
            guards[*].to[0] -> self.lost;
        }
    } select { [guards, bank]; [bank, router]; };

    fn bank(width: usize, lab: &mut Lab) -> (Bank, Network) {
        let (all, spare, mut net) = (width, width..width + 2, Coupled::default());
        for teller in net.add_all(leaves(width)) {
            net.link(Own(teller), Child(teller, A));
            net.link_via(Own(all), Child(teller, B), halve_even);
            net.link(Child(teller, X), Own(width - 1 - teller));
            for lane in spare.clone() {
                net.link_via(Child(teller, Y), Own(lane), |value| Some(value + 1));
            }
        }
        (Bank { width, tellers: lab.place_many(width) }, Network::Coupled(net))
    }

    fn branch(lab: &mut Lab, rng: &mut Rng) -> (Branch, Network) {
        let width = rng.usize(..7);
        let router = Hub::new(lab, width);
        let (bank, bank_wiring) = bank(width, lab);
        let lanes: Vec<_> = (0..rng.usize(..4)).map(|_| rng.usize(1..=4)).collect();
        let guards = lanes.iter().map(|&lanes| Hub::new(lab, lanes)).collect();
        let (branch, mut net) = (Branch { width, router, bank, guards }, Coupled::default());

        let (router, bank) = (net.add(Network::Atomic), net.add(bank_wiring));
        let guards = net.add_all(leaves(lanes.len()));
        let (all, second_spare, lost) = (width, width + 1, width);
        (0..2).for_each(|k| net.link(Own(k), Child(router, k)));
        net.link(Own(1), Child(bank, all));
        for k in 0..width {
            net.link_via(Child(router, k), Child(bank, k), |value| Some(scramble(value)));
            if k / 2 < guards.len() {
                net.link(Child(router, k), Child(guards.start + k / 2, k % 2));
            }
            net.link(Child(bank, k), Own(k));
            net.link_via(Child(bank, k), Child(router, 0), halve_even);
        }
        for (i, guard) in guards.clone().enumerate() {
            (0..2).for_each(|k| net.link(Child(bank, second_spare), Child(guard, k)));
            for k in 0..lanes[i] {
                for j in (k..width.min(k + 2)).filter(|&j| j != i) {
                    net.link(Child(guard, k), Child(bank, j));
                }
            }
            net.link(Child(guard, 0), Own(lost));
        }
        net.rule([guards, only(bank)]);
        net.rule([only(bank), only(router)]);
        (branch, Network::Coupled(net))
    }

    #[test]
    fn port_arrays_and_conversions() {
        trial::check(FORMALISM, 80, branch);
    }
}
