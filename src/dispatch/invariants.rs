//! The invariant factors: the structure of the torsion of Z^n / L.
//!
//! Each unit pivot splits off a factor 1, so only the Schur complement counts. For full column rank
//! the group is finite, and the congruences of L generate its character group, which is isomorphic
//! to it. Their moduli are small or their rows few, so that group is cheap to decompose.

use super::describe::describe_dense;
use super::hermite::hermite_basis;
use super::small;
use super::structure::shape::{is_narrow, is_sparse};
use super::structure::{
    Keep, SchurComplement, Strategy, choose, permuted_triangle, schur_complement,
};
use super::torsion::invariants_of_basis;
use crate::algorithms::dense::{Lines, densify, scaled_lines};
use crate::algorithms::hermite::{Description, HermiteBasis};
use crate::algorithms::smith::chain;
use crate::algorithms::sparse::Pivots;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::tuning::SPARE_ROWS;
use crate::runtime::{Context, Stage};

/// The methods for the nonzero invariant factors, each dividing the next.
pub fn invariants(cx: Context, a: &Matrix) -> Vec<Int> {
    // 1. One row or column: its gcd.
    if a.rows().min(a.cols()) == 1 {
        let gcd = Int::ZERO.gcd_with(a.nonzeros().map(|(_, _, x)| x));
        return Vec::from_iter((!gcd.is_zero()).then_some(gcd));
    }
    // 2. Few rows or columns: setting up any other method would take most of the time.
    if let Some(orders) = small::invariants(cx, a) {
        return orders;
    }
    match if is_narrow(cx, a) { Strategy::Dense } else { choose(cx, a, Keep::Either) } {
        // 3. Enough zeros to take the matrix apart: ask again of the parts.
        Strategy::Multiple(factor, primitive) => {
            invariants(cx, &primitive).iter().map(|order| order * &factor).collect()
        }
        Strategy::Blocks(blocks) => {
            chain(cx, blocks.map(cx, |cx, block| invariants(cx, &block.matrix)).concat())
        }
        Strategy::Pivoted(pivoted) => {
            let mut orders = vec![Int::ONE; pivoted.pivots.pivot_count()];
            orders.extend(of_schur(cx, pivoted.schur));
            orders
        }
        Strategy::Dense => of_dense(cx, a),
    }
}

/// The rest of that list. It makes no difference whether a matrix or its transpose is taken.
fn of_dense(cx: Context, a: &Matrix) -> Vec<Int> {
    let transposed = std::cell::LazyCell::new(|| a.transposed());
    let tall = if a.rows() >= a.cols() { a } else { &transposed };
    // 4. A sparse triangle: its diagonal shows the order of the group in pieces.
    if is_sparse(cx, a)
        && let Some(basis) = permuted_triangle(if a.rows() <= a.cols() { a } else { &transposed })
    {
        return cx.stage(Stage::PermutedTriangle, |cx| invariants_of_basis(cx, &basis));
    }
    // 5. Scaled columns, or rows: the Hermite form is found without their factors, and is mostly such
    //    a triangle. Far more of those lines than of the others would make that form long.
    let with_scaled_columns = |lines| if lines == Lines::Columns { a } else { &transposed };
    if let Some(a) = scaled_lines(&densify(a)).map(with_scaled_columns)
        && a.cols() <= a.rows() + SPARE_ROWS
    {
        return cx.stage(Stage::FormOfScaledLines, |cx| of_form(cx, &hermite_basis(cx, a)));
    }
    // 6. Any matrix: the congruences of its rows or its columns, whichever have fewer entries.
    of_description(cx, describe_dense(cx, tall))
}

/// The invariant factors of the Schur complement that `pivots` leave.
pub fn schur_invariants(cx: Context, pivots: &Pivots) -> Vec<Int> {
    let mut schur = schur_complement(cx, pivots, Keep::Either);
    // In a chain complex it has far more rows and columns than its rank, with entries of very
    // different lengths. The short ones go first, since they make the cheapest minor.
    if schur.equivalent.is_none() && !is_sparse(cx, &schur.matrix) {
        let sorted = |a: Sparse| {
            let order = a.short_columns_first();
            a.into_cols(&order).transposed()
        };
        schur.matrix = sorted(sorted(schur.matrix.into_sparse())).into();
    }
    of_schur(cx, schur)
}

fn of_schur(cx: Context, schur: SchurComplement) -> Vec<Int> {
    match schur.equivalent {
        Some(description) => of_description(cx, description),
        None => invariants(cx, &schur.matrix),
    }
}

fn of_description(cx: Context, description: Description) -> Vec<Int> {
    if !description.free.is_empty() && !description.parts.is_empty() {
        return of_form(cx, &description.into_form(cx));
    }
    let mut orders = vec![Int::ONE; description.pivots.len()];
    cx.stage(Stage::CyclicFactors, |cx| {
        for factors in description.parts.iter().flat_map(|part| part.cyclic_orders(cx)) {
            for (order, factor) in orders.iter_mut().rev().zip(factors) {
                *order = &*order * &factor;
            }
        }
    });
    orders
}

fn of_form(cx: Context, form: &HermiteBasis) -> Vec<Int> {
    let rest = form.without_unit_pivots().0;
    [vec![Int::ONE; form.rank() - rest.rank()], invariants_of_basis(cx, &rest)].concat()
}
