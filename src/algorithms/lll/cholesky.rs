//! What a [`Certificate`] gives of a Gram matrix: vectors that have it, and their profile.

use super::certificate::Certificate;
use super::fixed_point::FixedPoint;
use super::floats::scaled;
use super::gram_schmidt::of_gram;
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::Context;

/// The bits to which the vectors, and the profile, are right.
const ACCURACY_BITS: usize = 40;

/// Integer vectors whose Gram matrix is about a multiple of the nonsingular `gram`, or `None` unless
/// that is positive definite.
///
/// They are the rows of M·√D. The norm of its inverse is at most K/min √D, so with as many bits and
/// `ACCURACY_BITS` more, the rounding does not show in any basis of their lattice.
pub fn vectors(cx: Context, gram: &Grid<Int>) -> Option<Grid<Int>> {
    let n = gram.rows();
    // The pivots of a definite matrix are seldom much shorter than its entries are long.
    let limit = 4 * (max_bits(gram.entries()) + Certificate::usual_precision(n, ACCURACY_BITS));
    let certificate = Certificate::with_accuracy(cx, gram, ACCURACY_BITS, limit).or_else(|| {
        of_gram(cx, gram).ok()?;
        Certificate::with_accuracy(cx, gram, ACCURACY_BITS, usize::MAX)
    })?;
    let FixedPoint { precision, scales, mu, pivots, .. } = &certificate.factor;
    let exponent = |j: usize| scales[j] - *precision as i64;
    let shortest = (0..n).map(|j| exponent(j) + pivots[j].bits() as i64).min().unwrap_or(0) / 2;
    let shift =
        certificate.growth().inverse + ACCURACY_BITS as i64 + i64::from((n + 1).ilog2()) - shortest;
    // Each root has `guard` bits more, so that its product with any M_ij is right to a unit.
    let guard = certificate.growth().row_sum;
    let root =
        |j: usize| Int::from(pivots[j].shifted(exponent(j) + 2 * (shift + guard)).to_gmp().sqrt());
    let roots = Vec::from_iter((0..n).map(root));
    Some(Grid::from_fn(n, n, |i, j| {
        if i == j {
            roots[j].shifted(-guard)
        } else {
            (&mu[i][j] * &roots[j]).shifted(-guard - *precision as i64)
        }
    }))
}

/// The log₂‖b*_j‖ of independent vectors with this Gram matrix.
pub fn profile(cx: Context, gram: &Grid<Int>) -> Vec<f64> {
    let certificate = Certificate::with_accuracy(cx, gram, ACCURACY_BITS, usize::MAX);
    let FixedPoint { precision, scales, pivots, .. } =
        certificate.expect("there is no limit").factor;
    let bits = |(pivot, scale): (&Int, i64)| logarithm(pivot, scale - precision as i64) / 2.0;
    pivots.iter().zip(scales).map(bits).collect()
}

/// log₂(x·2^`shift`), by repeated squaring. The C library's logarithm differs between systems.
pub fn logarithm(x: &Int, shift: i64) -> f64 {
    let whole = x.bits() as i64 - 1;
    let (mut mantissa, mut fraction, mut weight) = (scaled(x, whole), 0.0, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        (mantissa, weight) = (mantissa * mantissa, weight / 2.0);
        if mantissa >= 2.0 {
            (mantissa, fraction) = (mantissa / 2.0, fraction + weight);
        }
    }
    (whole + shift) as f64 + fraction
}
