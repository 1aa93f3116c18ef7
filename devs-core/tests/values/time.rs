//! Plain time: its bases, operators and text.

use devs_core::random::Stream;
use devs_core::time::*;

use crate::{assert_panics, assert_text, refusal};

fn span<B: TimeBase>(text: &str) -> DurationIn<B> {
    text.parse().unwrap()
}

/// A count of any size up to the largest finite one.
fn any_span<B: TimeBase>(rng: &mut Stream) -> DurationIn<B> {
    let bits = u128::from(rng.below(u64::MAX)) << 64 | u128::from(rng.below(u64::MAX));
    let count = bits >> (128 - 1 - rng.below(B::Ticks::BITS));
    DurationIn::from_ticks(B::Ticks::from_u128(count).unwrap())
}

/// `F` is the next base after `C`, and `ratio` of its ticks make one of `C`'s.
fn check_neighbours<C: TimeBase, F: TimeBase>(ratio: u128) {
    assert!(C::TICK.is_coarser_than(F::TICK) && !F::TICK.is_coarser_than(C::TICK));
    assert!(!F::TICK.is_coarser_than(F::TICK));
    assert_eq!(span::<F>(C::TICK.label()).ticks().to_u128(), ratio);
    assert_eq!(DurationIn::<C>::TICK.to_base::<F>(Rounding::Floor), DurationIn::TICK * ratio);
    assert!(refusal::<DurationIn<C>>(F::TICK.label()).contains("finer than the time base"));
    check_base::<C>();
    check_base::<F>();
}

fn check_base<B: TimeBase>() {
    assert_text(&DurationIn::<B>::TICK, &B::TICK.label().replace("1ms", "0.001s"));
    let mut rng = Stream::new(1, 0).fork(B::NAME);
    for _ in 0..200 {
        let (a, b) = (any_span::<B>(&mut rng), any_span::<B>(&mut rng));
        assert_eq!(span::<B>(&a.to_string()), a);
        let (whole, rest) = (a.max(b), a.min(b));
        assert_eq!(whole - rest + rest, whole);
        let small = DurationIn::<B>::TICK * rng.below(1_u64 << 48);
        assert_eq!(DurationIn::from_secs_f64(small.as_secs_f64()), small);
    }
}

#[test]
fn the_bases_form_one_chain_and_their_text_reads_back() {
    macro_rules! chain {
        ($last:ident) => {};
        ($coarse:ident $ratio:literal $fine:ident $($rest:tt)*) => {
            check_neighbours::<$coarse, $fine>($ratio);
            chain!($fine $($rest)*);
        };
    }
    chain!(Megayears 1000 Kiloyears 1000 Years 365 Days 24 Hours 60 Minutes 60 Seconds 1000 Millis
        1000 Micros 1000 Nanos 1000 Picos 1000 Femtos 1000 Attos 1000 Zeptos 1000 Yoctos
        1000 Rontos 1000 Quectos 1000 Milliquectos 1000 Microquectos);
}

#[test]
fn the_ends_of_the_chain_convert_to_each_other() {
    let least = DurationIn::<Microquectos>::TICK;
    assert_eq!(least.to_base::<Megayears>(Rounding::Ceil).ticks(), 1);
    assert_eq!(least.to_base::<Megayears>(Rounding::HalfUp).ticks(), 0);
    assert_eq!(DurationIn::<Microquectos>::from_secs(300).ticks(), 3 * 10_u128.pow(38));
    assert!(DurationIn::<Microquectos>::from_days(0).is_zero());
    assert_panics("overflows", || DurationIn::<Microquectos>::from_secs(341));
    assert_panics("overflows", || {
        DurationIn::<Megayears>::TICK.to_base::<Attos>(Rounding::Floor) * 1e9
    });
    assert_eq!(Time::INFINITY.to_base::<Picos>(Rounding::Floor), TimeIn::INFINITY);
}

#[test]
fn units_convert_at_compile_time() {
    const DAY: Duration = Duration::from_days(1);
    const ROUNDED: DurationIn<Minutes> = DurationIn::from_secs(90);
    assert_eq!(DAY.ticks(), 86_400_000_000_000);
    assert_eq!([Duration::from_hours(24), Duration::from_mins(1440)], [DAY; 2]);
    assert_eq!(ROUNDED.ticks(), 2);
    let time = Time::from_micros(2_999_999);
    assert_eq!((time.as_secs(), time.as_millis(), time.as_nanos()), (2, 2999, 2_999_999_000));
    assert_eq!(TimeIn::<Picos>::from_days(36_500).as_secs(), 3_153_600_000);
}

#[test]
fn operators_are_exact() {
    let tenth = Duration::from_secs_f64(0.1);
    assert_eq!([tenth; 10].iter().sum::<Duration>(), Duration::from_secs(1));
    assert_eq!(Time::from_secs(3) - Time::from_secs(1), 20 * tenth);
    assert_eq!(Time::from_millis(250) % tenth, tenth / 2);
    assert_eq!(tenth * 1.5, Duration::from_millis(150));
    assert_eq!((Duration::from_nanos(5) / 2_usize).ticks(), 3);
    assert_eq!(tenth % Duration::INFINITY, tenth);
}

#[test]
fn infinity_absorbs_what_is_finite() {
    let (never, second) = (Duration::INFINITY, Duration::from_secs(1));
    assert_eq!([never + second, never - second, never * 2, never / 2, never + never], [never; 5]);
    assert_eq!(Time::from_secs(1) + never, Time::INFINITY);
    assert_eq!(Time::INFINITY - Time::from_secs(1), never);
    assert_eq!(Duration::from_secs_f64(f64::INFINITY), never);
    assert_eq!(never.as_secs_f64(), f64::INFINITY);
}

#[test]
fn nothing_wraps_or_saturates() {
    let (never, second) = (Duration::INFINITY, Duration::from_secs(1));
    let last = Time::from_ticks(u64::MAX - 1);
    assert_eq!(last.checked_add(Duration::TICK), None);
    assert_eq!(second.checked_sub(second * 2), None);
    assert_panics("+ 1ns is beyond 18446744073.709551614s", || last + Duration::TICK);
    assert_panics("overflows", || second * u64::MAX);
    assert_panics("overflows", || second * 1e300);
    assert_panics("overflows", || Duration::from_secs(u64::MAX));
    assert_panics("overflows", || Duration::from_nanos(u64::MAX));
    assert_panics("overflows", || Duration::from_secs_f64(2e10));
    assert_panics("overflows", || DurationIn::<Years>::from_ticks(1 << 60).as_secs());
    assert_panics("cannot be negative, but 1s - 2s is", || second - second * 2);
    assert_panics("cannot be negative, but 1s - inf is", || second - never);
    assert_panics("cannot be negative", || Duration::from_secs_f64(-1e-30));
    assert_panics("cannot be negative", || second * -1);
    assert_panics("NaN", || Duration::from_secs_f64(f64::NAN));
    assert_panics("NaN", || second * f64::NAN);
    assert_panics("infinity minus infinity", || never - Duration::INFINITY);
    assert_panics("inf * 0", || never * 0.0);
    assert_panics("1s / 0", || second / 0);
    assert_panics("infinity", || never.as_secs());
}

#[test]
fn times_are_written_exactly() {
    assert_text(&Time::ZERO, "0s");
    assert_text(&Time::from_millis(2500), "2.5s");
    assert_text(&Time::from_millis(1), "0.001s");
    assert_text(&Time::from_nanos(999_999), "999.999us");
    assert_text(&Time::from_nanos(1_000_000_001), "1.000000001s");
    assert_text(&Time::INFINITY, "inf");
    assert_text(&TimeIn::<Minutes>::from_hours(2), "120min");
    assert_text(&TimeIn::<Microquectos>::from_ticks(1500), "1.5e-33s");
    assert_eq!(format!("{:6}|{:<4.1}|", Time::from_millis(2500), Time::ZERO), "  2.5s|0s  |");
}

#[test]
fn times_are_read_as_people_write_them() {
    let spellings =
        ["90s", " 90 S ", "+90.000000000000s", "1.5min", "1.5 Minutes", ".025h", "9e1s"];
    for text in spellings.into_iter().chain(["90000 ms", "9E+7µs", "90 secs", "90\u{a0}s"]) {
        assert_eq!(span::<Nanos>(text), Duration::from_secs(90), "{text}");
    }
    assert_eq!(span::<Nanos>("0"), Duration::ZERO);
    assert_eq!(span::<Nanos>("0e99999999999999999999s"), Duration::ZERO);
    assert_eq!(span::<Nanos>(&format!("0.{}1e201s", "0".repeat(200))), Duration::from_secs(1));
    assert_eq!(span::<Years>("8760h").ticks(), 1);
}

#[test]
fn a_time_may_have_several_parts() {
    for (text, millis) in [
        ("08:30:15", 30_615_000),
        ("100:00:00.25", 360_000_250),
        ("1h30min", 5_400_000),
        ("1h30m", 5_400_000),
        ("2m30s", 150_000),
        ("1 hour 2 seconds 3 ms", 3_602_003),
        ("2 weeks", 1_209_600_000),
        ("0 days 00:00:01", 1_000),
        ("1 day, 0:01:00", 86_460_000),
    ] {
        assert_eq!(span::<Millis>(text).ticks(), millis, "{text}");
    }
    assert_eq!(span::<Years>("365 weeks").ticks(), 7);
    assert!(refusal::<TimeIn<Years>>("52 weeks").contains("finer"));
    let between = TimeIn::<Hours>::parse_with_fraction("1d 02:45:00");
    assert_eq!(between, Ok((TimeIn::from_ticks(26), 0.75)));
}

#[test]
fn a_refused_time_names_the_cause() {
    for (text, cause) in [
        ("", "is not a time"),
        ("soon", "`soon` is not a time"),
        ("5", "`5` needs a unit"),
        ("5m", "`m` is no unit"),
        ("1,5s", "`,5s` is no unit"),
        ("-1s", "is negative"),
        ("-0:00:01", "is negative"),
        ("1h30", "needs a unit"),
        ("30min1h", "each unit must be shorter"),
        ("1h 08:30:00", "each unit must be shorter"),
        ("1h,30min", "is not a time"),
        ("1yr 6m", "`m` is no unit"),
        ("2 months", "`months` is no unit"),
        ("08:30", "hours and minutes, or minutes and seconds"),
        ("08:60:00", "below 60"),
        ("1.5:00:00", "a clock reads"),
        ("00:00:01:500", "a clock reads"),
        ("08:30:15 PM", "a clock reads"),
        ("1.5ns", "finer than the time base `Nanos`, which counts in steps of 1ns"),
        ("1e-9999999999999s", "finer"),
        ("585yr", "is beyond"),
        ("18446744073709551615ns", "is beyond"),
        ("1e9999999999999s", "is beyond"),
    ] {
        assert!(refusal::<Time>(text).contains(cause), "{text}: {}", refusal::<Time>(text));
    }
    assert!(refusal::<Time>(&"9".repeat(100_000)).len() < 200);
}
