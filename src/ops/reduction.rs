//! Lattice reduction. The order of the vectors matters, so only a convention's choice of rows or
//! columns applies.

use super::operation::{Job, LLL, ORTHOGONALISE};
use super::short_basis::{check_symmetric, semi_definite};
use super::verdict::Verdict;
use crate::algorithms::lll::certified;
use crate::algorithms::lll::conditions::Violation;
use crate::algorithms::product::product;
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::dispatch::minors::{determinant, rank};
use crate::dispatch::reduction;
use crate::matrix::{Int, Matrix};
use crate::runtime::Context;
use crate::runtime::options::{Options, Quality};

/// An LLL-reduced basis of the lattice of any generators, with the δ and η of the options. That it is reduced
/// is proven.
///
/// ```
/// let a = "[[1 1 1] [-1 0 2] [3 5 6]]".parse()?;
/// assert_eq!(hnf::lll(&a, &hnf::Options::new())?.to_i64()?, [0, 1, 0, 1, 0, 1, -1, 0, 2]);
/// # Ok::<(), hnf::Error>(())
/// ```
///
/// # Errors
/// [`Error::Argument`] for a δ or an η outside its range; see [`Options::lll`].
pub fn lll(a: &Matrix, options: &Options) -> Result<Matrix> {
    LLL.on_one(a, options, |job, a| {
        // Dependent vectors have no orientation.
        if job.keeps_orientation && rank(job.cx, a) == a.rows() {
            return Ok(job.result(with_transform(job, a).0));
        }
        Ok(job.result(reduction::lll(job.cx, &a.dense(), job.quality)))
    })
}

/// The result of [`lll`], and a unimodular U that takes `a` to it, followed by zero vectors.
///
/// ```
/// let a = "[[1 0] [7 1]]".parse()?;
/// let (basis, u) = hnf::lll_transform(&a, &hnf::Options::new())?;
/// assert_eq!((basis.to_i64()?, u.to_i64()?), (vec![1, 0, 0, 1], vec![1, 0, -7, 1]));
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn lll_transform(a: &Matrix, options: &Options) -> Result<(Matrix, Matrix)> {
    LLL.on_one(a, options, |job, a| {
        let (basis, u) = with_transform(job, a);
        Ok((job.result(basis), job.result(u)))
    })
}

fn with_transform(job: &Job, a: &Matrix) -> (Matrix, Matrix) {
    let (basis, u) = reduction::lll_transform(job.cx, &a.dense(), job.quality, job.is_reduced);
    match vector_to_negate(job, &u) {
        Some(last) => (negating_row(basis, last), negating_row(u, last)),
        None => (basis, u),
    }
}

/// The last vector, if the unimodular `u` must keep the orientation and does not. Signs do not matter
/// to the conditions of LLL.
fn vector_to_negate(job: &Job, u: &Matrix) -> Option<usize> {
    // The determinant is ±1, so its residue modulo 3 tells.
    let three = Int::Small(3);
    let is_mirror =
        || determinant(job.cx, &u.map_nonzeros(|x| x.modulo(&three))).modulo(&three) != Int::ONE;
    (job.keeps_orientation && is_mirror()).then(|| u.rows() - 1)
}

/// `a` with row i negated. The zero vectors, which a result leaves out, need nothing.
fn negating_row(mut a: Matrix, i: usize) -> Matrix {
    if i < a.rows() {
        for (j, x) in Vec::from_iter(a.row_nonzeros(i).map(|(j, x)| (j, -x.clone()))) {
            a.set_entry(i, j, x);
        }
    }
    a
}

/// LLL for vectors that are given by their Gram matrix G, which is symmetric and positive semi-definite.
///
/// Returns the Gram matrix Q of a reduced basis, and a unimodular U such that U·G·Uᵀ (in a column convention
/// Uᵀ·G·U) is Q, followed by zero rows and columns.
///
/// # Errors
/// [`Error::Argument`] for any other G, and as [`lll`].
///
/// ```
/// let (gram, _) = hnf::lll_gram(&"[[1 7] [7 50]]".parse()?, &hnf::Options::new())?;
/// assert_eq!(gram, hnf::Matrix::identity(2)?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn lll_gram(gram: &Matrix, options: &Options) -> Result<(Matrix, Matrix)> {
    check_symmetric(gram)?;
    LLL.run(options, |job| {
        let gram = gram.dense();
        let is_hopeless = (0..gram.rows()).any(|i| gram[i][i].is_negative());
        let found =
            if is_hopeless { None } else { reduction::lll_gram(job.cx, &gram, job.quality) };
        let (mut reduced, mut u) = found.ok_or_else(|| not_semi_definite(job.cx, &gram))?;
        if let Some(last) = vector_to_negate(&job, &u) {
            reduced = negating_row(negating_row(reduced, last).transposed(), last);
            u = negating_row(u, last);
        }
        Ok((reduced, job.result(u)))
    })
}

/// The error for a symmetric matrix that is not positive semi-definite, with a hint if its negative is.
fn not_semi_definite(cx: Context, gram: &Grid<Int>) -> Error {
    let error = semi_definite(cx, gram).expect_err("the certificate or the exact test has failed");
    if semi_definite(cx, &gram.map(|x| -x.clone())).is_err() {
        return error;
    }
    Error::Argument(format!("{error}; its negative is, so negate it and the result"))
}

/// Checks that the vectors of `basis` are LLL-reduced for the δ and η of the options, whichever tool made them.
/// Zero vectors are passed over.
///
/// # Errors
/// As [`lll`].
///
/// ```
/// let verdict = hnf::verify_lll(&"[[1 0] [7 1]]".parse()?, &hnf::Options::new())?;
/// assert!(matches!(verdict, hnf::Verdict::Wrong(fault) if fault.contains("size-reduced")));
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn verify_lll(basis: &Matrix, options: &Options) -> Result<Verdict> {
    LLL.on_one(basis, options, |job, rows| {
        let (cx, quality, basis) = (job.cx, job.quality, rows.dense());
        let nonzero: Vec<usize> =
            (0..basis.rows()).filter(|&i| !basis[i].iter().all(Int::is_zero)).collect();
        let name = |i: usize| job.name(nonzero[i], rows);
        let Quality { delta, eta } = quality;
        Ok(match certified::first_fault(cx, &basis.select_rows(&nonzero), quality) {
            None => Verdict::Correct,
            Some(Violation::Size { i, j }) => Verdict::Wrong(format!(
                "{} is not size-reduced against {}: |mu| exceeds eta = {eta}",
                name(i),
                name(j)
            )),
            Some(Violation::Dependent { i }) => {
                Verdict::Wrong(format!("{} depends on those before it", name(i)))
            }
            Some(Violation::Lovasz { i }) => Verdict::Wrong(format!(
                "{} and {} fail the Lovasz condition for delta = {delta}",
                name(i - 1),
                name(i)
            )),
        })
    })
}

/// Babai's nearest plane: for each of `targets` a lattice vector near to it, and its coefficients in `basis`.
///
/// The difference has every |μ| at most 1/2, and a half is rounded towards zero. The basis is taken as it is:
/// the better it is reduced, the nearer is the vector.
///
/// # Errors
/// [`Error::Argument`] if the vectors of `basis` are dependent.
///
/// ```
/// let (a, b) = ("[[4 0] [0 4]]".parse()?, "[[5 11]]".parse()?);
/// let (near, coefficients) = hnf::nearest_plane(&a, &b, &hnf::Options::new())?;
/// assert_eq!((near.to_i64()?, coefficients.to_i64()?), (vec![4, 12], vec![1, 3]));
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn nearest_plane(
    basis: &Matrix,
    targets: &Matrix,
    options: &Options,
) -> Result<(Matrix, Matrix)> {
    ORTHOGONALISE.on_pair(basis, targets, options, |job, rows, targets| {
        let basis = rows.dense();
        let x = reduction::nearest_plane(job.cx, &basis, &targets.dense()).map_err(|i| {
            Error::Argument(format!(
                "{} is zero or depends on those before it; `lll` makes a basis of any generators",
                job.name(i, rows)
            ))
        })?;
        Ok((job.result(product(job.cx, &x, &basis)), job.result(x)))
    })
}

/// The Gram-Schmidt profile: log₂‖b\*ᵢ‖ for each vector, or −∞ for one that depends on those before it.
///
/// However ill-conditioned the vectors are, each value is right to 10⁻⁹, and the same on every machine.
///
/// ```
/// let profile = hnf::gram_schmidt_profile(&"[[8 0] [5 2] [1 1]]".parse()?, &hnf::Options::new())?;
/// assert_eq!(Vec::from_iter(profile.into_iter().map(f64::round)), [3.0, 1.0, f64::NEG_INFINITY]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn gram_schmidt_profile(a: &Matrix, options: &Options) -> Result<Vec<f64>> {
    profile_over(a, &Int::ONE, options)
}

/// The profile of `a` divided by `denominator`.
pub(super) fn profile_over(a: &Matrix, denominator: &Int, options: &Options) -> Result<Vec<f64>> {
    ORTHOGONALISE
        .on_one(a, options, |job, a| Ok(reduction::profile(job.cx, &a.dense(), denominator)))
}
