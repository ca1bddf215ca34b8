//! The Smith form of a diagonal matrix: a chain in which each entry divides the next.
//!
//! The step diag(a, b) ~ diag(gcd, lcm) is a compare-and-swap on the exponents of every prime at
//! once. So any sorting network turns the whole diagonal into a chain. Batcher's merge exchange
//! [Batcher 1968] takes O(n·log²n) steps.

use crate::matrix::Int;
use crate::runtime::Context;

/// Makes each of the positive `orders` divide the next. Entries that are sorted by size need the
/// fewest steps.
fn make_chain(cx: Context, orders: &mut [Int]) {
    if orders.is_sorted_by(|a, b| a.divides(b)) {
        return;
    }
    let n = orders.len();
    let half = n.next_power_of_two() / 2;
    let powers =
        |from: usize| std::iter::successors(Some(from), |p| Some(p / 2)).take_while(|&p| p > 0);
    for bit in powers(half) {
        let merges = powers(half).take_while(|&q| q > bit).map(|q| (q - bit, bit));
        for (distance, selected) in [(bit, 0)].into_iter().chain(merges) {
            for i in (0..n - distance).filter(|i| i & bit == selected) {
                let (a, b) = (&orders[i], &orders[i + distance]);
                if !a.divides(b) {
                    cx.checkpoint();
                    let gcd = a.gcd(b);
                    (orders[i + distance], orders[i]) = (&a.div_exact(&gcd) * b, gcd);
                }
            }
        }
    }
}

/// The invariant factors of the diagonal matrix with these positive entries.
pub fn chain(cx: Context, mut orders: Vec<Int>) -> Vec<Int> {
    orders.sort_unstable();
    let ones = orders.partition_point(Int::is_one);
    make_chain(cx, &mut orders[ones..]);
    orders
}
