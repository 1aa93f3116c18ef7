//! All that the page shows, by topic. The page asks for what is newer than what it has.

use std::{
    collections::BTreeMap,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use serde::Serialize;

/// A request that panicked leaves the studio usable: every write is checked against the disk.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub(super) struct Feed {
    topics: Mutex<Topics>,
    changed: Condvar,
}

#[derive(Default)]
struct Topics {
    revision: u64,
    /// The JSON of each, and the revision at which it last changed.
    latest: BTreeMap<&'static str, (String, u64)>,
}

impl Feed {
    pub fn publish(&self, topic: &'static str, value: &impl Serialize) {
        let json = serde_json::to_string(value).expect("every key is a string");
        let mut topics = lock(&self.topics);
        if topics.latest.get(topic).is_none_or(|(old, _)| *old != json) {
            topics.revision += 1;
            let revision = topics.revision;
            topics.latest.insert(topic, (json, revision));
            self.changed.notify_all();
        }
    }

    /// An object of `revision` and the topics that changed after `seen`, as soon as there are any
    /// or `patience` is over.
    pub fn after(&self, seen: u64, patience: Duration) -> String {
        let waited =
            self.changed.wait_timeout_while(lock(&self.topics), patience, |it| it.revision <= seen);
        let (topics, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let mut object = format!("{{\"revision\":{}", topics.revision);
        for (topic, (json, _)) in topics.latest.iter().filter(|(_, (_, at))| *at > seen) {
            object.extend([",\"", topic, "\":", json]);
        }
        object + "}"
    }
}
