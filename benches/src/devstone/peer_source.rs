//! Writes DEVStone out for xdevs-no-std, which has neither arrays nor generic components.

use super::wiring::{End, Kind};

const ATOMIC_MODELS: &str = include_str!("xdevs_no_std/atomic_models.rs");

/// The source of a module whose `fn top() -> Top` makes the model. It needs a `report` in scope.
pub fn module(kind: Kind, size: usize) -> String {
    // Ports have fixed capacities: these are the largest bags that can occur.
    let (bag, second) = match kind {
        Kind::Li => (1, 1),
        Kind::Hi | Kind::Ho => (2, 1),
        Kind::HoMod => (2 * (size - 1), size - 1),
    };
    let inputs = ["in1<u64>".into(), format!("in2<u64, {second}>")][..kind.inputs()].join(", ");
    let outputs = ["out1<u64>".into(), format!("out2<u64, {size}>")][..kind.outputs()].join(", ");

    let mut source = format!(
        "{ATOMIC_MODELS}
        xdevs::component!(ident = Atom, input = {{ in1<u64, {bag}> }}, output = {{ out1<u64> }},
            state = Counts);\n"
    );
    for depth in 1..=size {
        source +=
            &level(kind, size, depth, &format!("input = {{{inputs}}}, output = {{{outputs}}}"));
    }
    let feeds = list((1..=kind.inputs()).map(|port| format!("seeder.pulse -> stone.in{port}")));
    source += &format!(
        "xdevs::component!(ident = Top, components = {{ seeder: Seeder, stone: Level{size} }},
            couplings = {{ {feeds} }});
        pub fn top() -> Top {{ Top::new(Seeder::new(()), level{size}()) }}\n"
    );
    source
}

fn level(kind: Kind, width: usize, depth: usize, ports: &str) -> String {
    let wiring = kind.wiring(width, depth);
    let inner = (depth > 1)
        .then(|| (format!("inner: Level{}", depth - 1), format!("level{}()", depth - 1)));
    let atom = |index| (format!("atom{index}: Atom"), "Atom::new(Counts::default())".to_owned());
    let (components, values): (Vec<_>, Vec<_>) =
        inner.into_iter().chain((0..wiring.atoms).map(atom)).unzip();
    let couplings = wiring
        .couplings
        .iter()
        .map(|&(from, to)| format!("{} -> {}", port(from, "in", "out"), port(to, "out", "in")));
    format!(
        "xdevs::component!(ident = Level{depth}, {ports}, components = {{ {} }},
            couplings = {{ {} }});
        fn level{depth}() -> Level{depth} {{ Level{depth}::new({}) }}\n",
        list(components),
        list(couplings),
        list(values),
    )
}

fn port(end: End, own: &str, childs: &str) -> String {
    match end {
        End::Own(port) => format!("{own}{}", port + 1),
        End::Inner(port) => format!("inner.{childs}{}", port + 1),
        End::Atom(index) => format!("atom{index}.{childs}1"),
    }
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}
