//! The best methods, for the algorithms that need a question answered on their way.

use super::hermite::hermite_basis;
use super::kernel::kernel_form;
use super::update::add_generators;
use crate::algorithms::hermite::Subroutines;

pub const SUBROUTINES: Subroutines =
    Subroutines { hermite_basis, add_generators, kernel: |cx, a| kernel_form(cx, a, None) };
