use crate::construct;
use devs_core::prelude::*;
use devs_ms_examples::life::*;

/// The rule applied to a whole array, with no events.
fn next_generation(grid: &[bool], width: usize, height: usize) -> Vec<bool> {
    let lives = |index: usize| {
        let at = |dx: usize, dy: usize| {
            let x = (index % width + width + dx - 1) % width;
            let y = (index / width + height + dy - 1) % height;
            grid[y * width + x]
        };
        let block = (0..9).filter(|n| at(n % 3, n / 3)).count();
        block == 3 || block == 4 && grid[index]
    };
    (0..grid.len()).map(lives).collect()
}

#[test]
fn each_frame_shows_the_next_generation() {
    let (width, height) = (23, 14);
    let model = construct::<Life>(LifeParameters { width, height, density: 0.4, pattern: 7 });
    let mut sim = Simulation::new(model).unwrap();
    let mut frames = Vec::new();
    let keep = |time, LifeOutput::Frame(frame)| frames.push((time, frame));
    sim.run_until_with(Time::from_secs(20), keep).unwrap();

    assert_eq!(frames.len(), 20);
    let mut grid = soup(width * height, 0.4, 7);
    for (generation, (time, frame)) in (0..).zip(frames) {
        assert_eq!(time, Time::from_secs(generation));
        assert_eq!((frame.width(), frame.height()), (width, height));
        let shown: Vec<_> = frame.pixels().iter().map(|&pixel| pixel == LIVE_COLOUR).collect();
        assert_eq!(shown, grid, "generation {generation}");
        grid = next_generation(&grid, width, height);
    }
}

#[test]
#[ignore = "slow without --release; `cargo bench` checks the same counts"]
fn two_hundred_generations_give_the_known_counts() {
    let mut sim = Simulation::new(construct::<Life>(LifeParameters::default())).unwrap();
    sim.run_until(Time::from_secs(201)).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.flips, statistics.alive), (1_170_981, 4_748));
}
