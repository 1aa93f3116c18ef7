//! Checks and converts DEVS models, and starts projects.

fn main() -> std::process::ExitCode {
    devs_studio::devs(std::env::args_os())
}
