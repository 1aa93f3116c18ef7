//! How the time of `cargo check` grows with a model's couplings.
//!
//! Run `cargo run -p ui-tests --example checking_time` on a quiet machine.

use std::{fs, path::Path, process::Command, time::Instant};

const SIZES: [usize; 2] = [100, 1_000];
const REPEATS: usize = 3;

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

/// The body of a model with `count` couplings, in each of several shapes.
fn shapes(count: usize) -> [(&'static str, String); 5] {
    let model = |inputs: &str, components: &str, couplings: String| {
        format!("inputs {{ {inputs} }} components {{ {components} }} couplings {{ {couplings} }}")
    };
    let link = |from: usize, to: usize| format!("s{from}.done -> s{to}.job;");
    let servers = each(count + 1, |i| format!("s{i}: Server,"));
    let relays = each(count - 1, |i| format!("s{}: Relay,", i + 1)) + "s0: Server";
    let sinks = each(count, |i| format!("s{i}: Sink,")) + "source: Generator";
    let array = format!("s: [Server; {count} + 1]");
    let ports = each(count, |i| format!("p{i}: u32,"));
    [
        ("chain", model("", &servers, each(count, |i| link(i, i + 1)))),
        ("ring", model("", &relays, each(count, |i| link(i, (i + 1) % count)))),
        ("star", model("", &sinks, each(count, |i| format!("source.job -> s{i}.job;")))),
        ("array", model("", &array, each(count, |i| format!("s[{i}].done -> s[{}].job;", i + 1)))),
        ("ports", model(&ports, "s: Sink", each(count, |i| format!("self.p{i} -> s.job;")))),
    ]
}

/// The shortest time in seconds that checking the model takes.
fn check(project: &Path, body: &str) -> f64 {
    let source = format!("use ui_tests::*; devs_core::coupled! {{ pub struct Top {{ {body} }} }}");
    let once = |_| {
        fs::write(project.join("lib.rs"), &source).unwrap();
        let (mut cargo, start) = (Command::new(env!("CARGO")), Instant::now());
        cargo.args(["check", "--quiet", "--offline"]).env("CARGO_INCREMENTAL", "0");
        assert!(cargo.current_dir(project).status().unwrap().success());
        start.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(once).fold(f64::INFINITY, f64::min)
}

fn main() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (core, project) = (here.join("../devs-core"), here.join("../target/checking-time"));
    let manifest = format!(
        "[package]\nname = 'measured'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
         [dependencies]\nui-tests.path = {here:?}\ndevs-core.path = {core:?}\n"
    );
    fs::create_dir_all(&project).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();

    let [few, many] = SIZES;
    println!("| Shape | {few} couplings | {many} couplings | Ratio |\n|---|---|---|---|");
    for ((name, small), (_, large)) in shapes(few).into_iter().zip(shapes(many)) {
        let [small, large] = [small, large].map(|body| check(&project, &body));
        println!("| {name} | {small:.2} s | {large:.2} s | {:.1} |", large / small);
    }
}
