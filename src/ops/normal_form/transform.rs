//! The normal form with the matrices that lead to it and back.

use crate::algorithms::hermite::HermiteBasis;
use crate::base::error::Result;
use crate::dispatch::hermite::padded;
use crate::dispatch::transform::{basis_then_transform, completed_inverse, form_with_transform};
use crate::dispatch::transform_modulo::basis_and_transform;
use crate::matrix::Matrix;
use crate::matrix::moduli::Moduli;
use crate::ops::operation::{Job, TRANSFORM, TRANSFORM_MODULO};
use crate::runtime::options::Options;
use rug::Integer;

/// The Hermite normal form H and a unimodular U with H = U·a, or H = a·U in a column convention.
///
/// Where U is not unique, its entries are at most about as long as the largest minor of `a`, and
/// far shorter with the option [`reduced`](Options::reduced). If the options drop the zero vectors
/// of H, the matching vectors of U go too.
///
/// ```
/// let a = "[[2 4] [6 8]]".parse()?;
/// let (h, u) = hnf::compute_transform(&a, &hnf::Options::new())?;
/// assert_eq!(&u * &a, h);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn compute_transform(a: &Matrix, options: &Options) -> Result<(Matrix, Matrix)> {
    TRANSFORM.on_one(a, options, |job, a| {
        let (h, u) = form_and_transform(job, a);
        Ok((job.result(h), job.result(u)))
    })
}

/// (H, U, U⁻¹), with H and U as from [`compute_transform`]. If the options drop the zero vectors of H, the
/// third matrix is the part of U⁻¹ that takes the rest of H back to `a`.
///
/// ```
/// let a = "[[2 4] [6 8]]".parse()?;
/// let (h, _, inverse) = hnf::compute_transform_inverse(&a, &hnf::Options::new())?;
/// assert_eq!(&inverse * &h, a);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn compute_transform_inverse(
    a: &Matrix,
    options: &Options,
) -> Result<(Matrix, Matrix, Matrix)> {
    TRANSFORM.on_one(a, options, |job, a| {
        let (h, u) = form_and_transform(job, a);
        let basis = HermiteBasis::from_reduced(h.to_sparse().without_zero_rows());
        let inverse = completed_inverse(job.cx, &u, basis.coordinates(job.cx, a).into());
        Ok((job.result(h), job.result(u), job.result(inverse)))
    })
}

/// The H of [`compute_modulo`](crate::compute_modulo), and a U with entries in `[0, q)` and H ≡ U·a (mod q),
/// or H ≡ a·U in a column convention.
///
/// ```
/// let (h, u) = hnf::compute_transform_modulo(&"[[3]]".parse()?, &7.into(), &hnf::Options::new())?;
/// assert_eq!((h.to_i64()?, u.to_i64()?), (vec![1], vec![5]));
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn compute_transform_modulo(
    a: &Matrix,
    q: &Integer,
    options: &Options,
) -> Result<(Matrix, Matrix)> {
    transform_for(a, &Moduli::all(q)?, options)
}

/// [`compute_transform_modulo`] with moduli as in [`compute_modulo_each`](crate::compute_modulo_each). If none is
/// 0, the entries of U are below their least common multiple.
///
/// ```
/// let (a, moduli) = ("[[3 1]]".parse()?, [7.into(), 2.into()]);
/// let (h, _) = hnf::compute_transform_modulo_each(&a, &moduli, &hnf::Options::new())?;
/// assert_eq!(h, hnf::Matrix::identity(2)?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn compute_transform_modulo_each(
    a: &Matrix,
    moduli: &[Integer],
    options: &Options,
) -> Result<(Matrix, Matrix)> {
    transform_for(a, &Moduli::each(moduli, a, options.convention)?, options)
}

fn transform_for(a: &Matrix, moduli: &Moduli, options: &Options) -> Result<(Matrix, Matrix)> {
    TRANSFORM_MODULO.on_one(a, options, |job, a| {
        let (h, u) = basis_and_transform(job.cx, a, moduli, job.algorithm);
        Ok((job.basis(h), job.result(u)))
    })
}

/// H and U in the default convention.
#[inline]
fn form_and_transform(job: &Job, a: &Matrix) -> (Matrix, Matrix) {
    if !job.is_reduced {
        return form_with_transform(job.cx, a, job.algorithm, job.has_zero_vectors);
    }
    let (h, mut u) = basis_then_transform(job.cx, a, job.algorithm, false);
    if h.rank() < a.rows()
        && let Some(kernel) = job.reduced_kernel(a)
    {
        u = kernel.shorten(job.cx, u);
        if job.has_zero_vectors {
            u.append(job.keeping_order(kernel.into_matrix()));
        }
    }
    (padded(h, u.rows()), u)
}
