//! The mathematics. An algorithm works on rows and knows no convention. It may choose how to do its
//! own arithmetic, but which algorithm answers a question is decided in `dispatch`.

pub mod dense;
pub mod hermite;
pub mod lll;
pub mod modular;
pub mod primes;
pub mod product;
pub mod short_basis;
pub mod simplicial;
pub mod small;
pub mod smith;
pub mod sparse;
