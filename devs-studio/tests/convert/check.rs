//! The rules on pivot files.

use crate::{EVERYTHING, Folder, Ran};

fn check(text: &str) -> Ran {
    Folder::with("m.json", text).devs("check m.json")
}

#[test]
fn a_sound_model_passes_in_silence() {
    let ran = check(EVERYTHING);
    assert_eq!((&*ran.out, &*ran.err), ("m.json: ok, 6 models, 10 atomic components\n", ""));
}

#[test]
fn each_mistake_is_one_error_on_its_line() {
    for (right, wrong, cause) in [
        (r#""version": 1"#, r#""version": 2"#, "the file has version 2"),
        (r#""devs-pivot""#, r#""other""#, "not a pivot file"),
        (r#""top": "Depot""#, r#""top": "Depto""#, "did you mean `Depot`?"),
        (r#""tick": "1us""#, r#""tick": "3us""#, "no time base has ticks of `3us`"),
        (r#""resolution": "1ms""#, r#""resolution": "1ns""#, "needs ticks of 1ns or finer"),
        (r#""watched": true"#, r#""wached": true"#, "unknown field `wached`"),
        (r#""watched": true"#, r#""watched": tru"#, "expected ident"),
        (r#""name": "waits""#, r#""name": "held""#, "state variable `held` is declared twice"),
        (r#""name": "waits""#, r#""name": "step""#, "`step` has the name of a constant"),
        (r#""name": "waits""#, r#""name": """#, "this state variable has no name"),
        (r#""name": "output""#, r#""name": "seen""#, "statistic `seen` is declared twice"),
        (r#""name": "self""#, r#""name": "pace""#, "component `pace` has the name of a parameter"),
        (r#""name": "self""#, r#""name": "bins""#, "component `bins` is declared twice"),
        (r#""unplanned", "port": "in""#, r#""unplanned", "port": "on""#, "has no input port `on`"),
        (r#""model": "Option""#, r#""model": "Opton""#, "there is no model `Opton`"),
        (r#""model": "Option""#, r#""model": "Depot""#, "`Depot` contains itself"),
        (r#""Bin", "len": 2"#, r#""Bin", "len": 5"#, "do not add up"),
        (r#"{"array": 2}"#, r#"{"array": 99999999999}"#, "longer than the limit"),
        (r#""sorter", "port": "in""#, r#""sorter", "port": "lane""#, "is an output of"),
        (r#""sorter", "port": "in""#, r#""sorter", "port": "inn""#, "did you mean `in`?"),
        (r#""lane": "all""#, r#""lane": {"at": 2}"#, "`slot[2]` is out of range"),
        (
            r#""chain", "index": {"at": 2}"#,
            r#""chain", "index": {"at": 3}"#,
            "`chain[3]` is out of range",
        ),
        (r#""belts", "index": 1"#, r#""belts", "index": 2"#, "`belts[2]` is out of range"),
        (
            r#"{"component": "bins"}, "#,
            r#"{"component": "belts", "index": 1}, {"component": "sorter"}, "#,
            "can never apply",
        ),
        (r#"{"name": "Option"}"#, r#"{"name": "Option"}, {"name": "Option"}"#, "declared twice"),
        (
            r#"{"name": "Option"}"#,
            r#"{"name": "Option", "components": [{"name": "b", "model": "Bin"}]}"#,
            "is atomic",
        ),
    ] {
        let line = EVERYTHING[..EVERYTHING.find(right).unwrap()].lines().count();
        let ran = check(&EVERYTHING.replacen(right, wrong, 1));
        ran.refuses(&[cause, &format!("m.json:{line}:"), &format!("{line} | ")]);
    }
}

#[test]
fn mistakes_that_show_where_a_model_is_used() {
    for (right, wrong, cause) in [
        (
            r#""u64""#,
            r#""i16""#,
            "`belts[*].weight` carries `u32`, but `self.weight[1]` takes `i16`",
        ),
        (r#"{"name": "Option"}"#, r#"{"name": "Option", "kind": "parallel"}"#, "one formalism"),
        (r#"{"name": "Option"}"#, r#"{"name": "Option", "kind": "update"}"#, "super-dense"),
        (r#"["repeated_delivery"]"#, "[]", "`chain[2].weight` reaches `bins` twice"),
        (r#""belts", "index": {"at": 1}"#, r#""belts", "index": {"at": 2}"#, "out of range"),
    ] {
        check(&EVERYTHING.replacen(right, wrong, 1)).refuses(&[cause]);
    }
}

/// `outer` and `wrap.inner` answer at once. `wrap.slow` takes time, between two other ports.
fn wrapped_loop(way_in: &str, way_out: &str, permits: &str) -> String {
    let link = |from: &str, to: &str| {
        let [from, to] = [from, to].map(|end| match end.split_once('.') {
            Some((component, port)) => {
                format!(r#"{{"component": "{component}", "port": "{port}"}}"#)
            }
            None => format!(r#"{{"port": "{end}"}}"#),
        });
        format!(r#"{{"from": {from}, "to": {to}}}"#)
    };
    let ports =
        r#""inputs": [{"name": "i"}, {"name": "j"}], "outputs": [{"name": "o"}, {"name": "p"}]"#;
    let outside = [link("outer.o", way_in), link(way_out, "outer.i")].join(", ");
    let inside =
        [link("i", "inner.i"), link("inner.o", "o"), link("j", "slow.i"), link("slow.o", "p")]
            .join(", ");
    format!(
        r#"{{"format": "devs-pivot", "version": 1, "top": "Top", "models": [
        {{"name": "Top", "kind": "classic", "couplings": [{outside}], "permits": [{permits}],
          "components": [{{"name": "wrap", "model": "Wrap"}}, {{"name": "outer", "model": "Fast"}}]}},
        {{"name": "Wrap", "kind": "classic", {ports}, "couplings": [{inside}],
          "components": [{{"name": "inner", "model": "Fast"}}, {{"name": "slow", "model": "Slow"}}]}},
        {{"name": "Fast", "instantaneous": true, {ports}}}, {{"name": "Slow", {ports}}}]}}"#
    )
}

#[test]
fn a_zero_delay_loop_is_followed_through_ports() {
    check(&wrapped_loop("wrap.i", "wrap.o", ""))
        .refuses(&["zero-delay loop: wrap.inner -> outer -> wrap.inner"]);
    for legal in [
        wrapped_loop("wrap.j", "wrap.p", ""),
        wrapped_loop("wrap.i", "wrap.p", ""),
        wrapped_loop("wrap.i", "wrap.o", r#""zero_delay_loop""#),
    ] {
        assert_eq!(check(&legal).err, "");
    }
}

#[test]
fn a_file_s_control_characters_do_not_reach_the_terminal() {
    let ran = check(&EVERYTHING.replace(r#""model": "Option""#, r#""model": "\u001b[2J""#));
    ran.refuses(&[r"\u{1b}[2J"]);
    assert!(!ran.err.contains('\u{1b}'));
}
