//! Each rule with a mistake and a legal look-alike. A location here is the text that it marks.

use devs_rules::{
    Component, Coupling, Direction, Endpoint, Finding, Index, Item, Member, Name, Network, Permits,
    Port, Rule, Severity, Size, Subscript, camel_case, check, check_ports, cycles, nearest,
    suggestion,
};

type Text = &'static str;

fn indexed(text: Text) -> (Name<Text>, Option<Subscript<Text>>) {
    let Some((name, inner)) = text.trim_end_matches(']').split_once('[') else {
        return (Name::new(text, text), None);
    };
    let other = if inner == "*" { Index::All } else { Index::Computed(inner.to_owned()) };
    (
        Name::new(name, name),
        Some(Subscript { index: inner.parse().map_or(other, Index::At), location: inner }),
    )
}

fn endpoint(text: Text) -> Endpoint<Text> {
    let (owner, port) = text.split_once('.').unwrap();
    let ((component, index), (port, lane)) = (indexed(owner), indexed(port));
    Endpoint { component: (component.text != "self").then_some(component), index, port, lane }
}

/// `from -> to`, perhaps followed by ` if ..` or ` via ..`.
fn coupling(location: Text) -> Coupling<Text> {
    let words: Vec<_> = location.splitn(4, ' ').collect();
    let tail = |keyword| {
        words.get(3).filter(|tail| tail.starts_with(keyword)).map(|&tail| tail.to_owned())
    };
    let (from, to) = (endpoint(words[0]), endpoint(words[2]));
    Coupling {
        from,
        to,
        clauses: tail("if"),
        via: tail("via"),
        permits: Permits::default(),
        location,
    }
}

fn rule(location: Text) -> Rule<Text> {
    let members = location.split_whitespace().map(indexed).map(|(component, subscript)| Member {
        component,
        index: subscript.map(|subscript| subscript.location.parse().unwrap()),
    });
    Rule { members: members.collect(), location }
}

fn port(name: Text, size: Size) -> Port<Text> {
    Port { name: Name::new(name, name), size }
}

fn component(name: Text, size: Size) -> Component<Text> {
    Component { name: Name::new(name, name), size, permits: Permits::default() }
}

fn network(couplings: &[Text], select: &[Text]) -> Network<Text> {
    Network {
        classic: true,
        permits: Permits { unconnected: true, ..Permits::default() },
        inputs: vec![port("job", Size::One), port("lane", Size::Array(Some(2)))],
        outputs: vec![port("done", Size::One)],
        components: vec![
            component("queue", Size::One),
            component("server", Size::One),
            component("xs", Size::Array(Some(3))),
            component("ys", Size::Vec),
        ],
        couplings: couplings.iter().copied().map(coupling).collect(),
        select: select.iter().copied().map(rule).collect(),
    }
}

#[track_caller]
fn only_finding(network: &Network<Text>, expected: &str) -> Finding<Text> {
    let [finding] = <[_; 1]>::try_from(check(network)).unwrap();
    let text = format!("{}; {}", finding.message, finding.hint.as_deref().unwrap_or_default());
    assert!(text.contains(expected), "{text}");
    finding
}

#[test]
fn a_faulty_coupling_is_blamed_once_at_the_faulty_part() {
    for (text, location, expected) in [
        ("qeueu.o -> nobody.i", "qeueu", "there is no component `qeueu`"),
        ("queue.o -> sever.i", "sever", "did you mean `server`?"),
        ("self.jobs -> queue.i", "jobs", "did you mean `job`?"),
        ("self.done -> queue.i", "done", "cannot start there"),
        ("queue.o -> self.job", "job", "cannot end there"),
        ("self[0].job -> queue.i", "0", "takes no index"),
        ("self.lane -> queue.i", "lane", "needs an index"),
        ("self.lane[2] -> queue.i", "2", "the last is `lane[1]`"),
        ("queue[0].o -> server.i", "0", "not an array"),
        ("queue.o -> xs[3].i", "3", "out of range"),
        ("queue.o -> ys.i", "ys", "needs an index"),
    ] {
        let finding = only_finding(&network(&[text], &[]), expected);
        assert_eq!((finding.location, finding.item), (location, Item::Coupling(0)));
    }
}

#[test]
fn nothing_feeds_itself() {
    only_finding(&network(&["self.job -> self.done"], &[]), "straight to its output");
    for text in [
        "queue.o -> queue.i",
        "xs[1].o -> xs[1].i",
        "xs[i].o -> xs[i].i",
        "xs[*].o -> xs[0].i",
        "xs[0].o -> xs[*].i",
    ] {
        only_finding(&network(&[text], &[]), "is coupled to itself");
    }
    let legal = ["xs[0].o -> xs[1].i", "xs[i].p -> xs[i+1].i", "ys[i].o -> ys[j].i if i != j"];
    assert_eq!(check(&network(&legal, &[])), []);
}

#[test]
fn a_link_is_made_once() {
    for (pair, expected) in [
        (["queue.o -> server.i", "queue.o -> server.i"], "written twice"),
        (["queue.o -> xs[*].i", "queue.o -> xs[1].i"], "repeats a link"),
        (["xs[2].o -> ys[*].i", "xs[*].o -> ys[9].i"], "repeats a link"),
    ] {
        let finding = only_finding(&network(&pair, &[]), expected);
        assert_eq!((finding.item, finding.related), (Item::Coupling(1), Some(pair[0])));
    }
    for legal in [
        ["queue.o -> xs[0].i", "queue.o -> xs[1].i"],
        ["queue.o -> self.done via f", "queue.o -> self.done via g"],
        ["xs[i].o -> server.i if i == 0", "xs[i].o -> server.i if i == 1"],
    ] {
        assert_eq!(check(&network(&legal, &[])), []);
    }
}

#[test]
fn classic_devs_delivers_once_unless_permitted() {
    let twice = network(&["queue.o -> xs[*].a", "queue.o -> xs[1].b"], &[]);
    only_finding(&twice, "reaches `xs[1]` twice");
    let (mut on_model, mut on_coupling) = (twice.clone(), twice.clone());
    on_model.permits.repeated_delivery = true;
    on_coupling.couplings[1].permits.repeated_delivery = true;
    for legal in [on_model, on_coupling, Network { classic: false, ..twice }] {
        assert_eq!(check(&legal), []);
    }
}

#[test]
fn select_rules_are_sound_and_can_apply() {
    for (rules, expected) in [
        (&[""][..], "names no component"),
        (&["queue sever"], "did you mean `server`?"),
        (&["xs[3]"], "out of range"),
        (&["queue server queue"], "named twice"),
        (&["queue server", "xs server queue"], "can never apply"),
        (&["xs", "queue xs[1]"], "can never apply"),
    ] {
        assert_eq!(only_finding(&network(&[], rules), expected).item, Item::Rule(rules.len() - 1));
    }
    for legal in [["queue", "server"], ["queue server", "queue"], ["xs[1]", "queue xs"]] {
        assert_eq!(check(&network(&[], &legal)), []);
    }
    let parallel = Network { classic: false, ..network(&[], &["queue", "nobody"]) };
    assert_eq!(only_finding(&parallel, "no `select`").item, Item::Select);
}

#[test]
fn a_component_declared_twice_brings_no_other_finding() {
    let mut network = network(&["queue.o -> server[0].i"], &[]);
    network.components.push(component("server", Size::Vec));
    assert_eq!(only_finding(&network, "declared twice").item, Item::Component(4));
}

#[test]
fn an_untouched_component_is_a_warning() {
    let mut network = network(&["queue.o -> xs[*].i"], &[]);
    network.permits.unconnected = false;
    network.components[3].permits.unconnected = true;
    assert_eq!(only_finding(&network, "`server`").severity, Severity::Warning);
    network.couplings.push(coupling("queue.o -> sever.i"));
    only_finding(&network, "did you mean");
}

#[test]
fn ports_clash_by_their_variants() {
    assert_eq!(
        ["job_done", "r#in", "self", "_2"].map(camel_case),
        ["JobDone", "In", "PortSelf", "Port2"]
    );
    let ports = ["a_b", "ab", "a_b", "aB"].map(|name| port(name, Size::One));
    let items: Vec<_> =
        check_ports(&ports, Direction::Output).iter().map(|found| found.item).collect();
    assert_eq!(items, [Item::Output(2), Item::Output(3)]);
}

#[test]
fn hints_offer_a_near_name_or_the_list() {
    assert_eq!(nearest("JBO", ["done", "job"]), Some("job"));
    assert_eq!(nearest("x", ["y"]), None);
    assert_eq!(suggestion("z", "ports", ["a", "b"].into_iter()), "the ports are: `a`, `b`");
    assert_eq!(suggestion("z", "ports", [].into_iter()), "there are no ports");
    assert!(suggestion("z", "ports", ["a"; 20].into_iter()).ends_with("and 8 more"));
}

#[test]
fn only_couplings_on_a_cycle_are_cyclic() {
    let couplings = [
        "self.job -> queue.i",
        "queue.o -> server.i",
        "server.o -> queue.i",
        "server.o -> xs[0].i",
        "xs[0].o -> xs[1].i",
        "xs[1].o -> nobody.i",
    ];
    assert_eq!(
        cycles(&network(&couplings, &[])).is_cyclic,
        [false, true, true, false, true, false]
    );
}
