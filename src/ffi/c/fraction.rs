//! Matrices of fractions in and out.

use super::boundary::{
    Outcome, fractions, give_matrices, give_matrix, hnf_matrix, invalid, scalar, split_fractions,
};
use super::status::hnf_status;
use crate::RationalMatrix;
use std::mem::MaybeUninit;

/// `m` over the positive scalar `denominator`.
pub(super) fn divided(
    m: &RationalMatrix,
    denominator: Option<&hnf_matrix>,
) -> Outcome<RationalMatrix> {
    let denominator = scalar(denominator, "denominator")?;
    if !denominator.is_positive() {
        return Err(invalid(format!("the denominator must be positive, not {denominator}")));
    }
    Ok(RationalMatrix::new(m.numerators().clone(), &(denominator * m.denominator()))?)
}

/// The matrix of fractions `numerators` / `denominator`, for a positive scalar `denominator`.
///
/// These functions take such a matrix, and give fractions where the result has some: hnf_compute*,
/// hnf_verify*, hnf_determinant, hnf_rank, hnf_multiply, hnf_inverse, hnf_echelon_form, hnf_kernel*,
/// hnf_solve*, hnf_membership, hnf_reduce, hnf_equal, hnf_contains, hnf_index, hnf_sum, hnf_intersect*,
/// hnf_quotient*, hnf_lll*, hnf_nearest_plane, hnf_gram_schmidt_profile and hnf_group_*. It can also be
/// copied, transposed, compared and written as text. Elsewhere a fraction is HNF_ERROR_ARGUMENT; that
/// includes moduli, transforms, and getting or setting entries.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_matrix_from_fraction(
    numerators: Option<&hnf_matrix>,
    denominator: Option<&hnf_matrix>,
    out: Option<&mut MaybeUninit<Box<hnf_matrix>>>,
) -> hnf_status {
    give_matrix(out, "out", || divided(fractions(numerators, "numerators")?, denominator))
}

/// Any matrix as integer numerators and their least positive denominator, a scalar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hnf_matrix_to_fraction(
    m: Option<&hnf_matrix>,
    numerators: *mut *mut hnf_matrix,
    denominator: *mut *mut hnf_matrix,
) -> hnf_status {
    let body = || Ok(split_fractions(fractions(m, "m")?.clone()));
    // SAFETY: the header asks for writable outputs.
    unsafe { give_matrices([(numerators, "numerators"), (denominator, "denominator")], body) }
}
