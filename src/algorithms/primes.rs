//! Word-size primes, and the splitting of a modulus into word-size pieces.

use crate::base::once::Lazy;
use crate::matrix::Int;
use crate::simd::FloatModulus;

/// The limit of trial division. Its square exceeds every modulus that doubles can hold.
const TRIAL_LIMIT: u32 = 1 << 12;

static SMALL_PRIMES: Lazy<Vec<u32>> = Lazy::new(|| {
    let mut primes = vec![2];
    for candidate in (3..TRIAL_LIMIT).step_by(2) {
        if has_no_factor_among(candidate, &primes) {
            primes.push(candidate);
        }
    }
    primes
});

static PRIMORIAL: Lazy<Int> =
    Lazy::new(|| rug::Integer::from(rug::Integer::primorial(TRIAL_LIMIT)).into());

/// The 16 largest usable primes, cached because few jobs need more.
static LARGEST_PRIMES: Lazy<Vec<u32>> =
    Lazy::new(|| descending(FloatModulus::MAX).take(16).collect());

fn has_no_factor_among(n: u32, primes: &[u32]) -> bool {
    primes.iter().take_while(|&&p| p * p <= n).all(|&p| !n.is_multiple_of(p))
}

/// The smallest prime used: the bounds on p-adic digits assume it.
const SMALLEST: u32 = 11;

/// For 1 < n < 2^24.
pub fn is_prime(n: u32) -> bool {
    has_no_factor_among(n, &SMALL_PRIMES)
}

/// Whether q passes Fermat's test to the base 2. That may only choose between methods. A q for
/// which the test would cost more than 1 ms counts as composite.
pub fn seems_prime(q: &Int) -> bool {
    const MOST_BITS: usize = 1024;
    let two = rug::Integer::from(2);
    let passes = |q: &rug::Integer| two.clone().pow_mod(q, q).is_ok_and(|x| x == two || *q == two);
    q.bits() <= MOST_BITS && q.with_gmp(passes)
}

fn descending(limit: u32) -> impl Iterator<Item = u32> {
    (SMALLEST..limit).rev().filter(|&n| is_prime(n))
}

/// The primes p with 11 ≤ p < `limit`, the largest first.
pub fn below(limit: u32) -> impl Iterator<Item = u32> {
    let known = LARGEST_PRIMES.iter().copied().filter(move |&p| p < limit);
    known.chain(descending(limit.min(LARGEST_PRIMES[LARGEST_PRIMES.len() - 1])))
}

/// Primes below `limit` that do not divide `avoid` and multiply to at least 2^`bits`, or `None` if
/// there are too few.
pub fn covering(limit: u32, bits: usize, avoid: &Int) -> Option<Vec<u32>> {
    let mut usable = below(limit).filter(|&p| !Int::Small(p.into()).divides(avoid));
    let (mut covered, mut chosen) = (0, Vec::new());
    while covered < bits {
        let p = usable.next()?;
        covered += p.ilog2() as usize;
        chosen.push(p);
    }
    Some(chosen)
}

/// The product of the primes below `TRIAL_LIMIT` that divide x.
pub fn small_radical(x: &Int) -> Int {
    x.gcd(&PRIMORIAL)
}

/// Pairwise coprime numbers above 1 whose product is the positive `modulus`.
///
/// The powers of small primes are packed into few pieces that doubles can hold. Each power too
/// large for that is a piece, and so is the part without a small prime.
pub fn split(modulus: &Int) -> Vec<Int> {
    let limit = Int::Small(FloatModulus::MAX.into());
    if *modulus <= limit {
        return if modulus.is_one() { vec![] } else { vec![modulus.clone()] };
    }
    let mut radical = small_radical(modulus);
    let rough = modulus.coprime_part(&radical);
    let smooth = modulus.div_exact(&rough);
    let mut factors = vec![rough];
    for &p in SMALL_PRIMES.iter() {
        let p = Int::Small(p.into());
        if radical.is_one() {
            break;
        } else if p.divides(&radical) {
            radical = radical.div_exact(&p);
            factors.push(smooth.part_on_primes_of(&p));
        }
    }
    let mut pieces: Vec<Int> = Vec::new();
    for factor in factors.into_iter().filter(|factor| !factor.is_one()) {
        match pieces.iter_mut().find(|piece| &**piece * &factor <= limit) {
            Some(piece) => *piece = &*piece * &factor,
            None => pieces.push(factor),
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Integer;
    use rug::ops::Pow;

    #[test]
    fn the_primes_are_those_that_gmp_finds() {
        for limit in [100, FloatModulus::MAX - 100, FloatModulus::MAX] {
            let previous = |p: &Integer| Some(p.clone().prev_prime());
            let expected = std::iter::successors(Some(Integer::from(limit)), previous).skip(1);
            assert!(below(limit).take(21).map(Integer::from).eq(expected.take(21)));
        }
    }

    #[test]
    fn pieces_are_coprime_and_multiply_to_the_modulus() {
        let smooth: Integer = (1..200).fold(Integer::from(1), |lcm, k| lcm.lcm_u(k));
        let modulus = Int::from(smooth * Integer::from(3).pow(50) * 1_000_000_007u32);
        let pieces = split(&modulus);
        assert_eq!(pieces.iter().product::<Int>(), modulus);
        for (i, piece) in pieces.iter().enumerate() {
            assert!(pieces[..i].iter().all(|other| other.gcd(piece).is_one()));
        }
        assert_eq!(pieces.iter().filter(|piece| piece.bits() > 23).count(), 2);
    }
}
