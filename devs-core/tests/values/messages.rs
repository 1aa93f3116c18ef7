//! The text of the built-in messages.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use devs_core::message::{Frame, Opaque, Shown};
use devs_core::random::Stream;
use devs_core::{Constant, Message};

use crate::{assert_panics, assert_text, refusal};

#[test]
fn plain_values_read_back() {
    assert_text(&-7_i8, "-7");
    assert_text(&3.0, "3");
    assert_text(&1e300, "1e300");
    assert_text(&f64::INFINITY, "inf");
    assert_text(&true, "true");
    assert_text(&' ', " ");
    assert_text(&(), "()");
    assert_text(&"a, \"b\"", "a, \"b\"");
    assert_text(&Arc::<str>::from("hot"), "hot");
    assert_text(&NonZero::new(2_u8).unwrap(), "2");
    assert_text(&std::time::Duration::from_millis(1500), "1.5s");
}

#[test]
fn containers_read_back() {
    assert_text(&Arc::<[f64]>::from([0.5, 2.0]), "[0.5, 2]");
    assert_text(&VecDeque::from([Some(1), None]), "[1, None]");
    assert_text(&Some(None::<u8>), "Some(None)");
    assert_text(&(1, "a:b", Rc::new([(); 1])), r#"(1, "a:b", [()])"#);
    assert_text(&Err::<u8, _>(String::new()), r#"Err("")"#);
    assert_text(&(0.5..2.0), "0.5..2");
    assert_text(&(1..=6), "1..=6");
    assert_text(&HashSet::from([3, 1, 2]), "[1, 2, 3]");
    assert_text(&HashMap::from([('b', 2), ('a', 1)]), "{a: 1, b: 2}");
}

#[test]
fn a_command_line_needs_little_punctuation() {
    assert_eq!(Message::parse("1,2, 3"), Ok(vec![1, 2, 3]));
    assert_eq!(Message::parse("[1], [2]"), Ok(vec![vec![1], vec![2]]));
    assert_eq!(Message::parse(" 1_000 "), Ok(Some(1000)));
    assert_eq!(Message::parse("none"), Ok(None::<u32>));
    assert_eq!(Message::parse("TRUE, no"), Ok((true, false)));
}

#[test]
fn values_are_read_as_other_tools_write_them() {
    assert_eq!(Message::parse(r#"[-3.0, "a, b", null]"#), Ok((-3, "a, b", None::<u8>)));
    assert_eq!(Message::parse("[1, 2]"), Ok((vec![1, 2],)));
    assert_eq!(Message::parse("1.8446744073709551615E+19"), Ok(u64::MAX));
    for text in ["3.5", "3.000", "1e-1", "1e10", "-1.0", "3.0s", "."] {
        assert!(refusal::<u32>(text).starts_with("expected a whole number"));
    }
}

#[test]
fn a_refusal_quotes_the_text() {
    assert_eq!(refusal::<u8>("256"), "expected a whole number from 0 to 255, found `256`");
    assert_eq!(refusal::<f64>(""), "expected a number, found an empty text");
    assert!(refusal::<f64>("1e999").starts_with("expected a number up to"));
    assert_eq!(refusal::<[u8; 2]>("1"), "expected a list of 2, found `1`");
    assert_eq!(refusal::<Vec<u8>>("[1"), "`[1` has an unmatched bracket or quote");
    assert_eq!(refusal::<Vec<u8>>("1,,2"), "expected a value before each comma, found `1,,2`");
    assert_eq!(refusal::<BTreeMap<u8, u8>>("1: 2, 1: 3"), "the key `1` is given twice");
}

fn awkward_text(rng: &mut Stream) -> String {
    let pieces =
        ["(", ")", "[", "]", "{", "}", "\"", "\\", ",", ":", " ", "\n", "é", "None", "Some"];
    (0..rng.below(6)).map(|_| *rng.choose(&pieces).unwrap()).collect()
}

type Nested = (Vec<String>, Option<Option<String>>, BTreeMap<String, (String,)>);

#[test]
fn any_text_survives_nesting() {
    let mut rng = Stream::new(5, 0);
    let mut text = || awkward_text(&mut rng);
    for _ in 0..3000 {
        let value: Nested =
            (vec![text(), text()], Some(Some(text())), [(text(), (text(),))].into());
        let shown = Shown(&value).to_string();
        assert_eq!(Nested::parse(&shown), Ok(value), "{shown}");
    }
}

#[test]
fn whatever_is_accepted_reads_back_the_same() {
    let mut rng = Stream::new(6, 0);
    let parsed =
        (0..5000).filter_map(|_| Vec::<Option<String>>::parse(&awkward_text(&mut rng)).ok());
    let checked = parsed.inspect(|value| assert_text(value, &Shown(value).to_string())).count();
    assert!(checked > 500);
}

#[test]
fn a_foreign_type_is_opaque() {
    assert_eq!(Shown(&vec![Opaque(std::cmp::Ordering::Less)]).to_string(), "[<opaque>]");
    assert!(refusal::<Opaque<u8>>("1").contains("has no text form"));
}

#[test]
fn a_frame_is_found_through_pointers_and_shares_its_pixels() {
    let frame = Frame::from_fn(2, 2, |x, y| [x as u8, y as u8, 9]);
    assert_eq!(frame.pixels(), [[0, 0, 9], [1, 0, 9], [0, 1, 9], [1, 1, 9]]);
    let sent = Some(Rc::new(frame.clone()));
    assert!(std::ptr::eq(sent.as_frame().unwrap().pixels(), frame.pixels()));
    assert_panics("2 by 2 cannot be made of 1 pixels", || Frame::new(2, 2, [[0; 3]]));
}

#[test]
fn a_constant_is_set_exactly_once() {
    let mut constant = Constant::<u8>::default();
    assert_panics("before it is set", || *constant);
    constant.set(4);
    assert_panics("set once", || constant.set(5));
    assert_eq!(*constant, 4);
}

#[test]
fn an_infinite_limit_is_no_limit() {
    assert_eq!(Option::<usize>::parse("inf"), Ok(None));
    assert_eq!(Option::<f64>::parse("inf"), Ok(Some(f64::INFINITY)));
    refusal::<Option<usize>>("-inf");
    refusal::<Option<usize>>("1e999");
    refusal::<Option<bool>>("inf");
}
