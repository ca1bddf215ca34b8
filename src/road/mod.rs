//! The one road that every operation takes: reduce the matrix to a core, solve the core, lift back.
//!
//! [`choose`] alone decides how a matrix is taken apart. Each other file here is one question, with an
//! answer for each of its decisions, and asks itself again about the parts. All work on rows.

mod choose;
mod cokernel;
mod conditioning;
mod contents;
mod describe;
mod diagonal;
mod divisibility;
mod form;
mod invariants;
mod kernel;
mod minors;
mod sample;
mod solver;
pub mod update;

pub use choose::is_sparse;
pub use cokernel::{free_generators, saturation_generators};
pub use conditioning::Decomposition;
pub use describe::describe;
pub use diagonal::{Diagonal, decomposition};
pub use form::{form, large_form, saturation, small_form, staircase};
pub use invariants::invariants;
pub use kernel::{kernel_basis, kernel_form};
pub use minors::{determinant, pivots, rank};
pub use solver::{Solver, transform};
