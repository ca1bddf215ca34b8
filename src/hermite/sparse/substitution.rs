//! The engine for ±1 pivots anywhere.
//!
//! Such a pivot writes its coordinate in terms of the others, modulo L. Doing so repeatedly gives a
//! map φ from Z^n to the core's coordinates, with v ∈ L exactly if φ(v) is in the core's lattice.
//! The form depends on the order of the columns, but that map does not. So the core's equations and
//! congruences, composed with φ, are those of L.

use super::super::description::Description;
use super::super::survey::Survey;
use super::elimination::{Eliminated, Rule, eliminate, is_promising};
use crate::grid::Grid;
use crate::matrix::sparse::{Accumulator, entry, terms};
use crate::matrix::{Int, Matrix, Sparse, SparseRow};
use crate::modular::Congruences;
use crate::runtime::Context;

/// `None` if that would not save much of the dense engine's work.
pub fn describe(
    cx: Context,
    a: &Matrix,
    survey: &Survey,
    describe_core: impl FnOnce(Context, &Matrix) -> Description,
) -> Option<Description> {
    // With more equations than generators, the equations are the larger problem.
    if a.cols() > 2 * survey.occupied().0 || !is_promising(cx, a, survey, Rule::Unit) {
        return None;
    }
    let Eliminated { pivots, core, core_columns } =
        cx.stage("sparse elimination on units", |cx| eliminate(cx, a, Rule::Unit));
    // Removing a fifth of the dimension halves the dense work, which pays for the way back.
    if 5 * pivots.len() < a.rows().min(a.cols()) {
        return None;
    }
    let (equations, parts) = describe_core(cx, &core.into()).into_equations();
    Some(cx.stage("back to all coordinates", |cx| {
        let extend = |rows, modulus| pull_back(cx, &pivots, &core_columns, rows, modulus);
        let work = parts.iter().map(|part| 50 * part.rows.rows() * a.cols()).sum();
        let parts = cx.map(work, &parts, |part| Congruences {
            rows: extend(&part.rows, Some(&part.modulus)),
            modulus: part.modulus.clone(),
        });
        Description::from_equations(cx, &extend(&equations, None), parts)
    }))
}

/// Extends linear forms on the core to the forms on all coordinates that vanish on the pivot rows.
fn pull_back(
    cx: Context,
    pivots: &[(usize, SparseRow)],
    core_columns: &[usize],
    forms: &Grid<Int>,
    modulus: Option<&Int>,
) -> Grid<Int> {
    // Row j holds the coefficients of coordinate j in all the forms.
    let mut coefficients = Sparse::zeros(pivots.len() + core_columns.len(), forms.rows());
    for (&j, row) in core_columns.iter().zip(Sparse::from_grid(forms).transposed().rows) {
        coefficients.rows[j] = row;
    }
    let mut sum = Accumulator::new(forms.rows());
    for (column, row) in pivots.iter().rev() {
        cx.checkpoint();
        let sign = -entry(row, *column).expect("the pivot is in its row").clone();
        row.iter().for_each(|(j, x)| sum.add_multiple(&(x * &sign), terms(&coefficients.rows[*j])));
        let mut solved = sum.drain();
        if let Some(q) = modulus {
            solved
                .iter_mut()
                .filter(|(_, x)| x.bits() >= q.bits())
                .for_each(|(_, x)| *x = x.modulo(q));
            solved.retain(|(_, x)| !x.is_zero());
        }
        coefficients.rows[*column] = solved;
    }
    coefficients.transposed().into_grid()
}
