//! Every example as a program.
//!
//! The simulators are compiled where this list stands. In the library that happens beside the
//! build of `devs-run`; in `main.rs` it would have to wait for it.

use devs_run::Program;

use crate::*;

/// Each example, with its name and its default end time.
pub fn programs() -> Vec<Program> {
    vec![
        Program::new::<dual_cache::DualCache>().name("dual-cache").end("100000s"),
        Program::new::<net_switch::NetSwitch>().name("net-switch").end("inf"),
        Program::new::<devstone::Devstone>().name("devstone").end("inf"),
        Program::new::<phold::Phold>().name("phold").end("50000s"),
        Program::new::<life::Life>().name("life").end("201s"),
        Program::new::<fire::Fire>().name("fire").end("8h"),
        Program::new::<mmc::Mmc>().name("mmc").end("500000s"),
        Program::new::<emergency::Emergency>().name("emergency").end("30d").warm_up("2d"),
        Program::new::<machine_shop::MachineShop>().name("machine-shop").end("28d"),
        Program::new::<renege::Renege>().name("renege").end("inf"),
        Program::new::<cellular::Cellular>().name("cellular").end("4h"),
        Program::new::<epidemic::Epidemic>().name("epidemic").end("120d"),
        Program::new::<thermostat::Thermostat>().name("thermostat").end("1d"),
        Program::new::<bank::Bank>().name("bank").end("8h"),
        Program::new::<generators::Generators>().name("generators").end("1d"),
        Program::new::<processors::Processors>().name("processors").end("1h"),
        Program::new::<convenient::Twins>().name("convenient").end("100s"),
        Program::new::<ramp::Zigzag>().name("ramp").end("60s"),
        Program::new::<job_server::JobServers>().name("job-server").end("100s"),
        Program::new::<tank::Tanks>().name("tank").end("1h"),
    ]
}
