//! An integer matrix times a power of 2 for each row and each column.
//!
//! Where the vectors of a basis differ in length by thousands of bits, its leading bits are such a
//! matrix with short entries. So is a transform, which adds multiples of short vectors to long ones.

use super::products::uneven_product;
use crate::base::grid::Grid;
use crate::matrix::{Int, identity};
use crate::runtime::Context;
use std::ops::Range;

/// In a truncated copy, the exponents of two rows differ by a multiple of `ROW_STEP_BITS`, so that
/// vectors of similar length are cut at the same place.
const ROW_STEP_BITS: i64 = 48;

/// The matrix of the `entries[i][j]`·2^(`rows[i]` + `columns[j]`).
#[derive(Clone)]
pub struct Scaled {
    pub entries: Grid<Int>,
    pub rows: Vec<i64>,
    pub columns: Vec<i64>,
}

impl From<Grid<Int>> for Scaled {
    fn from(entries: Grid<Int>) -> Self {
        Self { rows: vec![0; entries.rows()], columns: vec![0; entries.cols()], entries }
    }
}

impl Scaled {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn identity(n: usize) -> Self {
        identity(n).into()
    }

    pub fn select_cols(&self, columns: Range<usize>) -> Self {
        let entries = self.entries.select_cols(&Vec::from_iter(columns.clone()));
        Self { entries, rows: self.rows.clone(), columns: self.columns[columns].to_vec() }
    }

    /// The matrix itself, which must be integral.
    pub fn into_integers(mut self) -> Grid<Int> {
        for (row, own) in self.entries.iter_mut().zip(&self.rows) {
            for (x, column) in row.iter_mut().zip(&self.columns).filter(|(_, c)| own + *c != 0) {
                *x = x.shifted(own + column);
            }
        }
        self.entries
    }

    /// The bits of the longest entry of each row, once column j is divided by 2^`shifts[j]`.
    pub fn exponents(&self, shifts: &[i64]) -> Vec<i64> {
        let longest = |(row, own): (&[Int], &i64)| {
            let terms =
                row.iter().zip(&self.columns).zip(shifts).filter(|((x, _), _)| !x.is_zero());
            own + terms
                .map(|((x, column), shift)| x.bits() as i64 + column - shift)
                .max()
                .unwrap_or(0)
        };
        self.entries.iter().zip(&self.rows).map(longest).collect()
    }

    /// The leading bits of the rows. With the columns divided by 2^`end`, the error in each is
    /// 2^-`guard_bits` of the length that it has with the columns divided by 2^`start`.
    pub fn truncated(&self, [start, end]: [&[i64]; 2], guard_bits: i64) -> Self {
        let exponents = self.exponents(start);
        let shortest = exponents.iter().copied().min().unwrap_or(0);
        let step = |own: &i64| own - (own - shortest) % ROW_STEP_BITS;
        let rows = Vec::from_iter(exponents.iter().map(step));
        // No column is padded with zeros that all its entries would have.
        let padding = self.rows.iter().zip(&rows).map(|(old, new)| old - new).min().unwrap_or(0);
        let cut = |(own, shift): (&i64, &i64)| (shift - guard_bits).max(own + padding);
        let columns = Vec::from_iter(self.columns.iter().zip(end).map(cut));
        let entries = Grid::from_fn(rows.len(), columns.len(), |i, j| {
            self.entries[i][j].shifted(self.rows[i] + self.columns[j] - rows[i] - columns[j])
        });
        Self { entries, rows, columns }
    }

    /// The exact product of this matrix and `other`.
    pub fn times(&self, cx: Context, mut other: Self) -> Self {
        let inner = Vec::from_iter(self.columns.iter().zip(&other.rows).map(|(a, b)| a + b));
        let least = inner.iter().copied().min().unwrap_or(0);
        for (row, own) in other.entries.iter_mut().zip(inner) {
            shift(row.iter_mut(), own - least);
        }
        let entries = uneven_product(cx.untraced(), &self.entries, &other.entries);
        let rows = self.rows.iter().map(|own| own + least).collect();
        Self { entries, rows, columns: other.columns }.without_trailing_zeros()
    }

    /// Moves the powers of 2 that divide a row or a column to its exponent, if they fill a limb.
    fn without_trailing_zeros(mut self) -> Self {
        for (row, own) in self.entries.iter_mut().zip(&mut self.rows) {
            let zeros = shared_zeros(row.iter());
            shift(row.iter_mut(), -zeros);
            *own += zeros;
        }
        for (j, own) in self.columns.iter_mut().enumerate() {
            let zeros = shared_zeros(self.entries.iter().map(|row| &row[j]));
            shift(self.entries.iter_mut().map(|row| &mut row[j]), -zeros);
            *own += zeros;
        }
        self
    }
}

fn shared_zeros<'a>(values: impl Iterator<Item = &'a Int>) -> i64 {
    let mut zeros = values.filter_map(Int::trailing_zeros);
    let fewer = |least: usize, own: usize| (own >= 64).then_some(least.min(own));
    zeros.try_fold(usize::MAX, fewer).filter(|&least| least < usize::MAX).unwrap_or(0) as i64
}

fn shift<'a>(values: impl Iterator<Item = &'a mut Int>, bits: i64) {
    if bits != 0 {
        for x in values {
            *x = x.shifted(bits);
        }
    }
}
