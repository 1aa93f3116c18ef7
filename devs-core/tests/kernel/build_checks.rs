//! Mistakes in the wiring that the compiler cannot see, and their legal look-alikes.

use devs_core::{ErrorKind, prelude::*};

use crate::{
    delivery::{Routed, router},
    support::*,
};

#[track_caller]
fn assert_refused<M: Model<Base = Nanos>>(model: M, parts: &[&str]) {
    let error = refusal(model);
    assert_eq!(error.kind(), ErrorKind::Structure, "{error}");
    assert_mentions(&error, parts);
}

#[track_caller]
fn assert_accepted<M: Model<Base = Nanos>>(model: M) {
    if let Err(error) = Simulation::new(model) {
        panic!("{error}");
    }
}

/// For each element, the elements that it sends to.
type Links = Vec<Vec<usize>>;

fn links(links: &[&[usize]]) -> Links {
    links.iter().map(|targets| targets.to_vec()).collect()
}

macro_rules! graph {
    ($(#[$attribute:meta])* $name:ident of $element:ty) => {
        coupled! {
            $(#[$attribute])*
            struct $name {
                parameters { links: Links }
                components { xs: Vec<$element> }
                couplings { xs[i].done -> xs[j].job for j in links[i].iter().copied(); }
            }
        }

        impl From<Links> for $name {
            fn from(links: Links) -> Self {
                Self { xs: vec![<$element>::default(); links.len()], links }
            }
        }
    };
}

graph!(Stages of Stage);
graph!(Relays of Relay);
graph!(#[parallel] ParallelStages of Stage);
graph!(#[parallel] ParallelRelays of Relay);
graph!(#[permit(zero_delay_loop, repeated_delivery)] Lenient of Relay);

coupled! {
    #[permit(unconnected)]
    struct Wrap<M: Model> {
        components { spare: Actor, inner: Vec<M> }
    }
}

#[test]
fn a_computed_index_out_of_range_is_refused_with_its_path() {
    let inner = vec![Stages::from(links(&[&[1], &[0]])), Stages::from(links(&[&[1], &[2]]))];
    assert_refused(Wrap { spare: actor("spare"), inner }, &["inner[1]", "xs[1]", "xs[2]"]);
    assert_refused(ParallelStages::from(links(&[&[7]])), &["xs[7]"]);
}

#[test]
fn a_constant_index_beyond_a_vec_is_refused() {
    coupled! {
        #[permit(unconnected)]
        struct Fixed {
            components { #[permit(unfed)] senders: Vec<Stage>, sink: Stage, ruled: Vec<Stage> }
            couplings { senders[1].done -> sink.job; }
            select { [ruled[1], sink]; }
        }
    }
    let fixed = |senders, ruled| Fixed {
        senders: vec![stage(1); senders],
        sink: stage(1),
        ruled: vec![stage(1); ruled],
    };
    assert_accepted(fixed(2, 2));
    assert_refused(fixed(1, 2), &["senders[1]"]);
    assert_refused(fixed(2, 1), &["ruled[1]"]);
    assert_refused(pipeline(0), &["stages[0]"]);
}

#[test]
fn a_lane_out_of_range_is_refused() {
    assert_refused(Routed { router: router(3), xs: actors(2) }, &["xs[2]"]);
    assert_refused(Routed { router: router(4), xs: actors(4) }, &["copy[3]"]);
}

#[test]
fn an_index_that_underflows_is_an_error_and_no_crash() {
    coupled! {
        struct Backwards {
            components { xs: Vec<Stage> }
            couplings { xs[i].done -> xs[i - 1].job; }
        }
    }
    let inner = vec![Backwards { xs: vec![stage(1); 2] }];
    assert_mentions(&refusal(Wrap { spare: actor("spare"), inner }), &["inner[0]"]);
}

#[test]
fn an_element_coupled_to_itself_is_refused() {
    assert_refused(Stages::from(links(&[&[1], &[1]])), &["xs[1]", "itself"]);
    assert_refused(ParallelStages::from(links(&[&[1], &[1]])), &["xs[1]", "itself"]);
    assert_refused(Lenient::from(links(&[&[0]])), &["xs[0]", "itself"]);
}

#[test]
fn only_classic_devs_refuses_one_output_reaching_one_component_twice() {
    let twice = links(&[&[1, 2, 1], &[], &[]]);
    assert_refused(Stages::from(twice.clone()), &["xs[0]", "xs[1]", "twice", "repeated_delivery"]);
    assert_accepted(ParallelStages::from(twice.clone()));
    assert_accepted(Lenient::from(twice));
    assert_accepted(Stages::from(links(&[&[2], &[2], &[]])));
}

#[test]
fn two_couplings_that_overlap_at_some_sizes_are_refused_at_those() {
    coupled! {
        struct Ring {
            components { xs: Vec<Actor> }
            couplings {
                xs[i].out -> xs[(i + 1) % xs.len()].a;
                xs[i].out -> xs[(i + xs.len() - 1) % xs.len()].b;
            }
        }
    }
    assert_accepted(Ring { xs: actors(3) });
    assert_refused(Ring { xs: actors(2) }, &["xs[0]", "xs[1]", "twice"]);
}

#[test]
fn a_zero_delay_loop_is_refused_with_its_members() {
    let looped = links(&[&[1], &[2], &[3], &[1]]);
    let members = ["xs[1] -> xs[2] -> xs[3] -> xs[1]", "zero_delay_loop"];
    assert_refused(Relays::from(looped.clone()), &members);
    assert_refused(ParallelRelays::from(looped.clone()), &members);
    assert_accepted(Lenient::from(looped.clone()));
    assert_accepted(Stages::from(looped));
}

#[test]
fn two_routes_that_meet_are_no_loop() {
    assert_accepted(Relays::from(links(&[&[1, 2], &[3], &[3], &[]])));
}

#[test]
fn a_loop_of_a_hundred_thousand_is_found_and_told_briefly() {
    let len = 100_000;
    let error = refusal(Relays::from((0..len).map(|i| vec![(i + 1) % len]).collect::<Links>()));
    assert_mentions(&error, &["xs[0] -> xs[1]"]);
    assert!(error.to_string().len() < 2000, "the message has {} bytes", error.to_string().len());
}

coupled! {
    /// Two lanes that never meet: one immediate and one slow.
    struct Lanes {
        inputs { fast: u32, slow: u32 }
        outputs { fast_done: u32, slow_done: u32 }
        components { relay: Relay, stage: Stage }
        couplings {
            self.fast -> relay.job;
            relay.done -> self.fast_done;
            self.slow -> stage.job;
            stage.done -> self.slow_done;
        }
    }
}

coupled! {
    struct Circuit {
        parameters { short: bool }
        components { wraps: Vec<Lanes>, outer: Relay }
        couplings {
            outer.done -> wraps[0].fast;
            wraps[i].fast_done -> wraps[i + 1].fast if i + 1 < wraps.len();
            wraps[1].fast_done -> outer.job if short;
            wraps[1].fast_done -> wraps[0].slow if !short;
            wraps[0].slow_done -> outer.job;
        }
    }
}

#[test]
fn loops_are_followed_port_by_port_through_nested_models() {
    let lanes = || Lanes { relay: Relay::default(), stage: stage(1) };
    let circuit = |short| Circuit { short, wraps: vec![lanes(), lanes()], outer: Relay::default() };
    assert_accepted(circuit(false));
    assert_refused(circuit(true), &["wraps[0].relay -> wraps[1].relay -> outer"]);
}

#[test]
fn a_loop_through_a_type_parameter_is_found() {
    coupled! {
        struct Echo<M: Model> {
            components { inner: Vec<M>, relay: Relay }
            couplings { inner[*].done -> relay.job; relay.done -> inner[*].job; }
        }
    }
    assert_accepted(Echo { inner: vec![stage(1)], relay: Relay::default() });
    assert_accepted(Echo::<Relay> { inner: Vec::new(), relay: Relay::default() });
    assert_refused(
        Echo { inner: vec![Relay::default()], relay: Relay::default() },
        &["inner[0]", "relay"],
    );
}

#[test]
fn a_model_may_say_that_it_is_instantaneous_and_still_have_timers() {
    #[derive(Model)]
    #[input(job: u32)]
    #[output(done: u32)]
    struct Mirror {
        left: Duration,
    }

    #[atomic(instantaneous)]
    impl Mirror {
        fn time_advance(&self) -> Duration {
            self.left
        }

        fn output(&self, out: &mut impl MirrorOutbox) {
            out.done(0);
        }

        fn internal(&mut self) {
            self.left = secs(1);
        }

        #[on(job)]
        fn reflect(&mut self, _job: u32) {
            self.left = Duration::ZERO;
        }
    }

    coupled! {
        struct Hall {
            components { mirrors: Vec<Mirror> }
            couplings { mirrors[i].done -> mirrors[j].job for j in 0..mirrors.len() if j != i; }
        }
    }
    let hall = |len| Hall { mirrors: (0..len).map(|_| Mirror { left: secs(1) }).collect() };
    assert_refused(hall(2), &["mirrors[0] -> mirrors[1] -> mirrors[0]"]);
    let mut sim = Simulation::new(hall(1)).unwrap();
    sim.run_until(at(4)).unwrap();
    assert_eq!(sim.events(), 3);
}
