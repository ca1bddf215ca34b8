//! The Hermite form of a wide matrix A: independent rows, and many more columns than rows.
//!
//! If U brings the square submatrix of the pivot columns to Hermite form, then U·A is the form of
//! A. So all other columns cost one product, in place of a linear system each. The pivot columns
//! are guessed modulo a prime. U·A generates L(A) in any case, and the guess was right if U·A is in
//! echelon form.

use super::coefficients::Coefficients;
use super::hermite_basis::HermiteBasis;
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::primes;
use crate::algorithms::product::product;
use crate::base::grid::Grid;
use crate::matrix::{Int, Matrix, SparseRow};
use crate::runtime::Context;
use crate::runtime::Stage;
use crate::runtime::tuning::SPARE_ROWS;

/// The Hermite basis of `a`, given `square_form` for nonsingular matrices. `None` if the rows are
/// dependent, or the prime is unlucky.
pub fn form(
    cx: Context,
    a: &Grid<Int>,
    square_form: impl FnOnce(Context, &Matrix) -> HermiteBasis,
) -> Option<HermiteBasis> {
    let pivots = pivot_columns(cx, a)?;
    cx.stage(Stage::WideMatrix, |cx| {
        let square = Matrix::from(a.select_cols(&pivots));
        let form = square_form(cx, &square);
        let u = Coefficients::new(cx, &square, &form).of(cx, &form.to_matrix(), false);
        let h = Matrix::from(product(cx, &u.dense(), a)).into_sparse();
        let starts_at =
            |(row, pivot): (&SparseRow, &usize)| row.first().is_some_and(|(j, _)| j == pivot);
        if !h.rows.iter().zip(&pivots).all(starts_at) {
            cx.note(Stage::UnluckyPrimeForWideMatrix);
            return None;
        }
        Some(HermiteBasis::from_reduced(h))
    })
}

/// The column rank profile modulo a prime, if the rows are independent modulo that prime.
fn pivot_columns(cx: Context, a: &Grid<Int>) -> Option<Vec<usize>> {
    let (rows, p) = (Vec::from_iter(0..a.rows()), primes::below(cx.tuning.prime_limit).next()?);
    let among = |columns: &Grid<Int>| {
        let lu = cx.stage(Stage::EliminationModuloPrime, |cx| Lu::new(cx, columns, &rows, p));
        (lu.rank() == rows.len()).then(|| lu.columns().to_vec())
    };
    let first = Vec::from_iter(0..a.cols().min(a.rows() + SPARE_ROWS));
    among(&a.select_cols(&first)).or_else(|| among(a))
}
