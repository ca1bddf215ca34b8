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

pub(crate) use gram_schmidt::size_reduced;
pub use operations::{
    augmentation_vector, basis_generator, extend_basis, gram_schmidt, lagrange_reduce, short_basis,
    short_basis_transform, short_saturation, size_reduce, split_quadratic_form, triangularize,
    vector_gcd,
};
pub(crate) use vector::{hermite_kernel, sparse_kernel};
