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

mod gmp;

mod once;

mod os;

mod limits;

mod memory;

mod unwind;

mod grid;

mod simd;

mod options;
mod tuning;
mod verdict;

mod runtime;

mod matrix;

mod moduli;
mod rational;
mod sparse;

mod product;

mod lll;
mod modular;

mod exact;

mod hermite;
mod small;

mod road;

mod basis;
mod group;
mod linear;

mod reduction;

mod smith;

mod homology;
mod lattice;

mod normal_form;

mod batch;
mod format;

mod guest;

mod capi;
#[cfg(feature = "python")]
mod python;

pub use basis::{
    augmentation_vector, basis_generator, extend_basis, gram_schmidt, lagrange_reduce, short_basis,
    short_basis_transform, short_saturation, size_reduce, split_quadratic_form, triangularize,
};
pub use batch::batch;
pub use error::{Error, Result};
pub use format::{FacetReading, Format, Reader, Reading};
pub use group::{
    Group, cokernel, homomorphism_cokernel, homomorphism_image, homomorphism_kernel, quotient_group,
};
pub use homology::{Complex, cohomology, cohomology_modulo, homology, homology_modulo};
pub use lattice::{
    Membership, Quotient, Solution, contains, dual, equal, index, intersect, intersect_equations,
    intersect_span, kernel, kernel_modulo, kernel_modulo_each, lwe_lattice, membership, quotient,
    reduce, saturate, saturation_index, solve, solve_modulo, solve_modulo_each, squared_covolume,
    sum, vector_gcd,
};
pub use limits::Limit;
pub use linear::{determinant, multiply, nonsingular_minor, pivots, rank, solve_rational};
pub use matrix::Matrix;
pub use normal_form::{
    Form, compute, compute_modulo, compute_modulo_each, compute_transform,
    compute_transform_inverse, compute_transform_modulo, compute_transform_modulo_each, verify,
};
pub use options::{Algorithm, BasisMethod, Convention, KernelBasis, Options};
pub use rational::RationalMatrix;
pub use reduction::{lll, lll_gram, lll_transform, nearest_plane, verify_lll};
pub use rug::{self, Integer};
pub use smith::{smith, smith_transform, smith_transform_inverse};
pub use verdict::Verdict;

#[cfg(test)]
extern crate self as hnf;
#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;
