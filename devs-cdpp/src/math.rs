//! The functions of CD++'s rules, under their CD++ names.
//!
//! Each gives [`UNDEFINED`] for an undefined argument, or one outside its domain.

use std::{f64::consts, hint::select_unpredictable};

use crate::{Real, Truth, UNDEFINED};

const NAN: f64 = f64::NAN;

/// Past this, not every whole number is an `f64`.
const LARGEST_EXACT: f64 = (1_u64 << 53) as f64;

/// CD++'s offset between Celsius and Kelvin, which lacks the 0.15.
const KELVIN: f64 = 273.0;

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),+) = $value:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name($($argument: impl Into<Real>),+) -> Real {
            $(let $argument = $argument.into().get();)+
            if $($argument.is_nan())||+ { UNDEFINED } else { Real::new($value) }
        }
    )*};
}

functions! {
    /// Rounds down, also below zero.
    trunc(x) = x.floor();
    /// Rounds up.
    truncupper(x) = x.ceil();
    /// The nearest whole number, and in a tie the even one.
    round(x) = x.round_ties_even();
    /// What follows the point, with the sign of `x`.
    fractional(x) = x.fract();
    /// The remainder, with the sign of `a`.
    remainder(a, b) = a % b;
    /// Undefined for a negative base, or an exponent that is not whole.
    power(base, exponent) = if base >= 0.0 && is_whole(exponent) { base.powf(exponent) } else { NAN };
    /// The `n`th root, computed by logarithms.
    root(x, n) = if n == 0.0 { NAN } else if x == 0.0 { 0.0 } else { (x.ln() * (1.0 / n)).exp() };
    /// The absolute value.
    abs(x) = x.abs();
    /// -1, 0 or 1.
    sign(x) = if x == 0.0 { 0.0 } else { x.signum() };
    /// The smaller.
    min(a, b) = a.min(b);
    /// The larger.
    max(a, b) = a.max(b);
    /// The square root.
    sqrt(x) = x.sqrt();
    /// e to the power `x`.
    exp(x) = x.exp();
    /// The natural logarithm.
    ln(x) = positive(x).ln();
    /// The logarithm in base 10.
    log(x) = positive(x).log10();
    /// The logarithm in any base.
    logn(x, base) = positive(x).ln() / positive(base).ln();

    /// The sine.
    sin(radians) = radians.sin();
    /// The cosine.
    cos(radians) = radians.cos();
    /// The tangent.
    tan(radians) = radians.tan();
    /// The secant.
    sec(radians) = radians.cos().recip();
    /// The cosecant.
    cosec(radians) = radians.sin().recip();
    /// The cotangent.
    cotan(radians) = radians.tan().recip();
    /// The hyperbolic sine.
    sinh(x) = x.sinh();
    /// The hyperbolic cosine.
    cosh(x) = x.cosh();
    /// The hyperbolic tangent.
    tanh(x) = x.tanh();
    /// The hyperbolic secant.
    sech(x) = x.cosh().recip();
    /// The hyperbolic cosecant.
    cosech(x) = x.sinh().recip();
    /// The inverse of [`sin`].
    asin(x) = x.asin();
    /// The inverse of [`cos`].
    acos(x) = x.acos();
    /// The inverse of [`tan`].
    atan(x) = x.atan();
    /// The inverse of [`sinh`].
    asinh(x) = x.asinh();
    /// The inverse of [`cosh`].
    acosh(x) = x.acosh();
    /// The inverse of [`tanh`].
    atanh(x) = x.atanh();
    /// The inverse of [`sec`].
    asec(x) = x.recip().acos();
    /// The inverse of [`cotan`], from 0 to π.
    acotan(x) = consts::FRAC_PI_2 - x.atan();
    /// The inverse of [`sech`].
    asech(x) = x.recip().acosh();
    /// The inverse of [`cosech`].
    acosech(x) = x.recip().asinh();
    /// The inverse of the hyperbolic cotangent.
    acotanh(x) = x.recip().atanh();
    /// Degrees to radians.
    degtorad(degrees) = degrees * consts::PI / 180.0;
    /// Radians to degrees.
    radtodeg(radians) = radians * 180.0 / consts::PI;
    /// The hypotenuse of two sides that are not negative.
    hip(a, b) = if a.min(b) < 0.0 { NAN } else { a.hypot(b) };
    /// The distance of a point from the origin.
    recttopolar_r(x, y) = x.hypot(y);
    /// `atan(y / x)`, whatever the quadrant.
    recttopolar_angle(x, y) = (Real::new(y) / Real::new(x)).get().atan();
    /// The first coordinate of a point.
    polartorect_x(radius, angle) = if radius < 0.0 { NAN } else { radius * angle.cos() };
    /// The second coordinate of a point.
    polartorect_y(radius, angle) = if radius < 0.0 { NAN } else { radius * angle.sin() };

    /// Celsius to Kelvin.
    ctok(degrees) = degrees + KELVIN;
    /// Kelvin to Celsius.
    ktoc(degrees) = degrees - KELVIN;
    /// Celsius to Fahrenheit.
    ctof(degrees) = 9.0 * degrees / 5.0 + 32.0;
    /// Fahrenheit to Celsius.
    ftoc(degrees) = (degrees - 32.0) * 5.0 / 9.0;
    /// Kelvin to Fahrenheit.
    ktof(degrees) = ctof(ktoc(Real::new(degrees))).get();
    /// Fahrenheit to Kelvin.
    ftok(degrees) = ctok(ftoc(Real::new(degrees))).get();

    /// The factorial.
    fact(n) = if is_whole(n) && n >= 0.0 { (1..=n.min(171.0) as u32).map(f64::from).product() } else { NAN };
    /// The number of ways to choose `k` of `n`.
    comb(n, k) = combinations(n, k);
    /// The greatest common divisor.
    gcd(a, b) = common_divisor(a, b);
    /// The least common multiple.
    lcm(a, b) = (a / common_divisor(a, b) * b).abs();
    /// The first prime above `x`.
    nextprime(x) = prime_above(x);
    /// The `n`th prime, where 2 is the first. Undefined past the millionth.
    nth_prime(n) = if is_whole(n) && (1.0..=1e6).contains(&n) {
        (0..n as u32).fold(0.0, |prime, _| prime_above(prime))
    } else {
        NAN
    };
}

/// CD++'s `if`. An unknown condition gives `otherwise`.
#[inline]
pub fn choose(condition: bool, then: impl Into<Real>, otherwise: impl Into<Real>) -> Real {
    if condition { then.into() } else { otherwise.into() }
}

/// The result of the first rule whose condition holds, or else of the last, found without a branch.
#[inline]
pub fn first_true<T: Copy, const N: usize>(rules: [(bool, T); N]) -> T {
    let last = rules[N - 1].1;
    rules
        .into_iter()
        .rfold(last, |later, (holds, result)| select_unpredictable(holds, result, later))
}

/// Like [`choose`], with a third value for an unknown condition.
#[inline]
pub fn ifu(
    condition: Truth,
    then: impl Into<Real>,
    otherwise: impl Into<Real>,
    unknown: impl Into<Real>,
) -> Real {
    match condition {
        Truth::True => then.into(),
        Truth::False => otherwise.into(),
        Truth::Unknown => unknown.into(),
    }
}

/// Whether `x` is `?`.
#[inline]
pub fn isundefined(x: impl Into<Real>) -> bool {
    x.into().is_undefined()
}

/// Whether `x` is a whole number.
#[inline]
pub fn isint(x: impl Into<Real>) -> bool {
    is_whole(x.into().get())
}

/// Whether `x` is whole and even.
#[inline]
pub fn even(x: impl Into<Real>) -> bool {
    is_whole(x.into().get() / 2.0)
}

/// Whether `x` is whole and odd.
#[inline]
pub fn odd(x: impl Into<Real>) -> bool {
    let x = x.into();
    isint(x) && !even(x)
}

/// CD++'s test, which looks for an odd divisor of an odd number: 2 fails it, and 1 passes.
pub fn isprime(x: impl Into<Real>) -> bool {
    let x = x.into();
    odd(x) && x > 0.0 && !has_odd_divisor(x.get() as u64)
}

#[inline]
fn is_whole(x: f64) -> bool {
    x.floor() == x
}

#[inline]
fn positive(x: f64) -> f64 {
    if x > 0.0 { x } else { NAN }
}

fn has_odd_divisor(number: u64) -> bool {
    (3..=number.isqrt()).step_by(2).any(|divisor| number.is_multiple_of(divisor))
}

fn prime_above(x: f64) -> f64 {
    if x < 2.0 {
        return 2.0;
    }
    let mut odd_numbers = ((x.min(LARGEST_EXACT) as u64 + 1) | 1..LARGEST_EXACT as u64).step_by(2);
    odd_numbers.find(|&number| !has_odd_divisor(number)).map_or(NAN, |prime| prime as f64)
}

fn common_divisor(mut a: f64, mut b: f64) -> f64 {
    if !is_whole(a) || !is_whole(b) {
        return NAN;
    }
    while b != 0.0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

fn combinations(n: f64, k: f64) -> f64 {
    if !is_whole(n) || !is_whole(k) || n < k || n <= 0.0 {
        return NAN;
    }
    // With more factors than this, the product has overflowed.
    let factors = k.min(n - k).min(1100.0) as u32;
    (0..factors).map(f64::from).fold(1.0, |ways, taken| ways * (n - taken) / (taken + 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{E, INF, PI};

    #[track_caller]
    fn assert_values<const N: usize>(found: [Real; N], expected: [f64; N]) {
        assert_eq!(found, expected.map(Real::new));
    }

    #[test]
    fn rounding_is_that_of_cdpp() {
        assert_values([trunc(-1.5), truncupper(-1.5), round(2.5), round(3.5)], [-2., -1., 2., 4.]);
        assert_values([fractional(-1.25), remainder(-7.0, 3.0)], [-0.25, -1.0]);
        assert_values([sign(-3.0), sign(0.0), abs(-3.0)], [-1.0, 0.0, 3.0]);
    }

    #[test]
    fn outside_its_domain_a_function_is_undefined() {
        let undefined = [
            remainder(1.0, 0.0),
            power(-2.0, 2.0),
            power(4.0, 0.5),
            power(1.0, UNDEFINED),
            root(-8.0, 3.0),
            root(8.0, 0.0),
            sqrt(-1.0),
            ln(0.0),
            log(-1.0),
            logn(8.0, 0.0),
            asin(2.0),
            acosh(0.5),
            atanh(2.0),
            min(UNDEFINED, 1.0),
            max(1.0, UNDEFINED),
            fact(1.5),
            gcd(1.5, 3.0),
            nextprime(INF),
        ];
        assert_values(undefined, [NAN; 18]);
    }

    #[test]
    fn values_are_those_of_the_tables() {
        assert_values([power(2.0, -2.0), root(27.0, 3.0), root(0.0, 2.0)], [0.25, 3.0, 0.0]);
        assert_values([log(1000.0), logn(8.0, 2.0), ln(E), exp(1e6)], [3.0, 3.0, 1.0, f64::MAX]);
        let sixth = PI / 6.0;
        assert_values([sin(sixth), cosec(sixth), sec(sixth * 2.0)], [0.5, 2.0, 2.0]);
        assert_values([cotan(PI / 4.0), radtodeg(acos(0.5)), hip(3.0, 4.0)], [1.0, 60.0, 5.0]);
        assert_values([sinh(ln(2.0)), sech(ln(2.0)), tanh(ln(2.0))], [0.75, 0.8, 0.6]);
        assert_values([ctok(0.0), ctof(100.0), ftok(32.0), ktof(373.0)], [273., 212., 273., 212.]);
        assert_values([fact(5.0), fact(0.0), fact(1e9)], [120.0, 1.0, f64::MAX]);
        assert_values([comb(52.0, 5.0), gcd(12.0, 18.0), lcm(4.0, 6.0)], [2_598_960., 6., 12.]);
        assert_values([nextprime(2.0), nextprime(23.5), nth_prime(100.0)], [3.0, 29.0, 541.0]);
    }

    #[test]
    fn predicates_are_false_of_an_undefined_value() {
        assert!(
            ![even(UNDEFINED), odd(UNDEFINED), isint(UNDEFINED), isprime(UNDEFINED)]
                .contains(&true)
        );
        assert!(even(-4.0) && odd(-3.0) && !odd(1.5) && !even(1.5));
        assert_eq!(
            [2.0, 3.0, 9.0, 97.0].map(|x| isprime(crate::real(x))),
            [false, true, false, true]
        );
    }
}
