use std::{
    env,
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

use devs_core::prelude::*;

/// Throws a die every second.
///
/// The variables `STALL_AFTER` and `FAIL_AFTER` give the number of runs of the process after which
/// one stalls for ever or fails.
#[derive(Model)]
pub struct Dice {
    /// The number of faces.
    #[parameter(default = 6)]
    sides: u32,
    #[parameter(default = 1.0)]
    scale: f64,
    #[parameter(default = String::new())]
    label: String,
    #[parameter(default = Vec::new())]
    loaded: Vec<u32>,
    #[initial(rng.below(sides) + 1)]
    opening: u32,
    throws: Tally,
    spread: Histogram,
    stalls: bool,
}

#[atomic]
impl Dice {
    fn init(&mut self, cx: &mut Context) {
        static STARTED: AtomicUsize = AtomicUsize::new(0);
        let earlier = STARTED.fetch_add(1, Ordering::Relaxed).to_string();
        self.stalls = env::var("STALL_AFTER").is_ok_and(|runs| runs == earlier);
        if env::var("FAIL_AFTER").is_ok_and(|runs| runs == earlier) {
            cx.fail("the die rolled off the table");
        }
    }

    fn time_advance(&self) -> Duration {
        Duration::from_secs(1)
    }

    fn internal(&mut self, cx: &mut Context) {
        if self.stalls {
            eprintln!("stalled");
            loop {
                thread::park();
            }
        }
        assert!(self.scale >= 0.0, "the scale is negative");
        let face = f64::from(cx.rng().below(self.sides) + 1);
        self.throws.add(face * self.scale);
        self.spread.add(face);
    }

    #[statistic]
    fn face(&self) -> f64 {
        self.throws.mean()
    }

    #[statistic]
    fn first(&self) -> u32 {
        self.opening
    }

    #[statistic]
    fn faces(&self) -> Histogram {
        self.spread.clone()
    }

    #[statistic]
    fn label(&self) -> String {
        self.label.clone()
    }

    #[statistic]
    fn load(&self) -> u32 {
        self.loaded.iter().sum()
    }
}
