//! Vecs of atomic models, joined by index arithmetic and by a neighbour list, at sizes on both
//! sides of those at which the schedule changes.

use super::*;

under_both_formalisms! {
    coupled Graph [] {
        parameters { neighbours: Vec<Vec<usize>>, stride: usize }
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components {
            ring: Vec<one_by_one::Node>,
            #[permit(unfed)]
            hub: bag::Node,
            mesh: Vec<confluent::Node>,
            #[permit(unfed)]
            log: one_by_one::Sink,
        }
        couplings {
            self.a -> ring[0].a;
            self.b -> mesh[j].b for j in (0..mesh.len()).step_by(stride);
            ring[i].x -> ring[(i + 1) % ring.len()].a;
            ring[i].y -> mesh[i].a if i < mesh.len();
            ring[i].y -> self.x if i.is_multiple_of(stride);
            mesh[i].x -> mesh[j].b for j in neighbours[i].iter().copied() if j != i;
            mesh[*].y -> hub.a;
            mesh[*].y -> log.b;
            hub.x -> ring[*].b;
            hub.y -> self.y;
        }
    } select { [mesh, hub, ring]; [ring[1], ring[0]]; [hub, ring[0]]; [mesh, ring]; };

    fn graph(atomics: usize, lab: &mut Lab, rng: &mut Rng) -> (Graph, Network) {
        let ring_len = rng.usize(2..=atomics - 2);
        let (mesh_len, stride) = (atomics - 2 - ring_len, rng.usize(1..=4));
        let neighbours = (0..mesh_len).map(|_| {
            let mut list: Vec<_> = (0..rng.usize(..4)).map(|_| rng.usize(..mesh_len)).collect();
            list.sort_unstable();
            list
        });
        let neighbours: Vec<_> = neighbours.collect();

        let mut net = Coupled::default();
        let (ring, hub) = (net.add_all(leaves(ring_len)), net.add(Network::Atomic));
        let (mesh, log) = (net.add_all(leaves(mesh_len)), net.add(Network::Atomic));
        net.link(Own(A), Child(ring.start, A));
        net.link(Child(hub, Y), Own(Y));
        for (i, node) in ring.clone().enumerate() {
            net.link(Child(node, X), Child(ring.start + (i + 1) % ring_len, A));
            net.link(Child(hub, X), Child(node, B));
            if i < mesh_len {
                net.link(Child(node, Y), Child(mesh.start + i, A));
            }
            if i % stride == 0 {
                net.link(Child(node, Y), Own(X));
            }
        }
        for (i, node) in mesh.clone().enumerate() {
            net.link(Child(node, Y), Child(hub, A));
            net.link(Child(node, Y), Child(log, B));
            if i % stride == 0 {
                net.link(Own(B), Child(node, B));
            }
            for &j in neighbours[i].iter().filter(|&&j| j != i) {
                net.link(Child(node, X), Child(mesh.start + j, B));
            }
        }
        net.rule([mesh.clone(), only(hub), ring.clone()]);
        net.rule([only(ring.start + 1), only(ring.start)]);
        net.rule([only(hub), only(ring.start)]);
        net.rule([mesh, ring]);

        let (ring, hub) = (lab.place_many(ring_len), lab.place());
        let (mesh, log) = (lab.place_many(mesh_len), lab.place());
        (Graph { neighbours, stride, ring, hub, mesh, log }, Network::Coupled(net))
    }

    #[test]
    fn small() {
        trial::check(FORMALISM, 60, |lab, rng| graph(rng.usize(4..=20), lab, rng));
    }

    #[test]
    fn around_64_atomic_models() {
        for atomics in [63, 64, 65, 66] {
            trial::check(FORMALISM, 4, |lab, rng| graph(atomics, lab, rng));
        }
    }

    #[test]
    fn around_256_atomic_models() {
        for atomics in [256, 257, 258, 520] {
            trial::check(FORMALISM, 2, |lab, rng| graph(atomics, lab, rng));
        }
    }
}
