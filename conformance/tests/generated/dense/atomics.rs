//! The interpreter's scripts as real models, in each style that super-dense time allows.

use std::{
    cell::RefCell,
    ops::{Deref, DerefMut},
};

use conformance::{
    interpreter::dense::{Call, Pair, Script},
    machine::Message,
};
use devs_core::{
    prelude::*,
    save::{Reader, Save, SaveError, Writer},
};

use crate::atomics::gather;

/// A script that is saved as the number of a copy, since the interpreter knows nothing of saving.
pub struct Kept(pub Script);

thread_local! {
    static COPIES: RefCell<Vec<Script>> = RefCell::default();
}

impl Save for Kept {
    fn save(&self, to: &mut Writer) {
        COPIES.with_borrow_mut(|copies| {
            to.put(&copies.len());
            copies.push(self.0.clone());
        });
    }

    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
        from.get().map(|at: usize| Self(COPIES.with_borrow(|copies| copies[at].clone())))
    }
}

impl Deref for Kept {
    type Target = Script;

    fn deref(&self) -> &Script {
        &self.0
    }
}

impl DerefMut for Kept {
    fn deref_mut(&mut self) -> &mut Script {
        &mut self.0
    }
}

pub fn pair(instant: DenseTime) -> Pair {
    (instant.real().ticks(), instant.counter())
}

fn advance(script: &Script) -> DenseDuration {
    let span = |(ticks, counter)| DenseDuration::new(Duration::from_ticks(ticks), counter);
    script.advance.map_or(DenseDuration::INFINITY, span)
}

/// Takes the clock and not the context, so that `#[atomic]` sees which parts of it are read.
fn call(script: &mut Script, clock: (DenseTime, DenseDuration), imminent: bool, bag: Vec<Message>) {
    let (instant, elapsed) = (pair(clock.0), (clock.1.real().ticks(), clock.1.counter()));
    script.call(Call { instant, imminent, elapsed, bag });
}

macro_rules! send {
    ($script:expr, $out:ident) => {
        for &(port, value) in &$script.messages {
            if port == 0 { $out.x(value) } else { $out.y(value) }
        }
    };
}

#[derive(Model)]
#[input(a: u64, b: u64)]
#[output(x: u64, y: u64)]
pub struct Updater {
    pub script: Kept,
    pub next: DenseTime,
}

#[atomic(update)]
impl Updater {
    fn initialize(&mut self, out: &mut impl UpdaterOutbox, cx: &mut Context) -> DenseTime {
        send!(self.script, out);
        self.next = cx.instant() + advance(&self.script);
        self.next
    }

    fn update(
        &mut self,
        inbox: &UpdaterInbox,
        out: &mut impl UpdaterOutbox,
        cx: &mut Context,
    ) -> DenseTime {
        assert_eq!(cx.now() + cx.remaining(), self.next.real());
        let (clock, bag) = ((cx.instant(), cx.dense_elapsed()), gather(&[&inbox.a, &inbox.b]));
        call(&mut self.script, clock, cx.instant() == self.next, bag);
        send!(self.script, out);
        self.next = cx.instant() + advance(&self.script);
        self.next
    }
}

/// The textbook style, with whole bags.
#[derive(Model)]
#[input(a: u64, b: u64)]
#[output(x: u64, y: u64)]
pub struct Bagger(pub Kept);

#[atomic]
impl Bagger {
    fn time_advance(&self) -> DenseDuration {
        advance(&self.0)
    }

    fn output(&self, out: &mut impl BaggerOutbox, cx: &Context) {
        let (ticks, counter) = self.0.calls.last().map_or((0, 0), |call| call.instant);
        let last = DenseTime::new(Time::from_ticks(ticks), counter);
        assert_eq!(cx.instant(), last + advance(&self.0));
        send!(self.0, out);
    }

    fn internal(&mut self, cx: &mut Context) {
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), true, Vec::new());
    }

    fn external(&mut self, inbox: &BaggerInbox, cx: &mut Context) {
        assert_eq!(cx.elapsed() + cx.remaining(), advance(&self.0).real());
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), false, gather(&[&inbox.a, &inbox.b]));
    }

    fn confluent(&mut self, inbox: &BaggerInbox, cx: &mut Context) {
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), true, gather(&[&inbox.a, &inbox.b]));
    }
}

/// The textbook style, with `#[on]` handlers. The kernel plans it at the end of a round.
#[derive(Model)]
#[input(a: u64, b: u64)]
#[output(x: u64, y: u64)]
pub struct Listener(pub Kept);

#[atomic]
impl Listener {
    fn time_advance(&self) -> DenseDuration {
        advance(&self.0)
    }

    fn output(&self, out: &mut impl ListenerOutbox) {
        send!(self.0, out);
    }

    fn internal(&mut self, cx: &mut Context) {
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), true, Vec::new());
    }

    #[on(a)]
    fn a(&mut self, value: u64, cx: &mut Context) {
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), false, vec![(0, value)]);
    }

    #[on(b)]
    fn b(&mut self, value: u64, cx: &mut Context) {
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), false, vec![(1, value)]);
    }
}

/// The handler style, which plans again at each message.
#[derive(Model)]
#[input(a: u64, b: u64)]
#[output(x: u64, y: u64)]
pub struct Planner(pub Kept);

#[atomic(handlers)]
impl Planner {
    fn initialize(&mut self) -> DenseDuration {
        advance(&self.0)
    }

    fn planned(&mut self, out: &mut impl PlannerOutbox, cx: &mut Context) -> DenseDuration {
        send!(self.0, out);
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), true, Vec::new());
        advance(&self.0)
    }

    #[on(a)]
    fn a(&mut self, value: u64, cx: &mut Context) -> DenseDuration {
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), false, vec![(0, value)]);
        advance(&self.0)
    }

    #[on(b)]
    fn b(&mut self, value: u64, cx: &mut Context) -> DenseDuration {
        call(&mut self.0, (cx.instant(), cx.dense_elapsed()), false, vec![(1, value)]);
        advance(&self.0)
    }
}
