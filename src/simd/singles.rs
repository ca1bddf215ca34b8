//! Kernels on residues that are stored in single precision, which holds every integer up to 2^24.
//! All arithmetic is in doubles.

use super::{BATCH, FloatModulus, Line, Simd};
use crate::base::grid::View;

/// The rows that are added to a sum between its load and its store.
const ROWS_AT_ONCE: usize = 4;

impl Simd {
    /// `wide = factor·singles`, as far as both reach.
    pub fn widen(self, singles: &[f32], factor: f64, wide: &mut [f64]) {
        self.run(
            #[inline(always)]
            |_| {
                for (x, &single) in wide.iter_mut().zip(singles) {
                    *x = factor * f64::from(single);
                }
            },
        );
    }

    /// Writes the residues of `factor` times each row of `singles` to `lines`.
    pub fn scale_singles(
        self,
        singles: View<f32>,
        factor: f64,
        modulus: FloatModulus,
        lines: &mut [Line<f64>],
    ) {
        self.run(
            #[inline(always)]
            |arithmetic| {
                for (i, line) in lines.iter_mut().enumerate() {
                    let row = &singles.data[i * singles.stride..][..line.len()];
                    for (x, &single) in line.iter_mut().zip(row) {
                        *x = modulus.residue(arithmetic, factor * f64::from(single));
                    }
                }
            },
        );
    }

    /// Writes the residues of the first of each pair to the second.
    #[inline(always)]
    pub fn reduce_to_singles<'a>(
        self,
        pairs: impl Iterator<Item = (&'a [f64], &'a mut [f32])>,
        modulus: FloatModulus,
    ) {
        self.run(
            #[inline(always)]
            |arithmetic| {
                for (values, singles) in pairs {
                    for (single, &x) in singles.iter_mut().zip(values) {
                        *single = modulus.residue(arithmetic, x) as f32;
                    }
                }
            },
        );
    }

    /// `target -= Σ weights[t] · rows[t]`. The rows come from memory, so they are read in order.
    pub fn subtract_singles(self, target: &mut [f64], weights: &[f64], rows: View<f32>) {
        self.run(
            #[inline(always)]
            |arithmetic| {
                let (groups, rest) = weights.as_chunks::<ROWS_AT_ONCE>();
                let row = |t: usize| &rows.data[t * rows.stride..][..rows.cols];
                let (target, lines) =
                    (&mut target[..rows.cols], (ROWS_AT_ONCE * rows.stride).div_ceil(BATCH));
                for (t, &[a, b, c, d]) in (0..).step_by(ROWS_AT_ONCE).zip(groups) {
                    for next in rows.data[t * rows.stride..].iter().step_by(BATCH).take(lines) {
                        self.prefetch(next);
                    }
                    let terms = [(a, row(t)), (b, row(t + 1)), (c, row(t + 2)), (d, row(t + 3))];
                    for (j, sum) in target.iter_mut().enumerate() {
                        for (weight, row) in terms {
                            *sum = arithmetic.mul_add(-weight, row[j].into(), *sum);
                        }
                    }
                }
                for (t, weight) in (weights.len() - rest.len()..).zip(rest) {
                    for (sum, &x) in target.iter_mut().zip(row(t)) {
                        *sum = arithmetic.mul_add(-weight, x.into(), *sum);
                    }
                }
            },
        );
    }
}
