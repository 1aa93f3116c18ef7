use devs_core::prelude::*;

/// Not the collector of that name.
#[derive(Debug, Default)]
enum Level {
    #[default]
    None,
    High,
}

/// Changes once, at 1.5 s, in variables of the types that a waveform finds hard.
#[derive(Model, Default)]
#[output(durée: Duration)]
pub struct Gauge {
    #[watch]
    größe: Option<u32>,
    #[watch]
    debt: i128,
    #[watch]
    level: Level,
}

#[atomic]
impl Gauge {
    fn time_advance(&self) -> Duration {
        if self.größe.is_none() { Duration::from_millis(1500) } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl GaugeOutbox) {
        out.durée(Duration::from_millis(250));
    }

    fn internal(&mut self) {
        (self.größe, self.debt, self.level) = (Some(5), -1, Level::High);
    }
}
