//! A nonsingular system: its solutions and its determinant.
//!
//! The determinant follows Abbott, Bronstein and Mulders [ABM 1999]. The denominator s of the
//! solution for a random right-hand side (a *projection*) divides det A, and is usually nearly all
//! of it. The *cofactor* det A / s is then found modulo enough primes to cover a proven bound on
//! it. If that would take many primes, [`System::tighten`] lowers the bound by Cramer's rule, or
//! gets the determinant from the inverse. With fraction-free elimination it is simply the last
//! pivot.

use super::bareiss::Bareiss;
use super::bound::determinant_bits;
use super::dixon::Dixon;
use super::lifting::concurrent_setup_work;
use super::rational::Fractions;
use super::scaling::Scaling;
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::modular::ring::WordRing;
use crate::algorithms::modular::{
    ChineseRemainders, Congruences, elimination_work, elimination_work_modulo, primes,
};
use crate::base::grid::Grid;
use crate::base::memory::require_integers;
use crate::matrix::{Int, identity, max_bits};
use crate::runtime::Stage;
use crate::runtime::tuning::FRACTION_FREE_PERCENT;
use crate::runtime::{Context, Random, product_work, work};
use std::borrow::Cow;

/// A cofactor is proven at once if its bound has at most `CHEAP_COFACTOR_BITS` bits, which takes
/// two more primes. Any value from 16 to 256 gives the same time on the benchmark `scrambled 200`.
const CHEAP_COFACTOR_BITS: usize = 64;
/// Cramer's rule is tried if a numerator is longer than its denominator by more than
/// 1/`LONG_SOLUTION_SHARE` of the bound's bits. Any value from 2 to 32 gives the same time for
/// `determinant` of the benchmark `unimodular 50 2000`.
const LONG_SOLUTION_SHARE: usize = 8;
/// A solution in a block costs 1/`BLOCK_GAIN` of a single one: it needs half the digits, since the
/// denominator is known.
const BLOCK_GAIN: usize = 2;
/// If the cofactor's residue modulo p has at most `SMALL_RESIDUE_BITS` bits, it is the cofactor
/// itself, except with probability 2^-12. Any value from 4 to 18 gives the same time on the
/// benchmark `scrambled 200`.
const SMALL_RESIDUE_BITS: usize = 10;

pub struct System<'a> {
    pub matrix: Cow<'a, Grid<Int>>,
    solver: Solver,
    determinant: Determinant,
    /// The first projection.
    projection: Option<Projection>,
}

/// One solution x = N/s of A·x = b. It shows what further solutions will cost, and helps with a
/// determinant that turns out far below its bound.
struct Projection {
    rhs: Vec<Int>,
    denominator: Int,
    /// The index j of the longest entry of N, and the bits of that entry.
    column: usize,
    bits: usize,
}

enum Solver {
    /// With an estimate of the bits of the determinant.
    Lifting(Box<Dixon>, usize),
    FractionFree(Bareiss),
    /// The factors of the rows and columns, and the system without them.
    Scaled(Scaling, Box<System<'static>>),
}

enum Determinant {
    Known(Int),
    /// It follows from that of the system without the scaling, once it is wanted.
    Scaled,
    /// |det| < 2^`bits`, and det ≡ `residue` ≢ 0 modulo the prime p.
    Bounded {
        bits: usize,
        p: u32,
        residue: Int,
    },
}

impl<'a> System<'a> {
    /// Whether fraction-free elimination is estimated to beat lifting on the square matrix `a`.
    fn prefers_fraction_free(cx: Context, a: &Grid<Int>) -> bool {
        let n = a.rows();
        let preferred = cx.tuning.fraction_free.unwrap_or_else(|| {
            let longest = cx
                .map_pieces(n * n, n, |rows| max_bits(&a.entries()[rows.start * n..rows.end * n]))
                .into_iter()
                .max()
                .unwrap_or(0);
            if Bareiss::work(n, 0) > Dixon::work(n, n * longest, n * n * longest) {
                return false;
            }
            let (mut by_rows, mut columns, mut entry_bits) = (0, vec![0; n], 0);
            for row in a.iter() {
                by_rows += max_bits(row);
                for (longest, x) in columns.iter_mut().zip(row) {
                    (*longest, entry_bits) = (x.bits().max(*longest), entry_bits + x.bits());
                }
            }
            let bits = columns.iter().sum::<usize>().min(by_rows);
            Bareiss::work(n, bits) / 100 * FRACTION_FREE_PERCENT < Dixon::work(n, bits, entry_bits)
        });
        preferred || n == 0
    }

    /// A system solved by fraction-free elimination. `factors` are those of `matrix`, if known.
    pub fn fraction_free(
        cx: Context,
        matrix: Cow<'a, Grid<Int>>,
        factors: Option<Bareiss>,
    ) -> Self {
        let factors = factors.unwrap_or_else(|| {
            cx.stage(Stage::FractionFreeElimination, |cx| Bareiss::new(cx, &matrix))
        });
        let determinant = Determinant::Known(factors.determinant());
        Self { matrix, solver: Solver::FractionFree(factors), determinant, projection: None }
    }

    /// The system of `matrix`, which is the minor that `lu` found modulo p, by the cheapest method.
    pub fn new(cx: Context, matrix: Cow<'a, Grid<Int>>, p: u32, lu: Lu) -> Self {
        let Some((scaling, primitive)) = Scaling::of(&matrix) else {
            return Self::unscaled(cx, matrix, p, lu);
        };
        let inner = cx.stage(Stage::LineContents, |cx| {
            let lu = Lu::new(cx, &primitive, &Vec::from_iter(0..primitive.rows()), p);
            System::unscaled(cx, Cow::Owned(primitive), p, lu)
        });
        let solver = Solver::Scaled(scaling, Box::new(inner));
        Self { matrix, solver, determinant: Determinant::Scaled, projection: None }
    }

    fn unscaled(cx: Context, matrix: Cow<'a, Grid<Int>>, p: u32, lu: Lu) -> Self {
        if Self::prefers_fraction_free(cx, &matrix) {
            Self::fraction_free(cx, matrix, None)
        } else {
            Self::lifting(cx, matrix, p, lu)
        }
    }

    fn lifting(cx: Context, matrix: Cow<'a, Grid<Int>>, p: u32, lu: Lu) -> Self {
        let (n, residue) = (matrix.rows(), lu.determinant());
        let (solver, bits) = cx.join(
            concurrent_setup_work(n),
            || {
                cx.stage(Stage::InverseModuloPrime, |cx| {
                    Dixon::new(cx, &matrix, p, || lu.into_inverse())
                })
            },
            || cx.stage(Stage::DeterminantBound, |cx| determinant_bits(cx, &matrix)),
        );
        Self {
            matrix,
            solver: Solver::Lifting(Box::new(solver), bits),
            determinant: Determinant::Bounded { bits, p, residue },
            projection: None,
        }
    }

    pub fn into_owned(self) -> System<'static> {
        System {
            matrix: Cow::Owned(self.matrix.into_owned()),
            solver: self.solver,
            determinant: self.determinant,
            projection: self.projection,
        }
    }

    /// The lifting solver, if there is one. It holds no copy of the matrix.
    pub fn into_lifting(self) -> Option<Dixon> {
        match self.solver {
            Solver::Lifting(dixon, _) => Some(*dixon),
            Solver::FractionFree(_) | Solver::Scaled(..) => None,
        }
    }

    pub fn size(&self) -> usize {
        self.matrix.rows()
    }

    /// The x with A·x = b for each row b of `rhs`, in lowest terms.
    pub fn solve(&self, cx: Context, rhs: &Grid<Int>) -> Fractions {
        if rhs.entries().iter().all(Int::is_zero) {
            return Fractions::integral(rhs.clone());
        }
        let vectors = rhs.rows();
        match &self.solver {
            Solver::Lifting(dixon, bits) => {
                cx.stage(Stage::Lifting { vectors }, |cx| dixon.solve(cx, rhs, *bits))
            }
            Solver::Scaled(scaling, inner) => scaling.solve(rhs, |rhs| inner.solve(cx, rhs)),
            Solver::FractionFree(factors) => {
                cx.stage(Stage::Substitution { vectors }, |cx| factors.solve(cx, &self.matrix, rhs))
            }
        }
    }

    /// The solutions for `count` random right-hand sides. Their denominator divides det A, and with
    /// high probability is nearly its largest invariant factor.
    pub fn project(&mut self, cx: Context, count: usize, random: &mut Random) -> Fractions {
        // With entries of 4 + 2·log₂ n bits, even a diagonal matrix gets a zero coordinate with
        // probability only about 1/(16n).
        let bits = cx.tuning.projection_bits.min(4 + 2 * self.size().max(4).ilog2());
        let rhs = Grid::from_fn(count, self.size(), |_, _| random.signed(bits).into());
        let x = self.solve_like_projection(cx, &rhs);
        let longest = x.numerators[0].iter().map(Int::bits).zip(0..).max();
        if let Some((bits, column)) =
            longest.filter(|&(bits, _)| bits > 0 && self.projection.is_none())
        {
            let denominator = x.denominator.clone();
            self.projection = Some(Projection { rhs: rhs[0].to_vec(), denominator, column, bits });
        }
        x
    }

    /// [`System::solve`] for right-hand sides that are no longer than a random one.
    fn solve_like_projection(&self, cx: Context, rhs: &Grid<Int>) -> Fractions {
        let (Solver::Lifting(dixon, _), Some(first)) = (&self.solver, &self.projection) else {
            return self.solve(cx, rhs);
        };
        require_integers(2 * rhs.entries().len(), first.bits, "a solution");
        cx.stage(Stage::Lifting { vectors: rhs.rows() }, |cx| {
            dixon.solve_over(cx, rhs, &first.denominator, first.bits)
        })
    }

    /// The congruences that the columns of A⁻¹ give. They define the lattice of the rows exactly.
    pub fn inverse_congruences(&self, cx: Context) -> Congruences {
        let inverse = self.solve_like_projection(cx, &identity(self.size()));
        Congruences { modulus: inverse.denominator, rows: inverse.numerators }
    }

    /// The estimated work of `count` more solutions like the first projection.
    pub fn solutions_work(&self, count: usize) -> usize {
        let bits = self.projection.as_ref().map_or(0, |own| own.bits.max(own.denominator.bits()));
        work([count, self.solution_work(bits)])
    }

    /// The estimated work of one solution in a block, with numerators of `bits` bits.
    fn solution_work(&self, bits: usize) -> usize {
        let n = self.size();
        match &self.solver {
            Solver::Lifting(..) => {
                Dixon::work(n, bits, self.matrix.entries().iter().map(Int::bits).sum()) / BLOCK_GAIN
            }
            Solver::FractionFree(_) => work([n, n, product_work(bits, bits)]),
            Solver::Scaled(_, inner) => inner.solution_work(bits),
        }
    }

    /// The estimated work of the determinant modulo enough primes to cover `bits` bits.
    fn primes_work(&self, cx: Context, bits: usize) -> usize {
        let (n, primes) = (self.size(), bits / cx.tuning.prime_limit.ilog2() as usize);
        let limbs: usize = self.matrix.entries().iter().map(|x| x.bits() / 64).sum();
        work([primes, elimination_work(n, n) + limbs])
    }

    /// det A: one projection gives a large divisor, and a few primes give the cofactor.
    pub fn determinant(&mut self, cx: Context) -> Int {
        let divisor = match &self.determinant {
            Determinant::Known(_) | Determinant::Scaled => Int::ONE,
            Determinant::Bounded { .. } => {
                self.project(cx, 1, &mut Random::new(cx.tuning.seed)).denominator
            }
        };
        &self.cofactor(cx, &divisor) * &divisor
    }

    /// det A / `divisor`, if that takes few primes or at most `budget` work. Also if its residue
    /// modulo p shows that it is small, so that its proof would have to be paid anyway.
    pub fn cheap_cofactor(&mut self, cx: Context, divisor: &Int, budget: usize) -> Option<Int> {
        let is_cheap = match &self.determinant {
            Determinant::Known(_) | Determinant::Scaled => true,
            Determinant::Bounded { bits, .. } => {
                let bits = cofactor_bits(*bits, divisor);
                bits <= CHEAP_COFACTOR_BITS
                    || self.seems_nearly_all(cx, divisor)
                    || budget > 0 && self.primes_work(cx, bits) <= budget
            }
        };
        is_cheap.then(|| self.cofactor(cx, divisor))
    }

    /// Whether det A / `divisor` is small modulo p.
    fn seems_nearly_all(&self, cx: Context, divisor: &Int) -> bool {
        let Determinant::Bounded { p, residue, .. } = &self.determinant else { return false };
        cofactor_residue(cx, &[(*p, residue.clone())], divisor).bits() <= SMALL_RESIDUE_BITS
    }

    /// Avoids the many primes that a bound far above `divisor` would need. Long numerators lower
    /// the bound by Cramer's rule. Short ones mean that the whole inverse is cheap.
    fn tighten(&mut self, cx: Context, divisor: &Int) {
        let (Determinant::Bounded { bits, .. }, Some(projection)) =
            (&mut self.determinant, &self.projection)
        else {
            return;
        };
        let prime_bits = cx.tuning.prime_limit.ilog2() as usize;
        if cofactor_bits(*bits, divisor) / prime_bits <= cx.tuning.cheap_primes {
            return;
        }
        if projection.bits > projection.denominator.bits() + *bits / LONG_SOLUTION_SHARE {
            *bits =
                cx.stage(Stage::CramerBound, |cx| projection.bound(cx, &self.matrix)).min(*bits);
        }
        let gap = cofactor_bits(*bits, divisor);
        if self.inverse_work(cx, &projection.denominator, divisor) < self.primes_work(cx, gap) {
            let determinant = cx.stage(Stage::DeterminantFromInverse, |cx| self.by_inverse(cx));
            self.determinant = Determinant::Known(determinant);
        }
    }

    /// The estimated work of [`System::by_inverse`], if the inverse has about the denominator s.
    ///
    /// A long piece of s costs a pass over the inverse for each cyclic factor. Their number shows in
    /// `divisor` if that is nearly all of the determinant, and is otherwise taken to be large.
    fn inverse_work(&self, cx: Context, s: &Int, divisor: &Int) -> usize {
        let n = self.size();
        let passes =
            if self.seems_nearly_all(cx, divisor) { divisor.bits().div_ceil(s.bits()) } else { n };
        let of_piece = |q: &Int| {
            let of_inverse = work([2 * passes, n, n, product_work(q.bits(), q.bits())]);
            of_inverse.min(elimination_work_modulo(n, q))
        };
        primes::split(s).iter().map(of_piece).fold(self.solutions_work(n), usize::saturating_add)
    }

    /// det A from the denominator s of the inverse. The row lattice contains s·Z^n, so its index
    /// |det A| can be computed modulo s. The residue modulo the odd p gives the sign.
    fn by_inverse(&self, cx: Context) -> Int {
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
        match &self.determinant {
            Determinant::Bounded { p, residue, .. }
                if index.modulo(&Int::Small((*p).into())) != *residue =>
            {
                -index
            }
            _ => index,
        }
    }

    /// det A / `divisor`, for a positive divisor of det A.
    fn cofactor(&mut self, cx: Context, divisor: &Int) -> Int {
        if let Solver::Scaled(scaling, inner) = &mut self.solver {
            return (&scaling.determinant() * &inner.determinant(cx)).div_exact(divisor);
        }
        self.tighten(cx, divisor);
        let (bits, known) = match &self.determinant {
            Determinant::Known(determinant) => return determinant.div_exact(divisor),
            Determinant::Bounded { bits, p, residue } => (*bits, (*p, residue.clone())),
            Determinant::Scaled => unreachable!("it was handled above"),
        };
        let missing = (cofactor_bits(bits, divisor) + 1).saturating_sub(known.0.ilog2() as usize);
        let cofactor = match primes::covering(
            cx.tuning.prime_limit,
            missing,
            &(divisor * &Int::Small(known.0.into())),
        ) {
            Some(primes) => {
                let mut residues = determinants_modulo(cx, &self.matrix, primes);
                residues.push(known);
                cofactor_residue(cx, &residues, divisor)
            }
            None => Bareiss::determinant_of(cx, &self.matrix).div_exact(divisor),
        };
        self.determinant = Determinant::Known(&cofactor * divisor);
        cofactor
    }
}

impl Projection {
    /// A bound on the bits of det A. By Cramer's rule det A = det A' · s/N_j, where A' has b in
    /// place of column j.
    fn bound(&self, cx: Context, a: &Grid<Int>) -> usize {
        let entry = |i: usize, j| if j == self.column { &self.rhs[i] } else { &a[i][j] }.clone();
        let replaced = determinant_bits(cx, &Grid::from_fn(a.rows(), a.cols(), entry));
        (replaced + self.denominator.bits() + 1).saturating_sub(self.bits).max(1)
    }
}

/// A b with |det / divisor| < 2^b.
fn cofactor_bits(determinant_bits: usize, divisor: &Int) -> usize {
    (determinant_bits + 1).saturating_sub(divisor.bits())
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
