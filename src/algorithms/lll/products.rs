//! Exact products that make use of the shape of a basis.

use crate::algorithms::product::product;
use crate::base::grid::{Grid, pieces};
use crate::matrix::{Int, column_bits};
use crate::runtime::Context;

/// The bands of rows in which an exact Gram matrix is computed. Six take 7/12 of the work of the
/// full product, where 1/2 is the least. `lwe 256 128` is flat from 1 to 24.
const EXACT_GRAM_BANDS: usize = 6;

/// The bits up to which a column counts as short: multiplying it by the transform of one pass takes
/// one or two products in doubles. `lll` of `knapsack 100 1000` takes about the same time with 20
/// to 50.
const SHORT_COLUMN_BITS: usize = 40;

/// The product u·a. Short and long columns of `a` are multiplied separately, so that the short ones
/// are not padded.
pub fn uneven_product(cx: Context, u: &Grid<Int>, a: &Grid<Int>) -> Grid<Int> {
    let bits = column_bits(a);
    let (short, long): (Vec<usize>, Vec<usize>) =
        (0..a.cols()).partition(|&j| bits[j] <= SHORT_COLUMN_BITS);
    if short.is_empty() || long.is_empty() {
        return product(cx, u, a);
    }
    let mut whole = Grid::zeros(u.rows(), a.cols());
    for columns in [short, long] {
        for (row, part) in whole.iter_mut().zip(product(cx, u, &a.select_cols(&columns)).iter_mut())
        {
            for (&j, x) in columns.iter().zip(part) {
                row[j] = std::mem::take(x);
            }
        }
    }
    whole
}

/// The inner products of the rows. Only the lower triangle is multiplied, in bands.
pub fn gram_matrix(cx: Context, vectors: &Grid<Int>) -> Grid<Int> {
    let n = vectors.rows();
    let mut gram = Grid::zeros(n, n);
    for band in pieces(n, n.div_ceil(EXACT_GRAM_BANDS)) {
        let [own, earlier] =
            [band.clone(), 0..band.end].map(|rows| vectors.select_rows(&Vec::from_iter(rows)));
        for (j, products) in product(cx, &earlier, &own.transposed()).iter().enumerate() {
            for (i, x) in band.clone().zip(products) {
                (gram[i][j], gram[j][i]) = (x.clone(), x.clone());
            }
        }
    }
    gram
}
