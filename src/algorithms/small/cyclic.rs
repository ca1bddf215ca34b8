//! The Hermite form of a lattice L of full rank, by splitting Z^n/L into a cyclic part of order G
//! and a rest that is nearly always tiny.
//!
//! Let y hold the cofactors of n - 1 rows, so that y·v is the determinant of those rows and v. Then
//! D, the gcd of y·a over any set of rows a, is a multiple of det L. Write D = G·q, where G is
//! coprime to the last cofactor y_n and every prime of q divides y_n. Modulo a prime of G, the
//! n - 1 rows are independent on the first n - 1 coordinates. So if D is taken over all rows,
//!
//! ```text
//! L = {v : y·v ≡ 0 (mod G)} ∩ (L + qZ^n).
//! ```
//!
//! [`determinant_multiple`] finds D, and [`Split::for_form`] splits it. The Hermite form of
//! L + qZ^n agrees with that of L in all columns but the last, which [`Split::complete`] corrects
//! with one inverse modulo G.

use crate::base::grid::Grid;
use crate::matrix::{Int, dot};
use crate::runtime::{Context, product_work};

/// The factorisation D = G·q.
pub struct Split {
    /// The cofactors y.
    cofactors: Vec<Int>,
    /// The order G of the cyclic part.
    pub order: Int,
    /// The modulus q for the rest of the group.
    pub rest: Int,
    /// (g, s) with g = gcd(y_n, D) ≡ s·y_n (mod D), if the form is wanted.
    bezout: Option<(Int, Int)>,
}

/// The multiple D of the determinant, or 0 if y·a = 0 for all `rows` a. Stops early at a multiple
/// that `suffices`.
pub fn determinant_multiple<'a>(
    cx: Context,
    cofactors: &[Int],
    rows: impl Iterator<Item = &'a [Int]>,
    suffices: impl Fn(&Int) -> bool,
) -> Int {
    let mut multiple = Int::ZERO;
    for row in rows {
        cx.checkpoint();
        multiple = multiple.gcd_with([&dot(row, cofactors)]);
        if !multiple.is_zero() && suffices(&multiple) {
            break;
        }
    }
    multiple
}

impl Split {
    /// The split with G = 1, for a `multiple` small enough to eliminate modulo all of it.
    pub fn trivial(multiple: Int) -> Self {
        Self { cofactors: Vec::new(), order: Int::ONE, rest: multiple, bezout: None }
    }

    pub fn for_form(cofactors: Vec<Int>, multiple: &Int) -> Self {
        let (g, s) = cofactors[cofactors.len() - 1].gcd_and_cofactor(multiple);
        let order = multiple.coprime_part(&g);
        Self { rest: multiple.div_exact(&order), order, cofactors, bezout: Some((g, s)) }
    }

    /// For the invariant factors any coordinate may be the last, so q needs only the primes that
    /// divide all of y.
    pub fn for_invariants(cofactors: &[Int], multiple: &Int) -> Self {
        let order = multiple.coprime_part(&multiple.gcd_with(cofactors));
        Self { order: order.clone(), ..Self::trivial(multiple.div_exact(&order)) }
    }

    /// Turns the form of L + qZ^n into that of L.
    ///
    /// With d the last pivot, a row h becomes h + k·d·e_n for the k in `[0, G)` with
    /// y·h + k·d·y_n ≡ 0.
    pub fn complete(&self, cx: Context, h: &mut Grid<Int>) {
        let (Some((g, s)), n, order) = (&self.bezout, h.cols(), &self.order) else { return };
        let pivot = h[n - 1][n - 1].clone();
        let factor = -s.quotient_modulo(&(g * &pivot), order);
        let work = n * 3 * product_work(order.bits(), order.bits());
        cx.map(work, h.iter_mut().take(n - 1), |row| {
            let k = dot(row, &self.cofactors).product_modulo(&factor, order);
            row[n - 1].add_product(&k, &pivot);
        });
        h[n - 1][n - 1] = &pivot * order;
    }
}

/// The transform U = H·B⁻¹, from `scaled_inverse` = d·B⁻¹ and `scale` = d.
pub fn transform(cx: Context, h: &Grid<Int>, scaled_inverse: &Grid<Int>, scale: &Int) -> Grid<Int> {
    let n = h.cols();
    let work = n * n * 3 * product_work(scale.bits(), scale.bits());
    cx.fill_rows(work, n, n, |i, u: &mut [Int]| {
        for (x, row) in h[i].iter().zip(scaled_inverse.iter()).filter(|(x, _)| !x.is_zero()) {
            for (sum, y) in u.iter_mut().zip(row) {
                sum.add_product(x, y);
            }
        }
        for x in u {
            cx.checkpoint();
            *x = x.div_exact(scale);
        }
    })
}
