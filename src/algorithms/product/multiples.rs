//! Multiplying many long numbers by one factor modulo one modulus, as a matrix product.
//!
//! With the digits x = Σ x_k·r^k, factor·x ≡ Σ x_k·w_k, where w_k is the residue of factor·r^k. For
//! all x together that is one matrix product, and each sum is only a digit longer than the modulus.
//! With digits of a few bits it is a single product of doubles, but quadratic in the length of the
//! modulus. So a long modulus takes long digits.

use super::binary::{carry_words, segment};
use super::product;
use super::slices::Slicing;
use crate::base::grid::{Grid, pieces};
use crate::base::memory::require_integers;
use crate::matrix::{Int, max_bits};
use crate::runtime::tuning::{BITS_FOR_EACH_MULTIPLE, MULTIPLES_BITS, ProductMethod, TILE_SLICES};
use crate::runtime::{Context, float_work, product_work};
use crate::simd::gemm;
use std::ops::Range;

/// The factor must have more than 1/`MULTIPLES_FACTOR_SHARE` of the bits of the modulus, since a
/// short one leaves GMP little to divide. Any value from 1 to 8 gives the same time on the
/// benchmark `dense 500 8`.
const MULTIPLES_FACTOR_SHARE: usize = 2;

/// The digits into which long values are cut, and the fewest values that repay their weights: each
/// weight costs about as much as a value.
const LONG_DIGITS: usize = 8;
const LEAST_LONG_MULTIPLES: usize = 2 * LONG_DIGITS;

/// The most bits in a short digit.
const DIGIT_BITS: usize = 23;

/// Whether short digits beat `products` of GMP's products with a division, for each of `count`
/// numbers.
pub fn suits_short_digits(
    cx: Context,
    count: usize,
    products: usize,
    factor: &Int,
    modulus: &Int,
) -> bool {
    let is_faster = count * products >= modulus.bits() / BITS_FOR_EACH_MULTIPLE
        && (MULTIPLES_BITS.start..products * MULTIPLES_BITS.end).contains(&modulus.bits())
        && MULTIPLES_FACTOR_SHARE * factor.bits() > modulus.bits();
    cx.tuning.product.map_or(is_faster, |method| method == ProductMethod::Slices)
}

/// `factor` times each of `values`, as residues near zero. `None` if GMP is faster.
pub fn of_values(cx: Context, values: &[Int], factor: &Int, modulus: &Int) -> Option<Vec<Int>> {
    if suits_short_digits(cx, values.len(), 1, factor, modulus) {
        return Some(by_short_digits(cx, values, factor, modulus));
    }
    let count =
        values.iter().filter(|x| MULTIPLES_FACTOR_SHARE * x.bits() > modulus.bits()).count();
    let is_faster = count >= LEAST_LONG_MULTIPLES
        && modulus.bits() >= cx.tuning.long_multiples_bits
        && MULTIPLES_FACTOR_SHARE * factor.bits() > modulus.bits();
    is_faster.then(|| by_long_digits(cx, values, factor, modulus))
}

fn by_long_digits(cx: Context, values: &[Int], factor: &Int, modulus: &Int) -> Vec<Int> {
    let limbs = max_bits(values).div_ceil(64 * LONG_DIGITS);
    let digits = Grid::from_fn(values.len(), LONG_DIGITS, |i, k| segment(&values[i], limbs, k));
    let weights = weights(cx, LONG_DIGITS, &Int::ONE.shifted(64 * limbs as i64), factor, modulus);
    reduced(cx, long_digit_sums(cx, &digits, &weights), modulus)
}

/// Whether [`long_digit_sums`] suit `count` numbers of `len` digits. Their weights take as much work
/// and memory as `len` more numbers.
pub fn suits_long_digits(count: usize, len: usize) -> bool {
    len <= 2 * count
}

/// The `len` weights w_k, for digits in this `radix`.
pub fn weights(cx: Context, len: usize, radix: &Int, factor: &Int, modulus: &Int) -> Vec<Int> {
    require_integers(len, modulus.bits(), "a product");
    let mut weights = vec![factor.remainder(modulus)];
    for k in 1..len {
        cx.checkpoint_in_round(k);
        weights.push((&weights[k - 1] * radix).remainder(modulus));
    }
    weights
}

/// Replaces each of `sums`, which is a digit longer than `modulus`, by its residue near zero.
pub fn reduced(cx: Context, mut sums: Vec<Int>, modulus: &Int) -> Vec<Int> {
    let digit_bits = max_bits(&sums).saturating_sub(modulus.bits());
    let work = sums.len() * 2 * product_work(modulus.bits(), digit_bits);
    cx.update(work, &mut sums, |_, x| *x = x.centred(modulus));
    sums
}

/// Σ x_k·w_k for each row of `digits`.
pub fn long_digit_sums(cx: Context, digits: &Grid<Int>, weights: &[Int]) -> Vec<Int> {
    product(cx, digits, &Grid::from_vec(weights.len(), 1, weights.to_vec())).into_entries()
}

/// Σ x_k·w_k for `count` numbers with digits of at most 2^23. `write(numbers, digits)` stores digit k
/// of each of these numbers in row k.
pub fn short_digit_sums(
    cx: Context,
    count: usize,
    write: impl Fn(Range<usize>, &mut Grid<f64>) + Sync,
    weights: &[Int],
) -> Vec<Int> {
    let (len, bits) = (weights.len(), max_bits(weights).max(1));
    let width = 53 - DIGIT_BITS - len.next_power_of_two().ilog2() as usize;
    let slicing = Slicing { width, count: bits.div_ceil(width) };
    require_integers(count, bits, "a product");
    let negated = cx.fill_rows(2 * len * slicing.count, len, slicing.count, |k, slices| {
        slicing.write(&weights[k], |s, slice| slices[s] = -slice);
    });
    let work = float_work(count, len, slicing.count + 20);
    let parts =
        cx.map(work, pieces(count, cx.piece_size(count, work).min(TILE_SLICES)), |numbers| {
            let (mut digits, mut tile) =
                (Grid::zeros(len, numbers.len()), Grid::zeros(numbers.len(), slicing.count));
            write(numbers, &mut digits);
            gemm::subtract_at_b(cx.tuning.simd, tile.view_mut(), digits.view(), negated.view());
            let mut limbs = Vec::new();
            let sum =
                |slices: &[f64]| carry_words(slices.iter().map(|&x| x as i64), width, &mut limbs);
            Vec::from_iter(tile.iter().map(sum))
        });
    parts.into_iter().flatten().collect()
}

fn by_short_digits(cx: Context, values: &[Int], factor: &Int, modulus: &Int) -> Vec<Int> {
    let slicing =
        Slicing { width: DIGIT_BITS, count: max_bits(values).div_ceil(DIGIT_BITS).max(1) };
    let write = |numbers: Range<usize>, digits: &mut Grid<f64>| {
        for (at, x) in values[numbers].iter().enumerate() {
            slicing.write(x, |k, digit| digits[k][at] = digit);
        }
    };
    let weights = weights(cx, slicing.count, &Int::Small(1 << DIGIT_BITS), factor, modulus);
    reduced(cx, short_digit_sums(cx, values.len(), write, &weights), modulus)
}
