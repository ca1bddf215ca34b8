//! Linear algebra over Z and Q: products, solving, determinants and the echelon form.

mod bareiss;
mod bound;
mod digits;
mod dixon;
mod echelon;
mod lifting;
mod minor;
mod operations;
mod product;
mod radix;
mod rational;
mod reconstruct;
mod system;

pub use echelon::Echelon;
pub use minor::{Minor, leading_order};
pub use operations::{determinant, multiply, pivots, rank, solve_rational};
pub(crate) use operations::{determinant_of, matrix_product};
pub use product::product;
pub use rational::Rational;
pub use system::System;
