//! Reducing vectors by an echelon basis.

use crate::matrix::sparse::{Accumulator, require_entries, terms};
use crate::matrix::{Int, Matrix, Sparse, SparseRow};
use crate::runtime::Context;

/// Scratch space for one echelon basis with positive pivots.
pub struct Reducer {
    /// For each column, the row that has its pivot there.
    pivot_rows: Vec<Option<usize>>,
    sum: Accumulator,
}

impl Reducer {
    fn new(basis: &Sparse) -> Self {
        let mut pivot_rows = vec![None; basis.cols];
        basis.rows.iter().enumerate().for_each(|(i, row)| pivot_rows[row[0].0] = Some(i));
        Self { pivot_rows, sum: Accumulator::new(basis.cols) }
    }

    /// The Hermite form of an echelon basis with pivots of any sign.
    pub fn normalise(cx: Context, mut basis: Sparse) -> Sparse {
        let (mut reducer, rank) = (Self::new(&basis), basis.rows.len());
        let (mut filled, mut asked) = (0, 0);
        for i in (0..rank).rev() {
            cx.progress(rank - i, rank);
            let mut row = std::mem::take(&mut basis.rows[i]);
            if row[0].1.is_negative() {
                row.iter_mut().for_each(|(_, x)| *x = -std::mem::take(x));
            }
            if let Some(first) =
                row[1..].iter().position(|(j, x)| !reducer.is_reduced(&basis, *j, x))
            {
                let tail = reducer.reduce(&basis, terms(&row[1 + first..]), |_, _| {});
                row.splice(1 + first.., tail);
            }
            // Rows can fill up far beyond the input, so look ahead as far as they have come.
            filled += row.iter().map(|(_, x)| 1 + x.bits() / 128).sum::<usize>();
            if filled > 2 * asked {
                require_entries(filled.min(i.saturating_mul(row.len()) * 2));
                asked = filled;
            }
            basis.rows[i] = row;
        }
        basis
    }

    fn is_reduced(&self, basis: &Sparse, column: usize, x: &Int) -> bool {
        self.pivot_rows[column].is_none_or(|i| !x.is_negative() && *x < basis.rows[i][0].1)
    }

    /// The vector of v's coset whose pivot coordinates lie in `[0, pivot)`. Each row subtracted is
    /// reported to `subtracted` with its factor, in order.
    fn reduce<'a>(
        &mut self,
        basis: &Sparse,
        v: impl Iterator<Item = (usize, &'a Int)>,
        mut subtracted: impl FnMut(usize, Int),
    ) -> SparseRow {
        self.sum.add_multiple(&Int::ONE, v);
        let mut remainder = Vec::new();
        while let Some((j, mut x)) = self.sum.pop() {
            if let Some(i) = self.pivot_rows[j].filter(|_| !self.is_reduced(basis, j, &x)) {
                let (pivot, tail) = (&basis.rows[i][0].1, &basis.rows[i][1..]);
                let negated = -x.div_floor(pivot);
                x.add_product(&negated, pivot);
                self.sum.add_multiple(&negated, terms(tail));
                subtracted(i, -negated);
            }
            if !x.is_zero() {
                remainder.push((j, x));
            }
        }
        remainder
    }

    /// Reduces each of `vectors`, and gives what `outcome` makes of its factors and its remainder.
    fn each(
        cx: Context,
        basis: &Sparse,
        vectors: &Matrix,
        outcome: fn(SparseRow, SparseRow) -> SparseRow,
    ) -> Vec<SparseRow> {
        let parts = cx.map_pieces(10 * vectors.rows() * basis.nonzeros(), vectors.rows(), |rows| {
            let mut reducer = Self::new(basis);
            let reduce = |i| {
                cx.checkpoint();
                let mut factors = Vec::new();
                let remainder = reducer.reduce(basis, vectors.row_nonzeros(i), |row, factor| {
                    factors.push((row, factor))
                });
                outcome(factors, remainder)
            };
            rows.map(reduce).collect::<Vec<_>>()
        });
        parts.into_iter().flatten().collect()
    }

    /// The canonical representatives of `vectors` modulo the lattice of `basis`.
    pub fn remainders(cx: Context, basis: &Sparse, vectors: &Matrix) -> Sparse {
        Sparse { cols: basis.cols, rows: Self::each(cx, basis, vectors, |_, remainder| remainder) }
    }

    /// The coordinates in `basis` of `vectors`, which are in its lattice.
    pub fn coordinates(cx: Context, basis: &Sparse, vectors: &Matrix) -> Sparse {
        Sparse {
            cols: basis.rows.len(),
            rows: Self::each(cx, basis, vectors, |factors, _| factors),
        }
    }

    /// The index of the first of `vectors` that is outside the lattice of `basis`.
    pub fn first_outside(cx: Context, basis: &Sparse, vectors: &Matrix) -> Option<usize> {
        Self::remainders(cx, basis, vectors).rows.iter().position(|remainder| !remainder.is_empty())
    }
}
