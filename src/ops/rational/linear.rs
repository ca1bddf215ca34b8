//! Linear algebra on fractions.

use super::scale::on_pair;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::memory::require_integers;
use crate::base::unwind::catching;
use crate::matrix::rational::RationalMatrix;
use crate::matrix::{Int, Matrix};
use crate::ops::linear;
use crate::runtime::options::Options;
use rug::Rational;

/// [`determinant`](crate::determinant) for fractions.
///
/// ```
/// assert_eq!(hnf::rational::determinant(&"[[1/2 1] [0 1/3]]".parse()?, &hnf::Options::new())?, hnf::Rational::from((1, 6)));
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn determinant(a: &RationalMatrix, options: &Options) -> Result<Rational> {
    Ok(determinant_scalar(a, options)?.get(0, 0).expect("it has one entry"))
}

/// [`determinant`] as a 1 × 1 matrix, which takes no long integer for a short result.
pub(crate) fn determinant_scalar(a: &RationalMatrix, options: &Options) -> Result<RationalMatrix> {
    let scalar = |x: Int| Matrix::from(Grid::from_vec(1, 1, vec![x]));
    if a.is_integral() {
        return Ok(scalar(linear::determinant_entry(a.numerators(), options)?).into());
    }
    catching(|| {
        let (numerators, denominators) = a.by_rows();
        let top = linear::determinant_entry(&numerators, options)?;
        require_integers(1, denominators.iter().map(Int::bits).sum(), "a denominator");
        RationalMatrix::new(scalar(top), &denominators.iter().product::<Int>().into())
    })
}

/// [`rank`](crate::rank) for fractions.
///
/// ```
/// assert_eq!(hnf::rational::rank(&"[[1/2 1] [1 2]]".parse()?, &hnf::Options::new())?, 1);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn rank(a: &RationalMatrix, options: &Options) -> Result<usize> {
    linear::rank(a.with_scaled_rows(), options)
}

/// [`pivots`](crate::pivots) for fractions.
///
/// ```
/// assert_eq!(hnf::rational::pivots(&"[[0 1/2]]".parse()?, &hnf::Options::new())?, [1]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn pivots(a: &RationalMatrix, options: &Options) -> Result<Vec<usize>> {
    linear::pivots(a.with_scaled_rows(), options)
}

/// [`multiply`](crate::multiply) for fractions.
///
/// ```
/// let (a, b) = ("[[1/2]]".parse()?, "[[1/3]]".parse()?);
/// assert_eq!(hnf::rational::multiply(&a, &b, &hnf::Options::new())?, "[[1/6]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn multiply(
    a: &RationalMatrix,
    b: &RationalMatrix,
    options: &Options,
) -> Result<RationalMatrix> {
    let product = linear::multiply(a.numerators(), b.numerators(), options)?;
    RationalMatrix::new(product, &(a.denominator().clone() * b.denominator()))
}

/// [`solve_rational`](crate::solve_rational) for fractions.
///
/// ```
/// let (a, b) = ("[[1/2]]".parse()?, "[[1/3]]".parse()?);
/// assert_eq!(hnf::rational::solve_rational(&a, &b, &hnf::Options::new())?, "[[2/3]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn solve_rational(
    a: &RationalMatrix,
    b: &RationalMatrix,
    options: &Options,
) -> Result<RationalMatrix> {
    let (numerators, denominator) = on_pair(a, b, |a, b, _| linear::solve_rational(a, b, options))?;
    Ok(RationalMatrix::in_lowest_terms(numerators, denominator.into()))
}

/// [`inverse`](crate::inverse) for fractions.
///
/// ```
/// assert_eq!(hnf::rational::inverse(&"[[2/3]]".parse()?, &hnf::Options::new())?, "[[3/2]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn inverse(a: &RationalMatrix, options: &Options) -> Result<RationalMatrix> {
    let inverse = linear::inverse(a.numerators(), options)?;
    if a.is_integral() { Ok(inverse) } else { inverse.scaled(&a.denominator().into()) }
}

/// [`echelon_form`](crate::echelon_form) for fractions.
///
/// ```
/// assert_eq!(hnf::rational::echelon_form(&"[[1/2 1/3]]".parse()?, &hnf::Options::new())?, "[[1 2/3]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn echelon_form(a: &RationalMatrix, options: &Options) -> Result<RationalMatrix> {
    linear::echelon_form(a.numerators(), options)
}
