//! What the tests share: an oracle that owes nothing to the library, and matrices to ask it about.

// Each test binary uses a part of this.
#![allow(dead_code)]

pub mod corpus;
pub mod oracle;
pub mod pitfalls;

use hnf::{Convention, Integer, Matrix};

pub type Rows = Vec<Vec<Integer>>;

pub const CONVENTIONS: [Convention; 4] =
    [Convention::RowUpper, Convention::ColumnLower, Convention::ColumnUpper, Convention::RowLower];

pub fn matrix(cols: usize, rows: Rows) -> Matrix {
    Matrix::new(rows.len(), cols, rows.into_iter().flatten()).unwrap()
}

pub fn from_fn<T: Into<Integer>>(
    rows: usize,
    cols: usize,
    mut entry: impl FnMut(usize, usize) -> T,
) -> Matrix {
    Matrix::new(rows, cols, (0..rows * cols).map(|k| entry(k / cols, k % cols))).unwrap()
}

pub fn parse(text: &str) -> Matrix {
    text.parse().unwrap()
}

pub fn identity(n: usize) -> Matrix {
    from_fn(n, n, |i, j| i == j)
}

pub fn scaled(a: &Matrix, factor: &Integer) -> Matrix {
    from_fn(a.rows(), a.cols(), |i, j| a.get(i, j).unwrap() * factor)
}

pub fn stack(top: &Matrix, bottom: &Matrix) -> Matrix {
    matrix(top.cols(), [top.to_rows(), bottom.to_rows()].concat())
}

pub fn transpose(a: &Matrix) -> Matrix {
    from_fn(a.cols(), a.rows(), |i, j| a.get(j, i).unwrap())
}

pub fn reverse(a: &Matrix) -> Matrix {
    from_fn(a.rows(), a.cols(), |i, j| a.get(a.rows() - 1 - i, a.cols() - 1 - j).unwrap())
}

/// Carries a matrix from the default convention to another, and back.
pub fn convert(a: &Matrix, convention: Convention) -> Matrix {
    match convention {
        Convention::RowUpper => a.clone(),
        Convention::ColumnLower => transpose(a),
        Convention::ColumnUpper => transpose(&reverse(a)),
        Convention::RowLower => reverse(a),
    }
}

pub fn sparse(a: &Matrix) -> Matrix {
    Matrix::from_triplets(a.rows(), a.cols(), a.triplets()).unwrap()
}

pub fn max_bits(a: &Matrix) -> u32 {
    a.triplets().map(|(_, _, x)| x.significant_bits()).max().unwrap_or(0)
}

pub fn largest_entry(a: &Matrix) -> Integer {
    a.triplets().map(|(_, _, x)| x.abs()).max().unwrap_or_default()
}

pub fn rows(a: &Matrix, range: std::ops::Range<usize>) -> Matrix {
    matrix(a.cols(), a.to_rows()[range].to_vec())
}

pub fn is_zero(a: &Matrix) -> bool {
    a.triplets().next().is_none()
}

pub fn difference(a: &Matrix, b: &Matrix) -> Matrix {
    from_fn(a.rows(), a.cols(), |i, j| a.get(i, j).unwrap() - b.get(i, j).unwrap())
}
