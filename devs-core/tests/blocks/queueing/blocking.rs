//! Blocking after service: ties, missing couplings and deadlock, under each formalism.

use devs_core::ErrorKind;

use super::*;

under_each_formalism! {
    model {
        /// Stations in a row, with no buffers.
        pub struct Row {
            parameters {
                length: usize = 2,
                interval: Distribution = 1.0,
                service: Distribution = 1.0,
                first_capacity: Option<usize> = 1,
                balk_at: Option<PerJob> = None,
            }
            components {
                street: Arrivals { interval },
                stations: Vec<Station> = (0..length).map(|at| {
                    let capacity = if at == 0 { first_capacity } else { Some(1) };
                    let (service, balk_at) = (service.clone().into(), balk_at.clone());
                    let rest = Default::default();
                    let parameters = StationParameters { service, capacity, balk_at, ..rest };
                    Station::construct(parameters, rng)
                }).collect(),
            }
            couplings {
                street.job -> stations[0].job;
                stations[i].done -> stations[i + 1].job if i + 1 < length;
                stations[i].taken -> stations[i - 1].release if i > 0;
            }
            statistics {
                served: u64 = stations[length - 1].served,
                dropped: u64 = stations.iter().map(|station| station.dropped).sum(),
                blocked: f64 = stations[0].share_blocked,
            }
        }
    }
    model {
        /// Class 0 goes from `first` to `second` and then back, and class 1 leaves after `first`.
        pub struct Ring {
            parameters {
                couples_taken: bool = true,
                couples_exit: bool = true,
                blocking: Option<bool> = None,
            }
            inputs { job: Job }
            components {
                first: Station { service: 2.0, capacity: 1, blocking },
                fork: Router { route: Route::Class },
                second: Station { service: 5.0, capacity: 1 },
            }
            couplings {
                self.job -> first.job;
                first.done -> fork.job;
                fork.to[0] -> second.job;
                second.done -> first.job;
                first.taken -> second.release;
                second.taken -> first.release if couples_taken;
                fork.to[1] -> first.release if couples_exit;
            }
        }
    }
    model {
        /// Every other part goes to a slow station, by a way that frees the saw at once.
        pub struct Fork {
            parameters { is_gated: bool = false, servers: usize = 1 }
            components {
                parts: Arrivals { times: vec![at(0)], batch: 10 },
                saw: Station { service: 1, servers },
                fork: Router,
                gate: Gate,
                mill: Station { service: 1, capacity: 1 },
                paint: Station { service: 100, capacity: 1 },
            }
            couplings {
                parts.job -> saw.job;
                saw.done -> fork.job;
                fork.to[0] -> mill.job;
                mill.taken -> saw.release;
                fork.to[1] -> saw.release;
                fork.to[1] -> paint.job if !is_gated;
                fork.to[1] -> gate.job if is_gated;
                gate.done -> paint.job;
            }
            statistics { painted: u64 = paint.served, dropped: u64 = paint.dropped }
        }
    }
    tests {
        #[test]
        fn no_job_waits_at_a_door_without_a_server() {
            for settings in ["servers=1", "servers=3"] {
                let error = with::<Fork>(settings).run_until(Time::INFINITY).unwrap_err();
                assert!(error.path() == "paint" && error.message().contains("freed its server"));
            }
            let mut sim = with::<Fork>("is_gated=true");
            sim.run_until(Time::INFINITY).unwrap();
            let statistics = sim.statistics().unwrap();
            assert_eq!((statistics.painted, statistics.dropped), (1, 4));
        }

        #[test]
        fn two_saturated_stations_serve_two_jobs_in_three_seconds() {
            let mut sim = with::<Row>("service=exp(1s); first_capacity=none");
            sim.run_until(at(30_000)).unwrap();
            let statistics = sim.statistics().unwrap();
            assert_within_3_percent(statistics.served as f64 / 30_000.0, 2.0 / 3.0);
            assert_within_3_percent(statistics.blocked, 1.0 / 3.0);
            assert_eq!(statistics.dropped, 0);
        }

        #[test]
        fn a_full_row_that_moves_in_step_loses_and_delays_nothing() {
            let mut sim = with::<Row>("length=6");
            sim.run_until(at(100)).unwrap();
            let statistics = sim.statistics().unwrap();
            assert_eq!((statistics.served, statistics.dropped, statistics.blocked), (93, 0, 0.0));

            let mut sim = with::<Row>("first_capacity=none; balk_at=0");
            sim.run_until(at(100)).unwrap();
            assert_eq!(sim.statistics().unwrap().served, 97);
        }

        fn ring(settings: &str, jobs: &[(u64, usize)]) -> Result<Stop, devs_core::Error> {
            let mut sim = with::<Ring>(settings);
            for &(second, class) in jobs {
                sim.schedule(at(second), RingInput::Job(job(second, class))).unwrap();
            }
            sim.run_until(at(100))
        }

        #[test]
        fn a_deadlock_is_reported_with_its_time_and_members() {
            ring("", &[(0, 0), (3, 1)]).unwrap();
            let error = ring("", &[(0, 0), (3, 0)]).unwrap_err();
            assert_eq!((error.kind(), error.time()), (ErrorKind::Deadlock, at(7)));
            assert!(error.message().contains("among them: `first`, `second`;"), "{error}");
        }

        #[test]
        fn no_half_of_the_wiring_can_be_left_out_in_silence() {
            for (settings, class, words) in [
                ("couples_exit=false", 1, "left by `done` at 2s and keeps its server"),
                ("couples_taken=false", 1, "no station's `taken` is coupled"),
                ("couples_taken=false; blocking=true", 0, "nothing has answered"),
            ] {
                let error = ring(settings, &[(0, class)]).unwrap_err();
                assert!(error.path() == "first" && error.message().contains(words), "{error}");
            }
            ring("blocking=false", &[(0, 0), (3, 0), (20, 1)]).unwrap();
        }
    }
}
