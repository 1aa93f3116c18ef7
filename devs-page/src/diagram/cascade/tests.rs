use devs_core::{
    description::{Component, Coupling, Description, ModelDescription, Port, Size, Variable},
    random::Stream,
};

use super::*;
use crate::diagram::ModelIndex;

fn with<T: Default>(fill: impl FnOnce(&mut T)) -> T {
    let mut value = T::default();
    fill(&mut value);
    value
}

/// Up to six components, wired and fed at random. The top model comes first.
fn random_description(rng: &mut Stream) -> Description {
    let names = |letter: &str| [1, 4, 19].map(|len| letter.repeat(len));
    let ports = || Vec::from(names("p").map(|name| with(|port: &mut Port| port.name = name)));
    let part = with(|it: &mut ModelDescription| (it.inputs, it.outputs) = (ports(), ports()));
    let parts: Vec<_> = (0..=rng.below(6)).map(|number: u32| format!("part{number}")).collect();
    let mut some_of = |all: &[String]| all.iter().filter(|_| rng.chance(0.5)).cloned().collect();
    let variable = |name, reads| with(|it: &mut Variable| (it.name, it.reads) = (name, reads));

    let mut top = part.clone();
    top.name = "Top".into();
    top.parameters = names("x").map(|name| variable(name, Vec::new())).into();
    top.constants = names("k").map(|name| variable(name, some_of(&names("x")))).into();
    let values = [names("x"), names("k")].concat();
    let sources = [&values[..], &parts].concat();
    top.statistics = names("s").map(|name| variable(name, some_of(&sources))).into();
    for (name, size) in parts.iter().zip([Size::One, Size::Vec(9)].into_iter().cycle()) {
        let fields = (name.clone(), size, some_of(&values));
        top.components.push(with(|it: &mut Component| (it.name, it.size, it.reads) = fields));
    }
    for _ in 0..12 {
        top.couplings.push(with(|coupling: &mut Coupling| {
            for end in [&mut coupling.from, &mut coupling.to] {
                end.component = parts.get(rng.below(parts.len() + 1)).cloned();
                end.port = names("p")[rng.below(3)].clone();
            }
        }));
    }
    with(|description: &mut Description| description.models = vec![top, part])
}

#[test]
fn no_link_passes_through_a_box_or_along_an_unrelated_link() {
    let mut rng = Stream::new(8, 0);
    for _ in 0..200 {
        let description = random_description(&mut rng);
        let (top, index) = (&description.models[0], ModelIndex::new(&description));
        let couplings = Figure::couplings(top, &index);
        assert_eq!(couplings.links.iter().map(|it| it.couplings.len()).sum::<usize>(), 12);
        assert_clear(&couplings);
        assert_clear(&Figure::data_flow(top, &index));
    }
}

fn assert_clear(figure: &Figure) {
    let cascade = Cascade::new(figure);
    let mut segments = Vec::new();
    for link in &figure.links {
        for pair in cascade.route(link.from, link.to).windows(2) {
            segments.push((link, pair[0].min(pair[1]), pair[0].max(pair[1])));
        }
    }
    for &(link, low, high) in &segments {
        for block in &cascade.blocks {
            let across = low.0 < block.right() && high.0 > block.left;
            assert!(!(across && low.1 < block.bottom() && high.1 > block.top));
        }
        for &(other, other_low, other_high) in &segments {
            let (start, end) = (low.max(other_low), high.min(other_high));
            let same_row = [high.1, other_low.1, other_high.1] == [low.1; 3];
            let same_column = [high.0, other_low.0, other_high.0] == [low.0; 3];
            let shared = (same_row || same_column) && start < end;
            assert!(!shared || link.from == other.from || link.to == other.to);
        }
    }
}
