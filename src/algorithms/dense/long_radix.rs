//! Radix conversion by divide and conquer, for a radix P of any length.

use crate::matrix::Int;

pub struct LongRadix {
    /// Entry k is P^(2^k).
    powers: Vec<Int>,
}

impl LongRadix {
    /// A converter for numbers of up to `bits` bits.
    pub fn new(radix: &Int, bits: usize) -> Self {
        let mut powers = vec![radix.clone()];
        while let Some(last) = powers.last().filter(|last| 2 * (last.bits() - 1) < bits) {
            powers.push(last * last);
        }
        Self { powers }
    }

    /// Σ digits[k]·P^k, for any digits.
    pub fn compose(&self, digits: &[Int]) -> Int {
        match digits {
            [] => Int::ZERO,
            [digit] => digit.clone(),
            _ => {
                let level = ((digits.len() - 1).ilog2() as usize).min(self.powers.len() - 1);
                let (low, high) = digits.split_at(1 << level);
                let mut sum = self.compose(low);
                sum.add_product(&self.compose(high), &self.powers[level]);
                sum
            }
        }
    }

    /// The digits of x, without leading zeros. They have its sign, and are below P.
    pub fn decompose(&self, x: &Int) -> Vec<Int> {
        let mut digits = vec![x.clone()];
        for power in self.powers.iter().rev() {
            digits = digits.iter().flat_map(|x| x.remainder_and_quotient(power)).collect();
            digits.truncate(digits.iter().rposition(|x| !x.is_zero()).map_or(0, |top| top + 1));
        }
        digits
    }
}
