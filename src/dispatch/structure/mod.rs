//! How a matrix is taken apart.
//!
//! A question that does not depend on the order of the columns, such as the rank or the Smith form,
//! may take pivots anywhere: [`choose`]. A Hermite form must follow that order: [`choose_ordered`].
//! Either way the parts are smaller than the whole, so asking again about them comes to an end. A
//! choice that shows in a result depends on the entries alone, never on their layout or on the
//! threads.

mod contents;
mod modulus;
mod ordered;
mod sample;
mod schur;
pub mod shape;
mod strategy;
mod triangle;

pub use contents::{primitive_columns, primitive_rows, without_contents};
pub use modulus::{short_multiple, visible_modulus};
pub use ordered::{OrderedStrategy, Terms, choose_ordered};
pub use schur::{Keep, Part, Pivoted, SchurComplement, pivoted_around, schur_complement};
pub use strategy::{Strategy, choose, falls_apart};
pub use triangle::permuted_triangle;
