//! Bases about as short as their generators, without lattice reduction. Everything is exact.
//!
//! The order of the vectors matters here, so only a convention's choice of rows or columns applies.
//! ‖A‖ is the length of A's longest vector, and d its rank.

mod euclid;
mod generator;
mod gram_schmidt;
mod loose;
mod operations;
mod vector;

pub(crate) use gram_schmidt::{Orthogonalised, gram_determinant, of_gram, size_reduced};
pub(crate) use loose::Loose;
pub use operations::{
    augmentation_vector, basis_generator, extend_basis, gram_schmidt, lagrange_reduce, short_basis,
    short_basis_transform, short_saturation, size_reduce, split_quadratic_form, triangularize,
};
pub(crate) use operations::{check_symmetric, on_rows, oriented, semi_definite};
pub(crate) use vector::{gcd as gcd_cofactors, hermite_kernel, sparse_kernel};
