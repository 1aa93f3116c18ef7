//! The programs whose compilation is timed. Each prints a number that shows that it works.

use benches::devstone::{peer_source, wiring::Kind};

pub struct Program {
    pub name: String,
    pub source: String,
    pub prints: u64,
}

/// A program that holds a module of this repository, and runs `body`.
fn around(module: &str, body: &str) -> String {
    let path = format!("{}/../{module}", env!("CARGO_MANIFEST_DIR"));
    format!(
        "#![recursion_limit = \"1024\"]
        #![allow(unused)]
        #[path = {path:?}] mod model;
        use devs_core::prelude::*;
        use model::*;
        fn main() -> Result<(), Box<dyn std::error::Error>> {{ {body} Ok(()) }}"
    )
}

/// A program with no model: what Cargo, the release profile and the linker cost anyway.
pub fn empty() -> Program {
    Program { name: "empty".into(), source: r#"fn main() { println!("0") }"#.into(), prints: 0 }
}

/// The example. It prints its mean response in hundredths of a second.
pub fn dual_cache() -> Program {
    let body = r#"
        let mut rng = devs_core::construction_stream(1, 0);
        let model = <DualCache as devs_core::Construct>::construct(Default::default(), &mut rng);
        let mut sim = Simulation::new(model)?;
        sim.run_until(Time::from_secs(100_000))?;
        println!("{}", (sim.statistics()?.mean_response * 100.0) as u64);"#;
    let source = around("devs-ms-examples/src/dual_cache.rs", body);
    Program { name: "dual-cache".into(), source, prints: 15 }
}

fn hi_transitions(size: usize) -> u64 {
    benches::devstone::transitions(Kind::Hi, size)
}

/// The example's DEVStone HI. It prints the transitions that one input causes.
pub fn devstone(size: usize) -> Program {
    let model = format!("{}Core{}", "Hi<".repeat(size - 1), ">".repeat(size - 1));
    let body = format!(
        r#"let mut sim = Simulation::new(<{model}>::new({size}))?;
        sim.schedule(Time::ZERO, HiInput::In1(0))?;
        sim.run_until(Time::INFINITY)?;
        println!("{{}}", sim.events());"#
    );
    Program {
        name: format!("devstone-hi-{size}"),
        source: around("devs-ms-examples/src/devstone.rs", &body),
        prints: hi_transitions(size),
    }
}

/// The same model for xdevs-no-std.
pub fn peer_devstone(size: usize) -> Program {
    let main = r#"
        use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
        use xdevs::simulator::{Config, Simulator};
        static EVENTS: AtomicU64 = AtomicU64::new(0);
        fn report(events: u64, _: f64) { EVENTS.fetch_add(events, Relaxed); }
        fn main() {
            Simulator::new(top()).simulate_vt(&Config::new(0.0, 1.5, 1.0, None));
            println!("{}", EVENTS.load(Relaxed));
        }"#;
    Program {
        name: format!("devstone-hi-{size}, xdevs-no-std"),
        source: peer_source::module(Kind::Hi, size) + main,
        prints: hi_transitions(size),
    }
}

/// A pipeline whose stages are an array. It prints how many a job passes.
pub fn array(length: u64) -> Program {
    let body = format!(
        r#"coupled! {{
            pub struct Line {{
                inputs {{ job: u32 }}
                outputs {{ done: u32 }}
                components {{ stages: [Stage; {length}] }}
                couplings {{
                    self.job -> stages[0].job;
                    stages[i].done -> stages[i + 1].job if i + 1 < stages.len();
                    stages[i].done -> self.done if i + 1 == stages.len();
                }}
            }}
        }}
        let mut sim = Simulation::new(Line {{ stages: std::array::from_fn(|_| Stage::default()) }})?;
        sim.schedule(Time::ZERO, LineInput::Job(0))?;
        sim.run_until(Time::INFINITY)?;
        println!("{{}}", sim.events());"#
    );
    let source = around("benches/src/pipeline/generated.rs", &body);
    Program { name: format!("array-{length}"), source, prints: length }
}
