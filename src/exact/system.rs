//! A nonsingular integer matrix, ready to solve with and to give its determinant.

use super::bareiss::Bareiss;
use super::bound::determinant_bits;
use super::dixon::Dixon;
use super::rational::Rational;
use crate::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::modular::lu::Lu;
use crate::modular::{ChineseRemainders, primes};
use crate::runtime::{Context, Random, float_work};
use crate::tuning::{CHEAP_COFACTOR_BITS, TELLING_BITS};
use std::borrow::Cow;

pub struct System<'a> {
    pub matrix: Cow<'a, Grid<Int>>,
    solver: Solver,
    determinant: Determinant,
}

enum Solver {
    Lifting(Box<Dixon>),
    FractionFree(Bareiss),
}

enum Determinant {
    Known(Int),
    /// |det| < 2^`bits`, and det ≡ `residue` ≢ 0 modulo the prime p.
    Bounded {
        bits: usize,
        p: u32,
        residue: Int,
    },
}

impl<'a> System<'a> {
    /// Whether fraction-free elimination is the faster way with the square matrix `a`.
    pub fn prefers_fraction_free(cx: Context, a: &Grid<Int>) -> bool {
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
            3 * Bareiss::work(n, bits) / 2 < Dixon::work(n, bits, entry_bits)
        });
        preferred || n == 0
    }

    /// `factors` are those of `matrix`, if they are at hand.
    pub fn fraction_free(
        cx: Context,
        matrix: Cow<'a, Grid<Int>>,
        factors: Option<Bareiss>,
    ) -> Self {
        let factors = factors.unwrap_or_else(|| {
            cx.stage("fraction-free elimination", |cx| Bareiss::new(cx, &matrix))
        });
        let determinant = Determinant::Known(factors.determinant());
        Self { matrix, solver: Solver::FractionFree(factors), determinant }
    }

    /// `matrix` is the minor that `lu` found modulo p.
    pub fn lifting(cx: Context, matrix: Cow<'a, Grid<Int>>, p: u32, lu: Lu) -> Self {
        let (n, residue) = (matrix.rows(), lu.determinant());
        let (solver, bits) = cx.join(
            float_work(n, n, n),
            || cx.stage("inverse modulo p", |cx| Dixon::new(cx, &matrix, p, || lu.into_inverse())),
            || cx.stage("determinant bound", |cx| determinant_bits(cx, &matrix)),
        );
        Self {
            matrix,
            solver: Solver::Lifting(Box::new(solver)),
            determinant: Determinant::Bounded { bits, p, residue },
        }
    }

    pub fn into_owned(self) -> System<'static> {
        System {
            matrix: Cow::Owned(self.matrix.into_owned()),
            solver: self.solver,
            determinant: self.determinant,
        }
    }

    pub fn size(&self) -> usize {
        self.matrix.rows()
    }

    /// The x with A·x = b for each row b of `rhs`, in lowest terms.
    pub fn solve(&self, cx: Context, rhs: &Grid<Int>) -> Rational {
        if rhs.entries().iter().all(Int::is_zero) {
            return Rational::integral(rhs.clone());
        }
        let bits = match &self.determinant {
            Determinant::Known(determinant) => determinant.bits(),
            Determinant::Bounded { bits, .. } => *bits,
        };
        let vectors = rhs.rows();
        match &self.solver {
            Solver::Lifting(dixon) => cx.stage(format_args!("p-adic lifting of {vectors}"), |cx| {
                dixon.solve(cx, rhs, bits)
            }),
            Solver::FractionFree(factors) => {
                cx.stage(format_args!("substitution for {vectors}"), |cx| factors.solve(cx, rhs))
            }
        }
    }

    /// The solutions for `count` random right-hand sides. Their denominator divides det A, and with
    /// high probability is nearly its largest invariant factor.
    pub fn project(&self, cx: Context, count: usize, random: &mut Random) -> Rational {
        // Even for a diagonal matrix, so many bits leave no coordinate zero but for one time in 16n.
        let bits = cx.tuning.projection_bits.min(4 + 2 * self.size().max(4).ilog2());
        self.solve(cx, &Grid::from_fn(count, self.size(), |_, _| random.signed(bits).into()))
    }

    /// After Abbott, Bronstein and Mulders: one solution gives a large divisor, few primes the rest.
    pub fn determinant(&mut self, cx: Context) -> Int {
        let divisor = match &self.determinant {
            Determinant::Known(_) => Int::ONE,
            Determinant::Bounded { .. } => {
                self.project(cx, 1, &mut Random::new(cx.tuning.seed)).denominator
            }
        };
        &self.cofactor(cx, &divisor) * &divisor
    }

    /// det A / `divisor`, if that is cheap to find or if its proof would have to be paid anyway.
    pub fn cheap_cofactor(&mut self, cx: Context, divisor: &Int) -> Option<Int> {
        if let Determinant::Bounded { bits, p, residue } = &self.determinant {
            let guess = cofactor_residue(cx, &[(*p, residue.clone())], divisor);
            if cofactor_bits(*bits, divisor) > CHEAP_COFACTOR_BITS && guess.bits() > TELLING_BITS {
                return None;
            }
        }
        Some(self.cofactor(cx, divisor))
    }

    /// det A / `divisor`, for a positive divisor of det A.
    fn cofactor(&mut self, cx: Context, divisor: &Int) -> Int {
        let (bits, known) = match &self.determinant {
            Determinant::Known(determinant) => return determinant.div_exact(divisor),
            Determinant::Bounded { bits, p, residue } => (*bits, (*p, residue.clone())),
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
            None => Bareiss::new(cx, &self.matrix).determinant().div_exact(divisor),
        };
        self.determinant = Determinant::Known(&cofactor * divisor);
        cofactor
    }
}

/// |det / divisor| is below 2 to this power.
fn cofactor_bits(determinant_bits: usize, divisor: &Int) -> usize {
    (determinant_bits + 1).saturating_sub(divisor.bits())
}

fn determinants_modulo(cx: Context, a: &Grid<Int>, primes: Vec<u32>) -> Vec<(u32, Int)> {
    if primes.is_empty() {
        return Vec::new();
    }
    let (n, count) = (a.rows(), primes.len());
    let rows: Vec<usize> = (0..n).collect();
    cx.stage(format_args!("determinant modulo {count} more primes"), |cx| {
        cx.map(count * (float_work(n, n, n) + 10 * n * n), primes, |p| {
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
