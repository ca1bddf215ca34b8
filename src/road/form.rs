//! The Hermite normal form.
//!
//! Pivots that lead their rows, and an echelon basis of the core that they leave, are together an
//! echelon basis of L. Reducing that from the bottom up gives the form.

use super::choose::{
    OrderedRoad, Terms, choose_ordered, has_few_generators, is_wide, tries_tame, visible_modulus,
};
use super::contents::without_contents;
use super::describe::{describe_dense, describe_modulo, describe_reduced, lift_forms};
use super::small;
use crate::exact::densify;
use crate::hermite::{Description, NormalBasis, Staircase, modulus, tame, wide};
use crate::matrix::{Int, Matrix, Sparse, SparseRow};
use crate::runtime::Context;
use crate::sparse::elimination::Eliminated;
use crate::sparse::{Blocks, Record};

pub fn form(cx: Context, a: &Matrix) -> NormalBasis {
    NormalBasis::new(cx, staircase(cx, a))
}

/// [`form`] for a matrix that [`small::form`] has given up.
pub fn large_form(cx: Context, a: &Matrix) -> NormalBasis {
    NormalBasis::new(cx, large_staircase(cx, a, true))
}

/// The form of L + qZ^n.
pub fn form_modulo(cx: Context, a: &Matrix, q: &Int) -> NormalBasis {
    NormalBasis::new(cx, staircase_modulo(cx, a, q))
}

/// Some echelon basis. It can be far smaller than the form, and reduces vectors just as well.
pub fn staircase(cx: Context, a: &Matrix) -> Staircase {
    staircase_by(cx, a, true)
}

/// Without `elimination`, because the matrix is what elimination has left.
fn staircase_by(cx: Context, a: &Matrix, elimination: bool) -> Staircase {
    match small::form(cx, a) {
        Some(form) => Staircase::new(Matrix::from(form).into_sparse().without_zero_rows()),
        None => large_staircase(cx, a, elimination),
    }
}

fn large_staircase(cx: Context, a: &Matrix, elimination: bool) -> Staircase {
    if let Some((q, rows)) = visible_modulus(cx, a) {
        return cx.stage("visible modulus", |cx| staircase_modulo(cx, &rows, &q));
    }
    without_contents(cx, a, |a| match choose_ordered(cx, a, Terms { modulus: None, elimination }) {
        OrderedRoad::Dense => {
            let dense = densify(a);
            if let Some(basis) = tries_tame(cx).then(|| tame::echelon(cx, &dense)).flatten() {
                return Staircase::new(Matrix::from(basis).into_sparse().without_zero_rows());
            }
            let wide = is_wide(a).then(|| wide::form(cx, &dense, form)).flatten();
            drop(dense);
            wide.unwrap_or_else(|| describe_dense(cx, a).into_form(cx)).into_staircase()
        }
        OrderedRoad::Multiple(factor, primitive) => scaled(staircase(cx, &primitive), &factor),
        OrderedRoad::Blocks(blocks) => Staircase::new(of_blocks(cx, &blocks, staircase)),
        OrderedRoad::Leading(reduction) => {
            joined_to(&reduction.record, staircase(cx, &reduction.core.matrix))
        }
        OrderedRoad::Eliminated(Eliminated { pivot_vectors, core, core_columns }) => {
            joined(pivot_vectors, staircase_by(cx, &core.into(), false), &core_columns)
        }
        OrderedRoad::Dual(reduction) => {
            describe_reduced(cx, reduction, None).into_form(cx).into_staircase()
        }
    })
}

fn staircase_modulo(cx: Context, a: &Matrix, q: &Int) -> Staircase {
    if q.is_one() || a.rows() == 0 {
        return Staircase::new(Sparse::axes(a.cols(), 0..a.cols(), q));
    }
    match choose_ordered(cx, a, Terms { modulus: Some(q), elimination: false }) {
        OrderedRoad::Dense if has_few_generators(a) => modulus::staircase(cx, &densify(a), q),
        OrderedRoad::Dense => describe_modulo(cx, a, q).into_form(cx).into_staircase(),
        // With g = gcd(c, q), c/g is a unit modulo q/g.
        OrderedRoad::Multiple(factor, primitive) => {
            let common = factor.gcd(q);
            scaled(staircase_modulo(cx, &primitive, &q.div_exact(&common)), &common)
        }
        OrderedRoad::Blocks(blocks) => {
            let mut basis = of_blocks(cx, &blocks, |cx, block| staircase_modulo(cx, block, q));
            basis.rows.extend(Sparse::axes(a.cols(), blocks.zero_columns, q).rows);
            Staircase::new(basis)
        }
        OrderedRoad::Leading(reduction) => {
            joined_to(&reduction.record, staircase_modulo(cx, &reduction.core.matrix, q))
        }
        OrderedRoad::Dual(reduction) => {
            describe_reduced(cx, reduction, Some(q)).into_form(cx).into_staircase()
        }
        OrderedRoad::Eliminated(_) => unreachable!("the terms rule it out"),
    }
}

/// The form of the lattice of all integer points in the span of the rows.
pub fn saturation(cx: Context, a: &Matrix) -> NormalBasis {
    NormalBasis::new(cx, saturated_staircase(cx, a))
}

/// Rows with unit pivots are primitive already, so only the core is saturated.
fn saturated_staircase(cx: Context, a: &Matrix) -> Staircase {
    match choose_ordered(cx, a, Terms::default()) {
        OrderedRoad::Dense => {
            Description::of_saturation(cx, &densify(a)).into_form(cx).into_staircase()
        }
        OrderedRoad::Multiple(_, primitive) => saturated_staircase(cx, &primitive),
        OrderedRoad::Blocks(blocks) => Staircase::new(of_blocks(cx, &blocks, saturated_staircase)),
        OrderedRoad::Leading(reduction) => {
            joined_to(&reduction.record, saturated_staircase(cx, &reduction.core.matrix))
        }
        OrderedRoad::Dual(reduction) => {
            let of_core =
                Description::of_saturation(cx, &densify(&reduction.core.matrix)).into_equations().0;
            let equations = lift_forms(cx, &reduction.record, &of_core, None);
            Description::from_equations(cx, &equations, Vec::new()).into_form(cx).into_staircase()
        }
        OrderedRoad::Eliminated(_) => unreachable!("the terms rule it out"),
    }
}

fn scaled(basis: Staircase, factor: &Int) -> Staircase {
    Staircase::new(Matrix::from(basis.into_sparse()).map_nonzeros(|x| x * factor).into_sparse())
}

fn of_blocks(
    cx: Context,
    blocks: &Blocks,
    staircase: impl Fn(Context, &Matrix) -> Staircase + Sync,
) -> Sparse {
    let cols = blocks.shape().1;
    let bases = blocks.map(cx, |cx, block| {
        staircase(cx, &block.matrix).into_sparse().spread(cols, &block.columns)
    });
    Sparse::stack(cols, bases)
}

fn joined_to(record: &Record, core: Staircase) -> Staircase {
    joined(record.pivot_vectors(), core, &record.core_columns())
}

fn joined(pivot_vectors: Vec<SparseRow>, core: Staircase, core_columns: &[usize]) -> Staircase {
    let mut basis =
        core.into_sparse().spread(pivot_vectors.len() + core_columns.len(), core_columns);
    basis.rows.extend(pivot_vectors);
    Staircase::new(basis)
}
