//! Exact and fast Hermite normal forms of integer matrices, and the lattice operations built on them.
//!
//! ```
//! use hnf::{Convention, Matrix, Options};
//!
//! let a: Matrix = "[[512 142] [12 420]]".parse()?;
//! let h = hnf::compute(&a, &Options::new().convention(Convention::ColumnLower))?;
//! assert_eq!(h.to_i64()?, [2, 0, 49584, 106668]);
//! # Ok::<(), hnf::Error>(())
//! ```
//!
//! Every result is proven, and is the same on any CPU and with any number of threads. Large
//! integers are those of [`rug`], which is re-exported. Operations return an error when memory runs
//! out; `clone`, which cannot, unwinds.

// Each module uses only those above it.
mod error;

mod once;
mod os;

mod limits;

mod grid;

mod simd;

mod options;
mod tuning;

mod runtime;

mod matrix;

mod sparse;

mod modular;

mod exact;

mod hermite;

mod road;

mod basis;
mod linear;
mod smith;

mod lattice;

mod normal_form;

mod format;

mod capi;

pub use basis::{
    augmentation_vector, basis_generator, extend_basis, gram_schmidt, lagrange_reduce, short_basis,
    short_basis_transform, short_saturation, size_reduce, split_quadratic_form, triangularize,
    vector_gcd,
};
pub use error::{Error, Result};
pub use format::{Format, Reader, Reading};
pub use lattice::{
    Membership, Quotient, Solution, contains, dual, equal, index, intersect, intersect_equations,
    intersect_span, kernel, kernel_modulo, lwe_lattice, membership, quotient, reduce, saturate,
    saturation_index, solve, solve_modulo, squared_covolume, sum,
};
pub use limits::Limit;
pub use linear::{determinant, multiply, nonsingular_minor, pivots, rank, solve_rational};
pub use matrix::Matrix;
pub use normal_form::{Form, Verdict, compute, compute_modulo, compute_transform, verify};
pub use options::{Algorithm, BasisMethod, Convention, KernelBasis, Options};
pub use rug::{self, Integer};
pub use smith::{smith, smith_transform};

#[cfg(test)]
extern crate self as hnf;
#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;
