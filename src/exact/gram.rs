//! The Gram matrix AAᵀ in doubles, summed over slabs of columns so that A is never copied whole.

use crate::grid::{Grid, View, ViewMut, pieces};
use crate::runtime::{Context, float_work, work};
use crate::simd::gemm;
use crate::tuning::GRAM_BAND;

const SLAB_COLUMNS: usize = 512;
/// A slab's sums of products of such integers stay below 2^25, so a double holds two of them exactly.
pub const PAIRED_BITS: usize = 8;
const SECOND: f64 = (1u64 << 26) as f64;

/// The upper triangle, for the n × n matrix with these entries. They may be `paired` if they are short integers.
pub fn gram(
    cx: Context,
    n: usize,
    entry: impl Fn(usize, usize) -> f64 + Sync,
    paired: bool,
) -> Grid<f64> {
    let mut gram = Grid::zeros(n, n);
    for columns in pieces(n, n.div_ceil(n.div_ceil(SLAB_COLUMNS).max(1))) {
        let (depth, pass) = (columns.len(), work([2, n, columns.len()]));
        let left = cx.fill_rows(pass, n, depth, |i, row: &mut [f64]| {
            for (x, j) in row.iter_mut().zip(columns.clone()) {
                *x = entry(i, j);
            }
        });
        let step = 1 + usize::from(paired);
        let right = transposed(cx, &left, step);
        cx.map(
            float_work(n, depth, n / 2 / step),
            gram.view_mut().bands(GRAM_BAND),
            |(top, band)| {
                let (a, b) = (
                    left.part(top..top + band.rows, 0..depth),
                    right.part(0..depth, top / step..right.cols()),
                );
                match paired {
                    true => add_pairs(cx, band.skip_cols(top), a, b),
                    false => gemm::add(cx.tuning.simd, band.skip_cols(top), a, b),
                }
            },
        );
    }
    gram
}

/// With `step` rows of `a` in each column, the second of them times [`SECOND`].
fn transposed(cx: Context, a: &Grid<f64>, step: usize) -> Grid<f64> {
    let mut columns = Grid::zeros(a.cols(), a.rows().div_ceil(step));
    // Eight doubles share a cache line.
    cx.map(a.entries().len(), columns.view_mut().bands(8), |(top, band)| {
        for (i, row) in a.iter().enumerate() {
            let (at, weight) = if step == 1 { (i, 1.0) } else { (i / 2, [1.0, SECOND][i % 2]) };
            for (t, x) in row[top..top + band.rows].iter().enumerate() {
                band.data[t * band.stride + at] += weight * x;
            }
        }
    });
    columns
}

fn add_pairs(cx: Context, mut c: ViewMut<f64>, a: View<f64>, b: View<f64>) {
    const { assert!(GRAM_BAND.is_multiple_of(2), "no band may start within a pair") };
    let mut sums = Grid::zeros(c.rows, b.cols);
    gemm::set(cx.tuning.simd, sums.view_mut(), a, b);
    for (i, sums) in sums.iter().enumerate() {
        let (pairs, last) = c.row(i).as_chunks_mut();
        cx.tuning.simd.run(
            #[inline(always)]
            |_| {
                for ([first, second], sum) in pairs.iter_mut().zip(sums) {
                    let high = (sum / SECOND).round_ties_even();
                    (*first, *second) = (*first + (sum - high * SECOND), *second + high);
                }
            },
        );
        if let [last] = last {
            *last += sums[sums.len() - 1];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paired_sums_are_exact_at_their_limit() {
        let entry = |i: usize, j: usize| [255.0, -255.0, 254.0, (j % 7) as f64][i % 4];
        for (n, paired) in [(1, true), (5, false), (SLAB_COLUMNS, true), (SLAB_COLUMNS + 3, true)] {
            let found =
                crate::runtime::run(&crate::Options::new(), |cx| Ok(gram(cx, n, entry, paired)))
                    .unwrap();
            let expected =
                Grid::from_fn(4, 4, |i, k| (0..n).map(|j| entry(i, j) * entry(k, j)).sum::<f64>());
            assert!((0..n).all(|i| (i..n).all(|k| found[i][k] == expected[i % 4][k % 4])));
        }
    }
}
