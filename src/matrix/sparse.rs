//! A matrix as the nonzero entries of its rows.

use super::int::Int;
use crate::base::grid::{Grid, reserve};
use crate::base::memory::{require_array, require_memory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// (column, value) in increasing order of the columns, with no zero value.
pub type SparseRow = Vec<(usize, Int)>;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Sparse {
    pub cols: usize,
    pub rows: Vec<SparseRow>,
}

/// A matrix of at most `UNCOUNTED_ENTRIES` entries is converted without a check of the memory,
/// which would need a count of its nonzero ones.
const UNCOUNTED_ENTRIES: usize = 1 << 18;

/// Abandons the job unless there is memory for `count` nonzero entries.
pub fn require_entries(count: usize) {
    require_array(
        count.saturating_mul(size_of::<(usize, Int)>()),
        format_args!("a sparse matrix with {count} entries"),
    );
}

/// As [`require_entries`], for a guess at a result that is counted again as it grows.
pub fn expect_entries(count: usize) {
    require_memory(
        count.saturating_mul(size_of::<(usize, Int)>()),
        format_args!("a sparse matrix with {count} entries"),
    );
}

/// The memory that a row takes, in units of one word-sized entry with its index.
pub fn footprint(row: &[(usize, Int)]) -> usize {
    let long = row.iter().filter(|(_, x)| matches!(x, Int::Large(_)));
    2 + row.len() + long.map(|(_, x)| 1 + x.bits() / (8 * size_of::<(usize, Int)>())).sum::<usize>()
}

/// Counts the rows of a result whose size is not known beforehand, and asks for room as it grows.
#[derive(Default)]
pub struct Growth(AtomicUsize);

impl Growth {
    /// Entries between two requests.
    const STEP: usize = 1 << 19;

    pub fn add(&self, row: &[(usize, Int)]) {
        let size = footprint(row);
        let before = self.0.fetch_add(size, Relaxed);
        if before / Self::STEP != (before + size) / Self::STEP {
            // Rows keep spare room, and other threads add theirs meanwhile.
            expect_entries(4 * Self::STEP.max(size));
        }
    }

    pub fn total(&self) -> usize {
        self.0.load(Relaxed)
    }
}

/// s·a + t·b.
pub fn combination(s: &Int, a: &[(usize, Int)], t: &Int, b: &[(usize, Int)]) -> SparseRow {
    let mut sum: SparseRow =
        terms(a).map(|(j, x)| (j, s * x)).chain(terms(b).map(|(j, x)| (j, t * x))).collect();
    gather(&mut sum);
    sum
}

/// Turns entries in any order into a [`SparseRow`]: sorts them, adds those in the same column, and
/// drops zeros.
pub fn gather(row: &mut SparseRow) {
    row.sort_by_key(|(j, _)| *j);
    row.dedup_by(|(j, x), (kept, sum)| {
        if j == kept {
            *sum = &*sum + x;
        }
        j == kept
    });
    row.retain(|(_, x)| !x.is_zero());
    row.shrink_to_fit();
}

/// The nonzero entries of a dense row.
pub fn sparse_row(row: &[Int]) -> SparseRow {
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
        Self::axes(n, 0..n, &Int::ONE)
    }

    /// The row `length`·e_j for each of `columns`.
    pub fn axes(cols: usize, columns: impl IntoIterator<Item = usize>, length: &Int) -> Self {
        let columns = columns.into_iter();
        require_entries(3 * columns.size_hint().0);
        Self { cols, rows: columns.map(|j| vec![(j, length.clone())]).collect() }
    }

    /// The rows of all `parts`, one part below the other.
    pub fn stack(cols: usize, parts: impl IntoIterator<Item = Self>) -> Self {
        Self { cols, rows: parts.into_iter().flat_map(|part| part.rows).collect() }
    }

    pub fn from_grid(a: &Grid<Int>) -> Self {
        if a.entries().len() > UNCOUNTED_ENTRIES {
            require_entries(a.entries().iter().filter(|x| !x.is_zero()).count());
        }
        Self { cols: a.cols(), rows: a.iter().map(sparse_row).collect() }
    }

    pub fn to_grid(&self) -> Grid<Int> {
        let mut grid = Grid::zeros(self.rows.len(), self.cols);
        for (dense, row) in grid.iter_mut().zip(&self.rows) {
            for (j, x) in row {
                dense[*j] = x.clone();
            }
        }
        grid
    }

    pub fn into_grid(self) -> Grid<Int> {
        let mut grid = Grid::zeros(self.rows.len(), self.cols);
        for (dense, row) in grid.iter_mut().zip(self.rows) {
            for (j, x) in row {
                dense[j] = x;
            }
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
        require_entries(self.nonzeros() + 2 * self.cols);
        let mut lengths = vec![0; self.cols];
        for (j, _) in self.rows.iter().flatten() {
            lengths[*j] += 1;
        }
        let mut rows: Vec<SparseRow> = lengths.into_iter().map(Vec::with_capacity).collect();
        let cols = self.rows.len();
        for (i, row) in self.rows.into_iter().enumerate() {
            for (j, x) in row {
                rows[j].push((i, x));
            }
        }
        Self { cols, rows }
    }

    /// This matrix with the order of the rows and of the columns reversed.
    pub fn reversed(mut self) -> Self {
        self.rows.reverse();
        for row in &mut self.rows {
            row.reverse();
            for (j, _) in row {
                *j = self.cols - 1 - *j;
            }
        }
        self
    }

    /// This matrix with each entry reduced into `[0, q)`, if there is a modulus q.
    pub fn into_non_negative(mut self, modulus: Option<&Int>) -> Self {
        let Some(q) = modulus else { return self };
        for row in &mut self.rows {
            row.retain_mut(|(_, x)| {
                *x = x.modulo(q);
                !x.is_zero()
            });
        }
        self
    }

    /// The column indices in increasing order of their total bits. The first independent columns
    /// then have a small determinant, and the others have short coefficients in terms of them.
    pub fn short_columns_first(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.cols];
        for (j, x) in self.rows.iter().flatten() {
            sizes[*j] += x.bits();
        }
        let mut order = Vec::from_iter(0..self.cols);
        order.sort_by_key(|&j| sizes[j]);
        order
    }

    /// Restores the order within each row.
    pub fn sort_rows(&mut self) {
        for row in &mut self.rows {
            row.sort_unstable_by_key(|(j, _)| *j);
        }
    }

    /// Moves column j to `place[j]` among `cols` columns.
    pub fn spread(mut self, cols: usize, place: &[usize]) -> Self {
        for (j, _) in self.rows.iter_mut().flatten() {
            *j = place[*j];
        }
        if !place.is_sorted() {
            self.sort_rows();
        }
        Self { cols, rows: self.rows }
    }

    /// The given distinct columns, in the given order.
    pub fn select_cols(&self, columns: &[usize]) -> Self {
        self.clone().into_cols(columns)
    }

    /// As [`Sparse::select_cols`], without a copy.
    pub fn into_cols(mut self, columns: &[usize]) -> Self {
        let mut place = vec![usize::MAX; self.cols];
        for (at, &j) in columns.iter().enumerate() {
            place[j] = at;
        }
        for row in &mut self.rows {
            row.retain(|(j, _)| place[*j] != usize::MAX);
        }
        self.spread(columns.len(), &place)
    }
}

impl Clone for Sparse {
    fn clone(&self) -> Self {
        require_entries(self.rows.len() + self.nonzeros());
        Self { cols: self.cols, rows: self.rows.clone() }
    }
}

/// A sparse accumulator: a sum of sparse rows, whose cost depends on its terms and not on its
/// width.
pub struct Accumulator {
    values: Vec<Int>,
    listed: Vec<bool>,
    /// The columns touched, the leftmost on top.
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
