//! Multiplying many long numbers by one factor modulo one modulus, as a matrix product.
//!
//! With the digits x = Σ x_k·r^k, factor·x ≡ Σ x_k·w_k, where w_k is the residue of factor·r^k. For
//! all x together that is one matrix product, and each sum is only a digit longer than the modulus.
//! With digits of a few bits it is a single product of doubles, but quadratic in the length of the
//! modulus. So a long modulus takes long digits.

use super::binary::segment;
use super::product;
use super::slices::{Slicing, join};
use crate::base::grid::{Grid, pieces};
use crate::base::memory::require_integers;
use crate::matrix::{Int, max_bits};
use crate::runtime::tuning::{BITS_FOR_EACH_MULTIPLE, MULTIPLES_BITS, ProductMethod, TILE_SLICES};
use crate::runtime::{Context, float_work, product_work};
use crate::simd::gemm;

/// The factor must have more than 1/`MULTIPLES_FACTOR_SHARE` of the bits of the modulus, since a
/// short one leaves GMP little to divide. Any value from 1 to 8 gives the same time on the
/// benchmark `dense 500 8`.
const MULTIPLES_FACTOR_SHARE: usize = 2;

/// The digits into which long values are cut, and the fewest values that repay their weights.
const LONG_DIGITS: usize = 8;
const LEAST_LONG_MULTIPLES: usize = 2 * LONG_DIGITS;

/// The most bits in a short digit.
const DIGIT_BITS: usize = 23;

/// Whether short digits beat one GMP product and division for each of `count` numbers.
pub fn is_worthwhile(cx: Context, count: usize, factor: &Int, modulus: &Int) -> bool {
    let is_faster = count >= modulus.bits() / BITS_FOR_EACH_MULTIPLE
        && MULTIPLES_BITS.contains(&modulus.bits())
        && MULTIPLES_FACTOR_SHARE * factor.bits() > modulus.bits();
    cx.tuning.product.map_or(is_faster, |method| method != ProductMethod::Direct)
}

/// `factor` times each of `values`, as residues near zero. `None` if GMP is faster.
pub fn of_values(cx: Context, values: &[Int], factor: &Int, modulus: &Int) -> Option<Vec<Int>> {
    if is_worthwhile(cx, values.len(), factor, modulus) {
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
    of_long_digits(cx, &digits, &Int::ONE.shifted(64 * limbs as i64), factor, modulus)
}

/// Whether [`of_long_digits`] suits `count` numbers of `len` digits. Its weights take as much work
/// and memory as `len` more numbers.
pub fn suits_long_digits(count: usize, len: usize) -> bool {
    len <= 2 * count
}

/// As [`of_values`], for the numbers with these rows of `digits` in any `radix`.
pub fn of_long_digits(
    cx: Context,
    digits: &Grid<Int>,
    radix: &Int,
    factor: &Int,
    modulus: &Int,
) -> Vec<Int> {
    require_integers(digits.cols(), modulus.bits(), "a product");
    let next = |weight: &Int| {
        cx.checkpoint();
        Some((weight * radix).remainder(modulus))
    };
    let weights = std::iter::successors(Some(factor.remainder(modulus)), next).take(digits.cols());
    let mut sums =
        product(cx, digits, &Grid::from_vec(digits.cols(), 1, weights.collect())).into_entries();
    let work = sums.len() * product_work(modulus.bits(), radix.bits());
    cx.update(work, &mut sums, |_, x| *x = x.centred(modulus));
    sums
}

fn by_short_digits(cx: Context, values: &[Int], factor: &Int, modulus: &Int) -> Vec<Int> {
    let slicing =
        Slicing { width: DIGIT_BITS, count: max_bits(values).div_ceil(DIGIT_BITS).max(1) };
    let write =
        |at: usize, digits: &mut [f64]| slicing.write(&values[at], |k, digit| digits[k] = digit);
    of_digits(cx, (values.len(), slicing.count), 1 << DIGIT_BITS, write, factor, modulus)
}

/// As [`of_values`], for `count` numbers of `len` digits in a `radix` of at most 2^23.
/// `write(i, digits)` stores the nonzero digits of number i.
pub fn of_digits(
    cx: Context,
    (count, len): (usize, usize),
    radix: u32,
    write: impl Fn(usize, &mut [f64]) + Sync,
    factor: &Int,
    modulus: &Int,
) -> Vec<Int> {
    let width = 53 - DIGIT_BITS - len.next_power_of_two().ilog2() as usize;
    let slicing = Slicing { width, count: modulus.bits().div_ceil(width) };
    require_integers(count, modulus.bits(), "a product");
    let (mut weights, mut weight) = (Grid::zeros(len, slicing.count), factor.modulo(modulus));
    for slices in weights.iter_mut() {
        slicing.write(&weight, |s, slice| slices[s] = slice);
        weight = weight.product_modulo(&Int::Small(radix.into()), modulus);
    }
    let work = float_work(count, len, slicing.count);
    let parts =
        cx.map(work, pieces(count, cx.piece_size(count, work).min(TILE_SLICES)), |numbers| {
            let (mut digits, mut tile) =
                (Grid::zeros(numbers.len(), len), Grid::zeros(numbers.len(), slicing.count));
            for (at, digits) in numbers.zip(digits.iter_mut()) {
                write(at, digits);
            }
            gemm::set(cx.tuning.simd, tile.view_mut(), digits.view(), weights.view());
            let (mut sums, mut limbs) = (Vec::new(), Vec::new());
            let residue = |slices: &[f64]| {
                sums.clear();
                sums.extend(slices.iter().map(|&sum| i128::from(sum as i64)));
                join(&sums, width, &mut limbs).centred(modulus)
            };
            Vec::from_iter(tile.iter().map(residue))
        });
    parts.into_iter().flatten().collect()
}
