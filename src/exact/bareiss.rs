//! Fraction-free elimination, after Bareiss: every intermediate entry is a minor of the input.
//!
//! It costs n³ long products, each subquadratic, where lifting is quadratic in the length of the
//! entries. So it wins on a few rows of very long numbers. It needs no prime, which also makes it
//! the last resort when all primes are unlucky.

use super::rational::Rational;
use crate::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::modular::lu::permutation_sign;
use crate::runtime::{Context, product_work, work};

pub struct Bareiss {
    /// Pivot rows on and above the pivots, and below each pivot the entries that it eliminated.
    factors: Grid<Int>,
    /// The input's row for each row of `factors`.
    pub order: Vec<usize>,
    pub columns: Vec<usize>,
}

/// `x = (pivot·x - multiplier·above) / previous`, which is exact by Sylvester's identity.
fn eliminate(x: &mut Int, pivot: &Int, multiplier: &Int, above: &Int, previous: &Int) {
    let mut cross = pivot * &*x;
    cross.subtract_product(multiplier, above);
    *x = if previous.is_one() { cross } else { cross.div_exact(previous) };
}

impl Bareiss {
    /// The work on a square matrix whose determinant has about `bits` bits.
    pub fn work(n: usize, bits: usize) -> usize {
        work([n, n, n, product_work(bits / 4, bits / 4)])
    }

    pub fn new(cx: Context, mut factors: Grid<Int>) -> Self {
        let (m, n) = (factors.rows(), factors.cols());
        let (mut order, mut columns) = ((0..m).collect::<Vec<_>>(), Vec::new());
        let mut previous = Int::ONE;
        for c in 0..n {
            let k = columns.len();
            let candidates = (k..m).filter(|&i| !factors[i][c].is_zero());
            let Some(row) = candidates.min_by_key(|&i| factors[i][c].bits()) else { continue };
            factors.swap_rows(k, row);
            order.swap(k, row);
            let (done, below) = factors.entries_mut().split_at_mut((k + 1) * n);
            let (pivot, above) = done[k * n + c..].split_first().expect("the pivot is in the row");
            let cost = work([m - k, n - c, 3, product_work(pivot.bits(), max_bits(above))]);
            cx.map(cost, below.chunks_mut(n), |row| {
                let (head, tail) = row.split_at_mut(c + 1);
                tail.iter_mut().zip(above).for_each(|(x, above)| eliminate(x, pivot, &head[c], above, &previous));
            });
            previous = pivot.clone();
            columns.push(c);
        }
        Self { factors, order, columns }
    }

    /// The leading minor of `size` rows, in pivot order.
    fn minor(&self, size: usize) -> &Int {
        size.checked_sub(1).map_or(&Int::Small(1), |k| &self.factors[k][k])
    }

    /// The determinant of a nonsingular input.
    pub fn determinant(&self) -> Int {
        self.minor(self.order.len()) * &Int::Small(permutation_sign(self.order.clone()))
    }

    /// For a nonsingular input A, the x with A·x = b for each row b of `rhs`.
    pub fn solve(&self, cx: Context, rhs: &Grid<Int>) -> Rational {
        let n = self.order.len();
        let denominator = self.minor(n).abs();
        let mut numerators = rhs.select_cols(&self.order);
        let cost = work([rhs.rows(), n, n, product_work(denominator.bits(), denominator.bits())]);
        cx.map(cost, numerators.iter_mut(), |x| {
            for k in 0..n {
                let (head, tail) = x.split_at_mut(k + 1);
                for (i, x) in (k + 1..).zip(tail) {
                    eliminate(x, self.minor(k + 1), &self.factors[i][k], &head[k], self.minor(k));
                }
            }
            for i in (0..n).rev() {
                let mut sum = &denominator * &x[i];
                (i + 1..n).for_each(|j| sum.subtract_product(&self.factors[i][j], &x[j]));
                x[i] = sum.div_exact(&self.factors[i][i]);
            }
        });
        Rational { numerators, denominator }.lowest_terms()
    }
}
