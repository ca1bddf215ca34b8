//! A matrix as the nonzero entries of its rows.

use super::Int;
use crate::grid::{Grid, reserve};
use crate::limits::require_memory;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// (column, value) in increasing order of the columns, with no zero value.
pub type SparseRow = Vec<(usize, Int)>;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Sparse {
    pub cols: usize,
    pub rows: Vec<SparseRow>,
}

/// A matrix with fewer entries is copied without a count of its nonzero ones.
const UNCOUNTED_ENTRIES: usize = 1 << 18;

/// Abandons the job unless there is room for so many entries in growing rows.
pub fn require_entries(count: usize) {
    require_memory(
        count.saturating_mul(size_of::<(usize, Int)>()),
        format_args!("a sparse matrix with {count} entries"),
    );
}

fn sparse_row(row: &[Int]) -> SparseRow {
    row.iter().enumerate().filter(|(_, x)| !x.is_zero()).map(|(j, x)| (j, x.clone())).collect()
}

/// The entry of `row` in `column`, unless it is zero.
pub fn entry(row: &SparseRow, column: usize) -> Option<&Int> {
    row.binary_search_by_key(&column, |(j, _)| *j).ok().map(|at| &row[at].1)
}

impl Sparse {
    pub fn zeros(rows: usize, cols: usize) -> Self {
        let mut empty = reserve(rows, 1);
        empty.resize_with(rows, Vec::new);
        Self { cols, rows: empty }
    }

    pub fn identity(n: usize) -> Self {
        Self { cols: n, rows: (0..n).map(|j| vec![(j, Int::ONE)]).collect() }
    }

    /// The columns of the pivots of an echelon basis.
    pub fn pivots(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row[0].0).collect()
    }

    pub fn pivot_product(&self) -> Int {
        self.rows.iter().map(|row| &row[0].1).product()
    }

    pub fn from_grid(a: &Grid<Int>) -> Self {
        if a.entries().len() > UNCOUNTED_ENTRIES {
            require_entries(a.entries().iter().filter(|x| !x.is_zero()).count());
        }
        Self { cols: a.cols(), rows: a.iter().map(sparse_row).collect() }
    }

    pub fn into_grid(self) -> Grid<Int> {
        let mut grid = Grid::zeros(self.rows.len(), self.cols);
        for (i, row) in self.rows.into_iter().enumerate() {
            row.into_iter().for_each(|(j, x)| grid[i][j] = x);
        }
        grid
    }

    pub fn without_zero_rows(mut self) -> Self {
        self.rows.retain(|row| !row.is_empty());
        self
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    pub fn transposed(self) -> Self {
        require_entries(2 * self.nonzeros());
        let mut result = Self::zeros(self.cols, self.rows.len());
        for (i, row) in self.rows.into_iter().enumerate() {
            row.into_iter().for_each(|(j, x)| result.rows[j].push((i, x)));
        }
        result
    }

    /// Reverses the order of the rows and of the columns.
    pub fn reverse(&mut self) {
        self.rows.reverse();
        for row in &mut self.rows {
            row.reverse();
            row.iter_mut().for_each(|(j, _)| *j = self.cols - 1 - *j);
        }
    }

    /// Moves column j to `place[j]` among `cols` columns; `place` increases.
    pub fn spread(mut self, cols: usize, place: &[usize]) -> Self {
        self.rows.iter_mut().flatten().for_each(|(j, _)| *j = place[*j]);
        Self { cols, rows: self.rows }
    }
}

impl Clone for Sparse {
    fn clone(&self) -> Self {
        require_entries(self.rows.len() + self.nonzeros());
        Self { cols: self.cols, rows: self.rows.clone() }
    }
}

/// A sum of sparse rows, which costs its terms and not its width.
pub struct Accumulator {
    values: Vec<Int>,
    listed: Vec<bool>,
    /// The columns touched, the first on top.
    columns: BinaryHeap<Reverse<usize>>,
}

impl Accumulator {
    pub fn new(cols: usize) -> Self {
        Self {
            values: vec![Int::ZERO; cols],
            listed: vec![false; cols],
            columns: BinaryHeap::new(),
        }
    }

    pub fn add_multiple<'a>(&mut self, factor: &Int, row: impl Iterator<Item = (usize, &'a Int)>) {
        for (j, x) in row {
            self.values[j].add_product(factor, x);
            if !std::mem::replace(&mut self.listed[j], true) {
                self.columns.push(Reverse(j));
            }
        }
    }

    /// Removes the first nonzero entry.
    pub fn pop(&mut self) -> Option<(usize, Int)> {
        while let Some(Reverse(j)) = self.columns.pop() {
            self.listed[j] = false;
            if !self.values[j].is_zero() {
                return Some((j, std::mem::take(&mut self.values[j])));
            }
        }
        None
    }

    /// Removes all entries.
    pub fn drain(&mut self) -> SparseRow {
        std::iter::from_fn(|| self.pop()).collect()
    }
}

/// The entries of a row in the shape that [`Accumulator::add_multiple`] takes.
pub fn terms(row: &[(usize, Int)]) -> impl Iterator<Item = (usize, &Int)> {
    row.iter().map(|(j, x)| (*j, x))
}
