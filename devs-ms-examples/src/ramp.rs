//! The ramp, which integrates a piecewise constant input.
//!
//! In the textbook style its integration step stands twice: in `output`, to send the position, and
//! in `internal`, to keep it. A planned handler does both, so the step is computed once. The point
//! is made in section 7.1 of Goldstein et al.'s DesignDEVS paper.

use devs_core::blocks::{Job, Source};
use devs_core::prelude::*;

/// Sends the integral of its input at a fixed step.
#[derive(Model)]
#[input(
    /// The change of position per second, from now on.
    slope: f64,
)]
#[output(position: f64)]
pub struct Ramp {
    /// The time between two outputs.
    #[parameter(default = Duration::from_secs(1))]
    step: Duration,
    #[watch]
    slope: f64,
    #[watch]
    position: f64,
}

#[atomic(handlers)]
impl Ramp {
    fn initialize(&mut self) -> Duration {
        self.step
    }

    #[on(slope)]
    fn turn(&mut self, slope: f64, cx: &mut Context) -> Duration {
        self.position = self.position_after(cx.elapsed());
        self.slope = slope;
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl RampOutbox, cx: &mut Context) -> Duration {
        self.position = self.position_after(cx.elapsed());
        out.position(self.position);
        self.step
    }

    fn position_after(&self, elapsed: Duration) -> f64 {
        self.position + self.slope * elapsed.as_secs_f64()
    }

    /// The position at the end of the run, which may lie between two steps.
    #[statistic]
    fn final_position(&self, cx: &Context) -> f64 {
        self.position_after(cx.elapsed())
    }
}

fn up_and_down(job: Job) -> f64 {
    if job.id.is_multiple_of(2) { 2.0 } else { -1.0 }
}

coupled! {
    /// Integrates a slope that switches between 2 and -1.
    pub struct Zigzag {
        parameters {
            /// The time between two outputs.
            step: Duration = Duration::from_secs(1),
            /// The time between two changes of slope.
            leg: Duration = Duration::from_millis(2500),
        }
        outputs { position: f64 }
        components {
            source: Source { interval: leg.into(), first: Some(Duration::ZERO) },
            ramp: Ramp { step },
        }
        couplings {
            source.job -> ramp.slope via up_and_down;
            ramp.position -> self.position;
        }
        statistics {
            /// The position at the end of the run.
            position: f64 = ramp.final_position,
        }
    }
}
