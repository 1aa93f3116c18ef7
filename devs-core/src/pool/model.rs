//! A pool as a model: one slot to the kernel, and one atomic model to its parent.

use core::{any::type_name, fmt, mem::take};

use super::{
    Member, Pool, PoolInput, PoolOutput, PoolStatistics, books,
    driving::{Driver, run_coupled_to_itself},
    ports::fault_of,
    saving,
    state::PoolState,
};
use crate::{
    Model,
    machinery::{
        base::{Direction, Phase},
        kernel::{Action, Destination, Kernel, Reading, Setup, View, Walk},
        outline::{
            AnyPool, Link, Members, Mismatch, Outline, Resident, Shape, Spot, VariableOutline,
            Wiring,
            port::{Ports, Selector},
        },
    },
    observe::State,
    random::Stream,
};

const STATE: &[VariableOutline] = &[
    VariableOutline {
        watched: true,
        ..VariableOutline::plain("population", "usize", "The living members.")
    },
    VariableOutline::plain("links", "usize", "The one-way links between them."),
];

#[diagnostic::do_not_recommend]
impl<M: Member> Model for Pool<M> {
    type Base = M::Base;
    type Input = PoolInput<M>;
    type Output = PoolOutput<M>;
    type Statistics = PoolStatistics<M::Base>;
    type State = PoolState<M>;

    // What a parent asks of its time base and its formalism, it asks of the members.
    const SHAPE: Shape = Shape {
        slots: Some(1),
        timers: 1,
        height: 0,
        varies: false,
        draws: true,
        settles: true,
        // Whether a way through it is a loop depends on who is addressed.
        instantaneous: false,
        may_loop: false,
        unsearched: false,
        is_pool: true,
        has_pools: true,
        mismatch: match fault_of::<M>() {
            Some(cause) => Some(Mismatch { model: "Pool", holder: None, cause }),
            None => M::SHAPE.mismatch,
        },
        ..M::SHAPE
    };
    const WIRING: &'static Wiring = &Wiring::atomic(&[], &[], &[]);

    fn outline() -> &'static Outline {
        &const {
            Outline {
                name: type_name::<Self>,
                doc: "Members that are created and removed during the run.",
                member: Some(M::outline),
                inputs: PoolInput::<M>::PORTS,
                outputs: PoolOutput::<M>::PORTS,
                state: STATE,
                statistics: books::OUTLINES,
                ..Outline::EMPTY
            }
        }
    }

    fn lanes(_: &Self, direction: Direction, port: usize) -> usize {
        match direction {
            Direction::Input => PoolInput::<M>::PORTS[port].size.least(),
            Direction::Output => PoolOutput::<M>::PORTS[port].size.least(),
        }
    }

    fn members(_: &Self, _: usize) -> Option<&dyn Members> {
        None
    }

    fn links(_: &Self, _: usize, _: Spot, _: &mut dyn FnMut(Link)) {}

    fn pool(this: &Self) -> Option<&dyn AnyPool> {
        Some(this)
    }

    fn show_variable(this: &Self, variable: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        this.roster.show(variable, f)
    }

    fn prepare(_: &Self, stream: &Stream) -> PoolState<M> {
        PoolState::new(stream)
    }

    #[inline(always)]
    fn slots(_: &PoolState<M>) -> usize {
        1
    }

    fn enter_phase<C: Setup<Base = M::Base>>(
        this: View<'_, Self>,
        kernel: &mut Kernel<C>,
        phase: Phase,
    ) {
        let founders = take(&mut this.model.founders);
        let (driver, _) = Driver::<M>::of(this);
        match phase {
            Phase::Start => driver.start(kernel, founders),
            _ => driver.enter_later_phase(kernel, phase),
        }
    }

    #[inline(always)]
    fn act<C: Setup<Base = M::Base>, A: Action, D: Destination<C, PoolOutput<M>>>(
        this: View<'_, Self>,
        _: usize,
        kernel: &mut Kernel<C>,
        destination: &mut D,
    ) -> usize {
        run_coupled_to_itself::<M, C, A>(this, kernel, |pool, _, kernel| {
            pool.run(kernel, destination)
        })
    }

    #[inline(always)]
    fn receive<C: Setup<Base = M::Base>, K: Selector>(
        this: View<'_, Self>,
        kernel: &mut Kernel<C>,
        input: PoolInput<M>,
    ) {
        Driver::<M>::of(this).0.receive::<C, K>(kernel, input);
    }

    fn measure(
        this: &Self,
        state: &PoolState<M>,
        slot: usize,
        reading: &Reading<'_, M::Base>,
    ) -> PoolStatistics<M::Base> {
        let mut books = state.affairs.books.clone();
        for (_, first, tenant) in this.roster.iter().take_while(|_| size_of::<M::Statistics>() > 0)
        {
            let statistics = reading.of_member(&state.timetable, tenant.membership, |reading| {
                M::measure(&tenant.model, &tenant.state, first, reading)
            });
            _ = reading.coupled(slot, 0);
            books.members.add(&statistics, reading.now());
        }
        books
    }

    fn walk(this: &mut Self, state: &mut PoolState<M>, walk: &mut Walk<'_>) {
        saving::walk(&mut this.roster, state, walk);
    }
}

impl<M: Member> AnyPool for Pool<M> {
    fn each_member<'a>(&'a self, each: &mut dyn FnMut(Resident<'a>)) {
        for (id, first, tenant) in self.roster.iter() {
            each(Resident { id, number: tenant.membership.number(first), model: &tenant.model });
        }
    }
}
