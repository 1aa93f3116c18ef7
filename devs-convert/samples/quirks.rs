// Written by `devs convert`.
//
// - behaviour is not translated: each place for it is marked TODO
// - `in` is a keyword in Rust, and is renamed `r#in`
// - `type` is a keyword in Rust, and is renamed `r#type`
// - renamed among the models: `gate` to `Gate`, `bays` to `Bays`, `Duration` to `DurationModel`
// - renamed in `Top`: `In` to `in`, `closeNow` to `close_now`, `Out` to `out`, `Gate` to `gate`,
//   `Bays` to `bays`
// - renamed in `gate`: `IN` to `in`, `self` to `self_`

use devs_core::prelude::*;

#[derive(Model)]
#[input(r#in: f64, r#type: f64, self_: f64)]
#[output(out: f64)]
pub struct Gate {
    #[parameter(default = None)]
    pub opening: Option<Duration>,
    #[parameter(default = None)]
    pub rate: Option<f64>,
    #[parameter(default = None)]
    pub policy: Option<String>,
}

#[atomic]
impl Gate {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn output(&self, _out: &mut impl GateOutbox) {
        // TODO: send the outputs.
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(r#in)]
    fn on_in(&mut self, _message: f64, _cx: &mut Context) {
        // TODO: change the state on this input.
    }

    #[on(r#type)]
    fn on_type(&mut self, _message: f64, _cx: &mut Context) {
        // TODO: change the state on this input.
    }

    #[on(self_)]
    fn on_self(&mut self, _message: f64, _cx: &mut Context) {
        // TODO: change the state on this input.
    }
}

#[derive(Model)]
#[input(r#in: f64)]
#[output(out: f64)]
pub struct Bay {
    #[parameter(default = Duration::from_mins(5))]
    pub cycle: Duration,
}

#[atomic]
impl Bay {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn output(&self, _out: &mut impl BayOutbox) {
        // TODO: send the outputs.
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(r#in)]
    fn on_in(&mut self, _message: f64, _cx: &mut Context) {
        // TODO: change the state on this input.
    }
}

#[derive(Model, Default)]
#[input(r#in: f64, out: f64)]
pub struct DurationModel {}

#[atomic]
impl DurationModel {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(r#in)]
    fn on_in(&mut self, _message: f64, _cx: &mut Context) {
        // TODO: change the state on this input.
    }

    #[on(out)]
    fn on_out(&mut self, _message: f64, _cx: &mut Context) {
        // TODO: change the state on this input.
    }
}

coupled! {
    pub struct Bays {
        inputs { car: f64 }
        outputs { done: f64 }
        components {
            pub left: Bay { cycle: Duration::from_mins(5) },
            pub right: Bay { cycle: Duration::from_secs(450) },
            pub queue: DurationModel,
        }
        couplings {
            self.car -> left.r#in;
            left.out -> self.done;
            self.car -> right.r#in;
            right.out -> self.done;
            right.out -> queue.r#in;
            self.car -> queue.out;
            #[permit(repeated_delivery)]
            self.car -> queue.r#in;
        }
    }
}

coupled! {
    /// Cars queue for two bays.
    pub struct Top {
        inputs { r#in: f64, close_now: f64 }
        outputs { out: f64, unfed: f64, washed: f64 }
        components {
            pub gate: Gate {
                opening: Some(Duration::from_millis(130005)),
                rate: Some(0.001),
                policy: Some(String::from("first come")),
            },
            pub bays: Bays,
            #[permit(unfed)]
            pub spare: Gate,
        }
        couplings {
            self.r#in -> gate.r#in;
            self.close_now -> gate.r#type;
            #[permit(repeated_delivery)]
            self.close_now -> gate.self_;
            gate.out -> bays.car;
            bays.done -> self.out;
            bays.done -> self.washed;
            gate.out -> spare.r#in;
        }
    }
}
