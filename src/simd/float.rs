//! Kernels on doubles. A double holds every integer up to 2^53, so a sum of products of integers
//! is exact in any order, fused or not, while the absolute values add up to no more than that.

use super::strips::RowCombination;
use super::{Arithmetic, Simd};
use crate::base::grid::View;

/// Adding 1.5·2^52 rounds a number below 2^51 to an integer, which lands in the low mantissa bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// The integer nearest to x, which must be below 2^51. Unlike `round_ties_even`, this is no library
/// call on any CPU.
#[inline(always)]
pub fn nearest_integer(x: f64) -> f64 {
    x + ROUNDER - ROUNDER
}

/// The integer x, which must be below 2^51. Unlike a cast, this is vectorised with AVX2.
#[inline(always)]
pub fn integer_of(x: f64) -> i64 {
    ((x + ROUNDER).to_bits() as i64).wrapping_sub(ROUNDER.to_bits() as i64)
}

/// Reduction modulo q of integers held in doubles.
#[derive(Debug, Clone, Copy)]
pub struct FloatModulus {
    q: f64,
    reciprocal: f64,
}

impl FloatModulus {
    /// The largest modulus: 511 products of its residues still add up exactly.
    pub const MAX: u32 = 1 << 23;

    pub fn new(q: u32) -> Self {
        assert!((2..=Self::MAX).contains(&q));
        Self { q: f64::from(q), reciprocal: 1.0 / f64::from(q) }
    }

    /// The largest |x| that may be reduced. Up to it, x/q is computed to within min(1/4, 2/q) plus
    /// a term of higher order, and q times the rounded quotient is exact.
    pub fn capacity(self) -> f64 {
        (self.q * (1u64 << 50) as f64).min((1u64 << 53) as f64 - 2.0 * self.q)
    }

    /// A bound on the absolute value of a residue. It is below q, so the only residue of a multiple
    /// of q is 0.
    pub fn largest_residue(self) -> f64 {
        (self.q / 2.0 + 3.0).min(self.q - 1.0)
    }

    /// How many products of two residues may be added to a residue before it must be reduced.
    pub fn depth(self) -> usize {
        let residue = self.largest_residue();
        ((self.capacity() - residue) / (residue * residue)) as usize
    }

    #[inline(always)]
    pub(super) fn residue(self, arithmetic: Arithmetic, x: f64) -> f64 {
        let quotient = arithmetic.mul_add(x, self.reciprocal, ROUNDER) - ROUNDER;
        arithmetic.mul_add(-quotient, self.q, x)
    }

    #[inline(always)]
    pub fn reduce_one(self, x: f64) -> f64 {
        self.residue(Arithmetic { fused: false }, x)
    }
}

impl Simd {
    /// Replaces each x by a residue of `factor·x`, which must be within the modulus's capacity.
    pub fn scale_mod(self, values: &mut [f64], factor: f64, modulus: FloatModulus) {
        self.run(
            #[inline(always)]
            |arithmetic| {
                for x in values {
                    *x = modulus.residue(arithmetic, *x * factor);
                }
            },
        );
    }

    /// Reduces arbitrary 64-bit `words` to balanced `residues`.
    pub fn reduce_words(self, words: &[i64], modulus: FloatModulus, residues: &mut [i32]) {
        let two_to_32 = modulus.reduce_one((1u64 << 32) as f64);
        self.run(
            #[inline(always)]
            |arithmetic| {
                for (residue, &word) in residues.iter_mut().zip(words) {
                    // In halves, because AVX2 cannot convert a 64-bit integer.
                    let high = modulus.residue(arithmetic, f64::from((word >> 32) as i32));
                    let sum = arithmetic.mul_add(high, two_to_32, f64::from(word as u32));
                    *residue = (modulus.residue(arithmetic, sum) + ROUNDER).to_bits() as i32;
                }
            },
        );
    }

    /// Adds `sign` times the integers in `floats`, each at most 2^53, to `words`.
    pub fn add_floats(self, words: &mut [i64], floats: &[f64], sign: f64) {
        const HALF: f64 = (1u64 << 32) as f64;
        self.run(
            #[inline(always)]
            |arithmetic| {
                for (word, &x) in words.iter_mut().zip(floats) {
                    let high = arithmetic.mul_add(x, sign / HALF, ROUNDER) - ROUNDER;
                    let low = arithmetic.mul_add(-high, HALF, x * sign);
                    *word += (integer_of(high) << 32) + integer_of(low);
                }
            },
        );
    }

    /// `target -= Σ weights[t] · rows[t]`, and then reduced.
    pub fn subtract_combination(
        self,
        target: &mut [f64],
        weights: &[f64],
        rows: View<f64>,
        modulus: FloatModulus,
    ) {
        self.run(
            #[inline(always)]
            |arithmetic| {
                let step = |sum, weight: f64, x| arithmetic.mul_add(-weight, x, sum);
                RowCombination { weights, rows, step }.subtract_from::<32, 8>(target);
                // Reducing within the strips leads the compiler to keep their sums in scalars, which
                // makes elimination modulo p half as slow again.
                for sum in target {
                    *sum = modulus.residue(arithmetic, *sum);
                }
            },
        );
    }

    /// `target -= Σ weights[t] · rows[t]`, with the same roundings on every CPU.
    pub fn subtract_combination_reproducibly(
        self,
        target: &mut [f64],
        weights: &[f64],
        rows: View<f64>,
    ) {
        self.run(
            #[inline(always)]
            |_| {
                let step = |sum: f64, weight: f64, x: f64| sum - weight * x;
                RowCombination { weights, rows, step }.subtract_from::<32, 8>(target);
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::Grid;

    const MODULI: [u32; 8] = [2, 3, 4, 7, 8, 3329, 8_388_593, 1 << 23];

    fn assert_residue(residue: f64, of: i128, q: u32) {
        assert!(residue.abs() <= FloatModulus::new(q).largest_residue(), "{of} mod {q}: {residue}");
        assert_eq!((residue as i128 - of) % i128::from(q), 0, "{of} mod {q}: {residue}");
    }

    #[test]
    fn reduction_holds_up_to_the_capacity() {
        for (simd, q) in Simd::available().into_iter().flat_map(|s| MODULI.map(|q| (s, q))) {
            let modulus = FloatModulus::new(q);
            let half_way =
                (modulus.capacity() / f64::from(q) - 2.0).floor() * f64::from(q) + f64::from(q / 2);
            let inputs: Vec<f64> = (0..100)
                .flat_map(|k| [modulus.capacity(), half_way, 50.0].map(|top| top - f64::from(k)))
                .flat_map(|x| [x, -x])
                .collect();
            let mut residues = inputs.clone();
            simd.scale_mod(&mut residues, 1.0, modulus);
            for (&x, &residue) in inputs.iter().zip(&residues) {
                assert_residue(residue, x as i128, q);
                assert_residue(modulus.reduce_one(x), x as i128, q);
            }
        }
    }

    #[test]
    fn extreme_words_convert_exactly() {
        let words: Vec<i64> = (0..63).flat_map(|k| [i64::MAX >> k, i64::MIN >> k]).collect();
        for simd in Simd::available() {
            for q in MODULI {
                let mut residues = vec![0; words.len()];
                simd.reduce_words(&words, FloatModulus::new(q), &mut residues);
                for (&word, &residue) in words.iter().zip(&residues) {
                    assert_residue(residue.into(), word.into(), q);
                }
            }
            let exact = &words[20..];
            let floats: Vec<f64> = exact.iter().map(|&word| word as f64).collect();
            let mut sums = exact.to_vec();
            simd.add_floats(&mut sums, &floats, -1.0);
            assert_eq!(sums, vec![0; exact.len()]);
        }
    }

    #[test]
    fn combinations_are_exact_at_full_depth_and_every_length() {
        let q = 8_388_593;
        let modulus = FloatModulus::new(q);
        let (depth, top) = (modulus.depth(), modulus.largest_residue().floor());
        for (simd, len) in Simd::available().into_iter().flat_map(|s| (0..75).map(move |l| (s, l)))
        {
            let rows = Grid::from_fn(depth, len, |_, j| top - j as f64);
            let mut target = vec![-top; len];
            simd.subtract_combination(&mut target, &vec![top; depth], rows.view(), modulus);
            for (j, &residue) in target.iter().enumerate() {
                let top = top as i128;
                assert_residue(residue, -top - depth as i128 * top * (top - j as i128), q);
            }
        }
    }
}
