//! A proof in doubles that a well-conditioned basis is reduced. It spares most bases of moderate
//! dimension the exact Gram matrix and the [`certificate`](super::certificate).
//!
//! Let X be any lower triangular matrix, here an approximate inverse of the R factor, and let the
//! rows c_j of X·B have the Gram matrix I + F, where each row of |F| sums to at most f ≤ 1/4. Then
//! the first j of them span the same space as the first j vectors. The projection of c_j on the
//! earlier ones has a squared length of at most f²/(1 − f), so c_j is within 3f of the unit vector
//! q_j = ±b*_j/‖b*_j‖. Hence ⟨b_i, c_j⟩ is within 3f·‖b_i‖ of ⟨b_i, q_j⟩ = ±μ_ij·‖b*_j‖.

use super::floats::scaled;
use super::householder::triangular_factor;
use crate::algorithms::product::binary::power;
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::Context;
use crate::runtime::options::Quality;
use crate::simd::gemm;

/// The largest f that is worth a try. The proof allows 1/4, but Lovász's condition has a margin of
/// only about 2^-11.
const MOST_DISTORTION: f64 = 1.0 / (1 << 14) as f64;
/// A bound on the few rounding errors in each comparison.
const ROUNDING: f64 = 1.0 / (1u64 << 40) as f64;

/// True only if the `vectors` are independent and reduced. False proves nothing.
pub fn proves_reduced(cx: Context, vectors: &Grid<Int>, quality: Quality) -> bool {
    let exponents = Vec::from_iter(vectors.iter().map(|row| max_bits(row) as i64));
    let b = Grid::from_fn(vectors.rows(), vectors.cols(), |i, j| scaled(&vectors[i][j], exponents[i]));
    let Some(Coordinates { values, errors }) = coordinates(cx, &b) else { return false };
    let least = |i: usize, j: usize| (values[i][j].abs() - errors[i]).max(0.0);
    let most = |i: usize, j: usize| values[i][j].abs() + errors[i];
    let scale = |i: usize, j: usize| power(exponents[i] - exponents[j]);
    let is_size_reduced = |i, j| most(i, j) * scale(i, j) < (quality.eta - ROUNDING) * least(j, j);
    let satisfies_lovasz = |i: usize| {
        let [mu, ratio] = [i - 1, i].map(|j| least(i, j) * scale(i, i - 1) / most(i - 1, i - 1));
        mu * mu + ratio * ratio > quality.delta + ROUNDING
    };
    (1..b.rows()).all(|i| (0..i).all(|j| is_size_reduced(i, j)) && satisfies_lovasz(i))
}

/// The ⟨b_i, q_j⟩, and a bound on the errors in each row.
struct Coordinates {
    values: Grid<f64>,
    errors: Vec<f64>,
}

/// Each entry of `b` has a relative error of up to 2^-52, and the largest in a row is about 1. So
/// underflow is far below the other errors. Anything that is not finite gives `None`.
fn coordinates(cx: Context, b: &Grid<f64>) -> Option<Coordinates> {
    let (n, dimension) = (b.rows(), b.cols());
    // Twice the relative error of any inner product here. The rest covers that of the bounds.
    let unit = (n + dimension + 4) as f64 * f64::EPSILON;
    let lengths = Vec::from_iter(b.iter().map(|row| row.iter().map(|x| x * x).sum::<f64>().sqrt()));
    let x = inverse(cx, &triangular_factor(cx, b.view(), n, 0.0));
    // Each computed c_j is within `unit` times its weight of the true one. Each entry of F gets that
    // from two of them, whose lengths are about 1.
    let weight = |row: &[f64]| row.iter().zip(&lengths).map(|(x, length)| x.abs() * length).sum();
    let hidden = n as f64 * unit * (3.0 * largest_below(x.iter().map(weight), 1.0 / unit)? + 1.0);
    if hidden > MOST_DISTORTION {
        return None;
    }

    let c = times(cx, &x, b);
    let transposed = c.transposed();
    let gram = times(cx, &c, &transposed);
    let row_sum = |(i, row): (usize, &[f64])| {
        let seen = row.iter().enumerate().map(|(j, x)| (x - f64::from(u8::from(i == j))).abs());
        2.0 * seen.sum::<f64>() + hidden
    };
    let distortion = largest_below(gram.iter().enumerate().map(row_sum), MOST_DISTORTION)?;
    // Beyond 3f, there are the error of c_j and that of the product, each below f.
    let errors = lengths.iter().map(|length| 5.0 * distortion * length).collect();
    Some(Coordinates { values: times(cx, b, &transposed), errors })
}

/// The largest of `values`, if all are numbers below `limit`.
fn largest_below(mut values: impl Iterator<Item = f64>, limit: f64) -> Option<f64> {
    values.try_fold(0.0, |largest, x| (x < limit).then(|| x.max(largest)))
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
    gemm::reproducible::set(cx.tuning.simd, c.part_mut(0..a.rows(), 0..b.cols()), a.view(), b.view());
    c
}
