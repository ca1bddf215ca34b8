//! Dixon's algorithm [Dixon 1982]: solves a nonsingular A·x = b by p-adic lifting and rational
//! reconstruction. This file decides how far to lift, and for which denominator.
//!
//! A few random combinations of the unknowns give the denominator. Likewise, solving for one random
//! combination of the right-hand sides shows the denominator and the size of all solutions. These
//! are guesses: [`Expansion::finish`] completes and proves them, or asks for more digits.

use super::denominator::{Guess, RandomCombination, by_vector_reconstruction};
use super::expansion::Expansion;
use super::lifting::{Lifting, LiftingMatrices};
use super::long_lifting::{LongLifting, LongMatrices, LongPlan};
use super::projection::{Projection, WithCongruence};
use super::radix::digits_for_bits;
use super::rational::Fractions;
use crate::algorithms::product::product;
use crate::base::grid::{Grid, View, pieces};
use crate::base::memory::require_integers;
use crate::matrix::{Int, identity, max_bits};
use crate::runtime::Stage;
use crate::runtime::tuning::{
    BLOCK_VECTORS, DEFECT_DELAY_SHARE, FIRST_SLACK_BITS, LIFTING_START_WORK, LIFTING_STEP_WORK,
    PACKED_SPEED, RECONSTRUCTION_MARGIN_BITS, WHOLE_INVERSE_PERCENT, reconstruction_work,
};
use crate::runtime::{Context, Random, float_work, product_work, work};

/// The most combinations for vector reconstruction: about the optimum at order 12,000.
const MOST_COMBINATIONS: usize = 16;
/// The fewest digits on which an early reconstruction is tried. Any value from 2 to 28 gives the
/// same time on the benchmark `cube 8`.
const FIRST_ATTEMPT: usize = 7;
/// Beyond the expected number of digits, each attempt has 1/`LATE_ATTEMPT_SHARE` more than the
/// last. Any value from 1 to 16 gives the same time on the benchmark `uneven 200 2 2 2000`.
const LATE_ATTEMPT_SHARE: usize = 4;

/// Converting the sums of a slice costs as much as `SLICE_OVERHEAD_ORDER` more terms in each.
const SLICE_OVERHEAD_ORDER: usize = 40;
/// Long digits are not considered for shorter entries, since their residues take more room than the
/// slices of those.
const LEAST_LONG_DIGIT_BITS: usize = 128;

/// A nonsingular matrix, prepared for lifting.
pub struct Dixon {
    p: u32,
    size: usize,
    /// The bits of all entries together.
    entry_bits: usize,
    /// The digits in base p of a typical entry.
    depth: usize,
    matrices: Matrices,
}

/// What a step multiplies by.
enum Matrices {
    /// For digits of one prime, of which each costs a pass over all of A.
    Short(Box<LiftingMatrices>),
    /// For digits about as long as the entries, which need a costly inverse.
    Long(Box<LongMatrices>),
}

impl Dixon {
    /// The estimated work of one solution for a matrix of order n, whose determinant has about
    /// `bits` bits and whose entries have `entry_bits` bits in total.
    pub fn work(n: usize, bits: usize, entry_bits: usize) -> usize {
        let short = Self::short_work(n, bits, entry_bits);
        let long = Self::long_plan(n, bits, entry_bits / (n * n).max(1));
        let steps = long.map_or(short, |plan| plan.work.min(short));
        LIFTING_START_WORK + steps + work([n + 10, 4, product_work(bits, bits)])
    }

    /// [`Dixon::work`] for this matrix, and numerators of `bits` bits.
    pub fn solution_work(&self, bits: usize) -> usize {
        Self::work(self.size, bits, self.entry_bits)
    }

    fn short_work(n: usize, bits: usize, entry_bits: usize) -> usize {
        let products = 2 * n * n + entry_bits / 23 * n.next_multiple_of(16) / n.max(1);
        work([bits / 11, LIFTING_STEP_WORK + products / PACKED_SPEED])
    }

    fn long_plan(n: usize, bits: usize, longest: usize) -> Option<LongPlan> {
        (longest >= LEAST_LONG_DIGIT_BITS).then(|| LongPlan::new(n, longest, 1, 2 * bits))?
    }

    /// Prepares `a`. `invert` returns A⁻¹ modulo p.
    pub fn new(
        cx: Context,
        a: &Grid<Int>,
        p: u32,
        invert: impl FnOnce() -> Grid<i32> + Send,
    ) -> Self {
        let size = a.rows();
        let lengths = cx.map_pieces(size * size, size, |rows| {
            let bits = a.entries()[rows.start * size..rows.end * size].iter().map(Int::bits);
            bits.fold((0, 0), |(longest, sum), bits| (bits.max(longest), sum + bits))
        });
        let longest = lengths.iter().map(|(longest, _)| *longest).max().unwrap_or(0);
        let entry_bits = lengths.iter().map(|(_, sum)| sum).sum::<usize>();
        let long = match cx.tuning.long_digits {
            Some(is_forced) => {
                is_forced.then(|| LongPlan::new(size, longest, 1, longest)).flatten()
            }
            None if longest < LEAST_LONG_DIGIT_BITS => None,
            None => {
                let bits = entry_bits / size;
                let short = Self::short_work(size, bits, entry_bits);
                Self::long_plan(size, bits, longest).filter(|plan| plan.work < short)
            }
        };
        let (depth, matrices) = if let Some(plan) = long {
            let matrices = LongMatrices::new(cx, a, p, invert(), plan);
            (digits_for_bits(p, longest), Matrices::Long(Box::new(matrices)))
        } else {
            let matrices = LiftingMatrices::new(cx, a, p, longest, invert);
            (matrices.digits.depth, Matrices::Short(Box::new(matrices)))
        };
        Self { p, size, entry_bits, depth, matrices }
    }

    /// This solver for `a` with long digits, if those are cheaper for `vectors` solutions with
    /// numerators of `bits` bits.
    pub fn for_block(
        &self,
        cx: Context,
        a: &Grid<Int>,
        vectors: usize,
        bits: usize,
    ) -> Option<Self> {
        let short = self.short().filter(|_| 23 * self.depth >= LEAST_LONG_DIGIT_BITS)?;
        let plan = LongPlan::new(self.size, max_bits(a.entries()), vectors, bits)?;
        let is_cheaper = plan.work < self.block_work(vectors, bits);
        cx.tuning.long_digits.unwrap_or(is_cheaper).then(|| {
            let matrices =
                Matrices::Long(Box::new(LongMatrices::new(cx, a, self.p, short.inverse(), plan)));
            Self { matrices, ..*self }
        })
    }

    /// The work of the steps with short digits for such a block.
    fn block_work(&self, vectors: usize, bits: usize) -> usize {
        let n = self.size;
        work([float_work(vectors, n + SLICE_OVERHEAD_ORDER, n) + 1, self.depth + 1, 2 + bits / 23])
    }

    /// Starts to lift the solutions for `scale` times the rows of `rhs`.
    fn start(&self, cx: Context, rhs: View<Int>, scale: &Int) -> Box<dyn Expansion + '_> {
        match &self.matrices {
            Matrices::Short(matrices) => Box::new(Lifting::new(cx, matrices, rhs, scale)),
            Matrices::Long(matrices) => Box::new(LongLifting::new(matrices, rhs, scale)),
        }
    }

    fn short(&self) -> Option<&LiftingMatrices> {
        match &self.matrices {
            Matrices::Short(matrices) => Some(matrices),
            Matrices::Long(_) => None,
        }
    }

    /// The x with A·x = b for each row b of `rhs`, in lowest terms. `determinant_bits` is an
    /// estimate of log₂|det A|.
    pub fn solve(
        &self,
        cx: Context,
        a: &Grid<Int>,
        rhs: &Grid<Int>,
        determinant_bits: usize,
    ) -> Fractions {
        let (n, vectors) = (self.size, rhs.rows());
        if vectors == 1 {
            return self.solve_one(cx, rhs.view(), determinant_bits);
        }
        let weight_bits = cx.tuning.projection_bits;
        let mut random = Random::new(!cx.tuning.seed);
        let weights = Grid::from_fn(1, vectors, |_, _| random.signed(weight_bits).into());
        let combination = product(cx, &weights, rhs);
        let (projection, _) = self.project(cx, combination.view(), determinant_bits, false);
        let numerator_bits = projection.bits.saturating_sub(weight_bits as usize - 1);
        // The solutions, and as much again for what the caller makes of them.
        require_integers(2 * vectors * n, numerator_bits, "a solution");
        // The inverse is about as long as these solutions. A product with it costs a third of a
        // lifting, if the right-hand sides are as short as the matrix.
        let is_short = max_bits(rhs.entries()) <= 23 * (self.depth + 1);
        if 100 * vectors > WHOLE_INVERSE_PERCENT * n
            && 2 * numerator_bits > determinant_bits
            && is_short
        {
            return self.solve(cx, a, &identity(n), determinant_bits).multiplied_by(cx, rhs);
        }
        let long = self.for_block(cx, a, vectors, numerator_bits);
        long.as_ref().unwrap_or(self).solve_over(cx, rhs, &projection.denominator, numerator_bits)
    }

    /// As [`Dixon::solve`], given a `guess` at the denominator and at the bits of the numerators
    /// over it. A poor guess costs only time.
    pub fn solve_over(
        &self,
        cx: Context,
        rhs: &Grid<Int>,
        guess: &Int,
        numerator_bits: usize,
    ) -> Fractions {
        let (n, vectors) = (self.size, rhs.rows());
        if vectors == 0 {
            return Fractions::integral(rhs.clone());
        }
        if let Some(matrices) = self.short() {
            let steps = vectors * digits_for_bits(self.p, numerator_bits);
            matrices.prepare_defect(cx, steps, rhs.entries());
        }
        let work = self.block_work(vectors, numerator_bits);
        let blocks = vectors.div_ceil(BLOCK_VECTORS).next_multiple_of(cx.threads_for(work));
        let pays = |&width: &usize| width >= cx.tuning.block_lifting || self.short().is_none();
        let width = Some(vectors.div_ceil(blocks)).filter(pays).unwrap_or(1);
        if let Some(matrices) = self.short().filter(|_| width > 1) {
            matrices.prepare_blocks(rhs.entries());
        }
        let parts = cx.map(work, pieces(vectors, width), |rows| {
            let mut lifting = self.start(cx, rhs.part(rows, 0..n), guess);
            let attempt = |failures| {
                lifting.finish(
                    cx.untraced(),
                    &Int::ONE,
                    numerator_bits,
                    FIRST_SLACK_BITS << failures,
                )
            };
            (0..usize::BITS).find_map(attempt).expect("the slack outgrows any solution")
        });
        let Fractions { numerators, denominator } = Fractions::stack(n, parts);
        Fractions { numerators, denominator: &denominator * guess }.lowest_terms()
    }

    /// What the solution for the one row `b` says about A.
    pub fn project(
        &self,
        cx: Context,
        b: View<Int>,
        determinant_bits: usize,
        with_congruence: bool,
    ) -> WithCongruence {
        self.lift_one(cx, b, determinant_bits, |lifting, guess, slack| {
            Projection::finish(cx, lifting, guess, slack, with_congruence)
        })
    }

    fn solve_one(&self, cx: Context, b: View<Int>, determinant_bits: usize) -> Fractions {
        let finish = |lifting: &mut dyn Expansion, guess: &Guess, slack| {
            lifting.finish(cx, &guess.denominator, guess.numerator_bits, slack)
        };
        self.lift_one(cx, b, determinant_bits, finish).lowest_terms()
    }

    /// Lifts until `finish` proves a guess, with the slack that it is given.
    fn lift_one<T>(
        &self,
        cx: Context,
        b: View<Int>,
        determinant_bits: usize,
        finish: impl Fn(&mut dyn Expansion, &Guess, usize) -> Option<T>,
    ) -> T {
        let (p, weight_bits) = (self.p, cx.tuning.projection_bits.div_ceil(2));
        let mut random = Random::new(cx.tuning.seed.rotate_left(32));
        let mut combination = || RandomCombination::new(self.size, weight_bits, &mut random);
        let bits = determinant_bits + max_bits(b.row(0)) + weight_bits as usize;
        let (mut lifting, mut slack) = (self.start(cx, b, &Int::ONE), FIRST_SLACK_BITS);
        let mut proven = |lifting: &mut dyn Expansion, guess: Option<Guess>| {
            let solution = finish(lifting, &guess?, slack);
            slack = (2 * slack).max(lifting.precision());
            solution
        };

        let c = cx.tuning.combinations.unwrap_or_else(|| self.best_combinations());
        let mut for_vector = (c > 1)
            .then(|| digits_for_bits(p, (bits + 2 * RECONSTRUCTION_MARGIN_BITS) * (c + 1) / c));
        let single = combination();
        let expected = digits_for_bits(p, 2 * bits + RECONSTRUCTION_MARGIN_BITS);
        for steps in attempts(expected, if self.short().is_some() { 1 } else { 2 }) {
            // A solution that outlasts the first attempts rarely ends before the expected number of
            // digits, so the defect may now pay for a restart.
            if steps * DEFECT_DELAY_SHARE > expected
                && self.short().is_some_and(|own| own.prepare_defect(cx, expected / 2, b.row(0)))
            {
                lifting = self.start(cx, b, &Int::ONE);
            }
            if let Some(steps) = for_vector.take_if(|own| *own < steps) {
                lifting.advance(cx, steps);
                let several = Vec::from_iter((0..c).map(|_| combination()));
                let guess = cx.stage(Stage::DenominatorByLll, |cx| {
                    by_vector_reconstruction(cx, &several, &*lifting, steps)
                });
                if let Some(solution) = proven(&mut *lifting, guess) {
                    return solution;
                }
                cx.note(Stage::MoreDigitsThanLllNeeds);
            }
            lifting.advance(cx, steps);
            let guess = single.by_rational_reconstruction(cx, &*lifting, steps);
            if let Some(solution) = proven(&mut *lifting, guess) {
                return solution;
            }
        }
        unreachable!("the attempts never end")
    }

    /// The number c of combinations that makes lifting and reconstruction together cheapest.
    fn best_combinations(&self) -> usize {
        if self.short().is_none() {
            return 1;
        }
        let step = work([self.size, self.size, 1 + self.depth]) / PACKED_SPEED;
        let for_each_bit =
            |c: usize| step / 23 * (c + 1) / c + if c == 1 { 0 } else { reconstruction_work(c) };
        (1..=MOST_COMBINATIONS).min_by_key(|&c| for_each_bit(c)).unwrap_or(1)
    }
}

/// The numbers of digits at which to try for a fraction. The denominator is often far below the
/// determinant, so they start early, grow by `doublings` at a time up to what is `expected`, and then
/// grow slowly. With long digits an attempt costs a fifth of the steps before it, so they are fewer.
fn attempts(expected: usize, doublings: u32) -> impl Iterator<Item = usize> {
    let count = (expected / FIRST_ATTEMPT).max(1).ilog2() / doublings;
    let early = (1..=count).rev().map(move |k| expected >> (doublings * k));
    early.chain(std::iter::successors(Some(expected), |steps| {
        Some(steps + steps / LATE_ATTEMPT_SHARE + 1)
    }))
}
