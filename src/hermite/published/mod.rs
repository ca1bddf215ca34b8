//! The algorithms of the literature, for those who want one by name.

mod basic;

use crate::matrix::{Matrix, Sparse};
use crate::options::Algorithm;
use crate::runtime::Context;

pub fn form(cx: Context, a: &Matrix, _algorithm: Algorithm) -> Sparse {
    cx.stage("basic elimination", |cx| basic::form(cx, a.dense().into_owned()))
}
