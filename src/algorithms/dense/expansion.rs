//! The p-adic expansions of the solutions of A·x = s·b, and the proof that turns them into
//! fractions.

use super::radix::{digits_for_bits, power};
use super::rational::Fractions;
use super::reconstruct::reconstruct;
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
pub trait Expansion {
    fn precision(&self) -> usize;

    fn bounds(&self) -> Bounds;

    /// Lifts to a precision of at least `steps`.
    fn advance(&mut self, cx: Context, steps: usize);

    /// A number congruent to the inner product of the first solution with `weights`, which are below
    /// 2^16.
    fn combination(&self, weights: &[i32], steps: usize) -> Int;

    /// `factor` times each entry, as a residue near zero of `modulus` = p^`steps`.
    fn residues(&self, cx: Context, steps: usize, factor: &Int, modulus: &Int) -> Vec<Int>;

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
        let Bounds { p, size, norm_bits, rhs_bits } = self.bounds();
        let needed = (numerator_bits + norm_bits).max(rhs_bits + guess.bits()) + slack + 3;
        let steps = digits_for_bits(p, needed);
        self.advance(cx, steps);
        let modulus = Int::from(power(p, steps));
        let mut numerators =
            cx.stage(Stage::Numerators, |cx| self.residues(cx, steps, guess, &modulus));

        let limit = numerator_bits + slack / 2;
        let mut missing = Int::ONE;
        for x in &numerators {
            if x.bits() > limit || !missing.is_one() {
                let x = (x * &missing).centred(&modulus);
                if x.bits() > limit {
                    let fraction =
                        modulus.with_gmp(|m| reconstruct(x.modulo(&modulus).into(), m, limit));
                    missing =
                        Some(&missing * &fraction.1.into()).filter(|d| d.bits() <= slack / 2)?;
                }
            }
        }
        if !missing.is_one() {
            let work = numerators.len() * 4 * product_work(needed, 1);
            cx.update(work, &mut numerators, |_, x| *x = (&*x * &missing).centred(&modulus));
        }

        // A·N ≡ d·s·b modulo p^k, and both sides are below p^k/2: they are equal.
        let denominator = guess * &missing;
        let largest = (max_bits(&numerators) + norm_bits).max(rhs_bits + denominator.bits());
        let numerators = Grid::from_vec(numerators.len() / size, size, numerators);
        (largest + 2 <= modulus.bits()).then_some(Fractions { numerators, denominator })
    }
}
