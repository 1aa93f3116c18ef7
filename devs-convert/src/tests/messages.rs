//! Message types go out to the pivot, and come back as Rust.

use devs_core::{description::Description, prelude::*};

use super::{read, write};
use crate::Format;

/// To renew it, copy what the first test prints.
#[allow(dead_code)]
mod exported;

#[derive(Message, Clone)]
struct Order {
    id: Id,
    r#type: Option<Priority>,
    placed: Time,
    parts: Vec<Order>,
    shape: (Shape, [u8; 2]),
}

#[derive(Message, Clone)]
struct Id(u64);

#[derive(Message, Clone)]
enum Priority {
    Low,
    Until(Time, bool),
}

#[derive(Message, Clone)]
enum Shape {
    Round { radius: f64 },
    Point,
}

#[derive(Model, Default)]
#[input(orders: Vec<Order>)]
struct Desk {}

#[atomic]
impl Desk {
    #[on(orders)]
    fn take(&mut self, _orders: Vec<Order>) {}
}

#[test]
fn structs_and_enums_keep_their_fields() {
    let original = Description::of_type::<Desk>();
    let module = write(&read(&write(&original, Format::Json)), Format::Rust);
    assert!(module == include_str!("messages/exported.rs"), "{module}");
    assert_eq!(Description::of_type::<exported::Desk>().messages, original.messages);

    let names = Vec::from_iter(original.messages.iter().map(|message| &*message.name));
    assert_eq!(names, ["Order", "Id", "Priority", "Shape"]);
    let field = &original.messages[0].fields[1];
    assert_eq!((&*field.name, &*field.type_name), ("type", "Option<Priority>"));
}

#[test]
fn a_type_that_cannot_be_defined_has_a_stand_in() {
    let job = |field| format!(r#"{{"name": "Job", "fields": [{{"type_name": "{field}"}}]}}"#);
    for messages in [job("Option<Job>"), job("u8") + "," + &job("bool")] {
        let pivot = format!(
            r#"{{"format": "devs-pivot", "version": 1, "top": "A", "messages": [{messages}],
                "models": [{{"name": "A", "inputs": [{{"name": "job", "type_name": "Job"}}]}}]}}"#
        );
        let module = write(&read(&pivot), Format::Rust);
        assert!(module.contains("pub struct Job;") && module.contains("stands in"), "{module}");
    }
}
