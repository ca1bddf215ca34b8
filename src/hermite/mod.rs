//! The engines for the Hermite normal form of a matrix that is held densely, and the types in which
//! they deliver it. All work on rows and give upper triangular forms.

mod basis;
mod coefficients;
pub mod congruences;
pub mod dense;
mod description;
pub mod modulus;
pub mod published;
mod staircase;
pub mod tame;
pub mod wide;

pub use basis::NormalBasis;
pub use coefficients::Coefficients;
pub use description::{Description, with_free_columns};
pub use staircase::Staircase;
