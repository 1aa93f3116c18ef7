//! Checking a station's parameters, and setting it up.

use alloc::boxed::Box;

use super::{Breakdowns, Outgoing, Sharing, ShiftChange, Station, Streams};
use crate::{
    Context, Message,
    queueing::{Order, per_job::check_sign, plan::Checked, reply::News},
    time::TimeBase,
};

/// Each event looks at every server that can break down.
const MOST_BREAKABLE: usize = 10_000;

impl<A: Message, B: TimeBase> Station<A, B> {
    pub(super) fn start(&mut self, cx: &mut Context<B>) -> Checked {
        self.neighbours.start(cx.slot, cx.member.is_some() && self.blocking.is_none());
        let (now, rng) = (cx.now(), &*cx.rng());
        let shift = self.servers.start("servers", now)?;
        self.line = self.order.line()?;
        self.check_numbers()?;
        self.check_combinations()?;
        self.staff.begin_shift(shift, false, now);
        self.shared = self.sharing.then(|| Box::new(Sharing::new(shift.value, now)));
        if let (Some(uptime), Some(repair)) = (&self.uptime, &self.repair) {
            let (times, servers) = ([uptime, repair], self.servers.most());
            let breakdowns = Breakdowns::new(times, self.fails_when_idle, servers, rng, now);
            self.breakdowns = Some(Box::new(breakdowns));
        }
        (self.streams, self.since) = (Streams::of(rng), now);
        self.outgoing.push(Outgoing::Reply(News::Hello));
        Ok(())
    }

    fn check_numbers(&self) -> Checked {
        ensure!(self.servers.most() > 0, "a station needs a server, but `servers` is always 0");
        ensure!(
            self.capacity != Some(0),
            "`capacity` is 0, so no job could enter; it includes the jobs in service"
        );
        self.service.check("service")?;
        self.patience.iter().try_for_each(|patience| patience.check("patience"))?;
        self.balk_at.iter().try_for_each(|length| length.check("balk_at"))?;
        self.uptime.iter().try_for_each(|uptime| check_sign("uptime", uptime))?;
        self.repair.iter().try_for_each(|repair| check_sign("repair", repair))?;
        if let Some(chances) = &self.balk_chances {
            ensure!(
                !chances.is_empty() && chances.iter().all(|chance| (0.0..=1.0).contains(chance)),
                "`balk_chances` must list numbers from 0 to 1, but it is {chances:?}"
            );
        }
        Ok(())
    }

    /// Refuses a parameter that would have no effect, since its writer expects one.
    fn check_combinations(&self) -> Checked {
        let can_break = self.uptime.is_some();
        ensure!(can_break == self.repair.is_some(), "breakdowns need both `uptime` and `repair`");
        ensure!(
            !can_break || self.servers.most() <= MOST_BREAKABLE,
            "at most {MOST_BREAKABLE} servers of one station can have breakdowns"
        );
        ensure!(
            !self.preemptive || !matches!(self.order, Order::FirstIn | Order::Random),
            "`preemptive` needs an `order` that ranks the jobs, such as `Order::Priority`"
        );
        let needs_a_server_of_its_own = [
            ("order", !matches!(self.order, Order::FirstIn)),
            ("patience", self.patience.is_some()),
            ("balk_at", self.balk_at.is_some()),
            ("balk_chances", self.balk_chances.is_some()),
            ("uptime", can_break),
            ("shift_change", self.shift_change != ShiftChange::Overtime),
        ];
        for (name, is_set) in needs_a_server_of_its_own {
            ensure!(
                !(self.sharing && is_set),
                "`{name}` cannot go with `sharing`, where no job waits or has a server of its own"
            );
        }
        Ok(())
    }
}
