//! The six rounding modes, against a table and against integer arithmetic.

use devs_core::random::Stream;
use devs_core::time::Rounding::{Ceil, Floor, HalfDown, HalfEven, HalfOdd, HalfUp};
use devs_core::time::*;

const MODES: [Rounding; 6] = [Floor, Ceil, HalfUp, HalfDown, HalfEven, HalfOdd];

/// `count / divisor` in each of `MODES`.
fn quotients(count: u64, divisor: u64) -> [u64; 6] {
    let up = (2 * count + divisor) / (2 * divisor);
    let down = (2 * count + divisor - 1) / (2 * divisor);
    let (even, odd) = if up.is_multiple_of(2) { (up, down) } else { (down, up) };
    [count / divisor, count.div_ceil(divisor), up, down, even, odd]
}

fn rounded<B: TimeBase<Ticks = u64>>(seconds: f64) -> [u64; 6] {
    let ticks = MODES.map(|mode| DurationIn::<B>::from_secs_f64_rounded(seconds, mode).ticks());
    assert_eq!(DurationIn::<B>::from_secs_f64(seconds).ticks(), ticks[2], "{seconds}");
    ticks
}

#[test]
fn the_modes_differ_as_their_names_say() {
    assert_eq!(Rounding::default(), HalfUp);
    assert_eq!(rounded::<Seconds>(2.0), [2, 2, 2, 2, 2, 2]);
    assert_eq!(rounded::<Seconds>(2.4), [2, 3, 2, 2, 2, 2]);
    assert_eq!(rounded::<Seconds>(2.5), [2, 3, 3, 2, 2, 3]);
    assert_eq!(rounded::<Seconds>(3.5), [3, 4, 4, 3, 4, 3]);
    assert_eq!(rounded::<Seconds>(3.6), [3, 4, 4, 4, 4, 4]);
    assert_eq!(rounded::<Seconds>(-0.0), [0; 6]);
    assert_eq!(rounded::<Seconds>(0.5_f64.next_down()), [0, 1, 0, 0, 0, 0]);
    assert_eq!(rounded::<Years>(5e-324), [0, 1, 0, 0, 0, 0]);
}

#[test]
fn a_float_means_the_decimal_that_was_written() {
    assert_eq!(rounded::<Millis>(0.3), [300; 6]);
    assert_eq!(rounded::<Nanos>(1.5e-9), [1, 2, 2, 1, 2, 1]);
    assert_eq!(rounded::<Nanos>(10_000_000_000.1), [10_000_000_000_100_000_000; 6]);
    assert_eq!(DurationIn::<Microquectos>::from_secs_f64(0.1).ticks(), 10_u128.pow(35));
}

/// Counts of `F` that lie on, beside and between the ticks and half ticks of `C`.
fn check<F: TimeBase, C: TimeBase<Ticks = u64>>(ratio: u64, exponent: i32) {
    let mut rng = Stream::new(2, 0).fork(C::NAME);
    for _ in 0..2000 {
        let whole = rng.below(10_u64.pow(14) / ratio) >> rng.below(36);
        let parts = [0, 1, ratio / 2 - 1, ratio / 2, ratio / 2 + 1, ratio - 1, rng.below(ratio)];
        let count = whole * ratio + rng.choose(&parts).unwrap();
        let expected = quotients(count, ratio);
        let fine = DurationIn::<F>::TICK * count;
        assert_eq!(MODES.map(|mode| fine.to_base::<C>(mode).ticks()), expected);
        assert_eq!(
            MODES.map(|mode| fine.round_to(DurationIn::TICK * ratio, mode)),
            expected.map(|steps| DurationIn::TICK * steps * ratio)
        );
        let seconds = format!("{count}e{exponent}").parse().unwrap();
        assert_eq!(rounded::<C>(seconds), expected, "{seconds}");
    }
}

#[test]
fn every_conversion_agrees_with_integer_division() {
    check::<Picos, Nanos>(1000, -12);
    check::<Nanos, Seconds>(1_000_000_000, -9);
    check::<Millis, Minutes>(60_000, -3);
    check::<Seconds, Years>(31_536_000, 0);
}

#[test]
fn the_quick_conversion_agrees_with_the_exact_one_beside_every_half() {
    let mut rng = Stream::new(3, 0);
    for _ in 0..5000 {
        let half = ((rng.below(1_u64 << 54) >> rng.below(54)) as f64 + 0.5) / 1e9;
        for seconds in [half.next_down(), half, half.next_up(), half * rng.uniform()] {
            let exact = Duration::from_secs_f64_rounded(seconds, HalfUp);
            assert_eq!(Duration::from_secs_f64(seconds), exact, "{seconds}");
        }
    }
}
