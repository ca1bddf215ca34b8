//! The invariant factors: the structure of the torsion of Z^n / L.
//!
//! A ±1 pivot splits off a factor 1, wherever it is, so sparse elimination needs no way back. For
//! full column rank the group is finite, and the congruences of L span its dual, which is isomorphic
//! to it. Their moduli are small or their rows few, so that is cheap to take apart.

use crate::hermite::route;
use crate::hermite::sparse::elimination::{Rule, eliminate, is_promising};
use crate::hermite::survey::Survey;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::Context;

pub fn invariants(cx: Context, a: &Matrix) -> Vec<Int> {
    let survey = Survey::new(a);
    let content = Int::ZERO.gcd_with(a.nonzeros().map(|(_, _, x)| x));
    let mut orders = if content.is_one()
        && !is_promising(cx, a, &survey, Rule::Unit)
        && Survey::is_full(survey.nonzeros, a.rows(), a.cols())
    {
        dense_orders(cx, a)
    } else {
        let mut primitive = a.to_sparse();
        primitive.rows.iter_mut().flatten().for_each(|(_, x)| *x = x.div_exact(&content));
        sparse_orders(cx, primitive)
    };
    sort_by_divisibility(cx, &mut orders);
    orders.iter().map(|order| order * &content).collect()
}

/// The diagonal of some diagonal matrix that is equivalent to `a`, without its zeros.
fn sparse_orders(cx: Context, a: Sparse) -> Vec<Int> {
    let a = Matrix::from(a);
    let (units, mut core) = match is_promising(cx, &a, &Survey::new(&a), Rule::Unit) {
        true => cx.stage("sparse elimination on units", |cx| {
            let eliminated = eliminate(cx, &a, Rule::Unit);
            (eliminated.pivots.len(), eliminated.core)
        }),
        false => (0, a.into_sparse()),
    };
    let mut orders = vec![Int::ONE; units];
    // An entry that is alone in its row and column is on the diagonal already.
    let mut lengths = vec![0; core.cols];
    core.rows.iter().flatten().for_each(|(j, _)| lengths[*j] += 1);
    let isolated = core.rows.iter_mut().filter(|row| row.len() == 1 && lengths[row[0].0] == 1);
    orders.extend(isolated.flat_map(std::mem::take).map(|(_, x)| x.abs()));
    orders.extend(dense_orders(
        cx,
        &core.without_zero_rows().transposed().without_zero_rows().into(),
    ));
    orders
}

fn dense_orders(cx: Context, a: &Matrix) -> Vec<Int> {
    let mut description = match a.rows() >= a.cols() {
        true => route::describe(cx, a),
        false => route::describe(cx, &a.transposed()),
    };
    let mut orders = vec![Int::ONE; description.pivots.len()];
    if !description.free.is_empty() && !description.parts.is_empty() {
        // The rows of the form with pivot 1 split off. The transpose of the others has full column rank.
        let mut form = description.into_form(cx);
        form.rows.retain(|row| !row[0].1.is_one());
        description = route::describe(cx, &form.transposed().without_zero_rows().into());
    }
    for mut factors in description.parts.iter().flat_map(|part| part.cyclic_orders(cx)) {
        sort_by_divisibility(cx, &mut factors);
        let chain = factors.iter().rev().take_while(|factor| !factor.is_one());
        orders.iter_mut().rev().zip(chain).for_each(|(order, factor)| *order = &*order * factor);
    }
    orders
}

/// Makes each number divide the next, by diag(a, b) ~ diag(gcd, lcm).
fn sort_by_divisibility(cx: Context, orders: &mut [Int]) {
    orders.sort_unstable();
    for end in 1..orders.len() {
        cx.checkpoint();
        for k in (1..=end).rev() {
            if orders[k - 1].divides(&orders[k]) {
                break;
            }
            let gcd = orders[k - 1].gcd(&orders[k]);
            (orders[k], orders[k - 1]) = (&orders[k - 1].div_exact(&gcd) * &orders[k], gcd);
        }
    }
}
