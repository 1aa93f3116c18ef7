//! Runs every contestant of every workload in turn, and prints the ratios.
// A type that is nested 200 deep is past the compiler's default limit.
#![recursion_limit = "1024"]

fn main() -> std::process::ExitCode {
    let groups = [
        benches::workloads(),
        #[cfg(all(feature = "devstone-50", not(debug_assertions)))]
        large::devstone_50().into(),
        #[cfg(all(feature = "devstone-200", not(debug_assertions)))]
        large::devstone_200().into(),
    ];
    benches::harness::main(groups.into_iter().flatten().collect())
}

/// These types are slow even to check, so only an optimised build sees them.
#[cfg(not(debug_assertions))]
#[cfg(any(feature = "devstone-50", feature = "devstone-200"))]
mod large {
    use benches::devstone::generated::{one_input, two_inputs};
    use benches::devstone::{wiring::Kind, workload};
    use benches::harness::Workload;
    use devs_ms_examples::devstone::{Hi, Hi10, Ho, Ho10, Li, Li10};

    /// Puts more levels round a model, by tens and fifties.
    macro_rules! deepen {
        ($l:ident, $model:ty,) => { $model };
        ($l:ident, $model:ty, + 10 $($more:tt)*) => {
            deepen!($l, $l<$l<$l<$l<$l<$l<$l<$l<$l<$l<$model>>>>>>>>>>, $($more)*)
        };
        ($l:ident, $model:ty, + 50 $($more:tt)*) => {
            deepen!($l, $model, + 10 + 10 + 10 + 10 + 10 $($more)*)
        };
    }

    type Li50 = deepen!(Li, Li10, + 10 + 10 + 10 + 10);
    type Hi50 = deepen!(Hi, Hi10, + 10 + 10 + 10 + 10);
    type Ho50 = deepen!(Ho, Ho10, + 10 + 10 + 10 + 10);

    #[cfg(feature = "devstone-50")]
    pub fn devstone_50() -> [Workload; 3] {
        [
            workload(Kind::Li, 50, one_input::<Li50>),
            workload(Kind::Hi, 50, one_input::<Hi50>),
            workload(Kind::Ho, 50, two_inputs::<Ho50>),
        ]
    }

    #[cfg(feature = "devstone-200")]
    pub fn devstone_200() -> [Workload; 3] {
        [
            workload(Kind::Li, 200, one_input::<deepen!(Li, Li50, + 50 + 50 + 50)>),
            workload(Kind::Hi, 200, one_input::<deepen!(Hi, Hi50, + 50 + 50 + 50)>),
            workload(Kind::Ho, 200, two_inputs::<deepen!(Ho, Ho50, + 50 + 50 + 50)>),
        ]
    }
}
