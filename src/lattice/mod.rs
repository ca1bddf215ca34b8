//! Operations on lattices. Each takes generators of any rank, and gives bases in normal form.

mod form;
pub(crate) mod kernel;
mod lwe;
mod pairs;
mod single;
mod vectors;

pub use form::Form;
pub use kernel::{kernel_modulo, saturate, saturation_index};
pub use lwe::lwe_lattice;
pub use pairs::{Quotient, contains, equal, index, intersect, quotient, sum};
pub use single::{dual, intersect_equations, intersect_span, squared_covolume};
pub use vectors::{Membership, Solution, membership, reduce, solve, solve_modulo};

use crate::error::Result;
use crate::matrix::{Matrix, Sparse};
use crate::options::Options;
use crate::runtime::{self, Context};

/// Runs `job` on two matrices whose vectors have the same length, in the default convention.
fn on_pair<T>(
    a: &Matrix,
    b: &Matrix,
    options: &Options,
    job: impl FnOnce(Context, &Matrix, &Matrix) -> Result<T>,
) -> Result<T> {
    a.check_same_space(b, options.convention)?;
    runtime::run(options, |cx| {
        job(cx, &a.to_standard(options.convention), &b.to_standard(options.convention))
    })
}

/// Runs `job` on a matrix in the default convention.
pub(crate) fn on_one<T>(
    a: &Matrix,
    options: &Options,
    job: impl FnOnce(Context, &Matrix) -> Result<T>,
) -> Result<T> {
    runtime::run(options, |cx| job(cx, &a.to_standard(options.convention)))
}

fn deliver(basis: Sparse, options: &Options) -> Matrix {
    Matrix::from(basis).into_convention(options.convention)
}
