//! One solution N/s of A·x = b, proven and put to use without computing its numerators.
//!
//! A determinant needs only s, and a Hermite form a certain multiple of N modulo s. Let x_jk be the
//! digits of entry j modulo M, in the radix r, and w_k the residue of s·r^k. Then
//!
//! ```text
//! N_j = Σ x_jk·w_k − e_j·M
//! ```
//!
//! for a short integer e_j. The leading bits of the w_k/M give each e_j, and show that N_j is as
//! small as the proof needs. So one long matrix product gives u·N modulo s for any u, where the
//! numerators and their multiples would take two.

use super::denominator::Guess;
use super::expansion::{Expansion, missing_denominator};
use super::rational::Fractions;
use crate::algorithms::product::multiples;
use crate::matrix::{Int, max_bits};
use crate::runtime::{Context, Stage, product_work, scattered};

/// The bits of the longest N_j/M that are kept above the rounding errors.
const GUARD_BITS: usize = 32;
/// The numerators that are computed to show that s is least. For each, the chance that a random one
/// shares a prime with s at least halves.
const WITNESSES: usize = 8;

/// What a solution x = N/s, in lowest terms, says about its matrix.
#[derive(Clone)]
pub struct Projection {
    pub denominator: Int,
    /// The index of about the longest entry of N, and the bits of that entry.
    pub column: usize,
    pub bits: usize,
}

/// A projection, and if it was wanted N times a unit modulo s.
pub type WithCongruence = (Projection, Vec<Int>);

impl Projection {
    /// From the first row of `x`.
    pub fn of(x: Fractions) -> WithCongruence {
        let (bits, column) = x.numerators[0].iter().map(Int::bits).zip(0..).max().unwrap_or((0, 0));
        (Self { denominator: x.denominator, column, bits }, x.numerators.into_entries())
    }

    /// As [`Expansion::finish`], for one right-hand side.
    pub fn finish(
        cx: Context,
        lifting: &mut dyn Expansion,
        guess: &Guess,
        slack: usize,
        with_congruence: bool,
    ) -> Option<WithCongruence> {
        let Guess { denominator, numerator_bits } = guess;
        let (steps, modulus) = lifting.advance_for(cx, denominator, *numerator_bits, slack);
        if lifting.suits_sums(cx, steps, 2, denominator, &modulus) {
            let implicit = cx.stage(Stage::ImplicitNumerators, |cx| {
                Numerators::new(cx, lifting, steps, modulus, guess, slack)
            })?;
            if let Some(found) = implicit.into_projection(cx, with_congruence) {
                return Some(found);
            }
        }
        Some(Self::of(lifting.finish(cx, denominator, *numerator_bits, slack)?.lowest_terms()))
    }
}

/// The proven numerators N_j = m·Σ x_jk·w_k − e_j·M over s = m·g, where g is the guess, m what it
/// missed, and w_k ≡ g·r^k.
struct Numerators<'a> {
    lifting: &'a dyn Expansion,
    radix: Int,
    modulus: Int,
    denominator: Int,
    missing: Int,
    weights: Vec<Int>,
    /// The c_k with w_(k+1) = r·w_k − c_k·M.
    carries: Vec<Int>,
    quotients: Vec<Int>,
    longest: usize,
}

impl<'a> Numerators<'a> {
    fn new(
        cx: Context,
        lifting: &'a dyn Expansion,
        steps: usize,
        modulus: Int,
        guess: &Guess,
        slack: usize,
    ) -> Option<Self> {
        let (radix, len) = lifting.digits(steps);
        let (mut weights, mut carries) = (vec![guess.denominator.clone()], Vec::new());
        for k in 1..len {
            cx.checkpoint_in_round(k);
            let [weight, carry] = (&weights[k - 1] * &radix).remainder_and_quotient(&modulus);
            weights.push(weight);
            carries.push(carry);
        }
        // In units of 2^-`fraction_bits`, each w_k/M below is off by less than 3. So m·Σ x_jk·w_k/M is
        // off by less than 2^`error_bits`.
        let error_bits = radix.bits() + (3 * len).ilog2() as usize + 1 + slack / 2;
        let fraction_bits = modulus.bits() - guess.numerator_bits + error_bits + GUARD_BITS;
        let dropped = modulus.bits().saturating_sub(fraction_bits + 1) as i64;
        let divisor = modulus.shifted(-dropped);
        let ratio = |w: &Int| w.shifted(-dropped).shifted(fraction_bits as i64).div_floor(&divisor);
        let sums = lifting.sums(cx, &Vec::from_iter(weights.iter().map(ratio)));

        let unit = Int::ONE.shifted(fraction_bits as i64);
        let missing = missing_denominator(&sums, &unit, error_bits + GUARD_BITS, slack)?;
        let split = |sum: &Int| {
            let sum = sum * &missing;
            let fraction = sum.centred(&unit);
            ((&sum - &fraction).shifted(-(fraction_bits as i64)), fraction)
        };
        let (quotients, fractions): (Vec<Int>, Vec<Int>) = sums.iter().map(split).unzip();
        let bits = (max_bits(&fractions).max(error_bits) + 1 + modulus.bits())
            .saturating_sub(fraction_bits);
        let longest = (0..fractions.len()).max_by_key(|&j| fractions[j].bits())?;
        let denominator = &guess.denominator * &missing;
        lifting.bounds().prove(bits, &denominator, &modulus).then_some(Self {
            lifting,
            radix,
            modulus,
            denominator,
            missing,
            weights,
            carries,
            quotients,
            longest,
        })
    }

    fn get(&self, j: usize) -> Int {
        let mut numerator = &self.lifting.sum(j, &self.weights) * &self.missing;
        numerator.subtract_product(&self.quotients[j], &self.modulus);
        numerator
    }

    /// `None` unless a few numerators show that the fractions are in lowest terms.
    fn into_projection(self, cx: Context, with_congruence: bool) -> Option<WithCongruence> {
        let (n, s, longest) = (self.quotients.len(), &self.denominator, self.get(self.longest));
        let (common, cofactor) = if with_congruence {
            self.get(n - 1).gcd_and_cofactor(s)
        } else {
            (longest.gcd(s), Int::ZERO)
        };
        let (mut shared, mut witnesses) = (common.gcd(&longest), scattered(n).take(WITNESSES));
        while !shared.is_one() {
            shared = shared.gcd(&self.get(witnesses.next()?));
        }
        let multiples = |cx: Context| self.multiples(cx, &normalising_unit(&cofactor, &common, s));
        let row = if with_congruence { cx.stage(Stage::Numerators, multiples) } else { Vec::new() };
        let (column, bits) = (self.longest, longest.bits());
        Some((Projection { denominator: self.denominator, column, bits }, row))
    }

    /// u·N modulo s. The weights u·m·w_k follow the recurrence of the w_k.
    fn multiples(&self, cx: Context, u: &Int) -> Vec<Int> {
        let (s, factor) = (&self.denominator, u * &self.missing);
        let of_modulus = u.product_modulo(&self.modulus, s);
        let scaled = &of_modulus * &self.missing;
        let mut weights = vec![factor.product_modulo(&self.weights[0], s)];
        for (k, carry) in self.carries.iter().enumerate() {
            cx.checkpoint_in_round(k);
            let mut next = &weights[k] * &self.radix;
            next.subtract_product(carry, &scaled);
            weights.push(next.remainder(s));
        }
        let mut sums = self.lifting.sums(cx, &weights);
        let work = sums.len() * product_work(s.bits(), self.radix.bits());
        cx.update(work, &mut sums, |j, x| x.subtract_product(&self.quotients[j], &of_modulus));
        multiples::reduced(cx, sums, s)
    }
}

/// Given `cofactor`·x ≡ g = gcd(x, s), a unit modulo s that is the inverse of x at every prime where
/// x has one. A congruence that ends in x times this unit needs no further long product to be solved.
fn normalising_unit(cofactor: &Int, g: &Int, s: &Int) -> Int {
    let invertible = s.coprime_part(g);
    let (mut unit, rest) = (cofactor.quotient_modulo(g, &invertible), s.div_exact(&invertible));
    let step = (&Int::ONE - &unit).product_modulo(&invertible.inverse_mod(&rest), &rest);
    unit.add_product(&step, &invertible);
    unit
}
