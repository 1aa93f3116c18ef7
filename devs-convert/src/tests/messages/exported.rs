// Written by `devs convert`.
//
// - behaviour is not translated: each place for it is marked TODO

use devs_core::prelude::*;

#[derive(Message, Clone, Debug, Default)]
pub struct Order {
    pub id: Id,
    pub r#type: Option<Priority>,
    pub placed: Time,
    pub parts: Vec<Order>,
    pub shape: (Shape, [u8; 2]),
}

#[derive(Message, Clone, Debug, Default)]
pub struct Id(pub u64);

#[derive(Message, Clone, Debug, Default)]
pub enum Priority {
    #[default]
    Low,
    Until(Time, bool),
}

#[derive(Message, Clone, Debug)]
pub enum Shape {
    Round { radius: f64 },
    Point,
}

impl Default for Shape {
    fn default() -> Self {
        Self::Round { radius: Default::default() }
    }
}

#[derive(Model, Default)]
#[input(orders: Vec<Order>)]
pub struct Desk {}

#[atomic]
impl Desk {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(orders)]
    fn on_orders(&mut self, _message: Vec<Order>, _cx: &mut Context) {
        // TODO: change the state on this input.
    }
}
