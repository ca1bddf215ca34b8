//! Lattices whose generators show a modulus.

use super::shape::is_sparse;
use crate::algorithms::dense::Dixon;
use crate::algorithms::modular::elimination_work_modulo;
use crate::algorithms::modular::ring::WordRing;
use crate::matrix::{Int, Matrix, max_bits};
use crate::runtime::{Context, work};

/// The lcm of the q_j may be longer than the longest of them, or than a word, by this factor.
const VISIBLE_MODULUS_GROWTH: usize = 2;

/// If every column j has a row q_j·e_j, the lattice contains qZ^n for q = lcm(q_j). Gives q, and the
/// rows that are not multiples of it along an axis.
pub fn visible_modulus(cx: Context, a: &Matrix) -> Option<(Int, Matrix)> {
    let axis = |i: usize| {
        let mut entries = a.row_nonzeros(i);
        entries.next().filter(|_| entries.next().is_none())
    };
    let axes: Vec<_> = (a.rows() >= a.cols()).then(|| (0..a.rows()).map(axis).collect())?;
    let mut moduli =
        (axes.iter().flatten().count() >= a.cols()).then(|| vec![Int::ZERO; a.cols()])?;
    for &(j, x) in axes.iter().flatten() {
        moduli[j] = moduli[j].gcd(x);
    }
    let q = short_multiple(&moduli)?;
    let rows: Vec<usize> =
        (0..a.rows()).filter(|&i| axes[i].is_none_or(|(_, x)| !q.divides(x))).collect();
    let rows = a.select_rows(&rows);
    // With a long q and enough other rows, one solution can be cheaper than n³ long products.
    let is_cheaper = || {
        let (n, bits) = (a.cols(), rows.max_bits());
        elimination_work_modulo(n, &q) <= Dixon::work(n, work([n, bits]), work([n, n, bits]))
    };
    (WordRing::holds(&q) || rows.rows() < a.cols() || is_sparse(cx, a) || is_cheaper())
        .then_some((q, rows))
}

/// The lcm of `moduli`, unless one is 0. Also unless it is long, as it then says less than they do.
pub fn short_multiple(moduli: &[Int]) -> Option<Int> {
    let most_bits = VISIBLE_MODULUS_GROWTH * max_bits(moduli).max(u64::BITS as usize);
    let join =
        |lcm: Int, q: &Int| (!q.is_zero()).then(|| lcm.lcm(q)).filter(|q| q.bits() <= most_bits);
    moduli.iter().try_fold(Int::ONE, join)
}
