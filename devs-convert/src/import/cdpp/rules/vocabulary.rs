//! The functions and constants of the rule language. `devs-cdpp` defines each under its name.

use crate::import::cdpp::words::Word;

/// What a name that is followed by its arguments does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Function,
    Draw,
    Predicate,
}

/// Each kind and number of arguments, with its names.
pub(super) const FUNCTIONS: [(Kind, usize, &str); 6] = [
    (
        Kind::Function,
        1,
        "trunc truncupper round fractional abs sign sqrt exp ln log sin cos tan sec cosec cotan \
         sinh cosh tanh sech cosech asin acos atan asinh acosh atanh asec acotan asech acosech \
         acotanh degtorad radtodeg ctok ktoc ctof ftoc ktof ftok fact nextprime nth_prime",
    ),
    (
        Kind::Function,
        2,
        "remainder power root min max logn comb gcd lcm hip recttopolar_r recttopolar_angle \
         polartorect_x polartorect_y",
    ),
    (Kind::Draw, 0, "random randomsign"),
    (Kind::Draw, 1, "randint exponential poisson chi"),
    (Kind::Draw, 2, "uniform normal binomial beta gamma f"),
    (Kind::Predicate, 1, "even odd isint isundefined isprime"),
];

/// CD++'s formulas for these are not those of the textbooks, which are used here.
pub(super) const CORRECTED: [&str; 4] = ["asec", "acotan", "asech", "acosech"];

const CONSTANTS: &str = "PI E INF GOLDEN CATALAN EULER_GAMMA RYDBERG GRAV BOHR_RADIUS BOHR_MAGNETON \
    BOLTZMANN ACCEL LIGHT ELECTRON_CHARGE ELECTRON_MASS PROTON_MASS NEUTRON_MASS PLANCK AVOGADRO \
    AMU PEM IDEAL_GAS FARADAY STEFAN_BOLTZMANN";

/// The names that the parser reads in a way of their own.
const SPECIAL: &str =
    "if ifu truecount falsecount undefcount statecount cellpos time portvalue send not";

pub(super) fn function(name: Word) -> Option<(Kind, usize, &'static str)> {
    FUNCTIONS
        .iter()
        .find_map(|&(kind, arguments, names)| Some((kind, arguments, among(name, names)?)))
}

pub(super) fn constant(name: Word) -> Option<&'static str> {
    among(name, CONSTANTS)
}

/// For the hint after a misspelling.
pub(super) fn functions() -> impl Iterator<Item = &'static str> + Clone {
    [SPECIAL]
        .into_iter()
        .chain(FUNCTIONS.map(|(.., names)| names))
        .flat_map(|names| names.split(' '))
}

fn among(name: Word, names: &'static str) -> Option<&'static str> {
    names.split(' ').find(|known| name.is(known))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sample's Rust is compiled, which shows that `devs-cdpp` has them all.
    #[test]
    fn the_sample_uses_every_name() {
        let sample = include_str!("../../../../samples/cells/features.ma").to_lowercase();
        let used: Vec<_> = sample.split(|letter| !super::super::is_in_name(letter)).collect();
        for name in functions().chain(CONSTANTS.split(' ')) {
            assert!(used.contains(&&*name.to_lowercase()), "{name}");
        }
    }
}
