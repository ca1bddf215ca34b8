//! Two lattices in the same space.

use super::kernel::kernel_form;
use super::{deliver, on_pair};
use crate::error::{Error, Result};
use crate::exact::matrix_product;
use crate::grid::Grid;
use crate::hermite::description::Description;
use crate::hermite::reduction::Reducer;
use crate::hermite::route;
use crate::hermite::transform::transform;
use crate::matrix::{Int, Matrix, Sparse};
use crate::modular::Congruences;
use crate::options::{Convention, Options};
use crate::runtime::Context;
use crate::smith::Decomposition;
use rug::Integer;

/// Whether `a` and `b` generate the same lattice.
pub fn equal(a: &Matrix, b: &Matrix, options: &Options) -> Result<bool> {
    on_pair(a, b, options, |cx, a, b| Ok(route::form(cx, a) == route::form(cx, b)))
}

/// Whether the lattice of `a` contains that of `b`.
pub fn contains(a: &Matrix, b: &Matrix, options: &Options) -> Result<bool> {
    on_pair(a, b, options, |cx, a, b| {
        Ok(Reducer::first_outside(cx, &route::form(cx, a), b).is_none())
    })
}

/// The normal form of the lattice that `a` and `b` generate together.
pub fn sum(a: &Matrix, b: &Matrix, options: &Options) -> Result<Matrix> {
    on_pair(a, b, options, |cx, a, b| Ok(deliver(route::form(cx, &a.above(b)), options)))
}

/// The normal form of the intersection of two lattices.
pub fn intersect(a: &Matrix, b: &Matrix, options: &Options) -> Result<Matrix> {
    on_pair(a, b, options, |cx, a, b| {
        // Its vectors satisfy the equations and the congruences of both.
        let [(first, own), (second, other)] =
            [a, b].map(|a| route::describe(cx, a).into_equations());
        let (equations, parts) = (
            Grid::stack(a.cols(), [first, second]),
            Congruences::coprime(own.into_iter().chain(other)),
        );
        Ok(deliver(Description::from_equations(cx, &equations, parts).into_form(cx), options))
    })
}

/// The form of `a`, if its lattice contains that of `b`.
fn form_containing(cx: Context, a: &Matrix, b: &Matrix, convention: Convention) -> Result<Sparse> {
    let form = route::form(cx, a);
    let Some(i) = Reducer::first_outside(cx, &form, b) else { return Ok(form) };
    let (vector, index) = (convention.vector(), convention.index(i, b.rows()));
    Err(Error::Argument(format!(
        "the second lattice is no sublattice of the first: its {vector} {index} is outside"
    )))
}

/// The index of the lattice of `b` in that of `a`, or 0 if it is infinite.
///
/// # Errors
/// [`Error::Argument`] if `b` is no sublattice.
pub fn index(a: &Matrix, b: &Matrix, options: &Options) -> Result<Integer> {
    on_pair(a, b, options, |cx, a, b| {
        let (outer, inner) = (form_containing(cx, a, b, options.convention)?, route::form(cx, b));
        let finite = outer.rows.len() == inner.rows.len();
        Ok(if finite {
            inner.pivot_product().div_exact(&outer.pivot_product()).into()
        } else {
            Integer::new()
        })
    })
}

/// A finitely generated abelian group, as a direct sum of cyclic ones.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quotient {
    /// The orders above 1, each dividing the next, and then 0 for each copy of Z.
    pub invariants: Vec<Integer>,
    /// A vector of the larger lattice for each invariant, which generates that cyclic group.
    pub generators: Matrix,
}

/// The lattice of `a` modulo that of `b`.
///
/// # Errors
/// [`Error::Argument`] if `b` is no sublattice.
pub fn quotient(a: &Matrix, b: &Matrix, options: &Options) -> Result<Quotient> {
    on_pair(a, b, options, |cx, a, b| {
        let (outer, inner) = (form_containing(cx, a, b, options.convention)?, route::form(cx, b));
        let relations = Matrix::from(Reducer::coordinates(cx, &outer, &inner.clone().into()));

        // From U·X·V = S: row i of U·X is the invariant times a row of the basis V⁻¹.
        let Decomposition { invariants, u, .. } = Decomposition::new(cx, &relations);
        let trivial = invariants.partition_point(Int::is_one);
        let mut u = u.into_sparse();
        u.rows.drain(..trivial);
        let mut torsion = matrix_product(cx, &u.into(), &relations).into_sparse();
        for (row, invariant) in torsion.rows.iter_mut().zip(&invariants[trivial..]) {
            row.iter_mut().for_each(|(_, x)| *x = x.div_exact(invariant));
        }
        let free = complement_of_span(cx, &relations);
        let orders =
            invariants.into_iter().skip(trivial).chain(std::iter::repeat_n(Int::ZERO, free.rows()));

        let generators = matrix_product(cx, &Matrix::from(torsion).above(&free), &outer.into());
        let mut generators = Reducer::remainders(cx, &inner, &generators);
        if options.convention.reversed() {
            generators.rows.reverse();
        }
        Ok(Quotient {
            invariants: orders.map(Integer::from).collect(),
            generators: deliver(generators, options),
        })
    })
}

/// Vectors that, with any basis of the integer points in the span of `a`, are a basis of Z^n.
///
/// The kernel of that span maps Z^n onto Z^f, and these are the preimages of the unit vectors.
fn complement_of_span(cx: Context, a: &Matrix) -> Matrix {
    let map = Matrix::from(kernel_form(cx, &a.transposed()).transposed());
    transform(cx, &map, &Sparse::identity(map.cols()), false)
}
