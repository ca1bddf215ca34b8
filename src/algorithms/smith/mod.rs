//! The Smith normal form, from Hermite forms or other echelon bases.

mod alternating;
mod coprime_base;
mod cyclic;
mod divisibility;
pub mod local;
mod multiplier;

pub use alternating::invariants_of_form;
pub use cyclic::{Cyclic, invariant_summands};
pub use divisibility::chain;
pub use multiplier::Multiplier;
