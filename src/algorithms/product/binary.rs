//! Exponents of doubles and bit fields of limbs. Unlike the C library's logarithm and power, these
//! give the same result on every system.

use crate::matrix::Int;
use std::hint::select_unpredictable;

const BIAS: i64 = 1023;
const FRACTION_BITS: i64 = 52;

/// 2^k, or 0 or infinity beyond the range of doubles.
#[inline]
pub fn power(k: i64) -> f64 {
    f64::from_bits(((k + BIAS).clamp(0, 2 * BIAS + 1) as u64) << FRACTION_BITS)
}

/// ⌊log₂|x|⌋, and -1023 for zero.
#[inline]
pub fn exponent(x: f64) -> i64 {
    (x.abs().to_bits() >> FRACTION_BITS) as i64 - BIAS
}

/// The 64 bits of `limbs` from bit `at` up.
#[inline]
pub fn window(limbs: &[u64], at: usize) -> u64 {
    let limb = |k: usize| u128::from(limbs.get(k).copied().unwrap_or(0));
    ((limb(at / 64) | limb(at / 64 + 1) << 64) >> (at % 64)) as u64
}

/// Σ sums[s]·2^(step·s), for sums below 2^62 and a step of 2 to 62 bits. `limbs` is scratch space.
#[inline]
pub fn carry_words(
    sums: impl ExactSizeIterator<Item = i64>,
    step: usize,
    limbs: &mut Vec<u64>,
) -> Int {
    limbs.clear();
    limbs.resize(sums.len() * step / 64 + 2, 0);
    let (mut carry, mut at, mut pending) = (0, 0, 0);
    // Whether a limb is full cannot be predicted, so the pending one is always stored.
    for sum in sums {
        carry += sum;
        let (digit, shift) = (carry as u64 & ((1 << step) - 1), at % 64);
        pending |= digit << shift;
        limbs[at / 64] = pending;
        pending = select_unpredictable(shift + step >= 64, digit >> 1 >> (63 - shift), pending);
        (carry, at) = (carry >> step, at + step);
    }
    let top = i128::from(carry) << (at % 64);
    (limbs[at / 64], limbs[at / 64 + 1]) = (pending | top as u64, (top >> 64) as u64);
    from_twos_complement(limbs)
}

/// The number with these limbs, of which the top bit is the sign. They are overwritten.
pub fn from_twos_complement(limbs: &mut [u64]) -> Int {
    let is_negative = limbs.last().is_some_and(|top| top.cast_signed() < 0);
    if is_negative {
        // The carry of the negation stops at the first limb that is not zero.
        let first = limbs.iter().position(|&limb| limb != 0).expect("the top limb is not zero");
        limbs[first] = limbs[first].wrapping_neg();
        for limb in &mut limbs[first + 1..] {
            *limb = !*limb;
        }
    }
    let len = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
    Int::from_limbs(is_negative, &limbs[..len])
}

/// Digit k of x in the radix 2^(64·`limbs`), with the sign of x.
pub fn segment(x: &Int, limbs: usize, k: usize) -> Int {
    x.with_limbs(|own| Int::from_limbs(x.is_negative(), own.chunks(limbs).nth(k).unwrap_or(&[])))
}
