//! Checking the files of cell spaces, and what `devs run` refuses before it builds.

use crate::{Folder, Ran};

/// Has 10 lines. The keys of a second `[grid]` add to these.
const SPACE: &str = "[top]\ncomponents : grid\n[grid]\ntype : cell\ndim : (2,3)\ndelay : transport\n\
                     border : nowrapped\nneighbors : (0,0) (0,1)\ninitialValue : 0\nlocalTransition : rules\n";

const RULES: &str = "[rules]\nrule : 0 1 { t }\n";

/// `keys` start on line 11.
fn with_keys(keys: &str) -> Folder {
    Folder::with("m.ma", format!("{SPACE}{keys}\n{RULES}"))
}

/// `rules` start on line 12.
fn with_rules(rules: &str) -> Folder {
    Folder::with("m.ma", format!("{SPACE}[rules]\n{rules}\n"))
}

fn check(folder: Folder) -> Ran {
    folder.devs("check m.ma")
}

#[track_caller]
fn rust(folder: Folder) -> Ran {
    let ran = folder.devs("convert m.ma --to rust");
    assert!(ran.succeeded, "{}", ran.err);
    ran
}

#[test]
fn a_sound_model_passes_in_silence_and_is_parallel() {
    let ran = check(with_keys(""));
    assert_eq!((&*ran.out, &*ran.err), ("m.ma: ok, 2 models, 1 atomic component\n", ""));
    let ran = with_keys("").devs("convert m.ma --to json");
    assert!(ran.out.contains(r#""kind": "parallel""#));
    ran.says(&["only `--to rust` keeps its cells and rules"]);
}

#[test]
fn a_mistake_in_a_rule_is_shown_where_it_is() {
    for (rule, column, cause) in [
        ("1 1 { trueCont = 1 }", 14, "did you mean `truecount`?"),
        ("1 1 { (0,0) }", 14, "expected a condition, found a number"),
        ("{ (0,0) = 1 } 1 { t }", 10, "expected a number, found a condition"),
        ("1 { (0,0) = 1 }", 12, "expected a number, found a condition"),
        ("1 1 { (0,0) = 1 ]", 24, "expected `}`, found `]`"),
        ("{ min(1) } 1 { t }", 10, "`min` takes 2 arguments, and has 1"),
        ("{ $x } 1 { t }", 11, "no state variable `x`"),
        ("{ ~x := 1; } 1 { t }", 11, "no neighbour port `x`"),
        ("{ portValue(x) } 1 { t }", 20, "no linked cell input `x`"),
        ("{ (1,1) } 1 { t }", 10, "`(1,1)` is not among the space's `neighbors`"),
        ("{ (0,0,0) } 1 { t }", 10, "has 2 axes, and this has 3"),
        ("{ cellPos(2) } 1 { t }", 18, "the axes of the space are 0 to 1"),
        ("{ -(0,0) } 1 { t }", 10, "write `0 - x`"),
        ("{ 1e-3 } 1 { t }", 10, "no exponents"),
        ("1 -2 { t }", 10, "not negative"),
        ("1 1 { f }", 14, "not false"),
        ("1 1 { true }", 14, "write `t` for true"),
        ("1 1 { (0,0) == 1 }", 20, "write `=`"),
        ("1 1 { (0,0) = 1 && t }", 24, "write `and`"),
        ("1 1 { !t }", 14, "write `not`"),
        ("{ (0,0)^2 } 1 { t }", 15, "write `power(base, exponent)`"),
        ("1 00:01:00:000 { t }", 10, "a minute is `60000`"),
    ] {
        check(with_rules(&format!("rule : {rule}"))).refuses(&[
            cause,
            &format!("m.ma:12:{column}\n"),
            rule,
        ]);
    }
    let two = check(with_rules("rule : 1 1 { a }\nrule : 1 1 { (0,0) = 1 }\nrule : 1 1 { b }"));
    two.says(&["m.ma:12:", "m.ma:14:", "has 2 errors"]);
}

#[test]
fn a_mistake_in_a_space_is_shown_where_it_is() {
    for (keys, cause) in [
        ("width : 3", "either `dim`, or"),
        ("zone : other { (0,0) }", "no section `other` with rules"),
        ("initialRowValue : 0 01", "3 cells wide, and this row has 2"),
        ("initialRow : 2 1 2 3", "the rows of the space are 0 to 1"),
        ("stateVariables : a b stateValues : 1", "each of the 2 state variables, found 1"),
        ("link : in in@grid(0,0)", "no input port `in`"),
        ("in : in link : in in@grid(2,0)", "(2,0) is outside the space"),
        ("link : out@grid(0,0) in@grid(0,1)", "must join the space to one cell"),
        ("initialCellsValue : none.val", "no file `none.val`"),
    ] {
        check(with_keys(keys)).refuses(&[cause]);
    }
    let zoned = SPACE.replace("localTransition : rules", "zone : rules { (0,0)..(1,1) (0,2) }");
    check(Folder::with("m.ma", zoned + RULES)).refuses(&["no zone holds the cell (1,2)"]);
    let circular = "in : i link : i i@grid(0,0) portInTransition : i@grid(0,0) a\n\
                    [a] rule : 1 1 { t } else : b [b] rule : 1 1 { t } else : a";
    check(with_keys(circular)).refuses(&["`a` falls back on itself"]);
}

#[test]
fn what_an_author_may_not_expect_is_done_as_cdpp_does_with_a_warning() {
    let first = "rule : 1 1 { (0,0) = 1 }";
    for (rest, warning) in [
        (" # the usual case\nrule : 77 1 { t }", "the rules after it are ignored"),
        ("\nrule 77 1 { t }", "`rule` ends the group `rules`"),
        ("\nrule : 1 1 { t }\nrule : 77 1 { t }", "this rule never applies"),
        ("\nrul : 77 1 { t }", "did you mean `rule`?"),
    ] {
        let ran = rust(with_rules(&format!("{first}{rest}")));
        ran.says(&["warning: ", warning]);
        assert!(!ran.out.contains("77"), "{}", ran.out);
    }
    let ran =
        rust(with_rules(&format!("{first}\n#rule : 2 1 {{ t }}\nrule : 77 1 {{ t }} # the end")));
    assert!(ran.out.contains("77") && !ran.err.contains("warning"), "{ran:?}");

    let ran = rust(with_rules("rule : 1 1 { (0,0) = 1 or (0,0) = 2 and (0,1) = 3 }"));
    ran.says(&["`(a or b) and c`", "m.ma:12:37"]);
    assert!(ran.out.contains("if (here == 1.0 || here == 2.0) && east == 3.0 {"), "{}", ran.out);
}

#[test]
fn what_is_sound_but_cannot_be_meant_gets_a_warning() {
    rust(with_rules("rule : { power((0,0), 0.5) } 1 { t }")).says(&["always `?`", "m.ma:12:10"]);
    rust(with_rules("rule : 1 0.5 { t }")).says(&["this delay is cut to 0", "m.ma:12:10"]);
    let linked = "rule : { send(a, power(2, 3)) } 1.5 { t }\n\
                  [top] out : o link : o@grid o [grid] out : o link : a@grid(0,0) o";
    assert_eq!(check(with_rules(&format!("{linked} out@grid(0,1) o"))).err, "");
    rust(with_rules(&format!("{linked} outt@grid(0,1) o"))).says(&["no rule sends on `outt`"]);
}

#[test]
fn initial_values_apply_in_order_and_data_files_are_read_as_cdpp_does() {
    let keys = "initialCellsValue : DATA\\Start.VAL initialRowValue : 1 4?6 initialRow : 0 1 2.5 3 1 9 9 9";
    let values = "%(0,0) = 8\n(5,5) = 1\n(1,2) = 1,5\n(0,2) = 77";
    let ran = rust(with_keys(keys).and("data/start.val", values));
    assert!(
        ran.out.contains("(0,0) 8 2.5 3\n") && ran.out.contains("(1,0) 4 ? 1\n"),
        "{}",
        ran.out
    );
    ran.says(&[
        "has no comments",
        "(5,5) is outside",
        "`1,5` is not one number",
        "drops a last line",
        "start.val:4:1",
    ]);

    rust(with_keys("initialCellsValue : a.val").and("a.val", ""))
        .says(&["sets no cell", "a.val:1:1"]);

    let map = |text| with_keys("initialMapValue : a.map").and("a.map", text);
    assert!(rust(map("1\r\n2\r\n3\r\n4\r\n5\r\n6\r\n")).out.contains("(1,0) 4 5 6\n"));
    check(map("1\n2\n3\n4\n5\n6")).refuses(&["has values for 5", "drops a last line"]);
}

#[test]
fn a_first_value_keeps_its_digits_unless_a_rule_writes_it_too() {
    let rules = "rule : 0 1 { (0,0) = 20.2 } [grid] initialRow : 0 20.2 66.666666666667 0.1";
    assert!(rust(with_rules(rules)).out.contains("(0,0) 20.2f 66.666666666667 0.1\n"));
}

#[test]
fn a_mistake_in_a_macro_shows_the_macro_and_its_use() {
    let model = |macros| {
        with_rules("rule : { #macro(outer) } 1 { t }\n#include(m.inc)").and("M.inc", macros)
    };
    let macros = "#BeginMacro(outer)\n1 + #macro(inner)\n#EndMacro\n#BeginMacro(inner)\nsine(2)\n#EndMacro\n";
    check(model(macros)).refuses(&[
        "M.inc:5:1",
        "5 | sine(2)",
        "m.ma:12:10",
        "the macro is used here",
    ]);
    check(model("#BeginMacro(outer)\n#macro(outer)\n#EndMacro")).refuses(&["`outer` uses itself"]);
    check(model("#BeginMacro(outr)\n1\n#EndMacro")).refuses(&["did you mean `outr`?"]);
}

#[test]
fn files_outside_the_folder_need_leave() {
    let model = |name: &str| format!("{SPACE}initialCellsValue : {name}\n{RULES}");
    let folder = Folder::with("secret.val", "(0,0) = 1\n").and("in/m.ma", model("../secret.val"));
    folder.devs("check in/m.ma").refuses(&["not in or below the model's folder", "--allow"]);
    assert!(folder.devs("check in/m.ma --allow .").succeeded);

    let absolute = model(folder.path("secret.val").to_str().unwrap());
    let folder = folder.and("in/absolute.ma", absolute).and("in/link.ma", model("link.val"));
    let folder = folder.and("in/include.ma", "#include(../secret.val)");
    #[cfg(unix)]
    for name in ["absolute", "link", "include"] {
        std::os::unix::fs::symlink("../secret.val", folder.path("in/link.val")).ok();
        folder.devs(&format!("check in/{name}.ma")).refuses(&["not in or below"]);
    }
}

#[test]
fn past_a_limit_a_model_is_refused() {
    let rule = |value: String| with_rules(&format!("rule : {{ {value} }} 1 {{ t }}"));
    let doubling =
        |level| format!("#BeginMacro(m{level})\n#macro(m{0}) #macro(m{0})\n#EndMacro\n", level + 1);
    let bomb = (0..25).map(doubling).collect::<String>()
        + &format!("#BeginMacro(m25)\n{}\n#EndMacro", "1 ".repeat(500));
    let sized = |dim| Folder::with("m.ma", SPACE.replace("(2,3)", dim) + RULES);
    for (folder, limit) in [
        (sized("(100000,100000)"), "more cells than the limit"),
        (sized("(2,2,2,2,2)"), "more axes than the limit"),
        (with_keys("neighbors : (2000000000,0)"), "more cells than the limit"),
        (rule("(".repeat(100_000)), "nested deeper than the limit"),
        (rule("1 + ".repeat(100_000)), "more operands"),
        (with_rules(&"rule : 1 1 { (0,0) = 1 }\n".repeat(10_001)), "more rules than the limit"),
        (
            with_rules("#macro(m0) #include(m.inc)").and("m.inc", bomb),
            "larger than the limit of 16 MiB",
        ),
    ] {
        check(folder).refuses(&[limit]);
    }
    rust(rule("abs(".repeat(95) + "1" + &")".repeat(95)));
}

#[test]
fn text_stays_out_of_the_code() {
    let name = "\");panic!(\"";
    let keys = format!(
        "stateVariables : {name} neighborPorts : {name} zone : {name} {{ (0,0) }}\n[{name}] rule : 1 1 {{ (0,0) = 1 }} % {name}\u{2028}\rx"
    );
    let ran = rust(with_keys(&keys));
    let code = ran.out.lines().filter(|line| !line.trim_start().starts_with("//"));
    assert!(code.into_iter().all(|line| !line.contains("panic!")), "{}", ran.out);
}

#[test]
fn a_palette_is_found_beside_the_model_or_named() {
    let folder = || with_keys("").and("other.pal", "[0;1] 1 1 1\n");
    assert!(rust(folder()).out.contains("range(0.0, 1.0, [1, 1, 1])"));
    let folder = folder().and("M.PAL", "VALIDSAVEDFILE\n2,2,2\n0,1\n");
    assert!(folder.devs("convert m.ma --to rust --palette other.pal").out.contains("[1, 1, 1]"));
    assert!(rust(folder).out.contains("[2, 2, 2]"));
    rust(with_keys("").and("m.pal", "red\n")).says(&["the palette is not used", "m.pal:1:1"]);
}

#[test]
fn a_run_is_refused_with_the_class_that_it_lacks() {
    let folder =
        with_keys("[top] components : q@Queue g@Generator\n[g] distribution : poisson mean : 2");
    let ran = folder.devs("run m.ma --end 1s");
    assert_eq!(ran.code, 2);
    ran.says(&["error: the model needs the C++ class `Queue`", "m.ma:11:", "has 1 error"]);
    rust(folder).says(&["warning: the model needs the C++ class `Queue`", "marked TODO"]);

    check(with_keys("[top] components : g@Generator\n[g] distribution : normal mean : 2"))
        .refuses(&["needs `deviation`"]);
    assert_eq!(Folder::with("m.json", crate::EVERYTHING).devs("run m.json").code, 2);
    assert_eq!(Folder::with("m.ma", "").devs("run none.ma").code, 2);
}

#[test]
fn a_project_can_start_from_a_model() {
    let folder = with_keys("");
    assert!(folder.devs("new grid --from m.ma").succeeded);
    assert!(folder.read("grid/Cargo.toml").contains("devs-cdpp = { path"));
    assert!(folder.read("grid/src/main.rs").contains("model::Top"));
    assert_eq!(folder.read("grid/src/model.rs"), rust(folder).out);
}

#[test]
fn states_are_bytes_only_where_that_changes_nothing() {
    let has_bytes = |rule| {
        let ran = rust(with_rules(&format!("rule : {rule}\nrule : {{(0,0)}} 1 {{ t }}")));
        ran.out.contains("type State = u8;")
    };
    assert!(has_bytes("254 1 { (0,1) != ? and (stateCount(2) > 1 or undefCount = 0) }"));
    // The east neighbour is undefined at the edge, so it has no order, and is no byte.
    for rule in ["255 1 { t }", "0.5 1 { t }", "? 1 { t }", "1 1 { (0,1) > 0 }", "{(0,1)} 1 { t }"]
    {
        assert!(!has_bytes(rule), "{rule}");
    }
}
