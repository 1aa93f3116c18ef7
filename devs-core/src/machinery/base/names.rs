//! Types named as a modeller would write them.

use alloc::string::String;

/// Drops the module paths from a full type name, and restores the aliases of the default time base.
pub(crate) fn shorten(full: &str) -> String {
    let mut short = String::new();
    for piece in full.split_inclusive(|letter: char| "<>()[],;& ".contains(letter)) {
        short.push_str(piece.rsplit("::").next().unwrap_or(piece));
    }
    short.replace("DurationIn<Nanos>", "Duration").replace("TimeIn<Nanos>", "Time")
}

#[cfg(test)]
mod tests {
    #[test]
    fn drops_paths_at_every_depth() {
        let full = "shop::main::{{closure}}::Switch<(alloc::vec::Vec<u8>, \
                    [devs_core::time::DurationIn<devs_core::time::Nanos>; 2]), 3>";
        assert_eq!(super::shorten(full), "Switch<(Vec<u8>, [Duration; 2]), 3>");
    }
}
