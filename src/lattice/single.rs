//! One lattice: its part in a subspace, its dual and its volume.

use super::kernel::saturation;
use super::{deliver, on_one, on_pair};
use crate::error::Result;
use crate::exact::{Echelon, Minor, Rational, determinant_of, product};
use crate::grid::Grid;
use crate::hermite::description::Description;
use crate::hermite::{modulus, route};
use crate::matrix::{Int, Matrix, Sparse};
use crate::options::Options;
use crate::runtime::Context;
use rug::Integer;

fn cut(cx: Context, a: &Matrix, equations: Grid<Int>) -> Sparse {
    let (own, parts) = route::describe(cx, a).into_equations();
    Description::from_equations(cx, &Grid::stack(a.cols(), [equations, own]), parts).into_form(cx)
}

/// The normal form of the vectors of the lattice of `a` that lie in the rational span of `span`.
pub fn intersect_span(a: &Matrix, span: &Matrix, options: &Options) -> Result<Matrix> {
    on_pair(a, span, options, |cx, a, span| {
        let subspace = Description { parts: Vec::new(), ..saturation(cx, span) };
        Ok(deliver(cut(cx, a, subspace.into_equations().0), options))
    })
}

/// The normal form of the vectors of the lattice of `a` that are orthogonal to every vector of
/// `equations`.
pub fn intersect_equations(a: &Matrix, equations: &Matrix, options: &Options) -> Result<Matrix> {
    on_pair(a, equations, options, |cx, a, equations| {
        Ok(deliver(cut(cx, a, equations.dense().into_owned()), options))
    })
}

/// The dual lattice, of the y in the span of L with an integer product with all of L. It is the
/// returned matrix, which is in normal form, over the least positive denominator.
pub fn dual(a: &Matrix, options: &Options) -> Result<(Matrix, Integer)> {
    on_one(a, options, |cx, a| {
        let description = route::describe(cx, a);
        let (generators, denominator) = if description.free.is_empty() {
            // Each congruence w·v ≡ 0 (mod q) says that w/q is in the dual, and with Z^n these generate it.
            let fractions = description
                .parts
                .into_iter()
                .map(|part| Rational { numerators: part.rows, denominator: part.modulus });
            let Rational { numerators, denominator } =
                Rational::stack(a.cols(), fractions.collect()).lowest_terms();
            (modulus::with_modulus(&numerators.into(), &denominator), denominator)
        } else {
            // (BBᵀ)⁻¹B for a basis B.
            let basis = match description.pivots.len() == a.rows() {
                true => a.dense().into_owned(),
                false => description.into_form(cx).into_grid(),
            };
            let (transposed, rank) = (basis.transposed(), basis.rows());
            let solved = Minor::of_size(cx, &product(cx, &basis, &transposed), rank)
                .system
                .solve(cx, &transposed);
            (solved.numerators.transposed().into(), solved.denominator)
        };
        Ok((deliver(route::form(cx, &generators), options), denominator.into()))
    })
}

/// det(BBᵀ) for any basis B of the lattice: 1 for the zero lattice.
pub fn squared_covolume(a: &Matrix, options: &Options) -> Result<Integer> {
    on_one(a, options, |cx, a| {
        let form = route::form(cx, a);
        let own = form.pivot_product();
        if form.rows.len() == a.cols() {
            return Ok((&own * &own).into());
        }
        // Independent generators have shorter entries than the form. They span a sublattice, whose
        // index shows in the pivot coordinates.
        let a = a.dense();
        let Echelon { rows, mut system, .. } = Echelon::new(cx, &a);
        let (index, independent) = (system.determinant(cx).div_exact(&own), a.select_rows(&rows));
        let gram = determinant_of(cx, &product(cx, &independent, &independent.transposed()));
        Ok(gram.div_exact(&(&index * &index)).into())
    })
}
