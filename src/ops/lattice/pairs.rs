//! Two lattices in the same space.

use crate::base::error::Result;
use crate::dispatch::group::Outside;
use crate::dispatch::hermite::hermite_basis;
use crate::dispatch::{intersection, pairs};
use crate::matrix::Matrix;
use crate::ops::operation::{LATTICE, QUESTION, QUOTIENT};
use crate::runtime::options::Options;
use rug::Integer;

/// Whether `a` and `b` generate the same lattice.
///
/// ```
/// let (a, b) = ("[[2 4] [6 8]]".parse()?, "[[2 0] [0 4]]".parse()?);
/// assert!(hnf::equal(&a, &b, &hnf::Options::new())?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn equal(a: &Matrix, b: &Matrix, options: &Options) -> Result<bool> {
    QUESTION.on_pair(a, b, options, |job, a, b| Ok(pairs::equal(job.cx, a, b)))
}

/// Whether the lattice of `a` contains that of `b`.
///
/// ```
/// let (a, b) = ("[[2]]".parse()?, "[[6]]".parse()?);
/// assert!(hnf::contains(&a, &b, &hnf::Options::new())?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn contains(a: &Matrix, b: &Matrix, options: &Options) -> Result<bool> {
    QUESTION.on_pair(a, b, options, |job, a, b| Ok(pairs::contains(job.cx, a, b)))
}

/// The normal form of the lattice that `a` and `b` generate together.
///
/// ```
/// let (a, b) = ("[[4]]".parse()?, "[[6]]".parse()?);
/// assert_eq!(hnf::sum(&a, &b, &hnf::Options::new())?.to_i64()?, [2]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn sum(a: &Matrix, b: &Matrix, options: &Options) -> Result<Matrix> {
    LATTICE.on_pair(a, b, options, |job, a, b| Ok(job.basis(hermite_basis(job.cx, &a.above(b)))))
}

/// The normal form of the intersection of two lattices.
///
/// ```
/// let (a, b) = ("[[4]]".parse()?, "[[6]]".parse()?);
/// assert_eq!(hnf::intersect(&a, &b, &hnf::Options::new())?.to_i64()?, [12]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn intersect(a: &Matrix, b: &Matrix, options: &Options) -> Result<Matrix> {
    LATTICE.on_pair(a, b, options, |job, a, b| Ok(job.basis(intersection::intersect(job.cx, a, b))))
}

/// The index of the lattice of `b` in that of `a`, or 0 if it is infinite.
///
/// # Errors
/// [`Error::Argument`](crate::Error::Argument) if `b` is no sublattice.
///
/// ```
/// let (a, b) = ("[[2]]".parse()?, "[[6]]".parse()?);
/// assert_eq!(hnf::index(&a, &b, &hnf::Options::new())?, 3);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn index(a: &Matrix, b: &Matrix, options: &Options) -> Result<Integer> {
    QUESTION.on_pair(a, b, options, |job, a, b| {
        pairs::index(job.cx, a, b).map(Integer::from).map_err(|Outside(k)| job.no_sublattice(k, b))
    })
}

/// A finitely generated abelian group, as a direct sum of cyclic ones.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quotient {
    /// The orders above 1, each dividing the next, and then 0 for each copy of Z.
    pub invariants: Vec<Integer>,
    /// A vector of the larger lattice for each invariant, which generates that cyclic group.
    pub generators: Matrix,
}

/// The lattice of `a` modulo that of `b`. [`quotient_group`](crate::quotient_group) also gives coordinates.
///
/// # Errors
/// [`Error::Argument`](crate::Error::Argument) if `b` is no sublattice.
///
/// ```
/// let (a, b) = ("[[2 0] [0 1]]".parse()?, "[[6 0]]".parse()?);
/// assert_eq!(hnf::quotient(&a, &b, &hnf::Options::new())?.invariants, [3, 0]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn quotient(a: &Matrix, b: &Matrix, options: &Options) -> Result<Quotient> {
    QUOTIENT.on_pair(a, b, options, |job, a, b| {
        let (orders, generators) =
            pairs::quotient(job.cx, a, b).map_err(|Outside(k)| job.no_sublattice(k, b))?;
        let invariants = orders.into_iter().map(Integer::from).collect();
        Ok(Quotient { invariants, generators: job.result(job.keeping_order(generators.into())) })
    })
}
