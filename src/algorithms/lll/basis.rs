//! The exact basis under reduction. It is only ever multiplied by unimodular matrices.

use super::scaled::Scaled;
use crate::base::grid::{Grid, complement};
use crate::matrix::{Int, identity};
use crate::runtime::Context;
use std::mem::take;

/// Lattice vectors, and optionally the transform that has been applied to them.
#[derive(Clone)]
pub struct ExactBasis {
    pub vectors: Grid<Int>,
    /// The product U of all matrices applied so far, if it is wanted.
    transform: Option<Grid<Int>>,
}

impl ExactBasis {
    pub fn new(vectors: Grid<Int>) -> Self {
        Self { vectors, transform: None }
    }

    pub fn with_transform(vectors: Grid<Int>) -> Self {
        Self { transform: Some(identity(vectors.rows())), vectors }
    }

    pub fn transform(&self) -> &Grid<Int> {
        self.transform.as_ref().expect("it was wanted")
    }

    pub fn len(&self) -> usize {
        self.vectors.rows()
    }

    pub fn to_scaled(&self) -> Scaled {
        self.vectors.clone().into()
    }

    fn matrices(&mut self) -> impl Iterator<Item = &mut Grid<Int>> {
        [&mut self.vectors].into_iter().chain(&mut self.transform)
    }

    /// Multiplies the basis from the left by the unimodular `u`.
    pub fn apply(&mut self, cx: Context, u: &Scaled) {
        for rows in self.matrices() {
            *rows = u.times(cx, take(rows).into()).into_integers();
        }
    }

    /// Subtracts `multiplier` times vector j from vector i.
    pub fn subtract(&mut self, i: usize, multiplier: &Int, j: usize) {
        for rows in self.matrices().filter(|_| !multiplier.is_zero()) {
            let (row, other) = rows.row_pair(i, j);
            for (x, y) in row.iter_mut().zip(&*other) {
                x.subtract_product(multiplier, y);
            }
        }
    }

    /// Removes these vectors, and returns them.
    pub fn split_off(&mut self, rows: &[usize]) -> Self {
        let transform = self.transform.as_ref().map(|u| u.select_rows(rows));
        let removed = Self { vectors: self.vectors.select_rows(rows), transform };
        if !rows.is_empty() {
            self.select(&complement(self.len(), rows));
        }
        removed
    }

    /// Keeps these vectors, in this order.
    pub fn select(&mut self, order: &[usize]) {
        for rows in self.matrices() {
            *rows = rows.select_rows(order);
        }
    }
}
