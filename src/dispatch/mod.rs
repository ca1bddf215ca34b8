//! For each question, which algorithm answers it and why.
//!
//! Each question has one function, which lists its methods in order. The last is the general one.
//! All work on rows, and none knows a convention.
//!
//! Most lists are alike. The engines for [`small`] matrices come first. Then [`structure`] takes a
//! sparse matrix apart, into independent blocks or into unit pivots and their Schur complement. The
//! question is asked again of the parts, and their answers are put together. What has no such
//! structure goes to a dense engine.

mod small;
mod structure;

pub mod describe;
pub mod dual;
pub mod group;
pub mod hermite;
pub mod intersection;
pub mod invariants;
pub mod kernel;
pub mod minors;
pub mod pairs;
pub mod rational;
pub mod reduction;
pub mod saturation;
pub mod short_basis;
pub mod smith_transform;
pub mod solver;
mod subroutines;
mod torsion;
pub mod transform;
pub mod transform_modulo;
pub mod update;
