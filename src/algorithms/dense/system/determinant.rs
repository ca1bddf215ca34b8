//! The determinant of a system that is solved by lifting.
//!
//! It follows Abbott, Bronstein and Mulders [ABM 1999]. The denominator s of the solution for a
//! random right-hand side (a *projection*) divides det A, and is usually nearly all of it. The
//! *cofactor* det A / s is then found modulo enough primes to cover a proven bound on it.
//!
//! A determinant far below its bound would take many primes. The projection then shows what is
//! cheaper. If its numerators are long, Cramer's rule lowers the bound. If they are short, so is the
//! whole inverse, and often every minor.

use super::{Bound, Solver, System};
use crate::algorithms::dense::bareiss::Bareiss;
use crate::algorithms::dense::bound::determinant_bits;
use crate::algorithms::dense::projection::Projection;
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::modular::ring::WordRing;
use crate::algorithms::modular::{
    ChineseRemainders, Congruences, elimination_work, elimination_work_modulo,
};
use crate::algorithms::primes;
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::{Context, Random, Stage, product_work, work};

/// A cofactor is proven at once if its bound has at most `CHEAP_COFACTOR_BITS` bits, which takes
/// two more primes. Any value from 16 to 256 gives the same time on the benchmark `scrambled 200`.
const CHEAP_COFACTOR_BITS: usize = 64;
/// Cramer's rule is tried if a numerator is longer than its denominator by more than
/// 1/`LONG_SOLUTION_SHARE` of the bound's bits. Any value from 2 to 32 gives the same time for
/// `determinant` of the benchmark `unimodular 50 2000`.
const LONG_SOLUTION_SHARE: usize = 8;
/// If the cofactor's residue modulo p has at most `SMALL_RESIDUE_BITS` bits, it is the cofactor
/// itself, except with probability 2^-12. Any value from 4 to 18 gives the same time on the
/// benchmark `scrambled 200`.
const SMALL_RESIDUE_BITS: usize = 10;

impl System<'_> {
    /// det A: one projection gives a large divisor, and a few primes give the cofactor.
    pub fn determinant(&mut self, cx: Context) -> Int {
        let divisor = match (&self.solver, &self.determinant) {
            (Solver::Lifting(..), None) => {
                self.project(cx, &mut Random::new(cx.tuning.seed), false).modulus
            }
            _ => Int::ONE,
        };
        self.determinant_given(cx, &divisor)
    }

    /// det A / `divisor`, if that takes few primes or at most `budget` work. Also if its residue
    /// modulo p shows that it is small, so that its proof would have to be paid anyway.
    pub fn cheap_cofactor(&mut self, cx: Context, divisor: &Int, budget: usize) -> Option<Int> {
        if let (Solver::Lifting(_, bound), None) = (&self.solver, &self.determinant) {
            let bits = bound.cofactor_bits(divisor);
            let is_cheap = bits <= CHEAP_COFACTOR_BITS
                || bound.seems_nearly_all(cx, divisor)
                || budget > 0 && self.primes_work(cx, bits) <= budget;
            if !is_cheap {
                return None;
            }
        }
        Some(self.determinant_given(cx, divisor).div_exact(divisor))
    }

    /// det A, given a positive divisor of it.
    fn determinant_given(&mut self, cx: Context, divisor: &Int) -> Int {
        if let Some(known) = &self.determinant {
            return known.clone();
        }
        let determinant = match &mut self.solver {
            Solver::FractionFree(factors) => factors.determinant(),
            Solver::Scaled(scaling, inner) => &scaling.determinant() * &inner.determinant(cx),
            Solver::Lifting(_, bound) => {
                let bound = bound.clone();
                self.by_cheapest_proof(cx, bound, divisor)
            }
        };
        self.determinant.insert(determinant).clone()
    }

    fn by_cheapest_proof(&self, cx: Context, mut bound: Bound, divisor: &Int) -> Int {
        let primes = bound.cofactor_bits(divisor) / cx.tuning.prime_limit.ilog2() as usize;
        let Some((projection, rhs)) =
            self.projection.as_ref().filter(|_| primes > cx.tuning.cheap_primes)
        else {
            return self.by_primes(cx, &bound, divisor);
        };
        if projection.bits > projection.denominator.bits() + bound.bits / LONG_SOLUTION_SHARE {
            let by_cramer = cx.stage(Stage::CramerBound, |cx| {
                cramer_bound(cx, &self.matrix, rhs.entries(), projection)
            });
            bound.bits = bound.bits.min(by_cramer);
        }
        let by_primes = self.primes_work(cx, bound.cofactor_bits(divisor));
        let by_inverse = self.inverse_work(cx, &bound, &projection.denominator, divisor);
        // The numerators of a solution are about as long as the largest minors.
        let minor_bits = projection.bits.max(max_bits(self.matrix.entries()));
        let eliminate = |cx: Context| {
            Bareiss::determinant_within(cx, &self.matrix, minor_bits, by_primes.min(by_inverse))
        };
        if let Some(determinant) = cx.stage(Stage::EliminationOnBudget, eliminate) {
            determinant
        } else if by_inverse < by_primes {
            cx.stage(Stage::DeterminantFromInverse, |cx| self.by_inverse(cx, &bound))
        } else {
            self.by_primes(cx, &bound, divisor)
        }
    }

    /// The estimated work of the determinant modulo enough primes to cover `bits` bits.
    fn primes_work(&self, cx: Context, bits: usize) -> usize {
        let (n, primes) = (self.size(), bits / cx.tuning.prime_limit.ilog2() as usize);
        let limbs: usize = self.matrix.entries().iter().map(|x| x.bits() / 64).sum();
        work([primes, elimination_work(n, n) + limbs])
    }

    fn by_primes(&self, cx: Context, bound: &Bound, divisor: &Int) -> Int {
        let missing = (bound.cofactor_bits(divisor) + 1).saturating_sub(bound.p.ilog2() as usize);
        let used = divisor * &Int::Small(bound.p.into());
        let Some(primes) = primes::covering(cx.tuning.prime_limit, missing, &used) else {
            return Bareiss::determinant_of(cx, &self.matrix);
        };
        let mut residues = determinants_modulo(cx, &self.matrix, primes);
        residues.push((bound.p, bound.residue.clone()));
        &cofactor_residue(cx, &residues, divisor) * divisor
    }

    /// The estimated work of [`System::by_inverse`], if the inverse has about the denominator s.
    ///
    /// A long piece of s costs a pass over the inverse for each cyclic factor. Their number shows in
    /// `divisor` if that is nearly all of the determinant, and is otherwise taken to be large.
    fn inverse_work(&self, cx: Context, bound: &Bound, s: &Int, divisor: &Int) -> usize {
        let n = self.size();
        let passes =
            if bound.seems_nearly_all(cx, divisor) { divisor.bits().div_ceil(s.bits()) } else { n };
        let of_piece = |q: &Int| {
            let of_inverse = work([2 * passes, n, n, product_work(q.bits(), q.bits())]);
            of_inverse.min(elimination_work_modulo(n, q))
        };
        primes::split(s).iter().map(of_piece).fold(self.solutions_work(n), usize::saturating_add)
    }

    /// det A from the denominator s of the inverse. The row lattice contains s·Z^n, so its index
    /// |det A| can be computed modulo s. The residue modulo the odd p gives the sign.
    fn by_inverse(&self, cx: Context, bound: &Bound) -> Int {
        let (n, inverse) = (self.size(), self.inverse_congruences(cx));
        let pieces = primes::split(&inverse.modulus);
        let factors = cx.map(pieces.len() * elimination_work(n, n), pieces, |q| {
            // In words, a whole elimination costs less than the residues of the inverse.
            if WordRing::holds(&q) {
                Congruences::index_of_lattice(cx, &self.matrix, &q)
            } else {
                inverse.modulo(q).index(cx)
            }
        });
        let index: Int = factors.iter().product();
        if index.modulo(&Int::Small(bound.p.into())) == bound.residue { index } else { -index }
    }
}

impl Bound {
    /// A b with |det / divisor| < 2^b.
    fn cofactor_bits(&self, divisor: &Int) -> usize {
        (self.bits + 1).saturating_sub(divisor.bits())
    }

    /// Whether det / `divisor` is small modulo p.
    fn seems_nearly_all(&self, cx: Context, divisor: &Int) -> bool {
        cofactor_residue(cx, &[(self.p, self.residue.clone())], divisor).bits()
            <= SMALL_RESIDUE_BITS
    }
}

/// A bound on the bits of det A, from the solution N/s for b. By Cramer's rule
/// det A = det A' · s/N_j, where A' has b in place of column j.
fn cramer_bound(cx: Context, a: &Grid<Int>, b: &[Int], x: &Projection) -> usize {
    let entry = |i: usize, j| if j == x.column { &b[i] } else { &a[i][j] }.clone();
    let replaced = determinant_bits(cx, &Grid::from_fn(a.rows(), a.cols(), entry));
    (replaced + x.denominator.bits() + 1).saturating_sub(x.bits).max(1)
}

fn determinants_modulo(cx: Context, a: &Grid<Int>, primes: Vec<u32>) -> Vec<(u32, Int)> {
    if primes.is_empty() {
        return Vec::new();
    }
    let (n, count) = (a.rows(), primes.len());
    let rows: Vec<usize> = (0..n).collect();
    cx.stage(Stage::DeterminantModuloPrimes { count }, |cx| {
        cx.map(count * elimination_work(n, n), primes, |p| {
            let lu = Lu::new(cx, a, &rows, p);
            (p, if lu.rank() == n { lu.determinant() } else { Int::ZERO })
        })
    })
}

/// The residue near zero of det / divisor modulo the product of the primes.
fn cofactor_residue(cx: Context, residues: &[(u32, Int)], divisor: &Int) -> Int {
    let mut cofactor = ChineseRemainders::new(1);
    for (p, determinant) in residues {
        let p = Int::Small((*p).into());
        cofactor.add(cx, &[determinant * &divisor.inverse_mod(&p)], &p);
    }
    cofactor.centred().swap_remove(0)
}
