//! Dixon's p-adic lifting [Dixon 1982]: the digits of the solutions of A·x = s·b, for a scalar s
//! and one or several b.
//!
//! Invariant: after k steps A·(x_0 + … + x_(k-1)·p^(k-1)) ≡ s·b (mod p^k). The residual is never
//! formed as a long number. With A = Σ A_d·p^d, step k gathers only the terms of weight p^k:
//!
//! ```text
//! r = (s·b)_k - Σ_{d≥1} A_d·x_(k-d) + carry,   x_k = A⁻¹·r mod p,   carry = (r - A_0·x_k)/p.
//! ```
//!
//! These fit a word, as [`LiftingMatrices::new`] checks. A long lifting uses the [`defect`] of the
//! inverse in place of A and A⁻¹.

use super::defect::{self, defect};
use super::digits::{DigitMatrix, Slices};
use super::expansion::{Bounds, Expansion};
use super::radix::{Radix, split_digit};
use super::rhs_digits::{RhsDigits, SHORT_RHS_BITS};
use super::two_adic::invert_word;
use crate::algorithms::product::multiples;
use crate::base::grid::{Grid, View};
use crate::matrix::{Int, max_bits};
use crate::runtime::Stage;
use crate::runtime::tuning::{CONCURRENT_SETUP_ORDER, DEFECT_PAYOFF_SHARE};
use crate::runtime::{Context, float_work, product_work};
use crate::simd::FloatModulus;
use once_cell::race::OnceBox;
use std::ops::Range;

/// The products of one row in one step must add up to at most 2^61. The terms of s·b are below 2^54
/// and the carry below a tenth of the previous sum, so nothing overflows.
const ROW_SUM_LIMIT: u128 = 1 << 61;

/// The work to declare to `Context::join` for two set-up tasks on a matrix of order `size`. For a
/// large matrix it is 0, so that they run in turn: each fills all threads by itself, and a third of
/// the memory is saved.
pub fn concurrent_setup_work(size: usize) -> usize {
    if size < CONCURRENT_SETUP_ORDER { float_work(size, size, size) } else { 0 }
}

/// The matrices that a step multiplies by: the slices of A, A⁻¹ modulo p, and perhaps the defect.
pub struct LiftingMatrices {
    p: u32,
    size: usize,
    /// A⁻¹ modulo p.
    inverse: DigitMatrix,
    pub digits: Slices,
    /// |A·x| < 2^`norm_bits`·|x| in the maximum norm.
    norm_bits: usize,
    defect: OnceBox<DigitMatrix>,
}

impl LiftingMatrices {
    /// A limit for the prime that keeps the sums of a step within a word, for n columns and
    /// entries of at most `bits` bits.
    pub fn prime_limit(n: usize, bits: usize) -> u32 {
        let fits = |&log: &usize| {
            (n as u128 * (bits / (log - 1) + 3) as u128) << (2 * log - 2) <= ROW_SUM_LIMIT / 2
        };
        1 << (8..=23).rev().find(fits).unwrap_or(8)
    }

    /// Prepares `a`, whose longest entry has `bits` bits. `invert` returns A⁻¹ modulo p.
    pub fn new(
        cx: Context,
        a: &Grid<Int>,
        p: u32,
        bits: usize,
        invert: impl FnOnce() -> Grid<i32> + Send,
    ) -> Self {
        let size = a.rows();
        let (inverse, digits) = cx.join(
            concurrent_setup_work(size),
            || DigitMatrix::new(invert(), p),
            || Slices::new(cx, a, p, bits),
        );
        let residue = FloatModulus::new(p).largest_residue().ceil() as u128;
        assert!(
            digits.row_terms as u128 * residue * residue <= ROW_SUM_LIMIT,
            "p exceeds its limit"
        );
        let norm_bits = bits + size.next_power_of_two().ilog2() as usize;
        Self { p, size, inverse, digits, norm_bits, defect: OnceBox::new() }
    }

    /// A⁻¹ modulo p.
    pub fn inverse(&self) -> Grid<i32> {
        self.inverse.rows()
    }

    /// Computes the defect if it pays over `steps` more steps, counted over all vectors of `rhs`.
    /// Returns whether it did: then a new [`Lifting`] is faster than one that has already begun.
    pub fn prepare_defect(&self, cx: Context, steps: usize, rhs: &[Int]) -> bool {
        let (n, Slices { low, high, tails, .. }) = (self.size, &self.digits);
        let pays = self.defect.get().is_none()
            && n >= cx.tuning.defect_columns
            && steps >= n / DEFECT_PAYOFF_SHARE
            && max_bits(rhs) < SHORT_RHS_BITS
            && high.is_none()
            && tails.is_empty()
            && defect::fits(n, self.norm_bits);
        if pays {
            let make = |cx: Context| defect(cx, n, self.p, low, &self.inverse);
            self.defect.get_or_init(|| Box::new(cx.stage(Stage::Defect, make)));
        }
        pays
    }

    /// The defect, if it is there and right-hand sides of `bits` bits can use it. Long ones would
    /// need a product with the inverse in each step after all.
    fn defect_for(&self, bits: usize) -> Option<&DigitMatrix> {
        self.defect.get().filter(|_| bits < SHORT_RHS_BITS)
    }

    /// Gets ready to lift blocks of the vectors of `rhs` on several threads.
    pub fn prepare_blocks(&self, rhs: &[Int]) {
        let matrices = match self.defect_for(max_bits(rhs)) {
            Some(defect) => [Some(defect), None],
            None => [Some(&self.digits.low), self.digits.high.as_ref()],
        };
        for matrix in matrices.into_iter().flatten().chain([&self.inverse]) {
            matrix.prepare_blocks();
        }
    }
}

/// The state of the lifting for one block of right-hand sides.
pub struct Lifting<'a> {
    matrices: &'a LiftingMatrices,
    vectors: usize,
    /// The defect R, if the steps use it. `rhs_digits` then holds C·s·b, with C = A⁻¹ modulo p.
    defect: Option<&'a DigitMatrix>,
    rhs_digits: RhsDigits,
    /// |s·b| < 2^`rhs_bits`.
    rhs_bits: usize,
    /// One row for each step, after `depth - 1` rows of zeros; a row holds all vectors in turn.
    digits: Grid<i32>,
    carries: Vec<i64>,
    /// For each row with tails and each vector, the terms that later steps must subtract.
    pending: Vec<Vec<i64>>,
}

impl<'a> Lifting<'a> {
    /// Starts on the rows of `rhs`, which must be whole rows of a grid.
    pub fn new(cx: Context, matrices: &'a LiftingMatrices, rhs: View<Int>, scale: &Int) -> Self {
        let entries = &rhs.data[..rhs.rows * rhs.cols];
        let bits = max_bits(entries);
        let rhs_digits = RhsDigits::new(matrices.p, entries, bits, scale);
        let defect = matrices.defect_for(bits);
        Self {
            matrices,
            vectors: rhs.rows,
            defect,
            rhs_digits: if defect.is_some() {
                rhs_digits.multiplied(cx, matrices.p, &matrices.inverse)
            } else {
                rhs_digits
            },
            rhs_bits: bits + scale.bits(),
            digits: Grid::zeros(matrices.digits.depth - 1, entries.len()),
            carries: vec![0; entries.len()],
            pending: vec![Vec::new(); matrices.digits.tails.len() * rhs.rows],
        }
    }

    fn steps(&self) -> usize {
        self.digits.rows() + 1 - self.matrices.digits.depth
    }

    /// Digit k of every entry.
    fn digit(&self, k: usize) -> &[i32] {
        &self.digits[k + self.matrices.digits.depth - 1]
    }

    /// Finds the next digit x by a product with A⁻¹ modulo p, and leaves the carries divisible by
    /// p.
    fn digit_by_inverse(&mut self, cx: Context, x: &mut [i32]) {
        let LiftingMatrices { p, inverse, digits: matrix, .. } = self.matrices;
        let (simd, modulus) = (cx.tuning.simd, FloatModulus::new(*p));
        if let Some(high) = &matrix.high {
            let latest = &self.digits.entries()[self.steps() * x.len()..];
            high.add_products(cx, latest, -1, &mut self.carries);
        }
        simd.reduce_words(&self.carries, modulus, x);
        let mut sums = vec![0; x.len()];
        inverse.add_products(cx, x, 1, &mut sums);
        simd.reduce_words(&sums, modulus, x);
        matrix.low.add_products(cx, x, -1, &mut self.carries);
    }

    /// Finds the next digit x of the equivalent system (I − p·R)·x = C·s·b, which needs no inverse.
    fn digit_by_defect(&mut self, cx: Context, defect: &DigitMatrix, x: &mut [i32]) {
        if let Some(latest) = self.steps().checked_sub(1) {
            defect.add_products(cx, &self.digits[latest], 1, &mut self.carries);
        }
        cx.tuning.simd.reduce_words(&self.carries, FloatModulus::new(self.matrices.p), x);
        for (carry, &digit) in self.carries.iter_mut().zip(&*x) {
            *carry -= i64::from(digit);
        }
    }

    /// Adds the products of the tails with the new digits to `pending`, and moves the terms of the
    /// next step from there into the carries.
    fn add_tail_products(&mut self, cx: Context, step: usize, x: &[i32]) {
        let (matrix, n) = (&self.matrices.digits, self.matrices.size);
        if matrix.tails.is_empty() {
            return;
        }
        let (simd, vectors) = (cx.tuning.simd, self.vectors);
        cx.update(vectors * matrix.tail_work, &mut self.pending, |at, pending| {
            let (tails, x) = (&matrix.tails[at / vectors].1, &x[at % vectors * n..]);
            let longest = tails.iter().map(|tail| tail.digits.len()).max().unwrap_or(0);
            pending.resize(step + matrix.depth + longest, 0);
            simd.run(
                #[inline(always)]
                |_| {
                    for tail in tails {
                        let factor = i64::from(x[tail.column]);
                        for (sum, &digit) in
                            pending[step + matrix.depth..].iter_mut().zip(&tail.digits)
                        {
                            *sum += factor * i64::from(digit);
                        }
                    }
                },
            );
        });
        for (at, pending) in self.pending.iter().enumerate() {
            self.carries[at % vectors * n + matrix.tails[at / vectors].0] -= pending[step + 1];
        }
    }
}

impl Expansion for Lifting<'_> {
    fn precision(&self) -> usize {
        self.steps()
    }

    fn bounds(&self) -> Bounds {
        let LiftingMatrices { p, size, norm_bits, .. } = *self.matrices;
        Bounds { p, size, norm_bits, rhs_bits: self.rhs_bits }
    }

    fn advance(&mut self, cx: Context, steps: usize) {
        let reciprocal = invert_word(self.matrices.p.into()).cast_signed();
        let mut x = vec![0; self.carries.len()];
        self.digits.reserve_rows(steps.saturating_sub(self.steps()));
        for step in self.steps()..steps {
            cx.progress(step, steps);
            self.rhs_digits.add(cx, step, &mut self.carries);
            match self.defect {
                Some(defect) => self.digit_by_defect(cx, defect, &mut x),
                None => self.digit_by_inverse(cx, &mut x),
            }
            // The division by p is exact, so it is a product modulo 2^64.
            cx.tuning.simd.run(
                #[inline(always)]
                |_| {
                    for carry in &mut self.carries {
                        *carry = carry.wrapping_mul(reciprocal);
                    }
                },
            );
            self.add_tail_products(cx, step, &x);
            self.digits.push_row(x.iter().copied());
        }
    }

    fn combination(&self, weights: &[i32], steps: usize) -> Int {
        let (p, mut carry) = (self.matrices.p, 0);
        let digit = |k: usize| {
            let terms = self.digit(k).iter().zip(weights);
            let sum: i64 = terms.map(|(&x, &weight)| i64::from(x) * i64::from(weight)).sum();
            let digit;
            (digit, carry) = split_digit(carry + sum, p);
            digit
        };
        Radix::new(p, steps).compose(&Vec::from_iter((0..steps).map(digit)))
    }

    fn digits(&self, steps: usize) -> (Int, usize) {
        (Int::Small(self.matrices.p.into()), steps)
    }

    fn sum(&self, at: usize, weights: &[Int]) -> Int {
        let mut sum = Int::ZERO;
        for (k, weight) in weights.iter().enumerate() {
            sum.add_multiple(self.digit(k)[at], weight);
        }
        sum
    }

    fn sums(&self, cx: Context, weights: &[Int]) -> Vec<Int> {
        let write = |entries: Range<usize>, digits: &mut Grid<f64>| {
            for (k, row) in digits.iter_mut().enumerate() {
                for (x, &digit) in row.iter_mut().zip(&self.digit(k)[entries.clone()]) {
                    *x = digit.into();
                }
            }
        };
        multiples::short_digit_sums(cx, self.carries.len(), write, weights)
    }

    fn suits_sums(
        &self,
        cx: Context,
        _: usize,
        products: usize,
        factor: &Int,
        modulus: &Int,
    ) -> bool {
        multiples::suits_short_digits(cx, self.carries.len(), products, factor, modulus)
    }

    fn values(&self, cx: Context, steps: usize) -> Vec<Int> {
        let (len, radix) = (self.carries.len(), Radix::new(self.matrices.p, steps));
        let parts = cx.map_pieces(len * 4 * product_work(23 * steps, 23 * steps), len, |entries| {
            let mut digits = vec![0; steps];
            let convert = |at: usize| {
                cx.checkpoint();
                for (k, digit) in digits.iter_mut().enumerate() {
                    *digit = self.digit(k)[at];
                }
                radix.compose(&digits)
            };
            entries.map(convert).collect::<Vec<_>>()
        });
        parts.into_iter().flatten().collect()
    }
}
