//! Rigorous Gram-Schmidt coordinates in doubles. They spare most bases of moderate dimension the exact
//! Gram matrix and the [`certificate`](super::certificate).
//!
//! Let X be any lower triangular matrix, here an approximate inverse of the R factor. The rows c_j of
//! X·B are a *frame* if their Gram matrix is I + F with ‖F‖₂ ≤ f ≤ 1/16. Then the first j of them span
//! the same space as the first j vectors. The projection of c_j on the earlier ones has a squared
//! length of at most f²/(1 − f), so c_j is within 2f of the unit vector q_j = ±b*_j/‖b*_j‖. Hence for
//! any v, ⟨v, c_j⟩ is within 2f·‖v‖ of ⟨v, q_j⟩, which is ±μ_j·‖b*_j‖.

use super::floats::{scaled, subtract_multiple};
use super::householder::triangular_factor;
use crate::algorithms::product::binary::{exponent, power};
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::Context;
use crate::runtime::options::Quality;
use crate::simd::gemm;

/// The largest f that is worth a try. Lovász's condition has a margin of only about 2^-11.
const MOST_DISTORTION: f64 = 1.0 / (1 << 14) as f64;
/// A bound on the few rounding errors in each comparison.
const ROUNDING: f64 = 1.0 / (1u64 << 40) as f64;
/// A factor that covers the rounding errors in computing a bound, and its terms of second order.
const SLACK: f64 = 1.0 + 1.0 / 16.0;

/// Vectors in doubles, each divided by 2^`exponents[i]` so that its largest entry is about 1. Entries
/// have relative errors of up to 2^-52, or underflow by less than 2^-950, which `SLACK` covers.
struct Normalised {
    rows: Grid<f64>,
    exponents: Vec<i64>,
    lengths: Vec<f64>,
}

impl Normalised {
    fn new(a: &Grid<Int>) -> Self {
        let exponents = Vec::from_iter(a.iter().map(|row| max_bits(row) as i64));
        let rows = Grid::from_fn(a.rows(), a.cols(), |i, j| scaled(&a[i][j], exponents[i]));
        let lengths = rows.iter().map(|row| norm(row.iter().copied())).collect();
        Self { rows, exponents, lengths }
    }
}

/// The ⟨v_i, q_j⟩/2^`exponents[i]` of some vectors v_i, and a bound on the errors in each row.
pub struct Coordinates {
    values: Grid<f64>,
    exponents: Vec<i64>,
    errors: Vec<f64>,
}

impl Coordinates {
    fn new(cx: Context, vectors: Normalised, directions: &Grid<f64>, error: f64) -> Self {
        let errors = vectors.lengths.iter().map(|length| error * length).collect();
        Self { values: times(cx, &vectors.rows, directions), exponents: vectors.exponents, errors }
    }

    fn least(&self, i: usize, j: usize) -> f64 {
        (self.values[i][j].abs() - self.errors[i]).max(0.0)
    }

    fn most(&self, i: usize, j: usize) -> f64 {
        self.values[i][j].abs() + self.errors[i]
    }
}

pub struct Frame {
    /// The computed c_j, as columns.
    directions: Grid<f64>,
    /// The error of a computed coordinate of a unit vector.
    error: f64,
    basis: Coordinates,
}

impl Frame {
    /// `None` if the `vectors` are too ill-conditioned, or if the tuning forbids it.
    pub fn new(cx: Context, vectors: &Grid<Int>) -> Option<Self> {
        let (n, b) =
            (vectors.rows(), cx.tuning.proves_in_doubles.then(|| Normalised::new(vectors))?);
        // Not a number fails this too.
        let small = |bound: f64| (bound <= MOST_DISTORTION).then_some(bound);
        // The relative error of a sum of products with normalised entries.
        let unit = |terms: usize| SLACK * (terms + 2) as f64 * f64::EPSILON / 2.0;
        let x = inverse(cx, &triangular_factor(cx, b.rows.view(), n, 0.0));
        let weight =
            |row: &[f64]| row.iter().zip(&b.lengths).map(|(x, length)| x.abs() * length).sum();
        // The Frobenius norm of the errors in X·B. The test below proves its 2-norm to be about 1.
        let frame_error = small(unit(n) * norm(x.iter().map(weight)))?;

        let c = times(cx, &x, &b.rows);
        let directions = c.transposed();
        let mut excess = times(cx, &c, &directions);
        for j in 0..n {
            excess[j][j] -= 1.0;
        }
        let product_error = unit(vectors.cols());
        let seen = norm(excess.entries().iter().copied());
        let distortion = small(SLACK * (seen + 2.0 * frame_error + n as f64 * product_error))?;
        let error = SLACK * (2.0 * distortion + frame_error + product_error);
        Some(Self { basis: Coordinates::new(cx, b, &directions, error), directions, error })
    }

    pub fn coordinates(&self, cx: Context, vectors: &Grid<Int>) -> Coordinates {
        Coordinates::new(cx, Normalised::new(vectors), &self.directions, self.error)
    }

    /// True only if vector i of `of` has every |μ_j| below `limit`, for j below `count`.
    pub fn proves_below(&self, limit: f64, of: &Coordinates, i: usize, count: usize) -> bool {
        (0..count).all(|j| {
            let most = of.most(i, j) * power(of.exponents[i] - self.basis.exponents[j]);
            most < (limit - ROUNDING) * self.basis.least(j, j)
        })
    }

    /// True only if the basis is reduced.
    pub fn proves_reduced(&self, quality: Quality) -> bool {
        let basis = &self.basis;
        let satisfies_lovasz = |i: usize| {
            let scale =
                power(basis.exponents[i] - basis.exponents[i - 1]) / basis.most(i - 1, i - 1);
            let [mu, ratio] = [i - 1, i].map(|j| basis.least(i, j) * scale);
            mu * mu + ratio * ratio > quality.delta + ROUNDING
        };
        (1..basis.values.rows())
            .all(|i| self.proves_below(quality.eta, basis, i, i) && satisfies_lovasz(i))
    }

    /// The multipliers of Babai's nearest plane for vector i of `of`, which nothing here proves. Beyond
    /// the range of doubles they are useless.
    pub fn guess_multipliers(&self, of: &Coordinates, i: usize, multipliers: &mut [Int]) {
        let mut rest = of.values[i].to_vec();
        for j in (0..rest.len()).rev() {
            let row = &self.basis.values[j];
            let scale = power(of.exponents[i] - self.basis.exponents[j]);
            let x = (rest[j] / row[j] * scale).round();
            if x != 0.0 {
                subtract_multiple(&mut rest[..j], x / scale, row);
                let zeros = (exponent(x) - i64::from(f64::MANTISSA_DIGITS)).max(0);
                multipliers[j] = Int::Small((x * power(-zeros)) as i64).shifted(zeros);
            }
        }
    }
}

fn norm(values: impl Iterator<Item = f64>) -> f64 {
    values.map(|x| x * x).sum::<f64>().sqrt()
}

/// An approximate inverse of the lower triangular `l`, which is exactly lower triangular.
fn inverse(cx: Context, l: &Grid<f64>) -> Grid<f64> {
    let mut x = Grid::zeros(l.rows(), l.rows());
    for (i, row) in l.iter().enumerate() {
        cx.checkpoint();
        let (earlier, mut own) = x.part_mut(0..i + 1, 0..i + 1).split_rows(i);
        own.row(0)[i] = 1.0;
        cx.tuning.simd.subtract_combination_reproducibly(own.row(0), &row[..i], earlier.view());
        let reciprocal = 1.0 / row[i];
        for entry in own.row(0) {
            *entry *= reciprocal;
        }
    }
    x
}

/// A product that rounds alike on every CPU, so that all take the same way.
fn times(cx: Context, a: &Grid<f64>, b: &Grid<f64>) -> Grid<f64> {
    cx.checkpoint();
    let mut c = Grid::zeros(a.rows(), b.cols());
    gemm::reproducible::set(
        cx.tuning.simd,
        c.part_mut(0..a.rows(), 0..b.cols()),
        a.view(),
        b.view(),
    );
    c
}
