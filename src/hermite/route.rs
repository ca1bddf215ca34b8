//! Chooses the engines for a matrix. An engine that returns `None` has found itself on the wrong
//! input, and the next takes over; the dense one takes anything.

use super::contents::without_contents;
use super::description::Description;
use super::sparse::{leading, substitution};
use super::survey::Survey;
use super::{dense, modulus, small, wide};
use crate::exact::Minor;
use crate::matrix::{Layout, Matrix, Sparse};
use crate::runtime::Context;

/// The nonzero rows of the Hermite form.
pub fn form(cx: Context, a: &Matrix) -> Sparse {
    match small::form(cx, a) {
        Some(form) => Sparse::from_grid(&form).without_zero_rows(),
        None => large_form(cx, a),
    }
}

/// [`form`] for a matrix that machine words cannot finish.
pub fn large_form(cx: Context, a: &Matrix) -> Sparse {
    without_contents(cx, a, |a| {
        let survey = Survey::new(a);
        // Pivots that lead their rows are rows of the form already, so they come first.
        let core_form = |cx: Context, core: &Matrix| {
            without_contents(cx, core, |core| describe(cx, core).into_form(cx))
        };
        leading::form(cx, a, &survey, core_form)
            .or_else(|| wide::form(cx, a, form))
            .unwrap_or_else(|| describe_surveyed(cx, a, &survey).into_form(cx))
    })
}

/// The lattice of the rows, as equations and congruences.
pub fn describe(cx: Context, a: &Matrix) -> Description {
    describe_surveyed(cx, a, &Survey::new(a))
}

fn describe_surveyed(cx: Context, a: &Matrix, survey: &Survey) -> Description {
    let describe_core = |cx: Context, core: &Matrix| {
        modulus::describe(cx, core, &Survey::new(core)).unwrap_or_else(|| describe_dense(cx, core))
    };
    modulus::describe(cx, a, survey)
        .or_else(|| substitution::describe(cx, a, survey, describe_core))
        .unwrap_or_else(|| describe_dense(cx, a))
}

fn describe_dense(cx: Context, a: &Matrix) -> Description {
    Minor::require_memory(a.rows(), a.cols(), matches!(a.0, Layout::Sparse(_)).into());
    cx.stage(format_args!("dense {} x {}", a.rows(), a.cols()), |cx| {
        dense::describe(cx, &a.dense())
    })
}
