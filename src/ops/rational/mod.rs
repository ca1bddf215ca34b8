//! The operations on matrices of fractions.
//!
//! The lattice of N/d is that of N scaled down by d. So each function here brings its arguments to
//! one denominator, calls the function of the same name on the numerators, and divides what scales
//! with them. A modulus q still means the lattice qZ^n. Results with several parts have names, and
//! a [`Matrix`] of integers converts with `into`.
//!
//! ```
//! use hnf::{Options, RationalMatrix, rational};
//! let a: RationalMatrix = "[[1/2 1] [3/2 1]]".parse()?;
//! assert_eq!(rational::compute(&a, &Options::new())?, "[[1/2 1] [0 2]]".parse()?);
//! # Ok::<(), hnf::Error>(())
//! ```

mod arithmetic;
mod group;
mod hermite;
mod lattice;
mod linear;
mod reduction;
mod scale;

#[cfg(doc)]
use crate::matrix::Matrix;

pub use group::{Group, Quotient, quotient, quotient_group};
pub use hermite::{
    Transformed, TransformedWithInverse, compute, compute_modulo, compute_transform,
    compute_transform_inverse, compute_transform_modulo, verify,
};
pub(crate) use lattice::members;
pub use lattice::{
    contains, equal, index, intersect, intersect_equations, intersect_span, kernel, kernel_modulo,
    membership, reduce, solve, solve_modulo, sum,
};
pub(crate) use linear::determinant_scalar;
pub use linear::{determinant, echelon_form, inverse, multiply, pivots, rank, solve_rational};
pub use reduction::{
    NearVectors, gram_schmidt_profile, lll, lll_gram, lll_transform, nearest_plane, verify_lll,
};
