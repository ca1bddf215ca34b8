//! The engines for sparse and nearly triangular matrices. Both eliminate while that is cheap and
//! hand the remaining core to another engine; they differ in which pivots they may take.

pub mod elimination;
pub mod leading;
pub mod substitution;
