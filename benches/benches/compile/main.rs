//! How long a model takes to rebuild in release mode, once its dependencies are built.
//!
//! Arguments keep only the programs whose names contain one of them.

mod programs;
mod scratch;

use benches::harness::Spread;
use scratch::{Fallible, Rebuild, Scratch};
use std::num::NonZeroUsize;

fn main() -> Fallible<()> {
    let mut args = pico_args::Arguments::from_env();
    args.contains("--bench");
    let rounds = args.opt_value_from_str("--rounds")?.map_or(3, NonZeroUsize::get);
    let filters: Vec<_> = args.finish().iter().map(|arg| arg.display().to_string()).collect();

    let mut programs = vec![programs::empty(), programs::dual_cache()];
    programs.extend([100, 10_000].map(programs::array));
    programs.extend([10, 50, 200].map(programs::devstone));
    programs.extend(cfg!(feature = "peers").then(|| programs::peer_devstone(50)));
    if let Some(filter) = filters.iter().find(|f| !programs.iter().any(|p| p.name.contains(*f))) {
        let names: Vec<_> = programs.iter().map(|program| program.name.as_str()).collect();
        return Err(format!("no program matches `{filter}`: {}", names.join("; ")).into());
    }
    programs.retain(|p| filters.is_empty() || filters.iter().any(|filter| p.name.contains(filter)));

    let scratch = Scratch::new()?;
    // This first build also compiles the dependencies, so it is not timed.
    scratch.rebuild(&programs::empty())?;
    let mut rebuilds: Vec<Vec<Rebuild>> = programs.iter().map(|_| Vec::new()).collect();
    for round in 1..=rounds {
        for (program, rebuilds) in programs.iter().zip(&mut rebuilds) {
            eprintln!("round {round}/{rounds}: {}", program.name);
            rebuilds.push(scratch.rebuild(program)?);
        }
    }

    println!("| Program | Wall (s) | Processor (s) | Size (kB) |\n|---|--:|--:|--:|");
    for (program, rebuilds) in programs.iter().zip(&rebuilds) {
        let seconds = |of: fn(&Rebuild) -> f64| {
            let Spread { low, median, high } = Spread::of(rebuilds.iter().map(of));
            format!("{median:.1} ({low:.1}–{high:.1})")
        };
        println!(
            "| {} | {} | {} | {} |",
            program.name,
            seconds(|rebuild| rebuild.wall_seconds),
            seconds(|rebuild| rebuild.processor_seconds),
            rebuilds[0].program_bytes / 1000,
        );
    }
    let of = |name: &str| Some(&rebuilds[programs.iter().position(|p| p.name == name)?]);
    if let Some((ours, peers)) = of("devstone-hi-50").zip(of("devstone-hi-50, xdevs-no-std")) {
        let ratios = ours.iter().zip(peers).map(|(our, peer)| peer.wall_seconds / our.wall_seconds);
        let Spread { low, median, high } = Spread::of(ratios);
        println!(
            "\nBy the wall clock, DEVStone 50x50 rebuilds {median:.1}× ({low:.1}–{high:.1}) as \
             fast as with xdevs-no-std. The target is at least 5."
        );
    }
    println!("\nMedians and ranges of {rounds} interleaved round(s).");
    Ok(())
}
