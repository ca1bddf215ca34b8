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
mod inverse;
mod kernel;
mod minors;
mod sample;
mod saturation;
pub mod small;
mod solver;
mod subquotient;
pub mod update;

pub use choose::{Keep, core_of, is_sparse};
pub use conditioning::Decomposition;
pub use describe::describe;
pub use diagonal::decomposition;
pub use divisibility::chain;
pub use form::{form, large_form, saturation, staircase};
pub use invariants::{core_invariants, invariants};
pub use inverse::completed_inverse;
pub use kernel::{kernel_basis, kernel_form};
pub use minors::{determinant, pivots, rank};
pub use saturation::saturation_generators;
pub use solver::{Solver, transform, transform_at_once};
pub use subquotient::{Outside, Subquotient};
