//! The Smith normal form.

use super::operation::{ALGEBRA, Job, SMITH_TRANSFORM};
use crate::base::error::Result;
use crate::base::grid::collect;
use crate::base::unwind::{advising, catching};
use crate::dispatch::{
    self,
    smith_transform::{Decomposition, inverses, shortened},
};
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::options::Options;
use rug::Integer;

/// The nonzero invariant factors, each dividing the next. There are as many as the rank.
///
/// ```
/// let a = "[[2 4] [6 8]]".parse()?;
/// assert_eq!(hnf::smith(&a, &hnf::Options::new())?, [2, 4]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn smith(a: &Matrix, options: &Options) -> Result<Vec<Integer>> {
    catching(|| Ok(collect(invariants(a, options)?.into_iter().map(Integer::from))))
}

/// [`smith`] without an allocation for each short factor.
pub(crate) fn invariants(a: &Matrix, options: &Options) -> Result<Vec<Int>> {
    ALGEBRA.run(options, |job| Ok(dispatch::invariants::invariants(job.cx, a)))
}

/// (S, U, V) with S = U·a·V and U and V unimodular. S has the shape of `a`, and the invariant
/// factors at the start of its diagonal, in every convention.
///
/// The entries of U and V are at most a few times as long as the largest minor of `a`. For a dense
/// nonsingular `a`, column j of V is about as long as the j-th invariant factor. With the option
/// [`reduced`](Options::reduced) their kernel vectors are reduced, and the others size-reduced against those.
///
/// ```
/// let a = "[[2 4] [6 8]]".parse()?;
/// let (s, u, v) = hnf::smith_transform(&a, &hnf::Options::new())?;
/// assert_eq!(s.to_i64()?, [2, 0, 0, 4]);
/// assert_eq!(&u * &a * &v, s);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn smith_transform(a: &Matrix, options: &Options) -> Result<(Matrix, Matrix, Matrix)> {
    SMITH_TRANSFORM.run(options, |job| {
        let Decomposition { invariants, u, v } = decomposition(&job, a);
        Ok((diagonal(a, invariants), u, v))
    })
}

/// (S, U, V, U⁻¹, V⁻¹), with the first three as from [`smith_transform`].
///
/// ```
/// let a = "[[2 4] [6 8]]".parse()?;
/// let (s, _, _, u_inverse, v_inverse) = hnf::smith_transform_inverse(&a, &hnf::Options::new())?;
/// assert_eq!(&u_inverse * &s * &v_inverse, a);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn smith_transform_inverse(
    a: &Matrix,
    options: &Options,
) -> Result<(Matrix, Matrix, Matrix, Matrix, Matrix)> {
    SMITH_TRANSFORM.run(options, |job| {
        let found = decomposition(&job, a);
        let (u_inverse, v_inverse) = inverses(job.cx, a, &found);
        Ok((diagonal(a, found.invariants), found.u, found.v, u_inverse, v_inverse))
    })
}

fn decomposition(job: &Job, a: &Matrix) -> Decomposition {
    let advice = "`smith` and `cokernel` do without the transforms";
    let found = advising(advice, || dispatch::smith_transform::decomposition(job.cx, a));
    if job.is_reduced { shortened(job.cx, a, found, job.quality) } else { found }
}

fn diagonal(a: &Matrix, invariants: Vec<Int>) -> Matrix {
    let mut diagonal = Sparse::zeros(a.rows(), a.cols());
    for (i, invariant) in invariants.into_iter().enumerate() {
        diagonal.rows[i].push((i, invariant));
    }
    diagonal.into()
}
