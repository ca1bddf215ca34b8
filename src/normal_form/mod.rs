//! The public operations that compute, keep and check the Hermite normal form.

mod compute;
mod form;
mod verify;

pub use compute::{compute, compute_modulo, compute_transform};
pub use form::Form;
pub use verify::{Verdict, verify};
