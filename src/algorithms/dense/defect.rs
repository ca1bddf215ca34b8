//! The *defect* of an inverse C of A modulo p: the integer matrix R with C·A = I − p·R.
//!
//! A·x = b has the same solution as (I − p·R)·x = C·b, and a matrix that is the identity modulo p
//! needs no inverse. So a step of lifting takes one product with R in place of one with C and one
//! with A. The entries of R are about √n times those of A, whatever p is: for 8-bit entries a step
//! reads two bytes in place of four or five. R is the first residue of high-order lifting, as
//! Pauderis and Storjohann use it [PS 2013].
//!
//! Finding R takes one matrix product, which is half the work modulo 2^16. By Cauchy and Schwarz,
//! p·|R_ij| is at most 1 plus the length of row i of C times that of column j of A. If that bound on
//! R_ij and its residue add up to less than 2^16, they cannot differ by a multiple of 2^16.

use super::digits::DigitMatrix;
use super::two_adic::invert_word;
use crate::base::grid::{Grid, View};
use crate::runtime::Stage;
use crate::runtime::tuning::BLOCK_VECTORS;
use crate::runtime::{Context, float_work};
use crate::simd::Narrow;

const SHORT_RANGE: u128 = 1 << 16;
/// An entry is a sum of n products with random signs, and hardly ever 5/√n of its bound. So from the
/// order 1,200 on, a bound up to `HOPEFUL_BOUND` nearly always suffices.
const HOPEFUL_BOUND: u128 = SHORT_RANGE / 8 * 7;

/// Whether the entries of R fit 31 bits, and a row's product with a vector of digits 61 bits, given
/// that the row and column sums of |A| are below 2^`norm_bits`. No entry of R exceeds half of that.
pub fn fits(n: usize, norm_bits: usize) -> bool {
    let order_bits = n.next_power_of_two().ilog2() as usize;
    norm_bits <= 31 && order_bits <= 16 && norm_bits + order_bits <= 39
}

/// The defect R, for a matrix A of order n that [`fits`].
pub fn defect(
    cx: Context,
    n: usize,
    p: u32,
    a: &DigitMatrix,
    inverse: &DigitMatrix,
) -> DigitMatrix {
    let work = float_work(n, n, n / 4);
    let height = cx.piece_size(n, work).min(BLOCK_VECTORS);
    // `rows` holds C, until each band is replaced by that of R.
    let with_square = |rows: Grid<i32>| (longest_square(cx, &rows), rows);
    let ((row_square, mut rows), (column_square, columns)) =
        cx.join(n * n, || with_square(inverse.rows()), || with_square(a.transposed()));
    let bound = (row_square * column_square).isqrt() / u128::from(p) + 1;
    if bound < HOPEFUL_BOUND {
        let transposed = Narrow::modulo_short(columns.view());
        let largest = cx.stage(Stage::DefectModulo65536, |cx| {
            cx.map(work, bands(&mut rows, height), |(band, top)| {
                replace_modulo_short(cx, (n, p), &transposed, top, band)
            })
        });
        if largest.into_iter().all(|largest| bound + u128::from(largest) < SHORT_RANGE) {
            return DigitMatrix::new(rows, p);
        }
        rows = inverse.rows();
    }
    cx.note(Stage::DefectInFull);
    let transposed = DigitMatrix::new(columns, p);
    transposed.prepare_blocks();
    cx.map(2 * work, bands(&mut rows, height), |(band, top)| {
        replace_exactly(cx, (n, p), &transposed, top, band)
    });
    DigitMatrix::new(rows, p)
}

/// Bands of `height` rows, each with the index of its first row.
fn bands(rows: &mut Grid<i32>, height: usize) -> impl Iterator<Item = (&mut [i32], usize)> {
    let len = height * rows.cols();
    rows.entries_mut().chunks_mut(len).zip((0..).step_by(height))
}

/// The largest squared length of a row. Entries are below 2^23, and no order that [`fits`] exceeds
/// 2^16.
fn longest_square(cx: Context, rows: &Grid<i32>) -> u128 {
    cx.tuning.simd.run(
        #[inline(always)]
        |_| {
            let mut longest = 0;
            for row in rows.iter() {
                longest =
                    row.iter().map(|&x| i64::from(x) * i64::from(x)).sum::<i64>().max(longest);
            }
            longest as u128
        },
    )
}

/// Replaces the rows of C from `top` on by those of R. The division by p is exact, so it is a
/// product modulo 2^64.
fn replace_exactly(
    cx: Context,
    (n, p): (usize, u32),
    transposed: &DigitMatrix,
    top: usize,
    band: &mut [i32],
) {
    let (mut sums, reciprocal) = (vec![0; band.len()], invert_word(p.into()) as i64);
    for diagonal in sums[top..].iter_mut().step_by(n + 1) {
        *diagonal = 1;
    }
    transposed.add_products(cx, band, -1, &mut sums);
    for (x, sum) in band.iter_mut().zip(sums) {
        *x = sum.wrapping_mul(reciprocal) as i32;
    }
}

/// As [`replace_exactly`], modulo 2^16. Returns the largest absolute value.
fn replace_modulo_short(
    cx: Context,
    (n, p): (usize, u32),
    transposed: &Narrow<i16>,
    top: usize,
    band: &mut [i32],
) -> u32 {
    let (inverse, reciprocal) = (band.to_vec(), invert_word(p.into()) as i16);
    let inverse = View::new(&inverse, band.len() / n, n);
    transposed.for_each_product(cx.tuning.simd, inverse, 0, |i, first, products| {
        for ((j, x), product) in (first..).zip(&mut band[i * n..][first..n]).zip(products) {
            *x = ((i64::from(j == top + i) - product) as i16).wrapping_mul(reciprocal).into();
        }
    });
    band.iter().map(|x| x.unsigned_abs()).max().unwrap_or(0)
}
