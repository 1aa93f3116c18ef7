//! Named deadlines.

use devs_core::{prelude::*, timers::Timers};

fn at(seconds: u64) -> Time {
    Time::from_secs(seconds)
}

#[test]
fn timers_fall_due_by_time_and_then_as_they_were_set() {
    let mut timers = Timers::new();
    for (key, seconds) in [('c', 5), ('a', 5), ('d', 2), ('b', 5), ('e', 6), ('c', 5)] {
        timers.set(key, at(seconds));
    }
    assert_eq!(timers.take_due(at(1)), None);
    assert_eq!(std::iter::from_fn(|| timers.take_due(at(5))).collect::<String>(), "dabc");
    assert_eq!(timers.iter().collect::<Vec<_>>(), [(&'e', at(6))]);
}

#[test]
fn the_plan_is_the_time_to_the_earliest_deadline() {
    let mut timers = Timers::new();
    assert_eq!(timers.until_next(at(1)), Duration::INFINITY);
    timers.set("repair", at(9));
    timers.set("shift", at(4));
    assert_eq!(timers.until_next(at(1)), Duration::from_secs(3));
    assert_eq!(timers.until_next(at(5)), Duration::ZERO);
    assert_eq!((timers.cancel(&"shift"), timers.cancel(&"shift")), (Some(at(4)), None));
    assert_eq!(timers.until_next(at(1)), Duration::from_secs(8));
    timers.set("repair", Time::INFINITY);
    assert_eq!((timers.deadline(&"repair"), timers.is_empty()), (None, true));
}

#[test]
fn timers_agree_with_a_plain_list() {
    let mut rng = Stream::new(1, 0);
    let mut below = |end: u64| rng.below(end);
    let (mut timers, mut list) = (Timers::new(), Vec::new());
    for now in (0..2_000).map(|step| at(step / 10)) {
        let (key, action) = (below(12), below(4));
        if action == 0 {
            let is_due = list.first().is_some_and(|&(_, time)| time <= now);
            assert_eq!(timers.take_due(now), is_due.then(|| list.remove(0).0));
        } else {
            list.retain(|&(other, _)| other != key);
            if action == 1 {
                timers.cancel(&key);
            } else {
                let time = now + Duration::from_secs(below(3));
                timers.set(key, time);
                list.push((key, time));
                list.sort_by_key(|&(_, time)| time);
            }
        }
        assert_eq!(timers.iter().map(|(&key, time)| (key, time)).collect::<Vec<_>>(), list);
        assert_eq!(timers.len(), list.len());
    }
}
