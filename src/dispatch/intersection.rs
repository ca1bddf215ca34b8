//! The intersection of a lattice with another, or with a subspace.

use super::describe::describe;
use super::hermite::hermite_basis;
use super::kernel::kernel_basis;
use super::minors::rank;
use super::pairs::either_is_sparse;
use super::saturation::{describe_saturation, saturation_generators};
use super::structure::shape::is_sparse;
use super::structure::{falls_apart, primitive_columns};
use crate::algorithms::dense::densify;
use crate::algorithms::hermite::{Description, HermiteBasis};
use crate::algorithms::modular::Congruences;
use crate::algorithms::product::matrix_product;
use crate::base::grid::Grid;
use crate::matrix::{Int, Matrix};
use crate::runtime::{Context, Stage};

/// Two lattices nearly fill their space if together they have at most 1/`FEW_EQUATIONS` as many
/// equations as there are coordinates. Two images of Hecke operators in dimension 845, with four
/// equations, then take 0.5 s in place of more than 40. Boundary maps stay far above this share.
const FEW_EQUATIONS: usize = 8;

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
    intersect_by_descriptions(cx, a, b)
}

/// Coordinate j of the intersection is a multiple of the lcm l of the contents c and d of column j,
/// so it is sought as l·u. The condition of L(a) is then on u·l/c, and on the columns over their
/// contents, which keeps those out of the moduli.
fn intersect_by_descriptions(cx: Context, a: &Matrix, b: &Matrix) -> HermiteBasis {
    let (n, primitive) = (a.cols(), [a, b].map(|a| primitive_columns(cx, a)));
    let multiples =
        Vec::from_iter(primitive[0].0.iter().zip(&primitive[1].0).map(|(c, d)| c.lcm(d)));
    let [(first, own), (second, other)] = primitive.each_ref().map(|(contents, a)| {
        let (mut equations, mut parts) = describe(cx, a).into_equations();
        for (j, content) in contents.iter().enumerate().filter(|(j, c)| **c != multiples[*j]) {
            let factor = multiples[j].div_exact(content);
            let congruences = parts.iter_mut().flat_map(|part| part.rows.iter_mut());
            for row in equations.iter_mut().chain(congruences) {
                row[j] = &row[j] * &factor;
            }
        }
        (equations, parts)
    });
    let parts = Congruences::coprime(own.into_iter().chain(other));
    // The equations are n times as long as the generators. Eliminating among f of each costs about
    // f²·n, against n² for the generators, which serve if the contents are the same.
    let f = first.rows().min(second.rows());
    let [(own, a), (other, b)] = &primitive;
    let description = if f * f > n && own == other && !either_is_sparse(cx, a, b) {
        cx.stage(Stage::IntersectionOfSpans, |cx| {
            Description::in_both_spans(cx, [&densify(a), &densify(b)], parts)
        })
    } else {
        Description::from_equations(cx, &Grid::stack(n, [first, second]), parts)
    };
    let mut basis = description.into_form(cx).into_sparse();
    for (j, x) in basis.rows.iter_mut().flatten().filter(|(j, _)| !multiples[*j].is_one()) {
        *x = &*x * &multiples[*j];
    }
    HermiteBasis::from_reduced(basis)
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
