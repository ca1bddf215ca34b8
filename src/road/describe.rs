//! The lattice of the rows, as equations and congruences.
//!
//! A vector is in L(A) exactly if it is in L(S) once carried down to the core. So the forms that
//! describe the core, lifted to all coordinates, describe L(A).

use super::choose::{Keep, Reduction, Road, choose, has_many_equations, visible_modulus};
use crate::exact::{Minor, densify};
use crate::grid::Grid;
use crate::hermite::{Description, dense, modulus};
use crate::matrix::{Int, Matrix, Sparse};
use crate::modular::Congruences;
use crate::runtime::Context;
use crate::sparse::Record;

/// This is dense in the equations and congruences, so it suits lattices that have few.
pub fn describe(cx: Context, a: &Matrix) -> Description {
    match (!has_many_equations(a)).then(|| choose(cx, a, Keep::Rows)) {
        Some(Road::Reduced(reduction)) => describe_reduced(cx, reduction, None),
        _ => describe_dense(cx, a),
    }
}

pub fn describe_dense(cx: Context, a: &Matrix) -> Description {
    match visible_modulus(cx, a) {
        Some((q, rows)) => cx.stage("visible modulus", |cx| describe_modulo(cx, &rows, &q)),
        None => {
            cx.stage(format_args!("dense {}", a.shape()), |cx| dense::describe(cx, &densify(a)))
        }
    }
}

/// L + qZ^n, by the dense engine.
pub fn describe_modulo(cx: Context, a: &Matrix, q: &Int) -> Description {
    modulus::describe(cx, &densify(a), q)
}

/// L, or L + qZ^n, from a reduction that keeps the core's rows.
pub fn describe_reduced(cx: Context, reduction: Reduction, q: Option<&Int>) -> Description {
    let Reduction { record, core } = reduction;
    let core = Matrix::from(core.matrix.into_sparse().without_zero_rows());
    let (equations, parts) = match q {
        Some(q) => describe_modulo(cx, &core, q),
        None => describe(cx, &core),
    }
    .into_equations();
    cx.stage("back to all coordinates", |cx| {
        let lift_part = |part: Congruences| Congruences {
            rows: lift_forms(cx, &record, &part.rows, Some(&part.modulus)),
            modulus: part.modulus,
        };
        let equations = lift_forms(cx, &record, &equations, None);
        Description::from_equations(cx, &equations, parts.into_iter().map(lift_part).collect())
    })
}

/// Extends linear forms on the core to the forms on all coordinates that vanish on the pivot rows.
pub fn lift_forms(
    cx: Context,
    record: &Record,
    forms: &Grid<Int>,
    modulus: Option<&Int>,
) -> Grid<Int> {
    Minor::require_memory(forms.rows(), record.shape().1, 2);
    record.columns().lift(cx, &Sparse::from_grid(forms), modulus).into_grid()
}
