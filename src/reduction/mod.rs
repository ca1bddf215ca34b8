//! Lattice reduction by LLL (Lenstra, Lenstra and Lovász), and the short answers built on it.
//!
//! Doubles only *propose*: they find a unimodular matrix, which is applied to the basis exactly. So the
//! lattice is kept whatever they get wrong, and the result is proven reduced afterwards. Every rounded sum
//! has one fixed order and no fused product, so that the proposals are the same on any CPU.
//!
//! Each file uses only those above it.

mod conditions;
mod floats;
mod products;

mod basis;
mod factor;

mod frame;
mod integral;
mod pivots;
mod triangle;

mod segments;

mod sketch;

mod passes;

mod feeding;

mod nearest;
mod stages;

mod operations;
mod short;

pub use operations::{lll, lll_gram, lll_transform, nearest_plane, verify_lll};
pub(crate) use short::Short;
