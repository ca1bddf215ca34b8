//! The algorithms of the literature, for those who want one by name.
//!
//! The papers write vectors as columns. Here they are rows, so their AddRow is [`add_coordinate`]
//! and their AddColumn is [`add_generator`]. They also assume that all leading minors are
//! nonsingular. So each algorithm gets the pivot columns alone, with the rows in such an order. The
//! other columns follow at the end, as Micciancio and Warinschi remark.

mod add_coordinate;
mod add_generator;
mod basic;
mod heuristic;
mod linear_space;
mod minors;
mod modulo_determinant;

use super::basis::NormalBasis;
use super::description::with_free_columns;
use crate::exact::{Echelon, leading_order};
use crate::grid::Grid;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::Context;

pub fn basic(cx: Context, a: &Matrix) -> NormalBasis {
    cx.stage("basic elimination", |cx| basic::form(cx, a.dense().into_owned()))
}

pub fn modulo_determinant(cx: Context, a: &Matrix) -> NormalBasis {
    cx.stage("modulo the determinant", |cx| on_pivot_columns(cx, a, modulo_determinant::form))
}

pub fn linear_space(cx: Context, a: &Matrix) -> NormalBasis {
    cx.stage("linear space", |cx| on_pivot_columns(cx, a, linear_space::form))
}

pub fn heuristic(cx: Context, a: &Matrix) -> NormalBasis {
    cx.stage("heuristic", |cx| on_pivot_columns(cx, a, heuristic::form))
}

/// `algorithm` gets at least one column, and leading minors that are nonsingular.
fn on_pivot_columns(
    cx: Context,
    a: &Matrix,
    algorithm: fn(Context, &Grid<Int>) -> Grid<Int>,
) -> NormalBasis {
    let a = a.dense();
    let echelon = Echelon::new(cx, &a);
    let others = echelon.other_rows(&a);
    let Echelon { rows, pivots, free, system, dependencies } = echelon;
    if pivots.is_empty() {
        return NormalBasis::zero(a.cols());
    }
    let order: Vec<usize> =
        leading_order(cx, &system.matrix).into_iter().map(|k| rows[k]).chain(others).collect();
    drop(system);
    let form =
        NormalBasis::from_reduced(Sparse::from_grid(&algorithm(cx, &a.select(&order, &pivots))));
    with_free_columns(cx, form, &pivots, &free, &dependencies)
}
