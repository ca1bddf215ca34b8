//! The p-adic expansions of the solutions of A·x = s·b, and the proof that turns them into
//! fractions.

use super::radix::{digits_for_bits, power};
use super::rational::Fractions;
use super::reconstruct::reconstruct;
use crate::algorithms::product::multiples;
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::{Context, Stage, product_work};

/// What the proof needs to know of the system.
pub struct Bounds {
    pub p: u32,
    /// The order of A.
    pub size: usize,
    /// |A·x| < 2^`norm_bits`·|x| in the maximum norm.
    pub norm_bits: usize,
    /// |s·b| < 2^`rhs_bits`.
    pub rhs_bits: usize,
}

/// The solutions for one or several b, as far as they have been lifted. A precision of `steps` means
/// modulo p^`steps`.
pub trait Expansion: Sync {
    fn precision(&self) -> usize;

    fn bounds(&self) -> Bounds;

    /// Lifts to a precision of at least `steps`.
    fn advance(&mut self, cx: Context, steps: usize);

    /// A number congruent to the inner product of the first solution with `weights`, which are below
    /// 2^16.
    fn combination(&self, weights: &[i32], steps: usize) -> Int;

    /// The radix of the digits, and the number of them that cover a precision of `steps`. No digit
    /// exceeds the radix.
    fn digits(&self, steps: usize) -> (Int, usize);

    /// Σ x_k·`weights[k]`, for the digits x_k of entry `at`.
    fn sum(&self, at: usize, weights: &[Int]) -> Int;

    /// Those sums for all entries, by a matrix product.
    fn sums(&self, cx: Context, weights: &[Int]) -> Vec<Int>;

    /// Whether [`Expansion::sums`] beats `products` of GMP's with a division for each entry.
    fn suits_sums(
        &self,
        cx: Context,
        steps: usize,
        products: usize,
        factor: &Int,
        modulus: &Int,
    ) -> bool;

    /// Numbers congruent to all entries, by radix conversion.
    fn values(&self, cx: Context, steps: usize) -> Vec<Int>;

    /// `factor` times each entry, as a residue near zero of `modulus` = p^`steps`.
    fn residues(&self, cx: Context, steps: usize, factor: &Int, modulus: &Int) -> Vec<Int> {
        if self.suits_sums(cx, steps, 1, factor, modulus) {
            let (radix, len) = self.digits(steps);
            let weights = multiples::weights(cx, len, &radix, factor, modulus);
            return multiples::reduced(cx, self.sums(cx, &weights), modulus);
        }
        let mut values = self.values(cx, steps);
        let work = values.len() * 3 * product_work(modulus.bits(), factor.bits());
        cx.update(work, &mut values, |_, x| {
            if !factor.is_one() || x.bits() + 1 >= modulus.bits() {
                *x = (&*x * factor).centred(modulus);
            }
        });
        values
    }

    /// Lifts as far as [`Expansion::finish`] needs, and returns that precision and p to its power.
    fn advance_for(
        &mut self,
        cx: Context,
        guess: &Int,
        numerator_bits: usize,
        slack: usize,
    ) -> (usize, Int) {
        let Bounds { p, norm_bits, rhs_bits, .. } = self.bounds();
        let needed = (numerator_bits + norm_bits).max(rhs_bits + guess.bits()) + slack + 3;
        let steps = digits_for_bits(p, needed);
        self.advance(cx, steps);
        (steps, power(p, steps).into())
    }

    /// The proven solutions, if `guess` times them has numerators of at most `numerator_bits` bits
    /// and a small denominator. Of the `slack` extra bits that are lifted, half allow for longer
    /// numerators, and half for that denominator.
    fn finish(
        &mut self,
        cx: Context,
        guess: &Int,
        numerator_bits: usize,
        slack: usize,
    ) -> Option<Fractions> {
        let (steps, modulus) = self.advance_for(cx, guess, numerator_bits, slack);
        let mut numerators =
            cx.stage(Stage::Numerators, |cx| self.residues(cx, steps, guess, &modulus));
        let missing = missing_denominator(&numerators, &modulus, numerator_bits, slack)?;
        if !missing.is_one() {
            let work = numerators.len() * 4 * product_work(modulus.bits(), 1);
            cx.update(work, &mut numerators, |_, x| *x = (&*x * &missing).centred(&modulus));
        }
        let (bounds, denominator) = (self.bounds(), guess * &missing);
        bounds.prove(max_bits(&numerators), &denominator, &modulus).then(|| {
            let numerators =
                Grid::from_vec(numerators.len() / bounds.size, bounds.size, numerators);
            Fractions { numerators, denominator }
        })
    }
}

impl Bounds {
    /// Whether numerators N of at most `bits` bits, with A·N ≡ d·s·b modulo `modulus`, solve the
    /// system over the `denominator` d. They do if both sides are below half the modulus.
    pub fn prove(&self, bits: usize, denominator: &Int, modulus: &Int) -> bool {
        (bits + self.norm_bits).max(self.rhs_bits + denominator.bits()) + 2 <= modulus.bits()
    }
}

/// A number of at most `slack`/2 bits that seems to take all `values` to residues with at most that
/// many bits more than `bits`.
pub fn missing_denominator(
    values: &[Int],
    modulus: &Int,
    bits: usize,
    slack: usize,
) -> Option<Int> {
    let (limit, mut missing) = (bits + slack / 2, Int::ONE);
    for x in values {
        if x.bits() > limit || !missing.is_one() {
            let x = (x * &missing).centred(modulus);
            if x.bits() > limit {
                let fraction =
                    modulus.with_gmp(|m| reconstruct(x.modulo(modulus).into(), m, limit));
                missing = Some(&missing * &fraction.1.into()).filter(|d| d.bits() <= slack / 2)?;
            }
        }
    }
    Some(missing)
}
