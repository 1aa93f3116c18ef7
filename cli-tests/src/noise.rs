use devs_core::prelude::*;

/// Every second, sends a frame of random pixels and takes a new random state.
#[derive(Model)]
#[output(frame: Frame)]
pub struct Noise {
    #[parameter(default = 0)]
    side: usize,
    #[parameter(default = 0)]
    letters: usize,
    state: String,
}

#[atomic(handlers)]
impl Noise {
    fn initialize(&mut self) -> Duration {
        Duration::from_secs(1)
    }

    fn planned(&mut self, out: &mut impl NoiseOutbox, cx: &mut Context) -> Duration {
        let rng = cx.rng();
        let pixels: Vec<_> =
            (0..self.side * self.side).map(|_| [(); 3].map(|()| rng.below(u8::MAX))).collect();
        out.frame(Frame::new(self.side, self.side, pixels));
        // In a page, `<` takes six bytes.
        self.state = format!("{}{}", rng.uniform(), "<".repeat(self.letters));
        Duration::from_secs(1)
    }
}
