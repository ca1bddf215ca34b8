//! The dense leaf. Linear algebra over Z and Q: products, solving, determinants and the echelon form.

mod bareiss;
pub mod binary;
mod bound;
mod digits;
mod dixon;
mod echelon;
mod lifting;
mod minor;
mod product;
mod radix;
mod rational;
mod reconstruct;
mod system;
mod tableau;
pub mod two_adic;
mod whole;

pub use bareiss::{Bareiss, adjugate, is_even};
pub use echelon::Echelon;
pub use minor::{Minor, leading_order};
pub use product::product;
pub use rational::Rational;
pub use system::System;
pub use whole::{densify, determinant, matrix_product, rank};
