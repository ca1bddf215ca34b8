//! Kernels, over Z and modulo q.

use super::conventions::deliver;
use crate::basis::{hermite_kernel, size_reduced, sparse_kernel};
use crate::error::{Error, Result, advising};
use crate::hermite::NormalBasis;
use crate::matrix::{Int, Matrix, Sparse, positive_modulus};
use crate::options::{Convention, KernelBasis, Options};
use crate::road;
use crate::runtime::{self, Context};
use rug::Integer;

/// A basis of all integer x with x·a = 0, or a·x = 0 in a column convention. It is in normal form
/// unless the options ask for another [`KernelBasis`].
///
/// ```
/// let a = "[[2] [4] [6]]".parse()?;
/// assert_eq!(hnf::kernel(&a, &hnf::Options::new())?.to_string(), "[[1 1 -1]\n[0 3 -2]]");
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn kernel(a: &Matrix, options: &Options) -> Result<Matrix> {
    let convention = options.convention;
    // The other kinds are in no normal form, so only the choice of rows or columns applies to them.
    let on_rows = |basis: &dyn Fn(Context, &Matrix) -> Matrix| {
        runtime::run(options, |cx| {
            Ok(basis(cx, &a.to_standard(convention.unreversed()))
                .into_convention(convention.unreversed()))
        })
    };
    let of_vector = |basis: fn(Context, &[Int]) -> Sparse| match a.dimension(convention) {
        1 => on_rows(&|cx, a| basis(cx, a.dense().entries()).into()),
        _ => Err(Error::Shape(format!(
            "this kind of kernel basis needs {}s of one entry, not a {} matrix",
            convention.vector(),
            a.shape()
        ))),
    };
    match options.kernel_basis {
        KernelBasis::NormalForm => runtime::run(options, |cx| {
            Ok(deliver(normal_form(cx, a, convention).into_sparse(), options))
        }),
        KernelBasis::Cheapest => on_rows(&|cx, a| road::kernel_basis(cx, a).into()),
        KernelBasis::SizeReduced => on_rows(&|cx, a| {
            // From the last row up, each row of the form brings one new coordinate and little volume.
            let mut basis = normal_form(cx, a, Convention::RowUpper).into_sparse();
            basis.rows.reverse();
            size_reduced(cx, &basis.into_grid()).into()
        }),
        KernelBasis::Sparse => of_vector(sparse_kernel),
        KernelBasis::Bounded => of_vector(hermite_kernel),
    }
}

fn normal_form(cx: Context, a: &Matrix, convention: Convention) -> NormalBasis {
    let advice = "a basis that is not in normal form may fit: ask for the kernel basis `cheapest`";
    advising(advice, || road::kernel_form(cx, a, convention, None))
}

/// The normal form of {x : x·a ≡ 0 (mod q)}, or of {x : a·x ≡ 0} in a column convention, for any
/// positive q. This lattice has full rank. The image modulo q is [`compute_modulo`](crate::compute_modulo).
pub fn kernel_modulo(a: &Matrix, q: &Integer, options: &Options) -> Result<Matrix> {
    let q = positive_modulus(q)?;
    runtime::run(options, |cx| {
        Ok(deliver(road::kernel_form(cx, a, options.convention, Some(&q)).into_sparse(), options))
    })
}
