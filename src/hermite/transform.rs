//! A small unimodular U with U·A = H.
//!
//! Keep the pivot columns only, and split A's rows into a nonsingular B and the others, C. A row
//! (u, w) of U, with u for B and w for C, has u·B = z·H - w·C, where z is a unit vector for a row of
//! H and zero for a row of the kernel. So the pairs (z, w) with z·H - w·C in the lattice of B stand
//! for all rows that U could have, and they form a lattice whose Hermite form is [I W; 0 K].
//!
//! Its entries are below |det B|, which keeps w small. By Cramer's rule each u is then a sum of
//! minors of A with coefficients whose absolute values add up to at most about the number of rows.

use super::quotient;
use crate::exact::{Minor, matrix_product, product};
use crate::grid::{Grid, complement};
use crate::matrix::{Int, Matrix, Sparse};
use crate::modular::Congruences;
use crate::runtime::Context;

/// The rows of U for the nonzero rows of `h` and, `with_kernel`, for its zero rows too.
pub fn transform(cx: Context, a: &Matrix, h: &Sparse, with_kernel: bool) -> Matrix {
    let (m, rank) = (a.rows(), h.rows.len());
    let pivots: Vec<usize> = h.rows.iter().map(|row| row[0].0).collect();
    let on_pivots = |a: &Matrix| Grid::from_fn(a.rows(), rank, |i, t| a.entry(i, pivots[t]).clone());
    let (a, h) = (on_pivots(a), on_pivots(&h.clone().into()));
    let transposed = a.transposed();
    let Minor { columns: basis_rows, system, .. } = Minor::of_size(cx, &transposed, rank);
    let other_rows = complement(m, &basis_rows);
    if other_rows.is_empty() {
        return system.solve(cx, &h).numerators.into();
    }

    let negated = Grid::from_fn(other_rows.len(), rank, |i, t| -a[other_rows[i]][t].clone());
    let combined = Grid::stack(rank, [h, negated]);
    let mut pairs = cx.stage("coefficients of the other rows", |cx| preimage(cx, &a.select_rows(&basis_rows), &combined));
    pairs.rows.truncate(if with_kernel { m } else { rank });
    let pairs = Matrix::from(pairs);
    let targets = matrix_product(cx, &pairs, &combined.into());
    let mut u = system.solve(cx, &targets.dense()).numerators;

    let mut result = pairs.into_sparse();
    for (i, row) in result.rows.iter_mut().enumerate() {
        row.retain(|(j, _)| *j >= rank);
        row.iter_mut().for_each(|(j, _)| *j = other_rows[*j - rank]);
        row.extend(basis_rows.iter().copied().zip(u[i].iter_mut().map(std::mem::take)).filter(|(_, x)| !x.is_zero()));
        row.sort_by_key(|(j, _)| *j);
    }
    result.into()
}

/// The Hermite form of {y : y·`map` is in the lattice of the nonsingular `basis`}.
pub fn preimage(cx: Context, basis: &Grid<Int>, map: &Grid<Int>) -> Sparse {
    let images = map.transposed();
    let parts = quotient::congruences(cx, &mut Minor::of_size(cx, basis, basis.rows()).system);
    let composed = parts.into_iter().map(|part| Congruences { rows: product(cx, &part.rows, &images), ..part });
    Congruences::solve(cx, map.rows(), &composed.collect::<Vec<_>>()).into_sparse()
}
