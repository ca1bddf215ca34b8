//! Dixon's lifting with digits about as long as the entries of A, in time nearly linear in that length.
//!
//! The radix is P = p^k, and Newton's iteration turns the inverse of A modulo p into C = A⁻¹ modulo
//! P. Step j is then, as in [`lifting`](super::lifting),
//!
//! ```text
//! r = (s·b)_j + carry,   x_j = C·r mod P,   carry = (r - A·x_j)/P.
//! ```
//!
//! A and C are converted to residues once, so a step converts only vectors.

use super::expansion::{Bounds, Expansion};
use super::long_radix::LongRadix;
use super::radix::{digits_for_bits, power};
use crate::algorithms::product::residues::{self, Plan, Prepared};
use crate::algorithms::product::shape::Shape;
use crate::algorithms::product::{multiples, product};
use crate::base::grid::{Grid, View};
use crate::base::memory::require_integers;
use crate::matrix::{Int, max_bits};
use crate::runtime::{Context, Stage, product_work, work};

/// Newton's iteration costs as much as `NEWTON_PRODUCTS` products of matrices like A.
const NEWTON_PRODUCTS: usize = 3;
/// The divisions for an entry cost as much as `DIVISION_PRODUCTS` of GMP's products, in a step as in
/// Newton's iteration.
const DIVISION_PRODUCTS: usize = 4;
/// The work of the allocations for that entry.
const ENTRY_WORK: usize = 300;

/// A digit is at least 1/`MOST_DIGITS` as long as an entry.
const MOST_DIGITS: usize = 4;

/// The length of a digit, how the matrices of a step are prepared, and the estimated work.
#[derive(Clone, Copy)]
pub struct LongPlan {
    digit_bits: usize,
    /// For the products with A and with C.
    matrix: (Shape, Plan),
    inverse: (Shape, Plan),
    pub work: usize,
}

impl LongPlan {
    /// For a matrix of order n with entries of `entry_bits` bits, and `vectors` solutions that are
    /// lifted to `bits` bits. `None` if the entries are too long for residues.
    ///
    /// Shorter digits make the inverse cheaper, and take more passes over A.
    pub fn new(n: usize, entry_bits: usize, vectors: usize, bits: usize) -> Option<Self> {
        let with_digits = |count| {
            let a_bits = entry_bits.div_ceil(count);
            let shape = Shape { rows: vectors, terms: n, cols: n, a_bits, b_bits: entry_bits };
            Self::with_step(shape, bits.div_ceil(a_bits))
        };
        (1..=MOST_DIGITS).filter_map(with_digits).min_by_key(|plan| plan.work)
    }

    /// For `steps` products of digits with A, each of this shape.
    fn with_step(step: Shape, steps: usize) -> Option<Self> {
        let Shape { rows: vectors, terms: n, a_bits: digit_bits, b_bits: entry_bits, .. } = step;
        // P exceeds 2^`digit_bits` by little more than a factor p.
        let radix_bits = digit_bits + u32::BITS as usize;
        let shape = |b_bits| Shape { a_bits: radix_bits, b_bits, ..step };
        let prepared = |shape: Shape| {
            let (plan, work) = Plan::cheapest(shape, |plan| {
                work([steps, plan.repeated_work(shape)])
                    .saturating_add(plan.preparation_work(shape))
            })?;
            Some(((shape, plan), work))
        };
        let (matrix, with_matrix) = prepared(shape(entry_bits))?;
        let (inverse, with_inverse) = prepared(shape(radix_bits))?;
        let newton = work([NEWTON_PRODUCTS, residues::plan(Shape { rows: n, ..inverse.0 })?.1]);
        let each = ENTRY_WORK + DIVISION_PRODUCTS * product_work(radix_bits, entry_bits);
        let divisions = work([n, n + steps * vectors, each]);
        let work =
            [with_matrix, with_inverse, newton].into_iter().fold(divisions, usize::saturating_add);
        Some(Self { digit_bits, matrix, inverse, work })
    }
}

/// Aᵀ and Cᵀ, by which a step multiplies its rows.
pub struct LongMatrices {
    p: u32,
    /// The exponent k.
    exponent: usize,
    radix: Int,
    size: usize,
    norm_bits: usize,
    matrix: Prepared,
    inverse: Prepared,
}

impl LongMatrices {
    /// Prepares `a`, given A⁻¹ modulo p.
    pub fn new(cx: Context, a: &Grid<Int>, p: u32, inverse: Grid<i32>, plan: LongPlan) -> Self {
        let (size, bits) = (a.rows(), max_bits(a.entries()));
        let exponent = digits_for_bits(p, plan.digit_bits);
        require_integers(4 * size * size, bits, "an inverse modulo a power");
        let (a, inverse) = (a.transposed(), inverse.transposed().map(|&x| Int::Small(x.into())));
        let inverse =
            cx.stage(Stage::NewtonIteration, |cx| lifted(cx.untraced(), &a, inverse, p, exponent));
        Self {
            p,
            exponent,
            radix: power(p, exponent).into(),
            size,
            norm_bits: bits + size.next_power_of_two().ilog2() as usize,
            matrix: Prepared::new(cx, &a, plan.matrix.0, plan.matrix.1),
            inverse: Prepared::new(cx, &inverse, plan.inverse.0, plan.inverse.1),
        }
    }
}

/// Applies `change`, which costs about a division by `modulus`, to each entry.
fn update(cx: Context, a: &mut Grid<Int>, modulus: &Int, change: impl Fn(usize, &mut Int) + Sync) {
    let each = 2 * product_work(modulus.bits(), modulus.bits());
    cx.update(work([a.entries().len(), each]), a.entries_mut(), change);
}

/// A⁻¹ modulo p^`exponent` and below that in absolute value, from such an `inverse` modulo p.
///
/// If A·C = I − q·E, then A·(C + q·C·E) = I − q²·E².
fn lifted(cx: Context, a: &Grid<Int>, inverse: Grid<Int>, p: u32, exponent: usize) -> Grid<Int> {
    if exponent == 1 {
        return inverse;
    }
    let (n, known) = (a.rows(), exponent.div_ceil(2));
    let [q, gain] = [known, exponent - known].map(|k| Int::from(power(p, k)));
    let (modulus, mut reduced) = (&q * &gain, Grid::zeros(n, n));
    update(cx, &mut reduced, &q, |at, x| *x = a.entries()[at].remainder(&modulus));
    let mut inverse = lifted(cx, &reduced, inverse, p, known);
    let mut error = product(cx, &reduced, &inverse);
    update(cx, &mut error, &q, |at, x| {
        *x = (&Int::Small((at % (n + 1) == 0).into()) - x).div_exact(&q).remainder(&gain);
    });
    let correction = product(cx, &inverse, &error);
    update(cx, &mut inverse, &q, |at, x| {
        x.add_product(&q, &correction.entries()[at].remainder(&gain));
    });
    inverse
}

/// The state of the lifting for one block of right-hand sides.
pub struct LongLifting<'a> {
    matrices: &'a LongMatrices,
    /// The digits of each entry of b, and those of s.
    rhs: Vec<Vec<Int>>,
    scale: Vec<Int>,
    rhs_bits: usize,
    /// One row for each step, which holds all vectors in turn.
    digits: Grid<Int>,
    carries: Grid<Int>,
}

impl<'a> LongLifting<'a> {
    /// Starts on the rows of `rhs`, which must be whole rows of a grid.
    pub fn new(matrices: &'a LongMatrices, rhs: View<Int>, scale: &Int) -> Self {
        let entries = &rhs.data[..rhs.rows * rhs.cols];
        let bits = max_bits(entries);
        let radix = LongRadix::new(&matrices.radix, bits.max(scale.bits()));
        Self {
            matrices,
            rhs: entries.iter().map(|x| radix.decompose(x)).collect(),
            scale: radix.decompose(scale),
            rhs_bits: bits + scale.bits(),
            digits: Grid::zeros(0, entries.len()),
            carries: Grid::zeros(rhs.rows, rhs.cols),
        }
    }

    fn step(&mut self, cx: Context) {
        let (LongMatrices { radix, matrix, inverse, .. }, step) =
            (self.matrices, self.digits.rows());
        let (rhs, scale) = (&self.rhs, &self.scale);
        for (carry, own) in self.carries.entries_mut().iter_mut().zip(rhs) {
            for k in (step + 1).saturating_sub(scale.len())..own.len().min(step + 1) {
                carry.add_product(&own[k], &scale[step - k]);
            }
        }
        let mut x = inverse.product(cx, &self.carries.map(|r| r.remainder(radix)));
        update(cx, &mut x, radix, |_, x| *x = x.remainder(radix));
        let image = matrix.product(cx, &x);
        update(cx, &mut self.carries, radix, |at, r| {
            *r = (&*r - &image.entries()[at]).div_exact(radix)
        });
        self.digits.push_row(x.into_entries());
    }

    /// The long digits that cover a precision of `steps`.
    fn digits_for(&self, steps: usize) -> usize {
        steps.div_ceil(self.matrices.exponent)
    }
}

impl Expansion for LongLifting<'_> {
    fn precision(&self) -> usize {
        self.digits.rows() * self.matrices.exponent
    }

    fn bounds(&self) -> Bounds {
        let LongMatrices { p, size, norm_bits, .. } = *self.matrices;
        Bounds { p, size, norm_bits, rhs_bits: self.rhs_bits }
    }

    fn advance(&mut self, cx: Context, steps: usize) {
        let wanted = self.digits_for(steps);
        self.digits.reserve_rows(wanted.saturating_sub(self.digits.rows()));
        while self.digits.rows() < wanted {
            cx.progress(self.digits.rows(), wanted);
            self.step(cx);
        }
    }

    fn combination(&self, weights: &[i32], steps: usize) -> Int {
        let combine = |digits: &[Int]| {
            let mut sum = Int::ZERO;
            for (x, &weight) in digits.iter().zip(weights) {
                sum.add_multiple(weight, x);
            }
            sum
        };
        let digits = Vec::from_iter(self.digits.iter().take(self.digits_for(steps)).map(combine));
        let radix = &self.matrices.radix;
        LongRadix::new(radix, digits.len() * radix.bits()).compose(&digits)
    }

    fn digits(&self, steps: usize) -> (Int, usize) {
        (self.matrices.radix.clone(), self.digits_for(steps))
    }

    fn sum(&self, at: usize, weights: &[Int]) -> Int {
        let mut sum = Int::ZERO;
        for (digits, weight) in self.digits.iter().zip(weights) {
            sum.add_product(&digits[at], weight);
        }
        sum
    }

    fn sums(&self, cx: Context, weights: &[Int]) -> Vec<Int> {
        let digits =
            Grid::from_fn(self.digits.cols(), weights.len(), |at, k| self.digits[k][at].clone());
        multiples::long_digit_sums(cx, &digits, weights)
    }

    fn suits_sums(&self, _: Context, steps: usize, products: usize, _: &Int, _: &Int) -> bool {
        multiples::suits_long_digits(products * self.digits.cols(), self.digits_for(steps))
    }

    fn values(&self, cx: Context, steps: usize) -> Vec<Int> {
        let (count, len) = (self.digits.cols(), self.digits_for(steps));
        let bits = len * self.matrices.radix.bits();
        let radix = LongRadix::new(&self.matrices.radix, bits);
        cx.map(count * 2 * product_work(bits, bits), 0..count, |at| {
            radix.compose(&Vec::from_iter(self.digits.iter().take(len).map(|row| row[at].clone())))
        })
    }
}
