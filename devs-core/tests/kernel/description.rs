//! The description says what the modeller wrote.

use devs_core::{
    description::{Description, Endpoint, Index, Kind, Paths, Place, Role, Size, Variable},
    prelude::*,
};

use crate::{
    delivery::{Routed, router},
    parameters::{Bank, construct},
    support::*,
};

fn bank() -> Description {
    Description::of(&construct::<Bank>(&[("width", "2")]))
}

/// Each variable as `name: type = value`.
fn declared(variables: &[Variable]) -> Vec<String> {
    let value =
        |it: &Variable| it.value.as_ref().map(|value| format!(" = {value}")).unwrap_or_default();
    variables.iter().map(|it| format!("{}: {}{}", it.name, it.type_name, value(it))).collect()
}

fn written(end: &Endpoint) -> String {
    let index = |index: &Option<Index>| match index {
        None => String::new(),
        Some(Index::All) => "[*]".to_owned(),
        Some(Index::At(at)) => format!("[{at}]"),
        Some(Index::Computed(text)) => format!("[{text}]"),
        Some(other) => panic!("{other:?}"),
    };
    let component = end.component.as_deref().unwrap_or("self");
    format!("{component}{}.{}{}", index(&end.index), end.port, index(&end.lane))
}

#[test]
fn of_an_atomic_model() {
    let description = bank();
    let teller = description.model("Teller").unwrap();
    assert_eq!((teller.kind, &*teller.doc), (Kind::Textbook, "Serves customers."));
    let port = &teller.inputs[0];
    assert_eq!(
        (&*port.name, &*port.type_name, &*port.doc),
        ("customer", "u32", "A customer's number.")
    );
    assert_eq!(declared(&teller.parameters), ["rate: f64 = 2.0", "patience: u32 = 3"]);
    assert_eq!(teller.parameters[0].doc, "Customers per second.");
    assert_eq!(
        declared(&teller.state),
        [
            "service: Duration = Duration::from_secs_f64(1.0 / rate)",
            "pause: Duration = service * 2",
            "served: u32"
        ]
    );
    assert_eq!(teller.state.iter().map(|it| it.watched).collect::<Vec<_>>(), [false, false, true]);
    assert_eq!(
        (&*teller.statistics[0].name, &*teller.statistics[0].doc),
        ("total", "Customers served.")
    );

    let [handler] = &teller.handlers[..] else { panic!("{:?}", teller.handlers) };
    assert_eq!((&*handler.name, handler.role), ("serve", Role::Unplanned));
    assert_eq!(
        (handler.port.as_deref(), &*handler.doc),
        (Some("customer"), "Counts the customer.")
    );
    assert_mentions(&handler.source, &["self.served += 1;"]);
}

#[test]
fn of_a_coupled_model() {
    let description = bank();
    assert_eq!(
        (&*description.top, &*description.tick, description.models.len()),
        ("Bank", "1ns", 4)
    );
    let bank = description.model("Bank").unwrap();
    assert_eq!((bank.kind, &*bank.doc), (Kind::Classic, "A branch."));
    assert_eq!(declared(&bank.parameters), ["rate: f64 = 4.0", "width: usize"]);
    assert_eq!(declared(&bank.constants), ["gap: f64 = 1.0 / rate", "double_gap: f64 = 2.0 * gap"]);

    let parts: Vec<_> = bank.components.iter().map(|it| (&*it.name, &*it.model, it.size)).collect();
    let expected = [
        ("chief", "Teller", Size::One),
        ("tellers", "Teller", Size::Array(2)),
        ("door", "Metronome", Size::One),
        ("line", "Stage", Size::Vec(2)),
    ];
    assert_eq!(parts, expected);

    let couplings =
        bank.couplings.iter().map(|it| format!("{} -> {}", written(&it.from), written(&it.to)));
    assert_eq!(
        couplings.collect::<Vec<_>>(),
        [
            "self.customer -> chief.customer",
            "door.tick -> tellers[*].customer",
            "door.tick -> line[j].job"
        ]
    );
    assert_eq!(
        bank.select[0].iter().map(|it| &*it.component).collect::<Vec<_>>(),
        ["door", "line"]
    );
}

#[test]
fn records_what_feeds_what() {
    let description = bank();
    let bank = description.model("Bank").unwrap();
    let reads: Vec<_> = bank.components.iter().map(|it| it.reads.join(" ")).collect();
    assert_eq!(reads, ["", "rate", "double_gap", "width"]);
    assert_eq!(bank.constants[1].reads, ["gap"]);
    assert_eq!(bank.statistics[0].reads, ["chief", "tellers"]);
}

#[test]
fn lists_the_links_of_a_computed_coupling() {
    let description = Description::of(&pipeline(3));
    let couplings = &description.model("Pipeline").unwrap().couplings;
    assert_eq!((&couplings[0].links, &couplings[0].clauses), (&None, &None));
    assert_eq!(couplings[1].clauses.as_deref(), Some("if i + 1 < stages.len()"));
    let links = couplings[1].links.iter().flatten().map(|(from, to)| [written(from), written(to)]);
    assert_eq!(
        links.collect::<Vec<_>>(),
        [["stages[0].done", "stages[1].job"], ["stages[1].done", "stages[2].job"]]
    );
}

#[test]
fn does_not_grow_with_a_long_array() {
    let description = Description::of(&pipeline(20_000));
    let model = description.model("Pipeline").unwrap();
    assert_eq!((description.models.len(), &model.couplings[1].links), (2, &None));
    assert!(model.components[0].stretches.is_empty());
}

#[test]
fn gives_port_array_lengths_and_instantaneous_models() {
    let description = Description::of(&Routed { router: router(3), xs: actors(3) });
    let router = description.model("Router").unwrap();
    assert_eq!((router.inputs[0].len, router.outputs[0].len), (Some(2), Some(3)));
    assert!(router.instantaneous && !description.model("Actor").unwrap().instantaneous);
}

#[test]
fn of_a_type_has_empty_vecs() {
    let description = Description::of_type::<Bank>();
    let sizes: Vec<_> =
        description.model("Bank").unwrap().components.iter().map(|it| it.size).collect();
    assert_eq!(sizes, [Size::One, Size::Array(2), Size::One, Size::Vec(0)]);
    assert_eq!(description.model("Stage"), bank().model("Stage"));
}

#[test]
fn paths_follow_ragged_arrays() {
    coupled! {
        #[permit(unconnected)]
        struct Yard {
            components { lines: Vec<Pipeline>, last: Stage }
        }
    }
    let description =
        Description::of(&Yard { lines: [1, 1, 2, 1].map(pipeline).into(), last: stage(1) });
    let stretches = &description.model("Yard").unwrap().components[0].stretches;
    let stretches: Vec<_> = stretches.iter().map(|it| (&*it.model, it.len)).collect();
    assert_eq!(stretches, [("Pipeline", 2), ("Pipeline#2", 1), ("Pipeline", 1)]);

    let paths = Paths::new(description).unwrap();
    let located = (0..).map_while(|atomic| paths.locate(Place::atomic(atomic))).map(|it| it.path);
    let lines =
        ["[0].stages[0]", "[1].stages[0]", "[2].stages[0]", "[2].stages[1]", "[3].stages[0]"];
    let expected = lines.map(|path| format!("lines{path}")).into_iter().chain(["last".to_owned()]);
    assert_eq!(located.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
}

#[test]
fn two_types_with_one_name_stay_apart() {
    #[derive(Model)]
    #[input(other: u8)]
    struct Stage;

    #[atomic]
    impl Stage {
        #[on(other)]
        fn ignore(&mut self, _other: u8) {}
    }

    coupled! {
        #[permit(unconnected)]
        struct Namesakes {
            components { ours: Stage, theirs: crate::support::Stage }
        }
    }
    let description = Description::of_type::<Namesakes>();
    let components = &description.model("Namesakes").unwrap().components;
    let inputs = components.iter().map(|it| &*description.model(&it.model).unwrap().inputs[0].name);
    assert_eq!(inputs.collect::<Vec<_>>(), ["other", "job"]);
}
