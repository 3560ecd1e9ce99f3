//! The GIER's floating-point arithmetic. Every GIER real fits exactly in an `f64`, and is held in
//! one.
//!
//! A real is m × 2↑e, with -512 ≤ e ≤ 511 and a two's complement mantissa of 28 fraction bits,
//! 1 ≤ m < 2 or -2 ≤ m < -1. There is no guard bit, and bits are dropped toward minus
//! infinity. `docs/gier.md` gives the rules, and the evidence for them.

use super::{Word, forty_bits, integer};

/// The bits of a double's fraction that the GIER does not have.
const SURPLUS: u64 = (1 << 24) - 1;

const fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

pub(super) const EPSILON: f64 = two_to(-28);
pub(super) const MIN_REAL: f64 = two_to(-512);
pub(super) const MAX_REAL: f64 = (2.0 - EPSILON) * two_to(511);
pub(super) const MAX_INTEGER: i64 = (1 << 39) - 1;

/// Returns the exponent e of a real. A negative power of two has m = -2, so its e is one less than
/// the exponent of the double.
fn exponent(x: f64) -> i64 {
    ((x.abs().to_bits() - u64::from(x < 0.0)) >> 52) as i64 - 1023
}

/// Rounds `x` toward minus infinity, to a mantissa of 28 fraction bits. The exponent's range is not
/// checked.
pub(super) fn cut(x: f64) -> f64 {
    f64::from_bits((x.to_bits() + if x < 0.0 { SURPLUS } else { 0 }) & !SURPLUS)
}

/// Converts `x` to a GIER real. Returns zero if `x` is too small, and `None` if it is too large.
pub(super) fn fit(x: f64) -> Option<f64> {
    if !x.is_finite() {
        return None;
    }
    let x = cut(x);
    match exponent(x) {
        ..-512 => Some(0.0),
        512.. => None,
        _ => Some(x),
    }
}

/// Splits a nonzero real into the integers (M, e) for which it equals M × 2↑(e - 28). Any further
/// bits of the mantissa are dropped.
pub(crate) fn parts(x: f64) -> (i64, i64) {
    let size = (x.to_bits() & ((1 << 52) - 1) | 1 << 52) as i64;
    let places = 24 - i64::from(x < 0.0 && size == 1 << 52);
    ((if x < 0.0 { -size } else { size }) >> places, exponent(x))
}

// Each of the four operations returns a double that `fit` turns into the GIER's result.

pub(super) fn sum(a: f64, b: f64) -> f64 {
    let e = exponent(a).max(exponent(b));
    aligned(a, e) + aligned(b, e)
}

pub(super) fn difference(a: f64, b: f64) -> f64 {
    let e = exponent(a).max(exponent(b));
    aligned(a, e) - aligned(b, e)
}

/// Shifts an operand of `+` or `-` right to the greater exponent `e`, and drops the bits that fall
/// off. An operand that would move 30 places or more counts as zero.
fn aligned(x: f64, e: i64) -> f64 {
    if x == 0.0 || e - exponent(x) >= 30 {
        return 0.0;
    }
    let (mantissa, own) = parts(x);
    (mantissa >> (e - own)) as f64 * two_to(e - 28)
}

/// Returns a double that `cut` rounds as it would round the exact result. `nearest` is the double
/// nearest to that result, and `lacking` has the sign of the exact result minus `nearest`.
fn at_most(nearest: f64, lacking: f64) -> f64 {
    if lacking < 0.0 { nearest.next_down() } else { nearest }
}

pub(super) fn product(a: f64, b: f64) -> f64 {
    let nearest = a * b;
    if nearest.is_finite() { at_most(nearest, a.mul_add(b, -nearest)) } else { nearest }
}

/// Divides as the GIER did: the low nine bits of the dividend's exponent act as extra bits of its
/// mantissa.
pub(super) fn quotient(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        return a / b;
    }
    let (ma, ea) = parts(a);
    let (mb, eb) = parts(b);
    let dividend = (512 * ma + ea.rem_euclid(512)) << 20;
    // With a negative divisor, an exact division comes out one unit too low.
    let quotient = if mb < 0 { (-dividend - 1).div_euclid(-mb) } else { dividend.div_euclid(mb) };
    quotient as f64 * two_to((ea - eb - 29).max(-600))
}

/// Rotates a 40-bit word to the left. Only the low 10 bits of `count` are used, as a signed number.
pub(super) fn rotate(word: Word, count: Word) -> Word {
    let bits = word << 24 >> 24;
    let count = (integer(count << 54) >> 54).rem_euclid(40);
    forty_bits(bits << count | bits >> (40 - count))
}

pub(super) fn square_root(a: f64) -> f64 {
    let nearest = a.sqrt();
    at_most(nearest, (-nearest).mul_add(nearest, a))
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational as Exact;
    use num_traits::{Signed, Zero};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use crate::arithmetic::{Binary, Machine, Type, real};

    fn two_to(exponent: i32) -> Exact {
        Exact::from_integer(2.into()).pow(exponent)
    }

    /// The e for which x = m × 2↑e has 1 ≤ m < 2 or -2 ≤ m < -1.
    fn exponent(x: &Exact) -> i32 {
        let near = x.numer().bits() as i32 - x.denom().bits() as i32;
        let fits = |e: &i32| {
            if x.is_positive() {
                two_to(*e) <= *x && *x < two_to(e + 1)
            } else {
                two_to(*e) < -x && -x <= two_to(e + 1)
            }
        };
        (near - 2..near + 2).find(fits).unwrap_or(-2000)
    }

    fn floor_to(x: &Exact, e: i32) -> Exact {
        (x / two_to(e - 28)).floor() * two_to(e - 28)
    }

    fn expected(op: Binary, a: &Exact, b: &Exact) -> Option<Exact> {
        let whole = |n: i32| Exact::from_integer(n.into());
        let (ea, eb) = (exponent(a), exponent(b));
        let aligned = |x: &Exact| {
            if exponent(x) + 30 <= ea.max(eb) { Exact::zero() } else { floor_to(x, ea.max(eb)) }
        };
        let exact = match op {
            Binary::Add => aligned(a) + aligned(b),
            Binary::Subtract => aligned(a) - aligned(b),
            Binary::Multiply => a * b,
            _ if b.is_zero() => return None,
            _ if a.is_zero() => Exact::zero(),
            _ => {
                let n = (a / two_to(ea - 28) * whole(512) + whole(ea.rem_euclid(512))) * two_to(20);
                let q = n / (b / two_to(eb - 28));
                (q.floor() - whole((b.is_negative() && q.is_integer()).into()))
                    * two_to(ea - eb - 29)
            }
        };
        let e = exponent(&exact);
        (e < 512).then(|| if e < -512 { Exact::zero() } else { floor_to(&exact, e) })
    }

    /// The hardware's own test, `tapes/test/test7.asc` in the archive, which prints four times these sums.
    #[test]
    fn the_check_sums_of_test_7() {
        let mut x = 439041101i64;
        let mut draw = || {
            x = x * 455470314 % ((1 << 31) - 1);
            x
        };
        let mut number = || {
            let (e, x) = (((20 * draw()) >> 31) - 10, draw());
            let mantissa = x / 4 % (1 << 28) + if x < 1 << 30 { 1 << 28 } else { -1 << 29 };
            (mantissa as f64 * 2f64.powi(e as i32 - 28)).to_bits()
        };
        let mut sums = [0; 4];
        for _ in 0..6000 {
            let (a, b) = (number(), number());
            let rounds = [
                (Binary::Add, a),
                (Binary::Subtract, a),
                (Binary::Multiply, a),
                (Binary::Divide, b),
            ];
            for (sum, (op, second)) in sums.iter_mut().zip(rounds) {
                let result = real(Machine::Gier.binary(op, Type::Real, b, second).unwrap());
                let (mantissa, e) = if result == 0.0 { (0, 0) } else { super::parts(result) };
                *sum =
                    (*sum + (e.rem_euclid(1024) << 30) + mantissa.rem_euclid(1 << 30)) % (1 << 40);
            }
        }
        assert_eq!(sums, [504441075076, 520861696896, 928918132694, 236223196665]);
    }

    fn any_real() -> impl Strategy<Value = f64> {
        let fraction = prop_oneof![0..1 << 28, 0..4, (1 << 28) - 4..1 << 28];
        let exponent = prop_oneof![3 => -32..32, 1 => -512..512, 1 => 508..512, 1 => -512..-508];
        let normal = (any::<bool>(), fraction, exponent).prop_map(
            |(negative, fraction, e): (bool, i32, i32)| {
                (f64::from(fraction) / f64::from(1 << 28) + if negative { -2.0 } else { 1.0 })
                    * 2f64.powi(e)
            },
        );
        prop_oneof![30 => normal, 1 => Just(0.0)]
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1962), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn results_follow_the_rules_in_exact_arithmetic(a in any_real(), b in any_real()) {
            let exact = |x: f64| Exact::from_float(x).unwrap();
            for op in [Binary::Add, Binary::Subtract, Binary::Multiply, Binary::Divide] {
                let result = Machine::Gier.binary(op, Type::Real, a.to_bits(), b.to_bits());
                prop_assert_eq!(result.map(|word| exact(real(word))), expected(op, &exact(a), &exact(b)), "{:?}", op);
            }
        }

        #[test]
        fn a_relation_does_not_depend_on_which_operand_is_loaded(a in any_real(), b in any_real()) {
            let [one, other] = [(a, b), (b, a)].map(|(a, b)| super::difference(a, b));
            prop_assert_eq!(one, -other);
        }

        #[test]
        fn an_integer_is_cut_downward_too(n in -1i64 << 39..1 << 39) {
            let exact = Exact::from_integer(n.into());
            prop_assert_eq!(Exact::from_float(real(Machine::Gier.float(n as u64))).unwrap(), floor_to(&exact, exponent(&exact)));
        }
    }
}
