//! The engine for pivots that lead their rows.
//!
//! If the first entry of a row divides its column, clear that column with it. The other rows then
//! generate a lattice that is zero there, so an echelon basis of theirs and this row together are
//! an echelon basis of L, in whatever order such pivots were taken. Reducing that basis from the
//! bottom up gives the form. A matrix in or near normal form needs nothing else.

use super::super::reduction::Reducer;
use super::super::survey::Survey;
use super::elimination::{Eliminated, Rule, eliminate, is_promising};
use crate::matrix::{Matrix, Sparse};
use crate::runtime::Context;

/// `None` if no such pivot is cheap.
pub fn form(
    cx: Context,
    a: &Matrix,
    survey: &Survey,
    core_form: impl FnOnce(Context, &Matrix) -> Sparse,
) -> Option<Sparse> {
    if !is_promising(cx, a, survey, Rule::Leading) {
        return None;
    }
    let Eliminated { pivots, core, core_columns } =
        cx.stage("sparse elimination on leading entries", |cx| eliminate(cx, a, Rule::Leading));
    let core = if core.rows.is_empty() { core } else { core_form(cx, &core.into()) };
    let mut echelon = core.spread(a.cols(), &core_columns);
    echelon.rows.extend(pivots.into_iter().map(|(_, row)| row));
    echelon.rows.sort_by_key(|row| row[0].0);
    Some(cx.stage("reduction above the pivots", |cx| Reducer::normalise(cx, echelon)))
}
