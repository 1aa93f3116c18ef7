//! When jobs come, and what they are.

use super::*;

fn jobs<B: TimeBase>(settings: &str, hours: u64) -> Vec<Job<(), B>> {
    let (mut sim, mut jobs) = (with::<Arrivals<(), B>>(settings), Vec::new());
    let end = TimeIn::from_hours(hours);
    sim.run_until_with(end, |_, ArrivalsOutput::Job(job)| jobs.push(job)).unwrap();
    jobs
}

fn hourly_counts<B: TimeBase>() -> [f64; 3] {
    let mut counts = [0.0; 3];
    for job in jobs::<B>("rate=0.1 for 1h, 0 for 1h, 6 for 1h; per=1h", 3000) {
        counts[(job.created.as_secs() / 3600 % 3) as usize] += 1.0;
    }
    counts
}

#[test]
fn a_rate_follows_its_schedule_on_any_time_base() {
    for [slow, none, fast] in [hourly_counts::<Nanos>(), hourly_counts::<Hours>()] {
        // Three standard deviations of a Poisson count.
        assert!((slow - 100.0).abs() < 30.0 && (fast - 6000.0).abs() < 233.0, "{slow}, {fast}");
        assert_eq!(none, 0.0);
    }
}

#[test]
fn a_tiny_rate_skips_whole_periods_and_none_ends_the_run() {
    let rare = jobs::<Nanos>("rate=0 for 1ms, 2 for 1ms; per=1h", 20_000);
    assert_within_3_percent(rare.len() as f64, 20_000.0);
    assert!(rare.iter().all(|job| job.created.as_millis() % 2 == 1));
    for rate in ["0", "0 for 1s, 0 for 2s", "1e-300 for 1s", "5 for 1s, 0 for inf"] {
        with::<Arrivals>(&format!("rate={rate}")).run_until(Time::INFINITY).unwrap();
    }
}

#[test]
fn batches_come_at_the_listed_times_up_to_the_limit() {
    let jobs = jobs::<Nanos>("times=[9s, 2s, 5s, 20s]; batch=2; limit=5; class=3", 1);
    let seen = jobs.iter().map(|job| (job.id, job.created.as_secs(), job.class));
    assert!(seen.eq([(0, 2, 3), (1, 2, 3), (2, 5, 3), (3, 5, 3), (4, 9, 3)]));
}

coupled! {
    pub struct Post {
        outputs { light: Job<f64>, heavy: Job<f64> }
        components {
            door: Arrivals<f64> {
                interval: 1.0,
                limit: 20_000,
                mix: vec![3.0, 1.0],
                data: by_job(|job, rng| job.class as f64 + rng.uniform()),
            },
            scales: Station<f64> {
                service: by_job(|job: &Job<f64>, _| Duration::from_secs_f64(job.data)),
                servers: UNLIMITED,
                order: by_job(|job: &Job<f64>, _| -job.data),
            },
            sorter: Router<f64> { route: by_job(|job: &Job<f64>, _| usize::from(job.data > 0.5)) },
        }
        couplings {
            door.job -> scales.job;
            scales.done -> sorter.job;
            sorter.to[0] -> self.light;
            sorter.to[1] -> self.heavy;
        }
        statistics { stay: f64 = scales.class[1].stay.mean(), sent: Vec<u64> = sorter.sent }
    }
}

#[test]
fn a_job_draws_its_class_and_data_which_decide_its_service_and_way() {
    let mut sim = with::<Post>("");
    sim.run_until(Time::INFINITY).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_within_3_percent(statistics.stay, 1.5);
    assert_within_3_percent(statistics.sent[0] as f64, 20_000.0 * 0.75 * 0.5);
}
