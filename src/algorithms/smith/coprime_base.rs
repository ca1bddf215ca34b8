//! Pairwise coprime numbers whose powers make up each of some given ones, by the factor refinement
//! of Bach, Driscoll and Shallit [BDS 1993]. They serve in place of primes, and need only gcds.

use crate::matrix::Int;
use crate::runtime::Context;

/// One element of a coprime base.
pub struct Factor {
    /// The element, which is above 1.
    pub base: Int,
    /// The index of each number that it divides, in increasing order, with its exponent there.
    pub powers: Vec<(usize, usize)>,
}

impl Factor {
    pub fn power(&self, exponent: usize) -> Int {
        std::iter::repeat_n(&self.base, exponent).product()
    }

    /// Divides the base by d as often as possible, and returns the powers of d that this removes.
    fn remove(&mut self, d: &Int) -> Vec<(usize, usize)> {
        let mut count = 0;
        while d.divides(&self.base) {
            (self.base, count) = (self.base.div_exact(d), count + 1);
        }
        self.powers.iter().map(|&(i, exponent)| (i, count * exponent)).collect()
    }
}

/// A coprime base for positive `numbers`.
pub fn coprime_base(cx: Context, numbers: &[&Int]) -> Vec<Factor> {
    of_range(cx, numbers, 0)
}

/// One gcd of two products shows what the halves have in common, which is usually little.
fn of_range(cx: Context, numbers: &[&Int], first: usize) -> Vec<Factor> {
    if numbers.len() <= 1 {
        let above_one = numbers.iter().filter(|x| !x.is_one());
        return above_one.map(|&x| Factor { base: x.clone(), powers: vec![(first, 1)] }).collect();
    }
    let (left, right) = numbers.split_at(numbers.len() / 2);
    let halves = [of_range(cx, left, first), of_range(cx, right, first + left.len())];
    let [a, b]: [Int; 2] = halves.each_ref().map(|half| half.iter().map(|x| &x.base).product());
    let common = a.gcd(&b);
    let [(mut apart, mut shared), (also_apart, pending)]: [(Vec<_>, Vec<_>); 2] =
        halves.map(|half| half.into_iter().partition(|x| x.base.gcd(&common).is_one()));
    refine(cx, &mut shared, pending);
    apart.extend(also_apart.into_iter().chain(shared));
    apart
}

/// Adds the `pending` factors to the coprime ones. Each split lowers the product of all bases.
fn refine(cx: Context, coprime: &mut Vec<Factor>, mut pending: Vec<Factor>) {
    while let Some(mut x) = pending.pop() {
        cx.checkpoint();
        let mut gcds = coprime.iter().map(|y| y.base.gcd(&x.base)).enumerate();
        let Some((at, d)) = gcds.find(|(_, d)| !d.is_one()) else {
            coprime.push(x);
            continue;
        };
        let mut y = coprime.swap_remove(at);
        let mut powers = [x.remove(&d), y.remove(&d)].concat();
        powers.sort_by_key(|(i, _)| *i);
        powers.dedup_by(|(i, exponent), (kept, sum)| {
            if i == kept {
                *sum += *exponent;
            }
            i == kept
        });
        let parts = [x, y, Factor { base: d, powers }];
        pending.extend(parts.into_iter().filter(|part| !part.base.is_one()));
    }
}
