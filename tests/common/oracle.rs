//! Slow and obvious versions of the library's operations, on rows.

use super::{Rows, from_fn, matrix};
use hnf::rug::ops::DivRounding;
use hnf::{Integer, Matrix};

fn subtract(rows: &mut Rows, target: usize, source: usize, column: usize) {
    let quotient = rows[target][column].clone().div_floor(&rows[source][column]);
    let source = rows[source].clone();
    rows[target].iter_mut().zip(source).for_each(|(x, y)| *x -= &quotient * y);
}

/// Euclid's algorithm down each column.
fn eliminate(a: &Matrix) -> Rows {
    let (mut rows, mut rank) = (a.to_rows(), 0);
    for c in 0..a.cols() {
        while let Some(least) = (rank..a.rows()).filter(|&i| rows[i][c] != 0).min_by_key(|&i| rows[i][c].clone().abs()) {
            rows.swap(rank, least);
            if rows[rank][c] < 0 {
                rows[rank].iter_mut().for_each(|x| *x *= -1);
            }
            (rank + 1..a.rows()).for_each(|i| subtract(&mut rows, i, rank, c));
            if (rank + 1..a.rows()).all(|i| rows[i][c] == 0) {
                (0..rank).for_each(|i| subtract(&mut rows, i, rank, c));
                rank += 1;
                break;
            }
        }
    }
    rows
}

pub fn form(a: &Matrix) -> Matrix {
    matrix(a.cols(), eliminate(a))
}

/// The form without its zero rows.
pub fn basis(a: &Matrix) -> Matrix {
    matrix(a.cols(), eliminate(a).into_iter().filter(|row| row.iter().any(|x| *x != 0)).collect())
}

pub fn pivots(a: &Matrix) -> Vec<usize> {
    eliminate(a).iter().filter_map(|row| row.iter().position(|x| *x != 0)).collect()
}

/// Bareiss's elimination, which unlike Euclid's stays fast on long entries.
pub fn determinant(a: &Matrix) -> Integer {
    let (mut rows, mut previous, mut sign) = (a.to_rows(), Integer::from(1), 1);
    for k in 0..a.rows() {
        let Some(i) = (k..a.rows()).find(|&i| rows[i][k] != 0) else { return 0.into() };
        rows.swap(k, i);
        sign *= if i == k { 1 } else { -1 };
        let pivot_row = rows[k].clone();
        for row in &mut rows[k + 1..] {
            *row = row.iter().zip(&pivot_row).map(|(x, y)| (x.clone() * &pivot_row[k] - &row[k] * y) / &previous).collect();
        }
        previous = pivot_row[k].clone();
    }
    previous * sign
}

pub fn product(a: &Matrix, b: &Matrix) -> Matrix {
    let (left, right) = (a.to_rows(), b.to_rows());
    from_fn(a.rows(), b.cols(), |i, j| (0..a.cols()).map(|t| &left[i][t] * &right[t][j]).sum::<Integer>())
}

/// The bits of Hadamard's bound on every minor of `a`.
pub fn minor_bits(a: &Matrix) -> u32 {
    let norm = |row: &Vec<Integer>| row.iter().map(|x| x * x).sum::<Integer>().significant_bits().div_ceil(2);
    let mut norms: Vec<u32> = a.to_rows().iter().map(norm).collect();
    norms.sort_unstable();
    norms.iter().rev().take(pivots(a).len()).sum()
}
