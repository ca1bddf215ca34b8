//! The span of some rows over Z/q as a direct sum of cyclic groups, by Smith's elimination. The
//! modulus need not be factored.
//!
//! The *content* of a vector is the gcd of its entries and q. Each step takes a row g·u whose
//! content g is that of all remaining rows, and a column vector z with u·z ≡ 1 (mod q/g). It then
//! subtracts (r·z)·u from every other row r, which leaves them all in the kernel of z. So the row
//! g·u generates a direct summand of order q/g, and each g divides the next.
//!
//! The factors u are only as long as q/g. So if few summands have a long order, few steps are
//! costly, whereas each step of Howell's elimination works at the length of q.

use crate::base::grid::Grid;
use crate::matrix::sparse::{sparse_row, terms};
use crate::matrix::{Int, SparseRow};
use crate::runtime::{Context, product_work, scattered, work};

/// The cyclic group that g·u generates.
pub struct Summand {
    /// g, a proper divisor of q.
    pub content: Int,
    /// u, modulo q/g.
    pub direction: SparseRow,
    /// z. Modulo its own q/g, this direction has u·z ≡ 1, and each later one has u·z ≡ 0.
    pub dual: Vec<(usize, Int)>,
    /// An x with x·rows ≡ g·u (mod q). It is empty unless it was asked for.
    pub multipliers: SparseRow,
}

/// A row under elimination. Its entries are reduced only when they are used.
struct Row {
    entries: Vec<Int>,
    multipliers: Vec<Int>,
}

/// The summands of the span of `rows` modulo q, the largest first.
pub fn summands(cx: Context, rows: &Grid<Int>, q: &Int, with_multipliers: bool) -> Vec<Summand> {
    let carried = if with_multipliers { rows.rows() } else { 0 };
    let row = |(i, row): (usize, &[Int])| Row {
        entries: row.iter().map(|x| x.modulo(q)).collect(),
        multipliers: (0..carried).map(|k| Int::Small((i == k).into())).collect(),
    };
    let (mut rows, mut found) = (Vec::from_iter(rows.iter().enumerate().map(row)), Vec::new());
    // The true rows are `divided` times these, which count modulo `modulus`.
    let (mut divided, mut modulus, mut content) = (Int::ONE, q.clone(), Int::ONE);
    while let Some(pivot) = take_pivot_row(cx, &mut rows, &modulus, &mut content) {
        let order = modulus.div_exact(&content);
        let summand = Summand::new(&pivot, &content, &order, q);
        let cost =
            work([rows.len(), summand.direction.len(), product_work(modulus.bits(), order.bits())]);
        cx.map(cost, &mut rows, |row| row.eliminate(&summand, &modulus));
        found.push(Summand { content: &divided * &content, ..summand });
        // Dividing only when that halves the length keeps the number of these passes small.
        if 2 * order.bits() < modulus.bits() {
            for x in rows.iter_mut().flat_map(|row| &mut row.entries) {
                *x = x.div_exact(&content).modulo(&order);
            }
            (divided, modulus, content) = (&divided * &content, order, Int::ONE);
        }
    }
    found
}

/// Removes a row whose content is that of all rows, unless that is q. `content` is a divisor of it
/// before the call, and equal to it afterwards.
fn take_pivot_row(cx: Context, rows: &mut Vec<Row>, q: &Int, content: &mut Int) -> Option<Row> {
    let (mut best, mut gcd) = (None, q.clone());
    for i in 0..rows.len() {
        cx.checkpoint();
        if gcd == *content {
            break;
        }
        if rows[i].entries.iter().all(|x| gcd.divides(x)) {
            continue;
        }
        let own = q.gcd_with(&rows[i].entries);
        match best {
            Some(best) if !own.divides(&gcd) => {
                // At each prime where the best row has the least power so far, the factor keeps the
                // other row from disturbing it. At the other primes it is a unit.
                let common = gcd.gcd(&own);
                let factor = q.coprime_part(&gcd.div_exact(&common));
                let [target, source] = rows.get_disjoint_mut([best, i]).expect("two rows");
                target.add_multiple(&factor, source);
                gcd = q.gcd_with(&target.entries);
                debug_assert_eq!(gcd, common);
            }
            _ => (best, gcd) = (Some(i), own),
        }
    }
    *content = gcd;
    best.map(|i| rows.remove(i))
}

impl Row {
    fn add_multiple(&mut self, factor: &Int, other: &Self) {
        let own = self.entries.iter_mut().chain(&mut self.multipliers);
        for (x, y) in own.zip(other.entries.iter().chain(&other.multipliers)) {
            x.add_product(factor, y);
        }
    }

    fn eliminate(&mut self, by: &Summand, q: &Int) {
        let mut value = Int::ZERO;
        for (j, weight) in terms(&by.dual) {
            value.add_product(weight, &self.entries[j]);
        }
        let value = value.modulo(q);
        if value.is_zero() {
            return;
        }
        for (j, x) in terms(&by.direction) {
            self.entries[j].subtract_product(&value, x);
        }
        if !by.multipliers.is_empty() {
            let factor = value.div_exact(&by.content);
            for (i, x) in terms(&by.multipliers) {
                self.multipliers[i].subtract_product(&factor, x);
            }
        }
    }
}

impl Summand {
    /// That of a row with this `content` and `order`. The multipliers are reduced modulo q.
    fn new(row: &Row, content: &Int, order: &Int, q: &Int) -> Self {
        let primitive =
            Vec::from_iter(row.entries.iter().map(|x| x.div_exact(content).modulo(order)));
        let (dual, value) = unit_combination(&primitive, order);
        let inverse = value.inverse_mod(order);
        let scaled = |row: &[Int], q: &Int| {
            sparse_row(&Vec::from_iter(row.iter().map(|x| x.product_modulo(&inverse, q))))
        };
        Self {
            content: content.clone(),
            direction: scaled(&primitive, order),
            dual,
            multipliers: scaled(&row.multipliers, q),
        }
    }
}

/// Small weights with their indices, and their combination of `values`, which is a unit modulo q.
/// The first weight is 1. The gcd of the values must be a unit.
///
/// Each prime of q rules out at most one residue of a weight, so a small one will do. In a
/// triangular problem each value would improve on the one before, so they are not taken in order.
pub fn unit_combination(values: &[Int], q: &Int) -> (Vec<(usize, Int)>, Int) {
    let (mut weights, mut sum, mut gcd) = (Vec::new(), Int::ZERO, q.clone());
    for j in scattered(values.len()) {
        let x = &values[j];
        if gcd.is_one() {
            break;
        }
        if gcd.divides(x) {
            continue;
        }
        let own = x.gcd(q);
        let (wanted, mut weight) = (gcd.gcd(&own), 0);
        if own == wanted {
            (weights, sum, gcd, weight) = (Vec::new(), x.clone(), own, 1);
        }
        while gcd != wanted {
            sum.add_multiple(1, x);
            (gcd, weight) = (sum.gcd(q), weight + 1);
        }
        weights.push((j, Int::Small(weight)));
    }
    (weights, sum)
}
