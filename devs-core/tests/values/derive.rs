//! Derived messages, among hostile names and strict lints.
#![deny(warnings, clippy::pedantic)]

use std::sync::Arc;

use devs_core::Message;
use devs_core::time::Duration;

use crate::{assert_text, refusal};

#[allow(dead_code, non_camel_case_types, non_snake_case, non_upper_case_globals)]
mod shadowed {
    pub struct Option;
    pub struct Result;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct str;
    pub const text: u8 = 0;
    pub const f: u8 = 0;
    pub mod core {}

    #[derive(devs_core::Message, Clone, Debug, PartialEq)]
    pub enum Order {
        Stop,
        Move(i32, i32),
        Say { r#in: String },
    }
}

use shadowed::Order;

#[derive(Message, Clone, Debug, PartialEq)]
struct Job {
    id: u32,
    work: Duration,
}

#[derive(Message, Clone, Debug, PartialEq)]
struct Id(u32);

#[derive(Message, Clone, Debug, PartialEq)]
struct Ping;

#[derive(Message, Clone, Debug, PartialEq)]
struct Tree(Vec<Tree>);

#[derive(Message, Clone, Debug, PartialEq)]
enum Never {}

#[derive(Message, Clone, Debug, PartialEq)]
struct Packet<T, const N: usize = 2>
where
    T: PartialEq,
{
    body: [T; N],
    samples: Arc<[f64]>,
    label: &'static str,
}

#[test]
fn every_shape_reads_back() {
    assert_text(&Job { id: 7, work: Duration::from_millis(2500) }, "Job { id: 7, work: 2.5s }");
    assert_text(&Id(3), "Id(3)");
    assert_text(&Ping, "Ping");
    assert_text(&Order::Stop, "Stop");
    assert_text(&Order::Move(-1, 2), "Move(-1, 2)");
    assert_text(&Order::Say { r#in: "a, b".into() }, r#"Say { in: "a, b" }"#);
    assert_text(&Tree(vec![Tree(vec![])]), "Tree([Tree([])])");
    assert_text(
        &Packet { body: [Id(1), Id(2)], samples: [0.5].into(), label: "hot" },
        "Packet { body: [Id(1), Id(2)], samples: [0.5], label: hot }",
    );
}

#[test]
fn names_and_brackets_may_be_left_out() {
    for text in ["id: 7, work: 1s", "{work:1s,id:7,}", r#"{"id": 7, "work": "1s"}"#] {
        assert_eq!(Job::parse(text), Ok(Job { id: 7, work: Duration::from_secs(1) }));
    }
    assert_eq!(Id::parse(" 3 "), Ok(Id(3)));
    assert_eq!(Ping::parse(""), Ok(Ping));
    assert_eq!(Order::parse("stop"), Ok(Order::Stop));
}

#[test]
fn a_refusal_names_the_cause() {
    assert_eq!(refusal::<Job>("id: 7"), "`id: 7` lacks the field `work`");
    assert_eq!(refusal::<Job>("7"), "expected `{ id: .., work: .. }`, found `7`");
    assert_eq!(refusal::<Job>("id: 7, id: 8"), "the field `id` is given twice");
    assert_eq!(refusal::<Job>("idd: 7"), "expected one of the fields `id`, `work`, found `idd`");
    assert!(refusal::<Job>("id: 7, work: 1").starts_with("in `work`: `1` needs a unit"));
    assert_eq!(refusal::<Order>("Go"), "expected one of `Stop`, `Move`, `Say`, found `Go`");
    assert_eq!(refusal::<Order>("Stop(1)"), "expected `Stop` alone, found `(1)`");
    assert_eq!(refusal::<Order>("Move(1)"), "expected 2 values, found `(1)`");
    assert!(Never::parse("x").is_err());
}

#[test]
fn a_recursive_type_cannot_exhaust_the_stack() {
    assert_eq!(refusal::<Tree>("Tree"), "expected `Tree` and its fields, found `Tree`");
    let deep = "Tree([".repeat(10_000) + &"])".repeat(10_000);
    assert!(refusal::<Tree>(&deep).ends_with("is nested more than 64 deep"));
}
