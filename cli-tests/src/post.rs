//! `samples/post.save` holds a state of this model, so its fields and couplings must stay.

use devs_core::{prelude::*, timers::Timers};

#[derive(Message, Clone, Copy)]
pub struct Letter {
    number: u32,
    weight: f64,
}

/// Posts letters at random.
#[derive(Model)]
#[output(letter: Letter)]
pub struct Writer {
    #[initial(rng.between(1.0, 2.0))]
    paper: f64,
    written: u32,
}

#[atomic(handlers)]
impl Writer {
    fn initialize(&mut self) -> Duration {
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl WriterOutbox, cx: &mut Context) -> Duration {
        self.written += 1;
        out.letter(Letter { number: self.written, weight: cx.rng().exponential(self.paper) });
        Duration::from_secs(cx.rng().below(3))
    }
}

/// Holds each letter for a random time.
#[derive(Model)]
#[input(letter: Letter, urgent: u32)]
#[output(delivered: u32)]
pub struct Carrier {
    #[parameter]
    last: Option<u32>,
    rounds: Timers<u32>,
    /// It has no elements to sample at the start.
    #[watch]
    latest: Vec<u32>,
    #[watch]
    held: Level,
    #[statistic]
    weights: Tally,
}

#[atomic(handlers)]
impl Carrier {
    #[on(letter)]
    fn take(&mut self, letter: Letter, cx: &mut Context) -> Duration {
        self.rounds.set(letter.number, cx.now() + Duration::from_secs(cx.rng().below(9)));
        self.weights.add(letter.weight);
        self.latest = vec![letter.number; 2];
        self.held.set(cx.now(), self.rounds.len());
        cx.record(|| letter);
        self.rounds.until_next(cx.now())
    }

    #[on(urgent)]
    fn rush(&mut self, number: u32, out: &mut impl CarrierOutbox, cx: &mut Context) -> Duration {
        out.delivered(number);
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl CarrierOutbox, cx: &mut Context) -> Duration {
        while let Some(number) = self.rounds.take_due(cx.now()) {
            out.delivered(number);
            if self.last == Some(number) {
                cx.stop();
            }
        }
        self.held.set(cx.now(), self.rounds.len());
        self.rounds.until_next(cx.now())
    }
}

coupled! {
    /// Has events at whole seconds, and so at the times at which it is saved.
    pub struct Post {
        parameters { last: Option<u32> = None }
        constants { stamp: f64 = rng.uniform() }
        inputs { urgent: u32 }
        outputs { delivered: u32 }
        components { writer: Writer, carrier: Carrier { last } }
        couplings {
            self.urgent -> carrier.urgent;
            writer.letter -> carrier.letter;
            carrier.delivered -> self.delivered;
        }
        statistics {
            letters: u64 = carrier.weights.count(),
            postage: f64 = carrier.weights.mean() * stamp,
        }
    }
}

/// Has a field that cannot be saved.
#[derive(Model, Default)]
pub struct Diary {
    secret: Opaque<u8>,
}

#[atomic]
impl Diary {}
