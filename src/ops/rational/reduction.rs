//! Lattice reduction on fractions.

use super::hermite::Transformed;
use super::scale::on_pair;
use crate::base::error::Result;
use crate::matrix::Matrix;
use crate::matrix::rational::RationalMatrix;
use crate::ops::reduction;
use crate::ops::verdict::Verdict;
use crate::runtime::options::Options;

/// The answer of [`nearest_plane`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearVectors {
    /// A lattice vector for each target.
    pub vectors: RationalMatrix,
    /// Their coefficients in the basis.
    pub coefficients: Matrix,
}

/// [`lll`](crate::lll) for fractions.
///
/// ```
/// let a = "[[1/2 0] [7/2 1/2]]".parse()?;
/// assert_eq!(hnf::rational::lll(&a, &hnf::Options::new())?, "[[1/2 0] [0 1/2]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn lll(a: &RationalMatrix, options: &Options) -> Result<RationalMatrix> {
    a.scale().divide(reduction::lll(a.numerators(), options)?)
}

/// [`lll_transform`](crate::lll_transform) for fractions.
///
/// ```
/// let a = "[[1/2 0] [7/2 1/2]]".parse()?;
/// assert_eq!(hnf::rational::lll_transform(&a, &hnf::Options::new())?.transform.to_i64()?, [1, 0, -7, 1]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn lll_transform(a: &RationalMatrix, options: &Options) -> Result<Transformed> {
    Transformed::new(reduction::lll_transform(a.numerators(), options)?, a.scale())
}

/// [`lll_gram`](crate::lll_gram) for fractions.
///
/// ```
/// let found = hnf::rational::lll_gram(&"[[1/2 7/2] [7/2 25]]".parse()?, &hnf::Options::new())?;
/// assert_eq!(found.result, "[[1/2 0] [0 1/2]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn lll_gram(gram: &RationalMatrix, options: &Options) -> Result<Transformed> {
    Transformed::new(reduction::lll_gram(gram.numerators(), options)?, gram.scale())
}

/// [`verify_lll`](crate::verify_lll) for fractions.
///
/// ```
/// let a = "[[1/2 0] [7/2 1/2]]".parse()?;
/// assert_ne!(hnf::rational::verify_lll(&a, &hnf::Options::new())?, hnf::Verdict::Correct);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn verify_lll(basis: &RationalMatrix, options: &Options) -> Result<Verdict> {
    reduction::verify_lll(basis.numerators(), options)
}

/// [`nearest_plane`](crate::nearest_plane) for fractions.
///
/// ```
/// let (a, b) = ("[[1/2]]".parse()?, "[[5/3]]".parse()?);
/// assert_eq!(hnf::rational::nearest_plane(&a, &b, &hnf::Options::new())?.vectors, "[[3/2]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn nearest_plane(
    basis: &RationalMatrix,
    targets: &RationalMatrix,
    options: &Options,
) -> Result<NearVectors> {
    on_pair(basis, targets, |basis, targets, scale| {
        let (vectors, coefficients) = reduction::nearest_plane(basis, targets, options)?;
        Ok(NearVectors { vectors: scale.divide(vectors)?, coefficients })
    })
}

/// [`gram_schmidt_profile`](crate::gram_schmidt_profile) for fractions.
///
/// ```
/// let profile = hnf::rational::gram_schmidt_profile(&"[[1/4 0]]".parse()?, &hnf::Options::new())?;
/// assert!((profile[0] + 2.0).abs() < 1e-9);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn gram_schmidt_profile(a: &RationalMatrix, options: &Options) -> Result<Vec<f64>> {
    reduction::profile_over(a.numerators(), &a.denominator().clone().into(), options)
}
