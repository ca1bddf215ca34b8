//! Kernels and saturation: lattices that are all the integer points of a subspace.

use super::{deliver, on_one};
use crate::error::Result;
use crate::exact::Echelon;
use crate::hermite::description::Description;
use crate::hermite::{positive_modulus, route};
use crate::matrix::{Int, Matrix, Sparse};
use crate::modular::Congruences;
use crate::options::Options;
use crate::runtime::Context;
use rug::Integer;

/// The form of {x : x·a = 0}.
pub fn kernel_form(cx: Context, a: &Matrix) -> Sparse {
    Description::from_equations(cx, &a.transposed().dense(), Vec::new()).into_form(cx)
}

/// The form of {x : x·a ≡ 0 (mod q)}.
pub fn kernel_form_modulo(cx: Context, a: &Matrix, q: &Int) -> Sparse {
    let congruences = Congruences { modulus: q.clone(), rows: a.transposed().dense().into_owned() };
    Congruences::solve(cx, a.rows(), &[congruences]).into_sparse()
}

/// The normal form of {x : x·a ≡ 0 (mod q)}, or of {x : a·x ≡ 0} in a column convention, for any
/// positive q. This lattice has full rank. The image modulo q is [`compute_modulo`](crate::compute_modulo).
pub fn kernel_modulo(a: &Matrix, q: &Integer, options: &Options) -> Result<Matrix> {
    let q = positive_modulus(q)?;
    on_one(a, options, |cx, a| Ok(deliver(kernel_form_modulo(cx, a, &q), options)))
}

/// All integer points in the span of the rows.
pub fn saturation(cx: Context, a: &Matrix) -> Description {
    let Echelon { pivots, free, dependencies, .. } = Echelon::new(cx, &a.dense());
    let integrality = Congruences {
        modulus: dependencies.denominator.clone(),
        rows: dependencies.numerators.clone(),
    };
    Description { pivots, free, dependencies, parts: vec![integrality] }
}

/// The normal form of the lattice of all integer points in the span of the vectors.
pub fn saturate(a: &Matrix, options: &Options) -> Result<Matrix> {
    on_one(a, options, |cx, a| Ok(deliver(saturation(cx, a).into_form(cx), options)))
}

/// The index of the lattice in its saturation: the product of its invariant factors.
pub fn saturation_index(a: &Matrix, options: &Options) -> Result<Integer> {
    on_one(a, options, |cx, a| {
        // Both lattices have the same pivot coordinates, so their indices there can be compared.
        let Description { dependencies, parts, .. } = route::describe(cx, a);
        let own: Int = parts.iter().map(|part| part.index(cx)).collect::<Vec<_>>().iter().product();
        let integrality =
            Congruences { modulus: dependencies.denominator, rows: dependencies.numerators };
        Ok(own.div_exact(&integrality.index(cx)).into())
    })
}
