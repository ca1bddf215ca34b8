//! Guessing the common denominator d of a solution from its p-adic digits so far.
//!
//! A random linear combination of the unknowns has nearly all of d as its denominator. Rational
//! reconstruction of one combination needs a modulus M with twice the digits of d. Vector
//! reconstruction, after Bright and Storjohann [BS 2011], needs fewer. For c combinations x_j known
//! modulo M, the vectors congruent to t·(x_1, …, x_c, 1) form a lattice of determinant M^c. The one
//! with t = d is the shortest once M has 1 + 1/c times the digits of d, and LLL finds it.

use super::expansion::Expansion;
use super::radix::power;
use super::reconstruct::reconstruct;
use crate::algorithms::lll::basis::ExactBasis;
use crate::algorithms::lll::feeding::feed;
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::tuning::RECONSTRUCTION_MARGIN_BITS;
use crate::runtime::{Context, Random, Stage};

pub struct Guess {
    pub denominator: Int,
    /// An estimate of the bits of the longest numerator over that denominator.
    pub numerator_bits: usize,
}

/// A random combination of the unknowns.
pub struct RandomCombination {
    weights: Vec<i32>,
    weight_bits: usize,
}

impl RandomCombination {
    pub fn new(unknowns: usize, weight_bits: u32, random: &mut Random) -> Self {
        let weights = (0..unknowns).map(|_| random.signed(weight_bits) as i32).collect();
        Self { weights, weight_bits: weight_bits as usize }
    }

    /// The value of the combination modulo `modulus` = p^`steps`.
    fn residue(&self, lifting: &dyn Expansion, steps: usize, modulus: &Int) -> Int {
        lifting.combination(&self.weights, steps).modulo(modulus)
    }

    fn guess(&self, denominator: Int, numerator_bits: usize) -> Guess {
        Guess { denominator, numerator_bits: numerator_bits.saturating_sub(self.weight_bits - 1) }
    }

    /// A guess by rational reconstruction modulo p^`steps`, if the fraction is shorter than the
    /// modulus by `RECONSTRUCTION_MARGIN_BITS`.
    pub fn by_rational_reconstruction(
        &self,
        cx: Context,
        lifting: &dyn Expansion,
        steps: usize,
    ) -> Option<Guess> {
        let modulus = Int::from(power(lifting.bounds().p, steps));
        let residue = self.residue(lifting, steps, &modulus);
        let bits = modulus.bits();
        let (numerator, denominator) = cx.stage(Stage::Reconstruction { bits }, |_| {
            modulus.with_gmp(|m| reconstruct(residue.into(), m, bits / 2))
        });
        let (numerator, denominator) = (Int::from(numerator), Int::from(denominator));
        let has_margin =
            numerator.bits() + denominator.bits() + RECONSTRUCTION_MARGIN_BITS <= modulus.bits();
        has_margin.then(|| self.guess(denominator, numerator.bits()))
    }
}

/// A guess by vector reconstruction modulo p^`steps`, if LLL finds a vector that is shorter than a
/// random lattice's by `RECONSTRUCTION_MARGIN_BITS`.
pub fn by_vector_reconstruction(
    cx: Context,
    combinations: &[RandomCombination],
    lifting: &dyn Expansion,
    steps: usize,
) -> Option<Guess> {
    let (c, modulus) = (combinations.len(), Int::from(power(lifting.bounds().p, steps)));
    let mut vectors =
        Grid::from_fn(c, c + 1, |i, j| if i == j { modulus.clone() } else { Int::ZERO });
    let residues = combinations.iter().map(|x| x.residue(lifting, steps, &modulus));
    vectors.push_row(residues.chain([Int::ONE]));
    let mut basis = ExactBasis::new(vectors);
    feed(cx.untraced(), &mut basis);
    let shortest = basis.vectors.iter().min_by_key(|vector| max_bits(*vector))?;
    let has_margin =
        max_bits(shortest) + RECONSTRUCTION_MARGIN_BITS <= modulus.bits() * c / (c + 1);
    has_margin.then(|| combinations[0].guess(shortest[c].abs(), max_bits(&shortest[..c])))
}
