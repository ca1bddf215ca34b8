//! The engine for a modulus that is visible in the input.
//!
//! If every column j has a row q_j·e_j, the lattice contains qZ^n for q = lcm(q_j). Elimination
//! modulo q then needs no determinant and no proof.

use super::description::Description;
use super::quotient;
use super::survey::Survey;
use crate::grid::Grid;
use crate::matrix::{Int, Matrix};
use crate::modular::ring::WordRing;
use crate::runtime::Context;

/// `None` if no modulus is visible, or if a long one is not worth using.
pub fn describe(cx: Context, a: &Matrix, survey: &Survey) -> Option<Description> {
    let n = a.cols();
    let axis = |i: usize| (survey.row_lengths[i] == 1).then(|| a.row_nonzeros(i).next()).flatten();
    if survey.row_lengths.iter().filter(|&&length| length == 1).count() < n {
        return None;
    }
    let mut moduli = vec![Int::ZERO; n];
    (0..a.rows()).filter_map(axis).for_each(|(j, x)| moduli[j] = moduli[j].gcd(x));
    let q = moduli.iter().try_fold(Int::ONE, |lcm, q| (!q.is_zero()).then(|| lcm.lcm(q)))?;
    let rows: Vec<usize> =
        (0..a.rows()).filter(|&i| axis(i).is_none_or(|(_, x)| !q.divides(x))).collect();
    // With a long q and enough other rows, one solution is cheaper than n³ long products.
    if !WordRing::holds(&q) && rows.len() >= n {
        return None;
    }
    Some(cx.stage("visible modulus", |cx| {
        let mut generators = Grid::with_capacity(rows.len(), n);
        rows.iter().for_each(|&i| generators.push_row(a.row(i).cloned()));
        let parts = quotient::modulo_each(cx, &generators, &q);
        Description::full_rank(n, parts.into_iter().map(|(part, _)| part).collect())
    }))
}

/// The rows of `a` modulo the positive q, above q times the identity.
pub fn with_modulus(a: &Matrix, q: &Int) -> Matrix {
    let mut stacked = a.to_sparse();
    for row in &mut stacked.rows {
        row.iter_mut().filter(|(_, x)| x.bits() >= q.bits()).for_each(|(_, x)| *x = x.centred(q));
        row.retain(|(_, x)| !x.is_zero());
    }
    stacked.rows.extend((0..a.cols()).map(|j| vec![(j, q.clone())]));
    stacked.into()
}
