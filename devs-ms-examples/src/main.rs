//! Runs an example by its name.

use std::process::ExitCode;

use devs_ms_examples::*;
use devs_studio::Program;

fn main() -> ExitCode {
    devs_studio::catalogue([
        Program::new::<dual_cache::DualCache>().name("dual-cache").end("100000s"),
        Program::new::<net_switch::NetSwitch>().name("net-switch").end("inf"),
        Program::new::<phold::Phold>().name("phold").end("50000s"),
        Program::new::<life::Life>().name("life").end("201s"),
    ])
}
