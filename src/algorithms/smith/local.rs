//! The torsion of Z^n/L from an echelon basis H of L, for one element b of a coprime base of the
//! pivots at a time.
//!
//! Modulo a power q of b, the pivots that b does not divide are units. Their Schur complement has a
//! row for each other pivot, which is usually one, and Smith's elimination modulo q decomposes it.
//! If that finds as many summands as there are rows, and each content g is short of q at every
//! prime, then the g are the parts of the invariant factors on the primes of b. Otherwise q is
//! raised. The product of the g divides that of the pivots, so this ends.

use super::coprime_base::{Factor, coprime_base};
use super::cyclic::Cyclic;
use crate::algorithms::hermite::EchelonBasis;
use crate::algorithms::modular::summands::{Summand, summands};
use crate::matrix::sparse::{Accumulator, sparse_row, terms};
use crate::matrix::{Int, Sparse, SparseRow};
use crate::runtime::{Context, Stage, product_work, work};
use std::borrow::Cow;
use std::cell::OnceCell;

/// The first power of b exceeds the highest in a pivot by 1/`FIRST_MARGIN_SHARE` of its exponent.
/// With that margin, scaled rows or columns seldom need a second.
const FIRST_MARGIN_SHARE: usize = 8;
/// A power that was too low grows by at least `GROWTH_BITS`. Up to that length a product with GMP
/// takes less than twice the time of the shortest.
const GROWTH_BITS: usize = 256;

/// The orders of cyclic groups whose sum is the torsion.
pub fn orders(cx: Context, basis: &EchelonBasis) -> Vec<Int> {
    for_each_factor(cx, basis, |factor| match factor.powers[..] {
        // In full rank the pivots multiply to the order of the group.
        [(_, exponent)] if basis.rank() == basis.dimension() => vec![factor.power(exponent)],
        _ => {
            let local = Local::new(cx, basis, factor, Wanted::Orders);
            local.summands.into_iter().map(|summand| summand.content).collect()
        }
    })
}

/// Cyclic groups whose sum is the torsion.
pub fn cyclic_groups(cx: Context, basis: &EchelonBasis) -> Vec<Cyclic> {
    for_each_factor(cx, basis, |factor| {
        let local = Local::new(cx, basis, factor, Wanted::Vectors);
        let above_one = (0..local.summands.len()).filter(|&j| !local.summands[j].content.is_one());
        Vec::from_iter(above_one.map(|j| {
            cx.checkpoint();
            let order = local.summands[j].content.clone();
            Cyclic { order, generator: local.generator(j), form: local.form(j) }
        }))
    })
}

fn for_each_factor<T: Send>(
    cx: Context,
    basis: &EchelonBasis,
    task: impl Fn(&Factor) -> Vec<T> + Sync,
) -> Vec<T> {
    let factors = coprime_base(cx, &Vec::from_iter((0..basis.rank()).map(|i| basis.pivot(i))));
    let entries = basis.rows().iter().map(Vec::len).sum();
    let cost = work([factors.len(), entries, product_work(0, 0)]);
    cx.map(cost, &factors, task).into_iter().flatten().collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Orders,
    /// Generators and forms too. They are dual to each other once g² divides q for each g.
    Vectors,
}

/// H modulo a power q of b.
struct Local<'a> {
    basis: &'a EchelonBasis,
    /// The rows of H, in which long entries may be reduced modulo q.
    rows: Cow<'a, [SparseRow]>,
    units: UnitPivots<'a>,
    /// The rows of the Schur complement, as combinations of those of H.
    combinations: Vec<SparseRow>,
    /// The nonzero columns of the Schur complement.
    columns: Vec<usize>,
    summands: Vec<Summand>,
}

/// The pivots that b does not divide. In a sparse basis few of them are ever met.
struct UnitPivots<'a> {
    basis: &'a EchelonBasis,
    q: Int,
    inverses: Vec<Option<OnceCell<Int>>>,
}

impl<'a> UnitPivots<'a> {
    fn new(basis: &'a EchelonBasis, factor: &Factor, q: &Int) -> Self {
        let mut inverses = vec![Some(OnceCell::new()); basis.rank()];
        for &(i, _) in &factor.powers {
            inverses[i] = None;
        }
        Self { basis, q: q.clone(), inverses }
    }

    /// The inverse modulo q of the pivot of row i, if it is a unit.
    fn inverse(&self, i: usize) -> Option<&Int> {
        Some(self.inverses[i].as_ref()?.get_or_init(|| self.basis.pivot(i).inverse_mod(&self.q)))
    }
}

impl<'a> Local<'a> {
    /// For the first power of b that is high enough.
    fn new(cx: Context, basis: &'a EchelonBasis, factor: &Factor, wanted: Wanted) -> Self {
        let exponents = || factor.powers.iter().map(|(_, exponent)| *exponent);
        let (total, highest) = (exponents().sum::<usize>(), exponents().max().unwrap_or(0));
        // The guess is the power of b that the last g is taken to divide.
        let mut guess = highest + highest / FIRST_MARGIN_SHARE;
        loop {
            guess = guess.min(total);
            let q = factor.power(if wanted == Wanted::Vectors { 2 * guess } else { guess + 1 });
            let (local, bound) = (Self::modulo(cx, basis, factor, &q, wanted), factor.power(guess));
            let last = local.summands.get(factor.powers.len() - 1);
            if last.is_some_and(|summand| summand.content.divides(&bound)) {
                return local;
            }
            assert!(guess < total, "the torsion divides the product of the pivots");
            cx.note(Stage::HigherPower);
            guess += guess.max(GROWTH_BITS / factor.base.bits());
        }
    }

    fn modulo(
        cx: Context,
        basis: &'a EchelonBasis,
        factor: &Factor,
        q: &Int,
        wanted: Wanted,
    ) -> Self {
        let units = UnitPivots::new(basis, factor, q);
        let rows = shortened(basis.rows(), q, factor.powers.len());
        let (pivots, mut sum) = (basis.pivot_columns(), Accumulator::new(basis.dimension()));
        let eliminate = |&(row, _): &(usize, usize)| {
            cx.checkpoint();
            let (mut rest, mut combination) = (Vec::new(), vec![(row, Int::ONE)]);
            sum.add_multiple(&Int::ONE, terms(&rows[row]));
            while let Some((j, x)) = sum.pop() {
                let x = x.modulo(q);
                if x.is_zero() {
                    continue;
                }
                match pivots.binary_search(&j).ok().and_then(|i| Some((i, units.inverse(i)?))) {
                    Some((i, inverse)) => {
                        let multiple = -x.product_modulo(inverse, q);
                        sum.add_multiple(&multiple, terms(&rows[i][1..]));
                        combination.push((i, multiple));
                    }
                    None => rest.push((j, x)),
                }
            }
            (rest, combination)
        };
        let (schur, combinations): (Vec<SparseRow>, _) =
            factor.powers.iter().map(eliminate).unzip();
        let mut columns = Vec::from_iter(schur.iter().flatten().map(|(j, _)| *j));
        columns.sort_unstable();
        columns.dedup();
        let schur = Sparse { cols: basis.dimension(), rows: schur }.into_cols(&columns).into_grid();
        let summands = summands(cx, &schur, q, wanted == Wanted::Vectors);
        Self { basis, rows, units, combinations, columns, summands }
    }

    /// The generator x·H/g of summand j, where x·H ≡ g·u (mod q). It is congruent to u modulo q/g.
    fn generator(&self, j: usize) -> SparseRow {
        let Summand { content, multipliers, .. } = &self.summands[j];
        let mut x = Accumulator::new(self.basis.rank());
        for (t, multiple) in terms(multipliers) {
            x.add_multiple(&multiple.modulo(content), terms(&self.combinations[t]));
        }
        let mut sum = Accumulator::new(self.basis.dimension());
        while let Some((i, multiple)) = x.pop() {
            sum.add_multiple(&multiple.modulo(content), terms(&self.basis.rows()[i]));
        }
        sum.drain().into_iter().map(|(j, x)| (j, x.div_exact(content))).collect()
    }

    /// The form modulo g that is 1 on the u of summand j, and 0 on the other u and on the rows with
    /// unit pivots. Both conditions are triangular, and are met by back substitution.
    fn form(&self, j: usize) -> SparseRow {
        let g = &self.summands[j].content;
        let mut w = vec![Int::ZERO; self.basis.dimension()];
        for (i, Summand { direction, dual, .. }) in self.summands[..=j].iter().enumerate().rev() {
            let mut missing = Int::Small((i == j).into());
            for (at, x) in terms(direction) {
                missing.subtract_product(x, &w[self.columns[at]]);
            }
            for (at, weight) in terms(dual) {
                let entry = &mut w[self.columns[at]];
                entry.add_product(weight, &missing);
                *entry = entry.modulo(g);
            }
        }
        for (i, row) in self.rows.iter().enumerate().rev() {
            let mut missing = Int::ZERO;
            for (column, x) in terms(&row[1..]) {
                missing.subtract_product(x, &w[column]);
            }
            if !missing.is_zero()
                && let Some(inverse) = self.units.inverse(i)
            {
                w[row[0].0] = missing.product_modulo(inverse, g);
            }
        }
        sparse_row(&w)
    }
}

/// `rows`, reduced modulo q if they will be used more than once and some entry is far longer than q,
/// as in the last columns of most Hermite bases.
fn shortened<'a>(rows: &'a [SparseRow], q: &Int, uses: usize) -> Cow<'a, [SparseRow]> {
    let is_long = |x: &Int| x.bits() > q.bits() + GROWTH_BITS;
    if uses == 1 || !rows.iter().flatten().any(|(_, x)| is_long(x)) {
        return Cow::Borrowed(rows);
    }
    let entry = |(j, x): &(usize, Int)| (*j, if is_long(x) { x.modulo(q) } else { x.clone() });
    rows.iter().map(|row| row.iter().map(entry).collect()).collect()
}
