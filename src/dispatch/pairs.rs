//! Comparing two lattices in the same space.
//!
//! The Hermite form of a sparse matrix, and its equations, can be far larger than the matrix. So
//! each question has a method that does without them.

use super::group::{Outside, Subquotient, all_inside};
use super::hermite::{echelon_basis, hermite_basis};
use super::saturation::index_in_saturation;
use super::solver::Solver;
use super::structure::shape::is_sparse;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::Context;

pub(super) fn either_is_sparse(cx: Context, a: &Matrix, b: &Matrix) -> bool {
    is_sparse(cx, a) || is_sparse(cx, b)
}

/// Whether each row of `b` is in L(a).
pub fn members(cx: Context, a: &Matrix, b: &Matrix) -> Vec<bool> {
    Solver::new(cx, a, None).members(cx, b)
}

/// Whether L(a) contains L(b).
pub fn contains(cx: Context, a: &Matrix, b: &Matrix) -> bool {
    !members(cx, a, b).contains(&false)
}

/// The methods to tell whether L(a) = L(b).
pub fn equal(cx: Context, a: &Matrix, b: &Matrix) -> bool {
    // 1. Sparse: each contains the other.
    if either_is_sparse(cx, a, b) {
        return contains(cx, a, b) && contains(cx, b, a);
    }
    // 2. Any pair: the Hermite basis is unique.
    hermite_basis(cx, a) == hermite_basis(cx, b)
}

/// The methods for the index of L(b) in L(a), which is 0 if it is infinite.
pub fn index(cx: Context, a: &Matrix, b: &Matrix) -> Result<Int, Outside> {
    let [(outer_rank, outer), (inner_rank, inner)] = if either_is_sparse(cx, a, b) {
        // 1. Sparse: with equal ranks, both have the same saturation. Compare their indices in it.
        all_inside(&members(cx, a, b))?;
        [a, b].map(|a| index_in_saturation(cx, a))
    } else {
        // 2. Any pair: they have the same pivot columns too. Compare the products of their pivots.
        let outer = hermite_basis(cx, a);
        all_inside(&outer.members(cx, b))?;
        [outer, hermite_basis(cx, b)].map(|basis| (basis.rank(), basis.determinant()))
    };
    Ok(if outer_rank == inner_rank { inner.div_exact(&outer) } else { Int::ZERO })
}

/// The orders and the generators of the cyclic factors of L(a) / L(b).
pub fn quotient(cx: Context, a: &Matrix, b: &Matrix) -> Result<(Vec<Int>, Sparse), Outside> {
    let (orders, generators) = Subquotient::new(cx, a, b)?.cyclic_factors(cx);
    // Sparse generators stay as they are, since reducing them modulo L(b) would fill them.
    if either_is_sparse(cx, a, b) {
        return Ok((orders, generators.into_sparse()));
    }
    Ok((orders, echelon_basis(cx, b).reduce(cx, &generators)))
}
