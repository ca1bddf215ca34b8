//! The computations that some algorithms need as subroutines.

use super::hermite_basis::HermiteBasis;
use crate::matrix::Matrix;
use crate::runtime::Context;

/// The caller supplies these functions, so that each can choose the method that suits its matrix.
pub struct Subroutines {
    pub hermite_basis: fn(Context, &Matrix) -> HermiteBasis,
    /// The Hermite basis of a lattice enlarged by further generators, or `None` if it contains
    /// them.
    pub add_generators: fn(Context, &HermiteBasis, &Matrix) -> Option<HermiteBasis>,
    /// The Hermite basis of the x with x·A = 0.
    pub kernel: fn(Context, &Matrix) -> HermiteBasis,
}
