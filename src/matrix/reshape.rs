//! Changes of layout, shape and convention.

use super::{Int, Layout, Matrix, Sparse};
use crate::base::grid::Grid;
use crate::runtime::options::Convention;
use std::borrow::Cow;
use std::ops::Range;

impl Matrix {
    pub(crate) fn dense(&self) -> Cow<'_, Grid<Int>> {
        match &self.0 {
            Layout::Dense(a) => Cow::Borrowed(a),
            Layout::Sparse(a) => Cow::Owned(a.to_grid()),
        }
    }

    pub(crate) fn sparse(&self) -> Cow<'_, Sparse> {
        match &self.0 {
            Layout::Dense(a) => Cow::Owned(Sparse::from_grid(a)),
            Layout::Sparse(a) => Cow::Borrowed(a),
        }
    }

    pub(crate) fn to_sparse(&self) -> Sparse {
        self.sparse().into_owned()
    }

    /// With `change` applied to each nonzero entry, none of which it may make zero.
    pub(crate) fn map_nonzeros(&self, change: impl Fn(&Int) -> Int) -> Self {
        self.map_rows(|_, x| change(x))
    }

    /// As [`Matrix::map_nonzeros`], where `change` also gets the index of the row.
    pub(crate) fn map_rows(&self, change: impl Fn(usize, &Int) -> Int) -> Self {
        if let Layout::Dense(a) = &self.0 {
            let entry = |i, j| if Int::is_zero(&a[i][j]) { Int::ZERO } else { change(i, &a[i][j]) };
            return Grid::from_fn(a.rows(), a.cols(), entry).into();
        }
        let mut a = self.to_sparse();
        for (i, row) in a.rows.iter_mut().enumerate() {
            for (_, x) in row {
                *x = change(i, x);
            }
        }
        a.into()
    }

    pub(crate) fn into_sparse(self) -> Sparse {
        match self.0 {
            Layout::Dense(mut a) if a.cols() > 0 => {
                let moved = |row: &mut [Int]| {
                    row.iter_mut()
                        .map(std::mem::take)
                        .enumerate()
                        .filter(|(_, x)| !x.is_zero())
                        .collect()
                };
                Sparse { cols: a.cols(), rows: a.iter_mut().map(moved).collect() }
            }
            Layout::Dense(a) => Sparse::from_grid(&a),
            Layout::Sparse(a) => a,
        }
    }

    pub(crate) fn transposed(&self) -> Self {
        match &self.0 {
            Layout::Dense(a) => a.transposed().into(),
            Layout::Sparse(a) => a.clone().transposed().into(),
        }
    }

    /// This matrix's rows, and then those of `below`.
    pub(crate) fn above(&self, below: &Self) -> Self {
        let mut both = self.clone();
        both.append(below.clone());
        both
    }

    /// This matrix's rows modulo the positive q, and then q times the identity.
    pub(crate) fn above_multiples(&self, q: &Int) -> Self {
        let mut residues = self.to_sparse();
        for row in &mut residues.rows {
            row.retain_mut(|(_, x)| {
                if x.bits() >= q.bits() {
                    *x = x.centred(q);
                }
                !x.is_zero()
            });
        }
        let n = self.cols();
        Sparse::stack(n, [residues, Sparse::axes(n, 0..n, q)]).into()
    }

    /// Adds rows at the end. The result is dense only if both parts are, or one has no rows.
    pub(crate) fn append(&mut self, below: Self) {
        match (&mut self.0, below.0) {
            (Layout::Dense(a), Layout::Dense(b)) if a.rows() > 0 => a.append(b),
            (Layout::Sparse(a), b) if !a.rows.is_empty() => {
                a.rows.append(&mut Self(b).into_sparse().rows)
            }
            (Layout::Dense(a), Layout::Sparse(mut b)) if a.rows() > 0 => {
                if !b.rows.is_empty() {
                    b.rows.splice(..0, Sparse::from_grid(a).rows);
                    *self = b.into();
                }
            }
            (_, b) => self.0 = b,
        }
    }

    /// This matrix's columns, and then those of `right`.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        let (n, cols) = (self.cols(), self.cols() + right.cols());
        let wider = if n >= right.cols() { self } else { right };
        if let Layout::Dense(_) = &wider.0 {
            let mut both = Grid::with_capacity(self.rows(), cols);
            for i in 0..self.rows() {
                both.push_row(self.row(i).chain(right.row(i)).cloned());
            }
            return both.into();
        }
        let mut rows = self.to_sparse().rows;
        for (i, j, x) in right.nonzeros() {
            rows[i].push((n + j, x.clone()));
        }
        Sparse { cols, rows }.into()
    }

    /// The columns of all `blocks`, which have the same number of rows.
    pub(crate) fn side_by_side(blocks: &[Self]) -> crate::Result<Self> {
        let (rows, cols) =
            (blocks.first().map_or(0, Self::rows), blocks.iter().map(Self::cols).sum());
        let entries = (0..rows).flat_map(|i| blocks.iter().flat_map(move |block| block.row(i)));
        Self::from_entries(rows, cols, entries.cloned().map(Ok))
    }

    /// The given distinct columns, in the given order.
    pub(crate) fn select_cols(&self, columns: &[usize]) -> Self {
        match &self.0 {
            Layout::Dense(a) => a.select_cols(columns).into(),
            Layout::Sparse(a) => a.select_cols(columns).into(),
        }
    }

    /// The given rows, in the given order.
    pub(crate) fn select_rows(&self, rows: &[usize]) -> Self {
        match &self.0 {
            Layout::Dense(a) => a.select_rows(rows).into(),
            Layout::Sparse(a) => {
                Sparse { cols: a.cols, rows: rows.iter().map(|&i| a.rows[i].clone()).collect() }
                    .into()
            }
        }
    }

    pub(crate) fn keep_rows(&mut self, rows: Range<usize>) {
        match &mut self.0 {
            Layout::Dense(a) => a.keep_rows(rows),
            Layout::Sparse(a) => {
                a.rows.truncate(rows.end);
                a.rows.drain(..rows.start);
            }
        }
    }

    pub(crate) fn reverse_rows(&mut self) {
        match &mut self.0 {
            Layout::Dense(a) => {
                for i in 0..a.rows() / 2 {
                    a.swap_rows(i, a.rows() - 1 - i);
                }
            }
            Layout::Sparse(a) => a.rows.reverse(),
        }
    }

    /// With the order of the rows and of the columns reversed.
    pub(crate) fn reversed(mut self) -> Self {
        match &mut self.0 {
            Layout::Dense(a) => a.entries_mut().reverse(),
            Layout::Sparse(a) => *a = std::mem::take(a).reversed(),
        }
        self
    }

    /// The matrix that plays this one's part in the default convention, which all engines use.
    #[inline]
    pub(crate) fn to_standard(&self, convention: Convention) -> Cow<'_, Self> {
        self.count_as_input();
        let a = if convention.by_columns() {
            Cow::Owned(self.transposed())
        } else {
            Cow::Borrowed(self)
        };
        if convention.reversed() { Cow::Owned(a.into_owned().reversed()) } else { a }
    }

    /// The inverse of [`Matrix::to_standard`].
    #[inline]
    pub(crate) fn into_convention(self, convention: Convention) -> Self {
        let a = if convention.reversed() { self.reversed() } else { self };
        match a.0 {
            Layout::Sparse(a) if convention.by_columns() => a.transposed().into(),
            Layout::Dense(a) if convention.by_columns() => a.transposed().into(),
            _ => a,
        }
    }
}
