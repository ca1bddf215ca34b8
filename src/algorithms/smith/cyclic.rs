//! The cyclic summands of a finite group, regrouped so that each order divides the next.
//!
//! Over a coprime base of the orders, each summand splits into one of order b^e for each element b.
//! For each b, the highest power goes to the last invariant factor, the next to the one before, and
//! so on. No generator is multiplied by more than its own order.

use super::coprime_base::coprime_base;
use crate::matrix::sparse::{Accumulator, terms};
use crate::matrix::{Int, SparseRow};
use crate::runtime::Context;

/// A cyclic summand of the torsion of Z^n/L.
pub struct Cyclic {
    /// Above 1.
    pub order: Int,
    pub generator: SparseRow,
    /// Modulo the order it is 1 on this generator, and 0 on those of the other summands and on L.
    pub form: SparseRow,
}

/// Summands of the same group in Z^`dimension`, whose orders are its invariant factors above 1.
pub fn invariant_summands(cx: Context, groups: &[Cyclic], dimension: usize) -> Vec<Cyclic> {
    // From the last invariant factor down: the groups that contribute, and the order of each part.
    let mut parts: Vec<Vec<(&Cyclic, Int)>> = Vec::new();
    for mut factor in coprime_base(cx, &Vec::from_iter(groups.iter().map(|group| &group.order))) {
        factor.powers.sort_by_key(|(_, exponent)| *exponent);
        parts.resize_with(parts.len().max(factor.powers.len()), Vec::new);
        for (own, &(i, exponent)) in parts.iter_mut().zip(factor.powers.iter().rev()) {
            own.push((&groups[i], factor.power(exponent)));
        }
    }
    let (mut generator, mut form) = (Accumulator::new(dimension), Accumulator::new(dimension));
    let join = |parts: &Vec<(&Cyclic, Int)>| {
        let order: Int = parts.iter().map(|(_, power)| power).product();
        for (group, power) in parts {
            cx.checkpoint();
            let (rest, others) = (group.order.div_exact(power), order.div_exact(power));
            generator.add_multiple(&rest, terms(&group.generator));
            // By Chinese remainders, and so that the form is 1 on that multiple.
            let unit = others.product_modulo(&rest, power).inverse_mod(power);
            form.add_multiple(&(&others * &unit), terms(&group.form));
        }
        let residues = form.drain().into_iter().map(|(j, x)| (j, x.modulo(&order)));
        let form = residues.filter(|(_, x)| !x.is_zero()).collect();
        Cyclic { order, generator: generator.drain(), form }
    };
    parts.iter().rev().map(join).collect()
}
