//! The program that the tests run.

mod bank;
mod beacon;
mod clock;
mod depot;
mod desk;
mod dice;
mod echo;
mod gauge;
mod lifts;
mod noise;
mod plant;
mod pond;
mod post;
mod rally;
mod slab;
mod ward;
mod workshop;

use std::process::ExitCode;

use devs_core::time::{Attos, Days, Nanos, Picos};
use devs_run::Program;

fn main() -> ExitCode {
    devs_run::catalogue([
        Program::new::<clock::Clock<Nanos>>().name("clock"),
        Program::new::<clock::Clock<Attos>>().name("fine-clock"),
        Program::new::<clock::Clock<Days>>().name("coarse-clock"),
        Program::new::<depot::Depot<Nanos>>().name("depot").end("60s"),
        Program::new::<depot::Depot<Picos>>().name("fine-depot").end("60s"),
        Program::new::<desk::Desk>().name("desk").end("inf"),
        Program::new::<dice::Dice>().name("dice").end("100s"),
        Program::new::<echo::Echo>().name("echo").end("inf"),
        Program::new::<gauge::Gauge>().name("gauge").end("2s"),
        Program::new::<plant::Plant>().name("plant").end("10s").set("delay", "2s"),
        Program::new::<pond::Pond>().name("pond").end("10s"),
        Program::new::<post::Post>().name("post"),
        Program::new::<post::Diary>().name("diary"),
        Program::new::<rally::Rally>().name("rally").end("100s"),
        Program::new::<bank::Bank>().name("bank"),
        Program::new::<lifts::Lifts>().name("lifts").end("10s"),
        Program::new::<noise::Noise>().name("noise"),
        Program::new::<beacon::Coast>().name("coast").end("3s"),
        Program::new::<slab::Slab<65_536>>().name("slab").end("4s"),
        Program::new::<ward::Ward>().name("ward").end("inf"),
        Program::new::<workshop::Workshop>().name("workshop"),
    ])
}
