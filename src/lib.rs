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

// The layers. Each uses only those above it, which `scripts/layers.py` checks.
mod base;

mod simd;

mod runtime;

mod matrix;

mod algorithms;

mod dispatch;

mod ops;

mod format;

mod ffi;

pub use base::error::{Error, Result};
pub use base::limits::Limit;
pub use format::{FacetReading, Format, Reader, Reading};
pub use matrix::Matrix;
pub use matrix::rational::RationalMatrix;
pub use ops::batch::batch;
pub use ops::group::{
    Group, cokernel, homomorphism_cokernel, homomorphism_image, homomorphism_kernel, quotient_group,
};
pub use ops::homology::{Complex, cohomology, cohomology_modulo, homology, homology_modulo};
pub use ops::lattice::{
    Membership, Quotient, Solution, contains, dual, equal, index, intersect, intersect_equations,
    intersect_span, kernel, kernel_modulo, kernel_modulo_each, lwe_lattice, membership, quotient,
    reduce, saturate, saturation_index, solve, solve_modulo, solve_modulo_each, squared_covolume,
    sum, vector_gcd,
};
pub use ops::linear::{
    determinant, echelon_form, inverse, multiply, nonsingular_minor, pivots, rank, solve_rational,
};
pub use ops::named::{
    ExtendedGcd, Minor, NearVectors, ScaledMatrix, SmithDecomposition,
    SmithDecompositionWithInverses, SplitQuadraticForm, Transformed, TransformedWithInverse,
};
pub use ops::normal_form::{
    Form, compute, compute_modulo, compute_modulo_each, compute_transform,
    compute_transform_inverse, compute_transform_modulo, compute_transform_modulo_each, verify,
};
pub use ops::rational;
pub use ops::reduction::{
    gram_schmidt_profile, lll, lll_gram, lll_transform, nearest_plane, verify_lll,
};
pub use ops::short_basis::{
    augmentation_vector, basis_generator, extend_basis, gram_schmidt, lagrange_reduce, short_basis,
    short_basis_transform, short_saturation, size_reduce, split_quadratic_form, triangularize,
};
pub use ops::smith::{smith, smith_transform, smith_transform_inverse};
pub use ops::verdict::Verdict;
pub use rug::{self, Integer, Rational};
pub use runtime::options::{Algorithm, BasisMethod, Convention, KernelBasis, Options};

#[cfg(test)]
extern crate self as hnf;
#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;
