//! Solving a nonsingular system by p-adic lifting: how far to lift, and for which denominator.
//!
//! One random combination of the unknowns has nearly the whole denominator, so only that number is
//! reconstructed as a fraction. Likewise one random combination of the right-hand sides shows the
//! denominator and the size of all solutions. These are guesses; [`Lifting::finish`] completes and
//! proves them, or asks for more digits.

use super::lifting::{Expansion, Lifting};
use super::product::product;
use super::radix::{Radix, digits_for_bits, power, split_digit};
use super::rational::Rational;
use super::reconstruct::reconstruct;
use crate::grid::{Grid, View, pieces};
use crate::matrix::{Int, identity, max_bits};
use crate::memory::require_integers;
use crate::runtime::{Context, Random, float_work, work};
use crate::tuning::{BLOCK_VECTORS, CONVINCING_BITS, FIRST_ATTEMPT, FIRST_ROOM, PACKED_SPEED};

pub struct Dixon(Expansion);

impl Dixon {
    /// The work of solving with such a matrix, if its determinant has about `bits` bits and its
    /// entries `entry_bits` together.
    pub fn work(n: usize, bits: usize, entry_bits: usize) -> usize {
        let step =
            200 + (2 * n * n + entry_bits / 23 * n.next_multiple_of(16) / n.max(1)) / PACKED_SPEED;
        20_000
            + work([bits / 11, step])
            + work([n + 10, 4, crate::runtime::product_work(bits, bits)])
    }

    /// `invert` gives A⁻¹ modulo p.
    pub fn new(
        cx: Context,
        a: &Grid<Int>,
        p: u32,
        invert: impl FnOnce() -> Grid<i32> + Send,
    ) -> Self {
        Self(Expansion::new(cx, a, p, invert))
    }

    /// The x with A·x = b for each row b of `rhs`, in lowest terms, given about the bits of det A.
    pub fn solve(&self, cx: Context, rhs: &Grid<Int>, determinant_bits: usize) -> Rational {
        let (n, vectors) = (self.0.size, rhs.rows());
        if vectors == 1 {
            return self.solve_one(cx, rhs.view(), determinant_bits);
        }
        let weight_bits = cx.tuning.projection_bits;
        let mut random = Random::new(!cx.tuning.seed);
        let weights = Grid::from_fn(1, vectors, |_, _| random.signed(weight_bits).into());
        let probe = self.solve_one(cx, product(cx, &weights, rhs).view(), determinant_bits);
        let numerator_bits =
            max_bits(probe.numerators.entries()).saturating_sub(weight_bits as usize - 1);
        // The solutions, and as much again for what the caller makes of them.
        require_integers(2 * vectors * n, numerator_bits, "a solution");
        if 2 * vectors > 3 * n && 2 * numerator_bits > determinant_bits {
            // The inverse is about as long as these solutions, and a product costs a third of a lifting.
            return self.solve(cx, &identity(n), determinant_bits).multiplied_by(cx, rhs);
        }

        let work =
            float_work(vectors, n, n) * (self.0.digits.depth + 1) * (2 + numerator_bits / 23);
        let blocks = vectors.div_ceil(BLOCK_VECTORS).next_multiple_of(cx.threads_for(work));
        let width =
            Some(vectors.div_ceil(blocks)).filter(|&w| w >= cx.tuning.block_lifting).unwrap_or(1);
        let parts = cx.map(work, pieces(vectors, width), |rows| {
            let mut lifting = Lifting::new(&self.0, rhs.part(rows, 0..n), &probe.denominator);
            let attempt =
                |failures| lifting.finish(cx, &Int::ONE, numerator_bits, FIRST_ROOM << failures);
            (0..usize::BITS).find_map(attempt).expect("the room outgrows any solution")
        });
        let Rational { numerators, denominator } = Rational::stack(n, parts);
        Rational { numerators, denominator: &denominator * &probe.denominator }.lowest_terms()
    }

    fn solve_one(&self, cx: Context, b: View<Int>, determinant_bits: usize) -> Rational {
        let weight_bits = cx.tuning.projection_bits.div_ceil(2);
        let mut random = Random::new(cx.tuning.seed.rotate_left(32));
        let weights: Vec<i32> =
            (0..self.0.size).map(|_| random.signed(weight_bits) as i32).collect();
        let expected_bits =
            determinant_bits + max_bits(b.row(0)) + weight_bits as usize + CONVINCING_BITS / 2;
        let expected = digits_for_bits(self.0.p, 2 * expected_bits);

        let mut lifting = Lifting::new(&self.0, b, &Int::ONE);
        let (mut combined, mut carry, mut room) = (Vec::new(), 0, FIRST_ROOM);
        // The denominator is often far below the determinant, so the attempts start early.
        let mut halvings = (expected / FIRST_ATTEMPT).max(1).ilog2();
        let mut steps = expected >> halvings;
        loop {
            lifting.advance(cx, steps);
            for k in combined.len()..steps {
                let terms = lifting
                    .digit(k)
                    .iter()
                    .zip(&weights)
                    .map(|(&x, &u)| i64::from(x) * i64::from(u));
                let digit;
                (digit, carry) = split_digit(carry + terms.sum::<i64>(), self.0.p);
                combined.push(digit);
            }
            if let Some((numerator, denominator)) = self.fraction(&combined) {
                let numerator_bits = numerator.bits().saturating_sub(weight_bits as usize - 1);
                if let Some(x) = lifting.finish(cx, &denominator, numerator_bits, room) {
                    return x.lowest_terms();
                }
                room = (2 * room).max(steps);
            }
            steps = if halvings > 0 { expected >> (halvings - 1) } else { steps + steps / 4 + 1 };
            halvings = halvings.saturating_sub(1);
        }
    }

    /// The fraction that these digits convincingly spell, if any.
    fn fraction(&self, digits: &[i32]) -> Option<(Int, Int)> {
        let modulus = Int::from(power(self.0.p, digits.len()));
        let residue = Radix::new(self.0.p, digits.len()).compose(digits).modulo(&modulus);
        let (numerator, denominator) =
            modulus.with_gmp(|m| reconstruct(residue.into(), m, modulus.bits() / 2));
        let (numerator, denominator) = (Int::from(numerator), Int::from(denominator));
        (numerator.bits() + denominator.bits() + CONVINCING_BITS <= modulus.bits())
            .then_some((numerator, denominator))
    }
}
