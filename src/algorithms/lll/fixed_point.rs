//! Gram-Schmidt in fixed point at any precision P: the factorisation G ≈ M·D·Mᵀ of a Gram matrix, with
//! M unit lower triangular. M approximates the μ_ij, and the diagonal D the ‖b*_j‖².
//!
//! Column j is measured in its *scale* s_j, a power of 2 above G_kk for all k ≤ j. So a vector that is
//! far longer than those before it costs no precision, once it is size-reduced. With the *weights*
//! W_jk = M_jk·D_k/s_j,
//!
//! ```text
//! M_ij·D_j/s_j = G_ij/s_j − Σ_(k<j) M_ik·W_jk.
//! ```
//!
//! The sums are exact, and made by matrix products in a recursion on halves of the columns. Only
//! G_ij/s_j, the weights and the quotients are rounded, each by less than 2^-P. Since D_j ≤ s_j,
//!
//! ```text
//! |G_ij − (M·D·Mᵀ)_ij| ≤ 2^-P·(2 + Σ_(k<j) |M_ik|)·s_j   for j ≤ i.
//! ```
//!
//! [`certificate`](super::certificate) turns this into bounds on the true μ_ij and ‖b*_j‖.

use super::floats::scaled;
use crate::algorithms::product::product;
use crate::base::grid::Grid;
use crate::base::memory::require_integers;
use crate::matrix::Int;
use crate::runtime::{Context, product_work, work};
use std::mem::take;
use std::ops::Range;

pub struct FixedPoint {
    /// P. All numbers below are in units of 2^-P.
    pub precision: usize,
    /// log₂ s_j.
    pub scales: Vec<i64>,
    /// M below its diagonal, and zeros elsewhere. It ends with the first row that has no pivot.
    pub mu: Grid<Int>,
    /// D_j/s_j, for as long as those are positive.
    pub pivots: Vec<Int>,
    weights: Grid<Int>,
}

impl FixedPoint {
    pub fn new(cx: Context, gram: &Grid<Int>, precision: usize) -> Self {
        let (n, mut longest) = (gram.rows(), 0);
        require_integers(n * n, 2 * precision, "Gram-Schmidt");
        let scale = |j: usize| {
            longest = gram[j][j].bits().max(longest);
            longest as i64
        };
        let scales = (0..n).map(scale).collect();
        let (mu, weights) = (Grid::default(), Grid::zeros(n, n));
        let mut own = Self { precision, scales, mu, pivots: Vec::new(), weights };
        let mut rows = own.in_scales(cx, gram, |i| i + 1);
        own.factor(cx.untraced(), &mut rows, 0..n);
        rows.keep_rows(0..n.min(own.pivots.len() + 1));
        Self { mu: rows, ..own }
    }

    /// Whether all pivots are positive.
    pub fn is_complete(&self) -> bool {
        self.pivots.len() == self.scales.len()
    }

    /// The first `length(i)` inner products of each row i over their scales, in units of 2^-2P.
    fn in_scales(
        &self,
        cx: Context,
        products: &Grid<Int>,
        length: impl Fn(usize) -> usize + Sync,
    ) -> Grid<Int> {
        cx.fill_rows(30 * products.entries().len(), products.rows(), products.cols(), |i, row| {
            for ((x, product), scale) in
                row.iter_mut().zip(&products[i]).zip(&self.scales).take(length(i))
            {
                *x = product.shifted(2 * self.precision as i64 - scale);
            }
        })
    }

    /// Finishes these `columns`, from which the terms of all earlier ones are subtracted already.
    fn factor(&mut self, cx: Context, rows: &mut Grid<Int>, columns: Range<usize>) {
        let (n, start) = (rows.rows(), columns.start);
        if columns.len() > cx.tuning.fixed_point_columns {
            let middle = columns.start + columns.len() / 2;
            self.factor(cx, rows, start..middle);
            if self.pivots.len() == middle {
                self.subtract_terms(cx, rows, middle, start..middle, middle..columns.end);
                self.factor(cx, rows, middle..columns.end);
            }
            return;
        }
        for j in columns.clone() {
            self.finish(&mut rows[j], start..j);
            let mut weights = vec![Int::ZERO; j - start];
            self.write_weights(j, &rows[j], start, &mut weights);
            let mut sum = take(&mut rows[j][j]);
            for (mu, weight) in rows[j][start..j].iter().zip(&weights) {
                sum.subtract_product(mu, weight);
            }
            rows[j][j..].fill(Int::ZERO);
            let pivot = sum.shifted(-(self.precision as i64));
            if pivot <= Int::ZERO {
                return;
            }
            self.weights[j][start..j].swap_with_slice(&mut weights);
            self.pivots.push(pivot);
        }
        let mut weights = Grid::zeros(n - columns.end, columns.len());
        let below = (columns.end..).zip(rows.iter_mut().skip(columns.end)).zip(weights.iter_mut());
        cx.map(self.leaf_work(n - columns.end, columns.len()), below, |((i, row), weights)| {
            self.finish(row, columns.clone());
            self.write_weights(i, row, start, weights);
        });
        for (row, weights) in self.weights.iter_mut().skip(columns.end).zip(weights.iter_mut()) {
            row[columns.clone()].swap_with_slice(weights);
        }
    }

    fn leaf_work(&self, rows: usize, columns: usize) -> usize {
        work([rows, columns, 8 + columns / 2, product_work(self.precision, self.precision)])
    }

    /// Turns the sums in these `columns` of a row into entries of M.
    fn finish(&self, row: &mut [Int], columns: Range<usize>) {
        for j in columns.clone() {
            let (before, rest) = row.split_at_mut(j);
            for (mu, weight) in
                before[columns.start..].iter().zip(&self.weights[j][columns.start..])
            {
                rest[0].subtract_product(mu, weight);
            }
            rest[0] = rest[0].div_floor(&self.pivots[j]);
        }
    }

    /// The weights of row i from column `start` on.
    fn write_weights(&self, i: usize, row: &[Int], start: usize, weights: &mut [Int]) {
        for (k, weight) in (start..).zip(weights) {
            let shift = self.scales[k] - self.scales[i] - self.precision as i64;
            *weight = (&row[k] * &self.pivots[k]).shifted(shift);
        }
    }

    /// Subtracts the terms of the finished columns `done` from the sums in `columns`, from row `top` on.
    fn subtract_terms(
        &self,
        cx: Context,
        rows: &mut Grid<Int>,
        top: usize,
        done: Range<usize>,
        columns: Range<usize>,
    ) {
        let weights = Grid::from_fn(done.len(), columns.len(), |k, j| {
            self.weights[columns.start + j][done.start + k].clone()
        });
        let mu = Grid::from_fn(rows.rows() - top, done.len(), |i, k| {
            rows[top + i][done.start + k].clone()
        });
        subtract(cx, rows, (top, columns.start), product(cx, &mu, &weights));
    }

    /// The rows of M for further vectors, from their inner `products` with the basis.
    pub fn coordinates(&self, cx: Context, products: &Grid<Int>) -> Grid<Int> {
        let n = self.scales.len();
        require_integers(products.entries().len(), 2 * self.precision, "Gram-Schmidt");
        let mut rows = self.in_scales(cx, products, |_| n);
        self.solve(cx.untraced(), &mut rows, 0..n);
        rows
    }

    fn solve(&self, cx: Context, rows: &mut Grid<Int>, columns: Range<usize>) {
        if columns.len() <= cx.tuning.fixed_point_columns {
            let work = self.leaf_work(rows.rows(), columns.len());
            cx.map(work, rows.iter_mut(), |row| self.finish(row, columns.clone()));
            return;
        }
        let middle = columns.start + columns.len() / 2;
        self.solve(cx, rows, columns.start..middle);
        self.subtract_terms(cx, rows, 0, columns.start..middle, middle..columns.end);
        self.solve(cx, rows, middle..columns.end);
    }

    /// Babai's nearest plane: the integer X for which `rows` − X·M has no entry above 1/2. That
    /// difference is exact, and replaces `rows`.
    pub fn round(&self, cx: Context, rows: &mut Grid<Int>) -> Grid<Int> {
        let mut x = Grid::zeros(rows.rows(), rows.cols());
        self.round_columns(cx.untraced(), rows, &mut x, 0..self.scales.len());
        x
    }

    fn round_columns(
        &self,
        cx: Context,
        rows: &mut Grid<Int>,
        x: &mut Grid<Int>,
        columns: Range<usize>,
    ) {
        let (start, precision) = (columns.start, self.precision as i64);
        if columns.len() <= cx.tuning.fixed_point_columns {
            let half = Int::ONE.shifted(precision - 1);
            let work = self.leaf_work(rows.rows(), columns.len());
            cx.map(work, rows.iter_mut().zip(x.iter_mut()), |(row, x)| {
                for j in columns.clone().rev() {
                    if row[j].bits() >= self.precision {
                        x[j] = (&row[j] + &half).shifted(-precision);
                        row[j] = &row[j] - &x[j].shifted(precision);
                        for (sum, mu) in row[start..j].iter_mut().zip(&self.mu[j][start..]) {
                            sum.subtract_product(&x[j], mu);
                        }
                    }
                }
            });
            return;
        }
        let middle = start + columns.len() / 2;
        self.round_columns(cx, rows, x, middle..columns.end);
        let [earlier, later] = [start..middle, middle..columns.end].map(Vec::from_iter);
        let terms = product(cx, &x.select_cols(&later), &self.mu.select(&later, &earlier));
        subtract(cx, rows, (0, start), terms);
        self.round_columns(cx, rows, x, start..middle);
    }

    /// The triangular factor M·√D, divided by 2^`shift`.
    pub fn to_doubles(&self, shift: i64) -> Grid<f64> {
        let (n, precision) = (self.pivots.len(), self.precision as i64);
        let length =
            |j: usize| scaled(&self.pivots[j], precision + 2 * shift - self.scales[j]).sqrt();
        let lengths = Vec::from_iter((0..n).map(length));
        Grid::from_fn(n, n, |i, j| {
            lengths[j] * if i == j { 1.0 } else { scaled(&self.mu[i][j], precision) }
        })
    }
}

/// Subtracts `terms` from the block of `rows` that starts at `corner`.
fn subtract(cx: Context, rows: &mut Grid<Int>, (top, left): (usize, usize), terms: Grid<Int>) {
    cx.map(
        20 * terms.entries().len(),
        rows.iter_mut().skip(top).zip(terms.iter()),
        |(row, terms)| {
            for (sum, term) in row[left..].iter_mut().zip(terms).filter(|(_, term)| !term.is_zero())
            {
                sum.add_multiple(-1, term);
            }
        },
    );
}
