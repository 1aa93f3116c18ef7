//! What is inferred from a method's tokens.

use devs_syntax::{Errors, atomic::parse};

use super::{Facts, facts};
use crate::atomic::check;

fn facts_of(style: &str, methods: &str) -> Facts {
    let (item, mut errors) = (format!("impl M {{ {methods} }}"), Errors::default());
    let mut behavior = parse(style.parse().unwrap(), item.parse().unwrap(), &mut errors).unwrap();
    check::behavior(&mut behavior, &mut errors);
    assert!(errors.is_empty(), "{item}");
    facts(&behavior)
}

/// Whether a model with this `time_advance` is instantaneous, and whether it is timed.
fn advance(body: &str) -> (bool, bool) {
    let methods =
        format!("fn time_advance(&self) -> Duration {{ {body} }} fn internal(&mut self) {{}}");
    let facts = facts_of("", &methods);
    (!facts.shortcuts.is_empty(), facts.timed)
}

#[test]
fn a_plain_zero_or_infinity_needs_no_timer() {
    for body in [
        "if self.busy { Duration::ZERO } else { Duration::INFINITY }",
        "if !(self.busy) { return Duration::INFINITY; } Duration::from_secs(0)",
        "let f = || { return 1; }; match f() { 0 => Duration::ZERO, _ => Duration::INFINITY }",
    ] {
        assert_eq!(advance(body), (true, false), "{body}");
    }
}

#[test]
fn a_standard_name_is_trusted_by_the_loop_check_but_not_by_the_schedule() {
    for body in [
        "self.job.map_or(Duration::INFINITY, |_| Duration::ZERO)",
        "assert!(self.n < 2); Duration::ZERO",
        "if self.busy { Duration::ZERO } else { unreachable!() }",
        "use Phase::*; Duration::ZERO",
        "time::Duration::ZERO",
    ] {
        assert_eq!(advance(body), (true, true), "{body}");
    }
}

#[test]
fn a_delay_that_cannot_be_read_is_unknown() {
    for body in [
        "ZERO",
        "Self::ZERO",
        "if self.busy { Duration::ZERO } else { limits::INFINITY }",
        "<Duration as Table>::ZERO",
        "Durations::from_secs(0)",
        "Duration::of_class(0)",
        "self.map_or(Duration::ZERO)",
        "self.job.map_or(Duration::ZERO, work)",
        "self.job.map_or(Duration::ZERO, |_| { if self.big { return SLOW; } Duration::ZERO })",
        "wait!(self); Duration::ZERO",
        "let n = get!(self); Duration::ZERO",
        "assert!(self.n > 0 || return SLOW); Duration::ZERO",
        "println!(\"{}\", get!(self)); Duration::ZERO",
        "macro_rules! todo { () => { SLOW } } if self.busy { Duration::ZERO } else { todo!() }",
        "use Table as Duration; Duration::ZERO",
        "#[cfg(a)] { SLOW } #[cfg(b)] { Duration::ZERO }",
        "#[cfg(a)] { SLOW } #[cfg(b)] return Duration::ZERO;",
        "'a: { if self.big { break 'a SLOW; } Duration::ZERO }",
    ] {
        assert_eq!(advance(body), (false, true), "{body}");
    }
}

#[test]
fn a_context_that_cannot_be_followed_may_be_asked_anything() {
    let uses = |attribute: &str, body: &str| {
        let method = format!("{attribute} fn init(&mut self, cx: &mut Ctx) {{ {body} }}");
        let context = facts_of("", &method).context;
        [context.elapsed, context.remaining, context.rng]
    };
    assert_eq!(uses("", "println!(\"{}\", cx.now());"), [false; 3]);
    assert_eq!(uses("#[inline]", "cx.rng();"), [false, false, true]);
    assert_eq!(uses("#[traced]", ""), [true; 3]);
    for body in ["f(cx);", "let c = cx;", "cx.draw();", "println!(\"{cx:?}\");", "include!(\"a\");"]
    {
        assert_eq!(uses("", body), [true; 3], "{body}");
    }
}

#[test]
fn each_handler_has_its_own_shortcuts() {
    let methods = "
        #[on(start)] fn start(&mut self, _: ()) -> Duration { Duration::ZERO }
        #[on(reply)] fn reply(&mut self, _: ()) -> Duration { Duration::INFINITY }
        #[on(ping)] fn ping(&mut self, _: (), out: &mut impl MOutbox) -> Duration {
            out.pong(());
            Duration::INFINITY
        }
        #[on(ask)] fn ask(&mut self, _: (), out: &mut impl MOutbox) -> Duration {
            answer(out);
            Duration::INFINITY
        }
        fn planned(&mut self) -> Duration { Duration::ZERO }";
    let name = |port: Option<syn::Ident>| port.map_or("*".to_owned(), |port| port.to_string());
    let shortcuts = facts_of("handlers", methods).shortcuts.into_iter();
    let shortcuts: Vec<_> = shortcuts.map(|it| name(it.input) + ">" + &name(it.output)).collect();
    assert_eq!(shortcuts, ["start>*", "ping>pong", "ask>*"]);
}
