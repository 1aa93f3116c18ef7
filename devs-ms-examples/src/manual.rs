//! Every Rust sample in the manual runs as a doctest.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    tutorial: "docs/tutorial.md",
    command_line: "docs/command-line.md",
    coming_from: "docs/coming-from.md",
    semantics: "docs/semantics.md",
    atomic: "docs/atomic.md",
    coupled: "docs/coupled.md",
    cells: "docs/cells.md",
    continuous: "docs/continuous.md",
    pools: "docs/pools.md",
    running: "docs/running.md",
    saving: "docs/saving.md",
    blocks: "docs/blocks.md",
    recipes: "docs/recipes.md",
    series: "docs/series.md",
    report: "docs/report.md",
    styles: "docs/styles.md",
    time: "docs/time.md",
    convert: "docs/convert.md",
    other_simulators: "docs/other-simulators.md",
    ties: "docs/ties.md",
    real_time: "docs/real-time.md",
    errors: "docs/errors.md",
}
