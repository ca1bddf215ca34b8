//! Linear algebra modulo q, for any q.
//!
//! One elimination ([`howell`]) serves primes and composites, in each of the five representations
//! of [`ring`]. Modulo a prime it is an [`lu`] factorisation; modulo any q it solves
//! [`Congruences`]. Smith's elimination splits a span into cyclic [`summands`].

mod congruences;
pub mod howell;
pub mod lu;
mod remainders;
pub mod ring;
mod substitution;
pub mod summands;

pub use congruences::Congruences;
pub use howell::{elimination_work, elimination_work_modulo};
pub use remainders::ChineseRemainders;
