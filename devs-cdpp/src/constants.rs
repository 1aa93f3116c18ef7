//! The constants of CD++'s rules, with the values that it gives them.

use std::f64::consts;

use crate::Real;

macro_rules! constants {
    ($($(#[$doc:meta])* $name:ident = $value:expr;)*) => {$(
        $(#[$doc])*
        pub const $name: Real = Real::new($value);
    )*};
}

constants! {
    /// π.
    PI = consts::PI;
    /// Euler's number.
    E = consts::E;
    /// The largest number.
    INF = f64::MAX;
    /// The most negative number.
    MINUS_INF = -f64::MAX;
    /// The golden ratio.
    GOLDEN = consts::GOLDEN_RATIO;
    /// Catalan's constant.
    CATALAN = 0.915_965_594_177_2;
    /// The Euler-Mascheroni constant.
    EULER_GAMMA = consts::EULER_GAMMA;
    /// The Rydberg constant, per metre.
    RYDBERG = 10_973_731.534;
    /// The gravitational constant, in SI units.
    GRAV = 6.672_58e-11;
    /// The Bohr radius, in metres.
    BOHR_RADIUS = 5.291_772_49e-11;
    /// The Bohr magneton, in joules per tesla.
    BOHR_MAGNETON = 9.274_015_4e-24;
    /// The Boltzmann constant, in joules per kelvin.
    BOLTZMANN = 1.380_658e-23;
    /// Standard gravity, in metres per second squared.
    ACCEL = 9.806_65;
    /// The speed of light, in metres per second.
    LIGHT = 299_792_458.0;
    /// The elementary charge, in coulombs.
    ELECTRON_CHARGE = 1.602_177_33e-19;
    /// The mass of an electron, in grams.
    ELECTRON_MASS = 9.109_389_8e-28;
    /// The mass of a proton, in grams.
    PROTON_MASS = 1.672_623_1e-24;
    /// The mass of a neutron, in grams.
    NEUTRON_MASS = 1.674_928_6e-24;
    /// The Planck constant, in joule seconds.
    PLANCK = 6.626_075_5e-34;
    /// The Avogadro constant, per mole.
    AVOGADRO = 6.022_136_7e23;
    /// The atomic mass unit, in kilograms.
    AMU = 1.660_540_2e-27;
    /// The mass of a proton over that of an electron.
    PEM = 1_836.152_701;
    /// The volume of a mole of ideal gas, in litres.
    IDEAL_GAS = 22.4141;
    /// The Faraday constant, in coulombs per mole.
    FARADAY = 96_485.309;
    /// The Stefan-Boltzmann constant, in SI units.
    STEFAN_BOLTZMANN = 5.670_51e-8;
}
