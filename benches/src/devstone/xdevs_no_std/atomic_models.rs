// The start of every module that `peer_source` writes. It declares `Atom` after this.

#[derive(Default)]
pub struct Counts {
    active: bool,
    transitions: u64,
    received: u64,
}

impl xdevs::Atomic for Atom {
    fn ta(state: &Counts) -> f64 {
        if state.active { 0.0 } else { f64::INFINITY }
    }

    fn lambda(state: &Counts, output: &mut Self::Output) {
        output.out1.add_value(state.received).expect("the port has room");
    }

    fn delta_int(state: &mut Counts) {
        state.active = false;
        state.transitions += 1;
    }

    fn delta_ext(state: &mut Counts, _: f64, input: &Self::Input) {
        state.active = true;
        state.received += input.in1.len() as u64;
    }

    fn stop(state: &mut Counts) {
        report(state.transitions, state.received as f64);
    }
}

xdevs::component!(ident = Seeder, output = { pulse<u64> }, state = ());

impl xdevs::Atomic for Seeder {
    fn ta(_: &()) -> f64 {
        1.0
    }

    fn lambda(_: &(), output: &mut Self::Output) {
        output.pulse.add_value(0).expect("the port has room");
    }

    fn delta_int(_: &mut ()) {}

    fn delta_ext(_: &mut (), _: f64, _: &Self::Input) {}
}
