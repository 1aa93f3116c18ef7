//! Runs an example by its name.

fn main() -> std::process::ExitCode {
    devs_run::catalogue(devs_ms_examples::catalogue::programs())
}
