//! Vectors against a lattice: membership, representatives and linear systems.

use super::kernel::{kernel_form, kernel_form_modulo};
use super::{deliver, on_pair};
use crate::error::{Error, Result};
use crate::hermite::reduction::Reducer;
use crate::hermite::transform::Generators;
use crate::hermite::{positive_modulus, route};
use crate::matrix::{Matrix, Sparse};
use crate::options::{Convention, Options};
use crate::runtime::Context;
use rug::Integer;

/// The answer of [`membership`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Membership {
    /// Whether each vector is in the lattice.
    pub members: Vec<bool>,
    /// For each member, integer coefficients that write it in the generators; zeros for the others.
    pub coefficients: Matrix,
}

/// Without a `solver` the coefficients are left empty.
pub(super) fn membership_in(
    cx: Context,
    form: &Sparse,
    solver: Option<&Generators>,
    vectors: &Matrix,
    convention: Convention,
) -> Membership {
    let mut members: Vec<bool> =
        Reducer::remainders(cx, form, vectors).rows.iter().map(Vec::is_empty).collect();
    let coefficients = solver.map_or_else(Matrix::default, |solver| {
        let mut inside = vectors.to_sparse();
        inside
            .rows
            .iter_mut()
            .zip(&members)
            .filter(|(_, member)| !**member)
            .for_each(|(row, _)| row.clear());
        solver.coefficients(cx, &inside.into(), false).into_convention(convention)
    });
    if convention.reversed() {
        members.reverse();
    }
    Membership { members, coefficients }
}

/// Which of `vectors` are in the lattice of `a`, and their coefficients in its vectors.
pub fn membership(a: &Matrix, vectors: &Matrix, options: &Options) -> Result<Membership> {
    on_pair(a, vectors, options, |cx, a, vectors| {
        let form = route::form(cx, a);
        Ok(membership_in(
            cx,
            &form,
            Some(&Generators::new(cx, a, &form)),
            vectors,
            options.convention,
        ))
    })
}

/// The canonical representative of each of `vectors` modulo the lattice of `a`: the one whose pivot
/// coordinates lie in `[0, pivot)`. It is zero exactly for a member.
pub fn reduce(a: &Matrix, vectors: &Matrix, options: &Options) -> Result<Matrix> {
    on_pair(a, vectors, options, |cx, a, vectors| {
        Ok(deliver(Reducer::remainders(cx, &route::form(cx, a), vectors), options))
    })
}

/// All solutions of a linear system: those of `particular`, plus any vector of the `kernel` lattice.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// For each right-hand side, its canonical solution modulo the kernel.
    pub particular: Matrix,
    /// The solutions of the homogeneous system, in normal form.
    pub kernel: Matrix,
}

/// All integer X with X·a = b, or a·X = b in a column convention.
///
/// # Errors
/// [`Error::NoSolution`] names a vector of `b` that has none.
pub fn solve(a: &Matrix, b: &Matrix, options: &Options) -> Result<Solution> {
    on_pair(a, b, options, |cx, a, b| {
        from_kernel(kernel_form(cx, &homogeneous(a, b)), b.rows(), options)
    })
}

/// As [`solve`], modulo any positive q.
pub fn solve_modulo(a: &Matrix, b: &Matrix, q: &Integer, options: &Options) -> Result<Solution> {
    let q = positive_modulus(q)?;
    on_pair(a, b, options, |cx, a, b| {
        from_kernel(kernel_form_modulo(cx, &homogeneous(a, b), &q), b.rows(), options)
    })
}

/// -b above a. Its kernel has the form [I X; 0 K] exactly if every row of b has a solution.
fn homogeneous(a: &Matrix, b: &Matrix) -> Matrix {
    Matrix::from(b.dense().map(|x| -x.clone())).above(a)
}

fn from_kernel(mut form: Sparse, count: usize, options: &Options) -> Result<Solution> {
    // The last vector without a unit pivot cannot lean on later ones, which all have solutions.
    let is_solved = |k: &usize| {
        form.rows.binary_search_by_key(k, |row| row[0].0).is_ok_and(|i| form.rows[i][0].1.is_one())
    };
    if let Some(k) = (0..count).rfind(|k| !is_solved(k)) {
        let (vector, index) = (options.convention.vector(), options.convention.index(k, count));
        return Err(Error::NoSolution(format!(
            "{vector} {index} of the right-hand side has no integer solution"
        )));
    }
    for row in &mut form.rows {
        row.retain(|(j, _)| *j >= count);
        row.iter_mut().for_each(|(j, _)| *j -= count);
    }
    let (cols, kernel) = (form.cols - count, form.rows.split_off(count));
    let [particular, kernel] =
        [form.rows, kernel].map(|rows| deliver(Sparse { cols, rows }, options));
    Ok(Solution { particular, kernel })
}
