//! Products of doubles by faer, which picks its own instruction set. Each entry is an ordinary sum of
//! products, so it is exact on integers while their absolute values add up to at most 2^53.

use crate::error::Error;
use crate::grid::{View, ViewMut};
use faer::{Accum, MatMut, MatRef, Par};
use std::cell::Cell;

thread_local! {
    static HAS_WORKSPACE: Cell<bool> = const { Cell::new(false) };
}

#[cold]
fn require_address_space(bytes: usize) {
    if std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_err() {
        Error::Memory(format!(
            "not enough address space for {} MB of matrix workspace",
            bytes >> 20
        ))
        .raise();
    }
}

/// faer stores columns, so it sees each of our matrices transposed.
fn mirror<'a>(a: View<'a, f64>) -> MatRef<'a, f64> {
    MatRef::from_column_major_slice_with_stride(a.data, a.cols, a.rows, a.stride)
}

fn update(c: ViewMut<f64>, accum: Accum, a: MatRef<f64>, b: MatRef<f64>, factor: f64) {
    if c.rows > 0 && c.cols > 0 {
        // faer reserves twice the last-level cache for each thread, and aborts if it cannot.
        if !HAS_WORKSPACE.get() {
            require_address_space(2 * crate::os::last_level_cache());
            HAS_WORKSPACE.set(true);
        }
        let c = MatMut::from_column_major_slice_with_stride_mut(c.data, c.cols, c.rows, c.stride);
        faer::linalg::matmul::matmul(c, accum, b, a, factor, Par::Seq);
    }
}

/// `c = a·b`.
pub fn set(c: ViewMut<f64>, a: View<f64>, b: View<f64>) {
    update(c, Accum::Replace, mirror(a), mirror(b), 1.0);
}

/// `c = a·bᵀ`.
pub fn set_a_bt(c: ViewMut<f64>, a: View<f64>, b: View<f64>) {
    update(c, Accum::Replace, mirror(a), mirror(b).transpose(), 1.0);
}

/// `c -= a·b`.
pub fn subtract(c: ViewMut<f64>, a: View<f64>, b: View<f64>) {
    update(c, Accum::Add, mirror(a), mirror(b), -1.0);
}

/// `c -= aᵀ·b`.
pub fn subtract_at_b(c: ViewMut<f64>, a: View<f64>, b: View<f64>) {
    update(c, Accum::Add, mirror(a).transpose(), mirror(b), -1.0);
}
