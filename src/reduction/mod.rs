//! Reduced bases with their proof, and the short answers built on them.
//!
//! Each file uses only those above it.

mod integral;

mod nearest;
mod stages;

mod operations;
mod short;

pub use operations::{lll, lll_gram, lll_transform, nearest_plane, verify_lll};
pub(crate) use short::Short;
