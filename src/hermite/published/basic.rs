//! Elimination by extended gcds, column after column: the constructive proof that the form exists.
//!
//! Every step is a unimodular change of two rows. Nothing bounds the rows that are still to be
//! eliminated, and on a random matrix their length about doubles with each column.

use super::super::reduction::Reducer;
use crate::grid::Grid;
use crate::limits::require_integers;
use crate::matrix::{Int, Sparse, max_bits};
use crate::runtime::Context;

pub fn form(cx: Context, mut a: Grid<Int>) -> Sparse {
    let mut rank = 0;
    for c in 0..a.cols() {
        let candidates = (rank..a.rows()).filter(|&i| !a[i][c].is_zero());
        let Some(smallest) = candidates.min_by_key(|&i| a[i][c].bits()) else { continue };
        a.swap_rows(rank, smallest);
        require_integers(
            (a.rows() - rank) * (a.cols() - c),
            max_bits(a.iter().last().unwrap_or_default()),
            "basic elimination",
        );
        for i in rank + 1..a.rows() {
            cx.progress(c, a.cols());
            let (pivot_row, row) = a.row_pair(rank, i);
            clear_first(&mut pivot_row[c..], &mut row[c..]);
        }
        rank += 1;
    }
    Reducer::normalise(cx, Sparse::from_grid(&a).without_zero_rows())
}

/// A unimodular change of two rows that leaves the gcd of their first entries, up to sign, and 0.
pub fn clear_first(pivot_row: &mut [Int], row: &mut [Int]) {
    if row[0].is_zero() {
        return;
    }
    if pivot_row[0].divides(&row[0]) {
        let quotient = row[0].div_exact(&pivot_row[0]);
        return row.iter_mut().zip(pivot_row).for_each(|(y, x)| y.subtract_product(&quotient, x));
    }
    let (g, s, t) = pivot_row[0].extended_gcd(&row[0]);
    let (a, b) = (pivot_row[0].div_exact(&g), row[0].div_exact(&g));
    for (x, y) in pivot_row.iter_mut().zip(row) {
        let (mut sum, mut difference) = (&s * &*x, &a * &*y);
        sum.add_product(&t, y);
        difference.subtract_product(&b, x);
        (*x, *y) = (sum, difference);
    }
}
