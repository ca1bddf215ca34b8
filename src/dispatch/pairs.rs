//! Two lattices in the same space.
//!
//! The Hermite form of a sparse matrix, and its equations, can be far larger than the matrix. So
//! each question has a method that does without them.

use super::describe::describe;
use super::group::{Outside, Subquotient, all_inside};
use super::hermite::{echelon_basis, hermite_basis};
use super::kernel::kernel_basis;
use super::minors::rank;
use super::saturation::{describe_saturation, index_in_saturation, saturation_generators};
use super::solver::Solver;
use super::structure::falls_apart;
use super::structure::shape::is_sparse;
use crate::algorithms::dense::densify;
use crate::algorithms::hermite::{Description, HermiteBasis};
use crate::algorithms::modular::Congruences;
use crate::algorithms::product::matrix_product;
use crate::base::grid::Grid;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::{Context, Stage};

/// Two lattices nearly fill their space if together they have at most 1/`FEW_EQUATIONS` as many
/// equations as there are coordinates. Two images of Hecke operators in dimension 845, with four
/// equations, then take 0.5 s in place of more than 40. Boundary maps stay far above this share.
const FEW_EQUATIONS: usize = 8;

fn either_is_sparse(cx: Context, a: &Matrix, b: &Matrix) -> bool {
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

/// The methods for L(a) ∩ L(b).
pub fn intersect(cx: Context, a: &Matrix, b: &Matrix) -> HermiteBasis {
    if either_is_sparse(cx, a, b) {
        let few = a.cols() / FEW_EQUATIONS;
        let equations = |ranks: [usize; 2]| (2 * a.cols()).saturating_sub(ranks[0] + ranks[1]);
        // 1. Sparse, with many equations: their Hermite bases may be far larger than the result.
        if equations([a.rows(), b.rows()]) > few || equations([a, b].map(|a| rank(cx, a))) > few {
            return intersect_by_relations(cx, a, b);
        }
        // 2. Sparse, with a congruence for each of many blocks: the Hermite bases are as large as
        //    the result, and their relations are far shorter than those of other generators.
        if [a, b].iter().all(|a| is_sparse(cx, a)) && [a, b].iter().any(|a| falls_apart(cx, a)) {
            let bases = |cx: Context| [a, b].map(|a| hermite_basis(cx, a).into_sparse().into());
            let [a, b] = cx.stage(Stage::BasesBeforeIntersection, bases);
            return intersect_by_relations(cx, &a, &b);
        }
    }
    // 3. Any pair: its vectors satisfy the equations and the congruences of both.
    let [(first, own), (second, other)] = [a, b].map(|a| describe(cx, a).into_equations());
    let equations = Grid::stack(a.cols(), [first, second]);
    let parts = Congruences::coprime(own.into_iter().chain(other));
    Description::from_equations(cx, &equations, parts).into_form(cx)
}

/// The vectors x·A with x·A + y·B = 0.
fn intersect_by_relations(cx: Context, a: &Matrix, b: &Matrix) -> HermiteBasis {
    let x = kernel_basis(cx, &a.above(b)).into_cols(&Vec::from_iter(0..a.rows()));
    hermite_basis(cx, &matrix_product(cx, &x.into(), a))
}

/// The methods for the part of L(a) in the rational span of the rows of `span`.
pub fn intersect_span(cx: Context, a: &Matrix, span: &Matrix) -> HermiteBasis {
    // 1. Sparse: intersect with the lattice of all integer points of the span.
    if either_is_sparse(cx, a, span) {
        return intersect(cx, a, &saturation_generators(cx, span).into());
    }
    // 2. Any pair: add the equations of the span to those of the lattice.
    let saturation = describe_saturation(cx, span);
    with_equations(cx, a, Description { parts: Vec::new(), ..saturation }.into_equations().0)
}

/// The methods for the part of L(a) that is orthogonal to the rows of `equations`.
pub fn intersect_equations(cx: Context, a: &Matrix, equations: &Matrix) -> HermiteBasis {
    // 1. Sparse: its vectors are the x·A with x·A·Eᵀ = 0.
    if either_is_sparse(cx, a, equations) {
        let x = kernel_basis(cx, &matrix_product(cx, a, &equations.transposed()));
        return hermite_basis(cx, &matrix_product(cx, &x.into(), a));
    }
    // 2. Any pair: add the equations to those of the lattice.
    with_equations(cx, a, densify(equations).into_owned())
}

fn with_equations(cx: Context, a: &Matrix, equations: Grid<Int>) -> HermiteBasis {
    let (own, parts) = describe(cx, a).into_equations();
    Description::from_equations(cx, &Grid::stack(a.cols(), [equations, own]), parts).into_form(cx)
}
