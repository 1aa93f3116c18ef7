//! Every Rust sample in the manual runs as a doctest.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    architecture: "docs/architecture.md",
    atomic: "docs/atomic.md",
    blocks: "docs/blocks.md",
    cell_devs: "docs/cell-devs.md",
    cells: "docs/cells.md",
    checks: "docs/checks.md",
    coming_from: "docs/coming-from.md",
    command_line: "docs/command-line.md",
    continuous: "docs/continuous.md",
    convert: "docs/convert.md",
    coupled: "docs/coupled.md",
    errors: "docs/errors.md",
    examples: "docs/examples.md",
    experiments: "docs/experiments.md",
    index: "docs/index.md",
    inputs: "docs/inputs.md",
    other_simulators: "docs/other-simulators.md",
    performance: "docs/performance.md",
    pools: "docs/pools.md",
    protocol: "docs/protocol.md",
    formats: "docs/formats.md",
    python: "docs/python.md",
    queueing: "docs/queueing.md",
    real_time: "docs/real-time.md",
    recipes: "docs/recipes.md",
    recipes_studies: "docs/recipes-studies.md",
    report: "docs/report.md",
    running: "docs/running.md",
    saving: "docs/saving.md",
    semantics: "docs/semantics.md",
    series: "docs/series.md",
    stability: "docs/stability.md",
    studio: "docs/studio.md",
    styles: "docs/styles.md",
    ties: "docs/ties.md",
    time: "docs/time.md",
    tutorial: "docs/tutorial.md",
    tutorial_cells: "docs/tutorial-cells.md",
    tutorial_staffing: "docs/tutorial-staffing.md",
    tutorial_studio: "docs/tutorial-studio.md",
    upgrading: "docs/upgrading.md",
    words: "docs/words.md",
    workloads: "docs/workloads.md",
}
