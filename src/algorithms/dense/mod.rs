//! Dense linear algebra over Z and Q: solving, determinants and the echelon form.
//!
//! [`Minor`] finds a nonsingular minor, and [`Echelon`] proves that it has the rank profile. A
//! [`System`] solves with it and finds its determinant, by [`Dixon`]'s p-adic lifting or by
//! [`Bareiss`]'s fraction-free elimination.

mod bareiss;
mod bound;
mod defect;
mod denominator;
mod digits;
mod dixon;
mod echelon;
mod expansion;
mod gram;
mod lifting;
mod long_lifting;
mod long_radix;
mod minor;
mod projection;
mod radix;
mod rank_and_determinant;
mod rational;
mod reconstruct;
mod rhs_digits;
mod scaling;
mod system;
mod tableau;
pub mod two_adic;

pub use bareiss::{Bareiss, adjugate, has_uniform_length};
pub use dixon::Dixon;
pub use echelon::Echelon;
pub use minor::{Minor, leading_order};
pub use rank_and_determinant::{densify, determinant, rank};
pub use rational::Fractions;
pub use scaling::{Lines, scaled_lines};
pub use system::System;
