//! Lattice reduction.

use super::boundary::{
    Buffer, fractions, give_matrices, give_matrix, give_verdict, guard, hnf_matrix,
};
use super::hermite::outputs;
use super::options::{hnf_options, options};
use super::status::hnf_status;
use crate::rational;
use libc::c_char;
use std::mem::MaybeUninit;

/// An LLL-reduced basis of the lattice of any generators, with the delta and eta of the options. That it is
/// reduced is proven. In this and the following functions, of a convention only rows or columns count.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_lll(
    a: Option<&hnf_matrix>,
    o: Option<&hnf_options>,
    basis: Option<&mut MaybeUninit<Box<hnf_matrix>>>,
) -> hnf_status {
    give_matrix(basis, "basis", || Ok(rational::lll(fractions(a, "a")?, options(o))?))
}

/// The result of hnf_lll, and a square unimodular U that takes `a` to it, followed by zero vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hnf_lll_transform(
    a: Option<&hnf_matrix>,
    o: Option<&hnf_options>,
    basis: *mut *mut hnf_matrix,
    u: *mut *mut hnf_matrix,
) -> hnf_status {
    let body = || Ok(outputs(rational::lll_transform(fractions(a, "a")?, options(o))?));
    // SAFETY: the header asks for writable outputs.
    unsafe { give_matrices([(basis, "basis"), (u, "u")], body) }
}

/// LLL for vectors that are given by their Gram matrix G. Gives that of a reduced basis, Q, and a unimodular U
/// such that U G U^T (U^T G U in a column convention) is Q followed by zero rows and columns. Unless G is
/// symmetric and positive semi-definite, that is HNF_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hnf_lll_gram(
    gram: Option<&hnf_matrix>,
    o: Option<&hnf_options>,
    q: *mut *mut hnf_matrix,
    u: *mut *mut hnf_matrix,
) -> hnf_status {
    let body = || Ok(outputs(rational::lll_gram(fractions(gram, "gram")?, options(o))?));
    // SAFETY: the header asks for writable outputs.
    unsafe { give_matrices([(q, "q"), (u, "u")], body) }
}

/// Whether the vectors of `basis`, apart from zero ones, are LLL-reduced for the delta and eta of the options.
/// `correct` and `reason` are as in hnf_verify.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_verify_lll(
    basis: Option<&hnf_matrix>,
    o: Option<&hnf_options>,
    correct: Option<&mut MaybeUninit<bool>>,
    reason: Option<&mut MaybeUninit<*mut c_char>>,
) -> hnf_status {
    give_verdict(correct, reason, || {
        Ok(rational::verify_lll(fractions(basis, "basis")?, options(o))?)
    })
}

/// Babai's nearest plane, exactly: for each of `targets` a lattice vector near to it, and its coefficients in
/// `basis`. That is taken as it is, so reduce it first. If it is dependent, that is HNF_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hnf_nearest_plane(
    basis: Option<&hnf_matrix>,
    targets: Option<&hnf_matrix>,
    o: Option<&hnf_options>,
    vectors: *mut *mut hnf_matrix,
    coefficients: *mut *mut hnf_matrix,
) -> hnf_status {
    let body = || {
        let (basis, targets) = (fractions(basis, "basis")?, fractions(targets, "targets")?);
        let near = rational::nearest_plane(basis, targets, options(o))?;
        Ok([near.vectors, near.coefficients.into()])
    };
    // SAFETY: the header asks for writable outputs.
    unsafe { give_matrices([(vectors, "vectors"), (coefficients, "coefficients")], body) }
}

/// Writes the Gram-Schmidt profile to an array with room for `capacity` values: for each vector, the base-2
/// logarithm of the length of its Gram-Schmidt vector, right to 1e-9. That is -INFINITY for a vector that depends
/// on those before it. With too little room that is HNF_ERROR_OVERFLOW, and nothing is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hnf_gram_schmidt_profile(
    a: Option<&hnf_matrix>,
    o: Option<&hnf_options>,
    profile: *mut f64,
    capacity: usize,
) -> hnf_status {
    guard(|| {
        let found = rational::gram_schmidt_profile(fractions(a, "a")?, options(o))?;
        // SAFETY: the header asks that the array have this capacity.
        unsafe { Buffer::new(profile, capacity, found.len(), "profile") }.map(|own| own.fill(found))
    })
}
