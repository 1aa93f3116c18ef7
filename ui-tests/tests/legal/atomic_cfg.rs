//! `#[cfg]` in atomic models. Here `test` holds, and `doc` does not.

use devs_core::prelude::*;

#[derive(Model)]
#[input(add: u32, #[cfg(doc)] reset: Unknown, #[cfg(test)] double: ())]
#[output(#[cfg_attr(test, cfg(doc))] log: Unknown)]
#[cfg_attr(doc, input(other: Unknown))]
struct Counter {
    #[cfg_attr(test, parameter(default = 2))]
    #[cfg_attr(doc, parameter(default = 5))]
    #[cfg_attr(test, statistic)]
    start: u32,
    #[cfg(doc)]
    #[initial(unknown())]
    absent: Unknown,
    total: u32,
}

#[atomic]
impl Counter {
    #[cfg(doc)]
    #[on(add)]
    fn add(&mut self, n: u32) {
        self.total -= n;
    }

    #[on(add)]
    #[cfg(not(doc))]
    fn add(&mut self, #[cfg(doc)] lane: usize, n: u32, #[cfg(test)] cx: &mut Context) {
        self.total += n + u32::from(cx.now().is_zero());
    }

    #[cfg(doc)]
    #[on(reset)]
    fn reset(&mut self, _: Unknown) {}

    #[cfg_attr(test, on(double), inline(never))]
    fn double(&mut self, (): ()) {
        self.total *= 2;
    }

    #[cfg(all(test, not(doc)))]
    fn init(&mut self) {
        self.total = self.start;
    }

    #[cfg(doc)]
    fn time_advanc(&self) -> Duration {}

    #[cfg(doc)]
    fn finalize(&mut self) {}

    #[cfg_attr(test, cfg_attr(not(doc), statistic))]
    fn total(&self) -> u32 {
        self.total
    }

    #[cfg(doc)]
    #[statistic]
    fn absent(&self) -> Unknown {}
}

#[test]
fn only_what_is_configured_is_part_of_the_model() {
    let parameters = CounterParameters::default();
    let counter = Counter::construct(parameters, &mut construction_stream(0, 0));
    let mut sim = Simulation::new(counter).unwrap();
    sim.schedule(Time::ZERO, CounterInput::Add(4)).unwrap();
    sim.schedule(Time::ZERO, CounterInput::Double(())).unwrap();
    let _ = sim.run_until(Time::INFINITY).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.start, statistics.total), (2, (2 + 4 + 1) * 2));

    let model = &sim.description().models[0];
    assert_eq!((model.inputs.len(), model.outputs.len(), model.statistics.len()), (2, 0, 2));
    let names: Vec<_> = model.handlers.iter().map(|handler| handler.name.as_str()).collect();
    assert_eq!(names, ["add", "double", "init"]);
    assert!(model.handlers[1].source.contains("{\n    self.total *= 2;\n}"));
}
