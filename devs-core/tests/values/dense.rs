//! The laws of super-dense time, from section 2.1 of Nutaro's paper on the modelling interface.

use devs_core::random::Stream;
use devs_core::time::{DenseDuration, DenseTime, Duration, Time};

use crate::{assert_panics, assert_text};

fn instant(seconds: u64, counter: u64) -> DenseTime {
    DenseTime::new(Time::from_secs(seconds), counter)
}

fn span(seconds: u64, counter: u64) -> DenseDuration {
    DenseDuration::new(Duration::from_secs(seconds), counter)
}

/// Small parts, so that zeros and ties are common.
fn cases() -> impl Iterator<Item = (DenseTime, DenseDuration, DenseDuration)> {
    let mut rng = Stream::new(4, 0);
    let mut part = move || rng.below(4);
    (0..5000).map(move |_| (instant(part(), part()), span(part(), part()), span(part(), part())))
}

#[test]
fn the_papers_steps_hold() {
    assert_eq!(instant(1, 1) + span(0, 1), instant(1, 2));
    assert_eq!(instant(1, 11) + span(1, 0), instant(2, 0));
    assert_eq!(instant(1, 11) - instant(1, 3), span(0, 8));
    assert_eq!(instant(2, 0) - instant(1, 11), span(1, 0));
    assert_eq!(span(2, 0) - span(1, 0), span(1, 0));
}

#[test]
fn advance_associates_and_has_a_zero_but_does_not_commute() {
    for (t, a, b) in cases() {
        assert_eq!((t + a) + b, t + (a + b));
        assert_eq!((t + DenseDuration::ZERO, DenseDuration::ZERO + a), (t, a));
    }
    assert_ne!(span(1, 0) + span(0, 1), span(0, 1) + span(1, 0));
}

#[test]
fn interval_undoes_advance_and_adds_up() {
    for (t, a, b) in cases() {
        let (middle, end) = (t + a, t + a + b);
        assert_eq!(middle - t, a);
        assert_eq!((middle - t) + (end - middle), end - t);
        let other = DenseTime::ZERO + b;
        assert_eq!(t.min(other) + (t.max(other) - t.min(other)), t.max(other));
    }
}

#[test]
fn advance_keeps_order_and_nothing_lies_within_a_step() {
    for (t, a, b) in cases() {
        assert_eq!(a.cmp(&b), (a.real(), a.counter()).cmp(&(b.real(), b.counter())));
        assert_eq!((t + a).cmp(&(t + b)), a.cmp(&b));
        assert!(t + a == t || t + a >= t + DenseDuration::STEP);
    }
}

#[test]
fn a_plain_duration_has_a_counter_of_zero() {
    assert_eq!(instant(1, 5) + Duration::from_secs(1), instant(2, 0));
    assert_eq!(instant(1, 5) + Duration::ZERO, instant(1, 5));
}

#[test]
fn there_is_one_infinity() {
    for (t, a, _) in cases().take(100) {
        assert_eq!(
            [t + DenseDuration::INFINITY, DenseTime::INFINITY + a],
            [DenseTime::INFINITY; 2]
        );
        assert_eq!(DenseTime::INFINITY - t, DenseDuration::INFINITY);
    }
    assert_eq!(DenseTime::new(Time::INFINITY, 3), DenseTime::INFINITY);
}

#[test]
fn a_backward_interval_or_a_full_counter_panics() {
    assert_panics("(1s, 2) - (1s, 3)", || instant(1, 2) - instant(1, 3));
    assert_panics("overflows", || instant(1, u64::MAX) + DenseDuration::STEP);
}

#[test]
fn text_reads_back() {
    assert_text(&instant(1, 10), "(1s, 10)");
    assert_text(&DenseDuration::INFINITY, "inf");
    assert_eq!("2s".parse(), Ok(span(2, 0)));
}
