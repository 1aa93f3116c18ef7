//! The same contestants under Criterion, which compares a run with a saved baseline.

use benches::harness::{Outcome, Workload, timed};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use std::time::Duration;

fn all(criterion: &mut Criterion) {
    for workload in benches::workloads() {
        group(criterion, &workload);
    }
}

fn group(criterion: &mut Criterion, workload: &Workload) {
    let mut group = criterion.benchmark_group(&workload.name);
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    let mut first: Option<Outcome> = None;
    for contestant in &workload.contestants {
        let mut checked_run = || {
            let mut run = (contestant.build)();
            let (outcome, seconds) = timed(&mut run);
            let check = workload.check(contestant.name, outcome, *first.get_or_insert(outcome));
            check.unwrap_or_else(|disagreement| panic!("{disagreement}"));
            Duration::from_secs_f64(seconds)
        };
        group.bench_function(contestant.name, |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| checked_run()).sum());
        });
    }
    group.finish();
}

criterion_group!(workloads, all);
criterion_main!(workloads);
