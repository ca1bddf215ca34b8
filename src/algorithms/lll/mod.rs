//! Lattice reduction, after Lenstra, Lenstra and Lovász [LLL 1982]. Start reading at [`certified`].
//!
//! Floating point only finds unimodular matrices, which are applied to the basis exactly. So the
//! lattice is preserved whatever the rounding errors. Every floating-point sum has a fixed order
//! and no fused multiply-add, so the result is the same on any CPU.
//!
//! The rows b_i are the basis, b*_i its Gram-Schmidt vectors, and μ_ij = ⟨b_i, b*_j⟩/‖b*_j‖². The
//! *Gram-Schmidt profile* is the sequence of the log₂‖b*_i‖. Benchmark inputs are named as in
//! `benches/families.py`.
//!
//! Each module uses only those listed above it.

pub mod conditions;
mod floats;
pub mod products;

mod householder;
pub mod scaled;

pub mod basis;
mod fixed_point;
mod triangle;
mod working_copy;

pub mod certificate;
mod echelon;
mod frame;
mod segments;

mod r_factor;

mod passes;

pub mod feeding;
pub mod gram_schmidt;

mod integral;
pub mod nearest_plane;

mod size_reduction;

pub mod certified;
pub mod cholesky;
