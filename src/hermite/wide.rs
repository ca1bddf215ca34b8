//! The engine for a few long independent rows.
//!
//! All pivots then lie in a narrow block of columns. The transform of that block serves the whole
//! matrix, so the other columns take one product in place of a linear solution each.

use super::transform::transform;
use crate::exact::matrix_product;
use crate::grid::Grid;
use crate::matrix::{Layout, Matrix, Sparse};
use crate::modular::lu::Lu;
use crate::modular::primes;
use crate::runtime::Context;

/// Columns for each row from which this wins; at 2 both ways cost the same.
const WIDTH_FOR_EACH_ROW: usize = 3;
/// Columns beyond a square in the block, which make its full rank likely.
const SPARE_COLUMNS: usize = 8;

/// `None` unless the first columns have full rank.
pub fn form(
    cx: Context,
    a: &Matrix,
    block_form: impl FnOnce(Context, &Matrix) -> Sparse,
) -> Option<Sparse> {
    let Layout::Dense(grid) = &a.0 else { return None };
    let m = grid.rows();
    if m == 0 || grid.cols() < WIDTH_FOR_EACH_ROW * m + SPARE_COLUMNS {
        return None;
    }
    let block = Grid::from_fn(m, m + SPARE_COLUMNS, |i, j| grid[i][j].clone());
    let lu = Lu::new(
        cx,
        &block,
        &(0..m).collect::<Vec<_>>(),
        primes::below(cx.tuning.prime_limit).next()?,
    );
    let last_pivot = *lu.columns().get(m - 1)?;
    cx.stage("wide matrix", |cx| {
        // The true pivots are no later than those modulo a prime.
        let block = Matrix::from(block.select_cols(&(0..=last_pivot).collect::<Vec<_>>()));
        let u = transform(cx, &block, &block_form(cx, &block), false);
        Some(matrix_product(cx, &u, a).into_sparse())
    })
}
