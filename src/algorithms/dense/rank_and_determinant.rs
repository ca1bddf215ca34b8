//! The rank and the determinant of any dense matrix, and the dense copy that they work on.

use super::echelon::Echelon;
use super::minor::Minor;
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::primes;
use crate::base::grid::Grid;
use crate::matrix::{Int, Layout, Matrix};
use crate::runtime::Context;
use crate::runtime::tuning::{SPARE_ROWS, WORD_DIMENSION};
use std::borrow::Cow;

/// `a` in the dense layout. Abandons the job unless there is memory for an elimination on it.
pub fn densify(a: &Matrix) -> Cow<'_, Grid<Int>> {
    Minor::require_memory(a.rows(), a.cols(), matches!(a.0, Layout::Sparse(_)).into());
    a.dense()
}

pub fn rank(cx: Context, a: &Grid<Int>) -> usize {
    // The proof costs a linear solution for each column without a pivot.
    if a.rows() < a.cols() {
        return rank(cx, &a.transposed());
    }
    // A minor that is nonzero modulo a prime is nonzero, so a full rank needs no more.
    let first_rows: Vec<usize> = (0..a.rows().min(2 * a.cols() + SPARE_ROWS)).collect();
    let prime = primes::below(cx.tuning.prime_limit).next().filter(|_| a.rows() > WORD_DIMENSION);
    if prime.is_some_and(|p| Lu::new(cx, a, &first_rows, p).rank() == a.cols()) {
        a.cols()
    } else {
        Echelon::new(cx, a).pivots.len()
    }
}

pub fn determinant(cx: Context, a: &Grid<Int>) -> Int {
    let Echelon { mut system, free, .. } = Echelon::new(cx, a);
    if free.is_empty() { system.determinant(cx) } else { Int::ZERO }
}
