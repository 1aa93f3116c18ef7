use devs_edit::{
    Project,
    picture::{End, Model, Part, Style},
};

use crate::{package, project};

fn model<'a>(project: &'a Project, id: &str) -> &'a Model {
    project.picture().model(id).unwrap_or_else(|| panic!("no {id}"))
}

pub fn end(text: &str) -> End {
    let indexed = |text: &str| match text.split_once('[') {
        Some((name, index)) => (name.to_owned(), Some(index.trim_end_matches(']').to_owned())),
        None => (text.to_owned(), None),
    };
    let (owner, port) = text.split_once('.').unwrap();
    let ((component, element), (port, lane)) = (indexed(owner), indexed(port));
    End { component: Some(component).filter(|it| it != "self"), element, port, lane }
}

#[test]
fn the_examples_are_understood_in_full() {
    let project = Project::read(package("devs-ms-examples"));
    let picture = project.picture();
    assert!(
        picture.slips.is_empty() && picture.faults.is_empty(),
        "{:?}",
        (&picture.slips, &picture.faults)
    );
    for model in &picture.models {
        assert!(model.opaque.iter().all(|it| it.text.contains("const ")), "{:?}", model.opaque);
        for component in model.components().iter().filter(|_| model.generics.is_empty()) {
            assert!(component.model.is_some() || model.id.contains("devstone"), "{component:?}");
        }
        // These couplings compile, so no payload of theirs may be called wrong.
        for coupling in model.couplings().iter().filter(|it| it.tail.is_none()) {
            let targets = project.targets(&model.id, &coupling.from).unwrap();
            let is_it =
                |end: &End| end.component == coupling.to.component && end.port == coupling.to.port;
            let refusal = &targets.iter().find(|it| is_it(&it.end)).unwrap().refusal;
            assert!(!refusal.as_ref().is_some_and(|it| it.contains(" takes ")), "{refusal:?}");
        }
    }
    let emergency =
        picture.programs.iter().find(|it| it.name.as_deref() == Some("emergency")).unwrap();
    assert_eq!(emergency.model.as_deref(), Some("devs_ms_examples::emergency::Emergency"));
    assert_eq!((emergency.end.as_deref(), emergency.warm_up.as_deref()), (Some("30d"), Some("2d")));
}

#[test]
fn the_palette_has_the_blocks() {
    let project = project(&[]);
    let queue = model(&project, "devs_core::blocks::Queue");
    assert_eq!(queue.generics[0].default.as_deref(), Some("Job"));
    assert_eq!(queue.outputs[1].doc, "A job that found the queue full, at the time it arrived.");
    assert_eq!(
        (&*queue.parameters[1].name, queue.parameters[1].value.as_deref()),
        ("servers", Some("1"))
    );
    assert!(queue.statistics.iter().any(|it| it.name == "wait" && it.ty == "Tally"));
    assert!(model(&project, "devs_core::queueing::Station").inputs[1].optional);
}

const SHOP: &str = r#"
use devs_core::{blocks::{self, Queue as Line}, prelude::*};
mod parts { pub mod till; }
use parts::till::*;
type Lines<T> = [Line<T>; 2];
/// Größe
#[derive(Message, Clone)]
struct Order(u32);
impl From<u32> for Order { fn from(n: u32) -> Self { Self(n) } }
coupled! {
    /// Ein Café.
    pub struct Shop {
        inputs { small: u32, text: String }
        outputs { wide: u64, signed: i32, order: Order, maybe: Option<u32>, alien: other::Thing }
        components {
            door: blocks::Source,
            /// Zwölf
            lines: Lines<u32>,
            till: Till<u32> { speed: 2.0 },
            ways: blocks::Router<u64> { ways: 3 },
        }
        couplings {
            self.small -> till.job if true via |n| n + 1;
            till.done -> self.wide;
        }
    }
}
"#;

const TILL: &str = "
use devs_core::prelude::*;
#[derive(Model)]
#[input(job: T)]
#[output(done: T)]
pub struct Till<T: Message> {
    #[parameter(default = 1.0)]
    speed: f64,
    held: Option<T>,
}
#[atomic(handlers)]
impl<T: Message> Till<T> {
    #[on(job)]
    fn take(&mut self, job: T) -> Duration {
        self.held = Some(job);
        Duration::ZERO
    }
    fn planned(&mut self, out: &mut impl TillOutbox<T>) -> Duration {
        Duration::INFINITY
    }
}
";

fn shop(main: &str, till: &str) -> Project {
    project(&[("src/main.rs", main), ("src/parts/till.rs", till)])
}

#[test]
fn names_are_followed_through_modules_renames_and_aliases() {
    for main in [SHOP.to_owned(), format!("\u{feff}{}", SHOP.replace('\n', "\r\n"))] {
        let project = shop(&main, TILL);
        let shop = model(&project, "crate::Shop");
        let models: Vec<_> =
            shop.components().iter().map(|it| it.model.as_deref().unwrap()).collect();
        let blocks = ["Source", "Queue", "Router"].map(|name| format!("devs_core::blocks::{name}"));
        assert_eq!(models, [&blocks[0], &blocks[1], "crate::parts::till::Till", &blocks[2]]);
        assert_eq!(shop.doc, "Ein Café.");
        assert_eq!(shop.components()[1].source.text, "/// Zwölf\nlines: Lines<u32>");
        assert_eq!(shop.components()[1].inputs[0].payload.as_deref(), Some("u32"));
        assert_eq!(shop.components()[3].outputs[0].lanes.as_deref(), Some("3"));
        assert_eq!(shop.couplings()[0].tail.as_deref(), Some("if true via |n| n + 1"));
        let part =
            |text| project.picture().place("src/main.rs", main.find(text).unwrap()).unwrap().part;
        assert_eq!(part("2.0"), Some(Part::Component("till".into())));
        assert_eq!(part("self.wide"), Some(Part::Coupling(1)));
    }
}

#[test]
fn a_stub_for_python_is_a_model_with_ports_and_parameters() {
    let main = "#[devs_python::stub(\"m:P\")] #[input(job: u8)] struct P { #[parameter] n: u8 }";
    let project = project(&[("src/main.rs", main)]);
    let stub = model(&project, "crate::P");
    assert_eq!((&*stub.inputs[0].name, &*stub.parameters[0].name), ("job", "n"));
}

#[test]
fn an_event_leads_to_its_handler() {
    let project = shop(SHOP, TILL);
    let till = model(&project, "crate::parts::till::Till");
    assert_eq!(till.atomic.as_ref().unwrap().style, Style::Handlers);
    assert_eq!(till.handler("external", Some("job")).unwrap().name, "take");
    assert_eq!(till.handler("internal", None).unwrap().name, "planned");
    assert!(till.handler("external", Some("other")).is_none());
}

#[test]
fn only_legal_targets_have_no_refusal() {
    let project = shop(SHOP, TILL);
    let legal = |from| {
        let targets = project.targets("crate::Shop", &end(from)).unwrap().into_iter();
        targets.filter(|it| it.refusal.is_none()).map(|it| it.end.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(
        legal("till.done"),
        ["self.order", "self.maybe", "self.alien", "lines.job", "ways.job"]
    );
    assert_eq!(legal("door.job"), ["self.wide", "self.alien", "ways.job"]);
    assert_eq!(legal("self.text"), [""; 0]);
    let wrong_way = project.targets("crate::Shop", &end("till.job")).unwrap_err();
    assert_eq!(wrong_way.message, "`till.job` receives messages, so a coupling cannot start there");
}

#[test]
fn a_slip_costs_little_more_than_its_line() {
    for (sound, broken) in [
        ("Some(job);", "Some(job;"),
        ("Some(job);", "Some(job) + ;"),
        ("Some(job);", "\"open;"),
        ("Some(job);", "if true {"),
        ("Some(job);", "1 };"),
        ("held: Option<T>,", "held Option<T>,"),
        ("use devs_core::prelude::*;", "use devs_core::prelude::*; stray"),
    ] {
        let project = shop(SHOP, &TILL.replace(sound, broken));
        let till = model(&project, "crate::parts::till::Till");
        assert_eq!((till.methods().len(), till.parameters.len()), (2, 1), "{broken}");
        assert!(!project.picture().slips.is_empty(), "{broken}");
    }
    for broken in ["door: blocks::Source { (,", "door: = ,"] {
        let project = shop(&SHOP.replace("door: blocks::Source,", broken), TILL);
        let shop = model(&project, "crate::Shop");
        assert_eq!((shop.components().len(), shop.couplings().len()), (3, 2), "{broken}");
        assert!(shop.opaque[0].text.starts_with("door"), "{:?}", shop.opaque);
    }
}

#[test]
fn a_file_can_be_read_after_each_key_that_writes_it() {
    for text in [SHOP, TILL] {
        for (at, letter) in text.char_indices().step_by(3) {
            project(&[("src/main.rs", &text[..at])]);
            project(&[("src/main.rs", &[&text[..at], &text[at + letter.len_utf8()..]].concat())]);
        }
    }
}

#[test]
fn the_picture_has_choices_and_what_a_block_lets_one_watch() {
    let project = project(&[("src/main.rs", "enum Meal { Soup, Plates(Vec<u8>, f64) }")]);
    let picture = project.picture();
    let variants = |name| &picture.enums.iter().find(|it| it.name == name).unwrap().variants;
    assert_eq!(*variants("Meal"), ["Soup", "Plates(Vec<u8>, f64)"]);
    assert!(variants("Order").contains(&"Priority".to_owned()));
    let station = picture.model("devs_core::queueing::Station").unwrap().atomic.as_ref().unwrap();
    assert!(station.state.iter().any(|it| it.name == "waiting" && it.watched));
}
