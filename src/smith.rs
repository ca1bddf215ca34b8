//! The Smith normal form.

use crate::error::{Result, advising};
use crate::matrix::{Matrix, Sparse};
use crate::options::Options;
use crate::road::{self, Decomposition};
use crate::runtime;
use rug::Integer;

/// The nonzero invariant factors, each dividing the next. There are as many as the rank.
///
/// ```
/// let a = "[[2 4] [6 8]]".parse()?;
/// assert_eq!(hnf::smith(&a, &hnf::Options::new())?, [2, 4]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn smith(a: &Matrix, options: &Options) -> Result<Vec<Integer>> {
    runtime::run(options, |cx| Ok(road::invariants(cx, a).into_iter().map(Integer::from).collect()))
}

/// (S, U, V) with S = U·a·V and U and V unimodular. S has the shape of `a`, and the invariant
/// factors at the start of its diagonal, in every convention.
///
/// The entries of U and V are at most a few times as long as the largest minor of `a`.
pub fn smith_transform(a: &Matrix, options: &Options) -> Result<(Matrix, Matrix, Matrix)> {
    runtime::run(options, |cx| {
        let Decomposition { invariants, u, v } =
            advising("`smith` gives the invariant factors alone", || road::decomposition(cx, a));
        let mut diagonal = Sparse::zeros(a.rows(), a.cols());
        for (i, invariant) in invariants.into_iter().enumerate() {
            diagonal.rows[i].push((i, invariant));
        }
        Ok((diagonal.into(), u, v))
    })
}
