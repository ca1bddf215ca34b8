//! The Hermite normal form. [`route`] chooses among the engines, which all work on rows and give
//! upper triangular forms; the functions here translate the conventions.

mod contents;
mod dense;
pub(crate) mod description;
pub(crate) mod modulus;
pub(crate) mod published;
mod quotient;
pub(crate) mod reduction;
pub(crate) mod route;
mod small;
pub(crate) mod sparse;
pub(crate) mod survey;
pub(crate) mod transform;
pub(crate) mod update;
mod verify;
mod wide;

pub use verify::{Verdict, verify};

use crate::error::{Error, Result};
use crate::matrix::{Int, Matrix, Sparse};
use crate::modular::ring::WordRing;
use crate::options::{Algorithm, Options};
use crate::runtime::{self, Context};
use rug::Integer;

/// The Hermite normal form of `a`, in its shape unless the options drop the zero vectors.
///
/// ```
/// use hnf::{Matrix, Options};
/// let a = Matrix::from_rows([[2, 3, 6], [5, 6, 1], [8, 3, 1]])?;
/// assert_eq!(hnf::compute(&a, &Options::new())?.to_string(), "[[1 0 50]\n[0 3 28]\n[0 0 61]]");
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn compute(a: &Matrix, options: &Options) -> Result<Matrix> {
    runtime::run(options, |cx| {
        let a = a.to_standard(options.convention);
        let basis = match (options.algorithm, &options.determinant_multiple) {
            (Algorithm::Auto, None) if !options.drop_zero_vectors => match small::form(cx, &a) {
                // Tiny matrices skip the sparse layout, which would double their time.
                Some(h) => return Ok(Matrix::from(h).into_convention(options.convention)),
                None => route::large_form(cx, &a),
            },
            (_, None) => basis(cx, &a, options.algorithm),
            (_, Some(multiple)) => {
                basis_with_multiple(cx, &a, options.algorithm, &multiple.clone().into())?
            }
        };
        Ok(present(basis, a.rows(), options))
    })
}

/// The normal form H and a unimodular U with H = U·a, or H = a·U in a column convention.
///
/// Where U is not unique, its entries are at most about as long as the largest minor of `a`. If
/// the options drop the zero vectors of H, the matching vectors of U go too.
pub fn compute_transform(a: &Matrix, options: &Options) -> Result<(Matrix, Matrix)> {
    runtime::run(options, |cx| {
        let a = a.to_standard(options.convention);
        let h = basis(cx, &a, options.algorithm);
        let u = transform::transform(cx, &a, &h, !options.drop_zero_vectors);
        Ok((present(h, a.rows(), options), u.into_convention(options.convention)))
    })
}

/// The normal form of L + qZ^n, where the vectors of `a` generate L: an n × n matrix.
///
/// q is any positive integer, and need not be related to the determinant. Nothing is trusted.
pub fn compute_modulo(a: &Matrix, q: &Integer, options: &Options) -> Result<Matrix> {
    let q = positive_modulus(q)?;
    runtime::run(options, |cx| {
        let stacked = modulus::with_modulus(&a.to_standard(options.convention), &q);
        Ok(Matrix::from(basis(cx, &stacked, options.algorithm)).into_convention(options.convention))
    })
}

pub(crate) fn positive_modulus(q: &Integer) -> Result<Int> {
    q.is_positive()
        .then(|| q.clone().into())
        .ok_or_else(|| Error::Argument(format!("the modulus must be positive, not {q}")))
}

/// The nonzero rows of the form, in the default convention.
pub(crate) fn basis(cx: Context, a: &Matrix, algorithm: Algorithm) -> Sparse {
    match algorithm {
        Algorithm::Auto => route::form(cx, a),
        Algorithm::Basic => published::basic(cx, a),
        Algorithm::ModuloDeterminant => published::modulo_determinant(cx, a),
        Algorithm::LinearSpace => published::linear_space(cx, a),
        Algorithm::Heuristic => published::heuristic(cx, a),
    }
}

/// A lattice contains every multiple of its determinant times Z^n. A long multiple is of no use:
/// proving the determinant is far cheaper than eliminating modulo it.
fn basis_with_multiple(
    cx: Context,
    a: &Matrix,
    algorithm: Algorithm,
    multiple: &Int,
) -> Result<Sparse> {
    if a.rows() < a.cols() {
        let (vectors, dimension) = (a.rows(), a.cols());
        return Err(Error::Shape(format!(
            "a multiple of the determinant was given, but {vectors} vectors cannot have rank {dimension}"
        )));
    }
    Ok(match algorithm == Algorithm::Auto && WordRing::holds(multiple) {
        true => route::form(cx, &modulus::with_modulus(a, multiple)),
        false => basis(cx, a, algorithm),
    })
}

/// A basis as the caller wants it: with zero vectors up to `vectors`, and in their convention.
pub(crate) fn present(mut basis: Sparse, vectors: usize, options: &Options) -> Matrix {
    if !options.drop_zero_vectors {
        let mut padded = Sparse::zeros(vectors, basis.cols);
        padded.rows.iter_mut().zip(basis.rows).for_each(|(to, row)| *to = row);
        basis = padded;
    }
    Matrix::from(basis).into_convention(options.convention)
}
