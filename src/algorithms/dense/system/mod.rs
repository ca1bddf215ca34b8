//! A nonsingular system and its solutions. The determinant has a module of its own.

mod determinant;

use super::bareiss::Bareiss;
use super::bound::determinant_bits;
use super::dixon::Dixon;
use super::lifting::concurrent_setup_work;
use super::projection::Projection;
use super::rational::Fractions;
use super::scaling::Scaling;
use crate::algorithms::modular::Congruences;
use crate::algorithms::modular::lu::Lu;
use crate::base::grid::Grid;
use crate::base::memory::require_integers;
use crate::matrix::{Int, identity, max_bits};
use crate::runtime::tuning::FRACTION_FREE_PERCENT;
use crate::runtime::{Context, Random, Stage, product_work, work};
use std::borrow::Cow;

/// A solution in a block costs 1/`BLOCK_GAIN` of a single one: it needs half the digits, since the
/// denominator is known.
const BLOCK_GAIN: usize = 2;

pub struct System<'a> {
    pub matrix: Cow<'a, Grid<Int>>,
    solver: Solver,
    /// Once it is known.
    determinant: Option<Int>,
    /// The first projection, with its right-hand side. It shows what further solutions will cost, and
    /// helps with a determinant that turns out far below its bound.
    projection: Option<(Projection, Grid<Int>)>,
}

enum Solver {
    Lifting(Box<Dixon>, Bound),
    FractionFree(Bareiss),
    /// The factors of the rows and columns, and the system without them.
    Scaled(Scaling, Box<System<'static>>),
}

/// |det| < 2^`bits`, and det ≡ `residue` ≢ 0 modulo the prime p.
#[derive(Clone)]
struct Bound {
    bits: usize,
    p: u32,
    residue: Int,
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
        Self { matrix, solver: Solver::FractionFree(factors), determinant: None, projection: None }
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
        Self { matrix, solver, determinant: None, projection: None }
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
            solver: Solver::Lifting(Box::new(solver), Bound { bits, p, residue }),
            determinant: None,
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
            Solver::Lifting(dixon, bound) => cx.stage(Stage::Lifting { vectors }, |cx| {
                dixon.solve(cx, &self.matrix, rhs, bound.bits)
            }),
            Solver::Scaled(scaling, inner) => scaling.solve(rhs, |rhs| inner.solve(cx, rhs)),
            Solver::FractionFree(factors) => {
                cx.stage(Stage::Substitution { vectors }, |cx| factors.solve(cx, &self.matrix, rhs))
            }
        }
    }

    /// The solution N/s for a random right-hand side. Its denominator divides det A, and with high
    /// probability is nearly its largest invariant factor. `with_congruence`, the row is a unit times
    /// N modulo s. Otherwise only the modulus may be used.
    pub fn project(
        &mut self,
        cx: Context,
        random: &mut Random,
        with_congruence: bool,
    ) -> Congruences {
        let rhs = self.random_vectors(cx, 1, random);
        let (projection, row) = match &self.solver {
            Solver::Lifting(dixon, bound) => cx.stage(Stage::Lifting { vectors: 1 }, |cx| {
                dixon.project(cx, rhs.view(), bound.bits, with_congruence)
            }),
            _ => Projection::of(self.solve(cx, &rhs)),
        };
        let modulus = projection.denominator.clone();
        self.projection = (projection.bits > 0).then_some((projection, rhs));
        Congruences { modulus, rows: Grid::from_vec(1, row.len(), row) }
    }

    /// The congruences of the solutions for `count` more random right-hand sides.
    pub fn project_block(&self, cx: Context, count: usize, random: &mut Random) -> Congruences {
        let x = self.solve_like_projection(cx, &self.random_vectors(cx, count, random));
        Congruences { modulus: x.denominator, rows: x.numerators }
    }

    fn random_vectors(&self, cx: Context, count: usize, random: &mut Random) -> Grid<Int> {
        // With entries of 4 + 2·log₂ n bits, even a diagonal matrix gets a zero coordinate with
        // probability only about 1/(16n).
        let bits = cx.tuning.projection_bits.min(4 + 2 * self.size().max(4).ilog2());
        Grid::from_fn(count, self.size(), |_, _| random.signed(bits).into())
    }

    /// [`System::solve`] for right-hand sides that are no longer than a random one.
    fn solve_like_projection(&self, cx: Context, rhs: &Grid<Int>) -> Fractions {
        let (Solver::Lifting(dixon, _), Some((first, _))) = (&self.solver, &self.projection) else {
            return self.solve(cx, rhs);
        };
        require_integers(2 * rhs.entries().len(), first.bits, "a solution");
        cx.stage(Stage::Lifting { vectors: rhs.rows() }, |cx| {
            let long = dixon.for_block(cx, &self.matrix, rhs.rows(), first.bits);
            long.as_ref().unwrap_or(dixon).solve_over(cx, rhs, &first.denominator, first.bits)
        })
    }

    /// The congruences that the columns of A⁻¹ give. They define the lattice of the rows exactly.
    pub fn inverse_congruences(&self, cx: Context) -> Congruences {
        let inverse = self.solve_like_projection(cx, &identity(self.size()));
        Congruences { modulus: inverse.denominator, rows: inverse.numerators }
    }

    /// The estimated work of `count` more solutions like the first projection.
    pub fn solutions_work(&self, count: usize) -> usize {
        let bits =
            self.projection.as_ref().map_or(0, |(own, _)| own.bits.max(own.denominator.bits()));
        work([count, self.solution_work(bits)])
    }

    /// The estimated work of one solution in a block, with numerators of `bits` bits.
    fn solution_work(&self, bits: usize) -> usize {
        let n = self.size();
        match &self.solver {
            Solver::Lifting(dixon, _) => dixon.solution_work(bits) / BLOCK_GAIN,
            Solver::FractionFree(_) => work([n, n, product_work(bits, bits)]),
            Solver::Scaled(_, inner) => inner.solution_work(bits),
        }
    }
}
