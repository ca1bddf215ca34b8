//! The Hermite normal form of one matrix.

use crate::base::error::{Error, Result};
use crate::dispatch::hermite::{hermite_basis_with, hermite_form};
use crate::matrix::Matrix;
use crate::matrix::moduli::Moduli;
use crate::ops::operation::{COMPUTE, FORM};
use crate::runtime::options::Options;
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
    COMPUTE.on_one(a, options, |job, a| {
        let (multiple, vectors, dimension) = (job.determinant_multiple.as_ref(), a.rows(), a.cols());
        if multiple.is_some() && vectors < dimension {
            return Err(Error::Shape(format!(
                "a multiple of the determinant was given, but {vectors} vectors cannot have rank {dimension}"
            )));
        }
        Ok(job.result(hermite_form(job.cx, a, job.algorithm, multiple, job.has_zero_vectors)))
    })
}

/// The normal form of L + qZ^n, where the vectors of `a` generate L: an n × n matrix.
///
/// q is any positive integer, and need not be related to the determinant. Nothing is trusted.
///
/// ```
/// let h = hnf::compute_modulo(&"[[2 3]]".parse()?, &4.into(), &hnf::Options::new())?;
/// assert_eq!(h, "[[2 1] [0 2]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn compute_modulo(a: &Matrix, q: &Integer, options: &Options) -> Result<Matrix> {
    form_for(a, &Moduli::all(q)?, options)
}

/// [`compute_modulo`] with a modulus for each coordinate, and 0 for none. A single one stands for all. The
/// result has no zero vectors.
///
/// ```
/// let h = hnf::compute_modulo_each(&"[[2 3]]".parse()?, &[4.into(), 0.into()], &hnf::Options::new())?;
/// assert_eq!(h, "[[2 3] [0 6]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn compute_modulo_each(a: &Matrix, moduli: &[Integer], options: &Options) -> Result<Matrix> {
    form_for(a, &Moduli::each(moduli, a, options.convention)?, options)
}

fn form_for(a: &Matrix, moduli: &Moduli, options: &Options) -> Result<Matrix> {
    FORM.on_one(a, options, |job, a| {
        Ok(job.basis(hermite_basis_with(job.cx, a, moduli, job.algorithm)))
    })
}
