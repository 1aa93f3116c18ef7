//! The program that the tests in `python/tests` run.

mod desk;
mod guests;
mod kinds;
mod plain;

mod cases {
    use devs_run::Program;

    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

fn main() -> std::process::ExitCode {
    let programs = [plain::programs(), guests::programs(), kinds::programs(), cases::programs()];
    devs_run::catalogue(programs.into_iter().flatten())
}
