//! One lattice: its part in a subspace, its dual and its volume.

use crate::base::error::Result;
use crate::dispatch::{dual, intersection};
use crate::matrix::Matrix;
use crate::ops::operation::{LATTICE, QUESTION};
use crate::runtime::options::Options;
use rug::Integer;

/// The normal form of the vectors of the lattice of `a` that lie in the rational span of `span`.
///
/// ```
/// let (a, b) = ("[[2 0] [0 3]]".parse()?, "[[1 1]]".parse()?);
/// assert_eq!(hnf::intersect_span(&a, &b, &hnf::Options::new())?.to_i64()?, [6, 6]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn intersect_span(a: &Matrix, span: &Matrix, options: &Options) -> Result<Matrix> {
    LATTICE.on_pair(a, span, options, |job, a, span| {
        Ok(job.basis(intersection::intersect_span(job.cx, a, span)))
    })
}

/// The normal form of the vectors of the lattice of `a` that are orthogonal to every vector of
/// `equations`.
///
/// ```
/// let (a, b) = ("[[2 0] [0 3]]".parse()?, "[[1 -1]]".parse()?);
/// assert_eq!(hnf::intersect_equations(&a, &b, &hnf::Options::new())?.to_i64()?, [6, 6]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn intersect_equations(a: &Matrix, equations: &Matrix, options: &Options) -> Result<Matrix> {
    LATTICE.on_pair(a, equations, options, |job, a, equations| {
        Ok(job.basis(intersection::intersect_equations(job.cx, a, equations)))
    })
}

/// The dual lattice, of the y in the span of L with an integer product with all of L. It is the
/// returned matrix, which is in normal form, over the least positive denominator.
///
/// ```
/// let (basis, denominator) = hnf::dual(&"[[2 0] [0 3]]".parse()?, &hnf::Options::new())?;
/// assert_eq!((basis.to_i64()?, denominator), (vec![3, 0, 0, 2], 6.into()));
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn dual(a: &Matrix, options: &Options) -> Result<(Matrix, Integer)> {
    LATTICE.on_one(a, options, |job, a| {
        let (basis, denominator) = dual::dual(job.cx, a);
        Ok((job.basis(basis), denominator.into()))
    })
}

/// det(BBᵀ) for any basis B of the lattice: 1 for the zero lattice.
///
/// ```
/// assert_eq!(hnf::squared_covolume(&"[[3 4]]".parse()?, &hnf::Options::new())?, 25);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn squared_covolume(a: &Matrix, options: &Options) -> Result<Integer> {
    QUESTION.on_one(a, options, |job, a| Ok(dual::squared_covolume(job.cx, a).into()))
}
