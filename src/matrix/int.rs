//! An integer that stays in a machine word until it outgrows it.

use crate::base::gmp::limb_count;
use crate::base::memory::count_integer;
use rug::integer::{MiniInteger, Order};
use rug::ops::{DivRounding, NegAssign, RemRounding};
use rug::{Assign, Complete, Integer};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Any number of `WORD_DIGITS` decimal digits fits a word.
pub const WORD_DIGITS: usize = i64::MAX.ilog10() as usize;

/// The gcd of unrelated numbers is seldom still long after this number of steps.
const USUAL_GCD_STEPS: usize = 4;

/// Invariant: `Large` holds only what `Small` cannot, so equal numbers are equal values.
/// `Small` never holds `i64::MIN`, so negation and division cannot overflow.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    Large(Integer),
}

use Int::{Large, Small};

/// Reports x to the memory guard. Every long integer passes through here before GMP allocates for
/// it.
#[inline]
fn counted(x: &Integer) -> &Integer {
    count_integer(limb_count(x) * size_of::<usize>());
    x
}

/// The value, if `Small` holds it.
#[inline]
fn short_value(x: &Integer) -> Option<i64> {
    (limb_count(x) * size_of::<usize>() <= 8).then(|| x.to_i64())?.filter(|&x| x != i64::MIN)
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Small(x) => Small(*x),
            Large(x) => Large(counted(x).clone()),
        }
    }
}

impl Int {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Small(x) => *x < 0,
            Large(x) => x.is_negative(),
        }
    }

    /// The least b with |self| < 2^b.
    #[inline]
    pub fn bits(&self) -> usize {
        match self {
            Small(x) => (64 - x.unsigned_abs().leading_zeros()) as usize,
            Large(_) => self.with_limbs(|limbs| {
                64 * limbs.len() - limbs.last().map_or(0, |top| top.leading_zeros() as usize)
            }),
        }
    }

    /// The greatest b for which 2^b divides this number, unless it is zero.
    pub fn trailing_zeros(&self) -> Option<usize> {
        self.with_limbs(|limbs| {
            let at = limbs.iter().position(|&limb| limb != 0)?;
            Some(64 * at + limbs[at].trailing_zeros() as usize)
        })
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Small(x) => Some(*x),
            Large(x) => x.to_i64(),
        }
    }

    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match self {
            Small(x) => Some((*x).into()),
            Large(x) => x.to_i128(),
        }
    }

    /// Lends the number as a GMP integer, without an allocation.
    #[inline]
    pub fn with_gmp<T>(&self, read: impl FnOnce(&Integer) -> T) -> T {
        match self {
            Small(x) => read(MiniInteger::from(*x).borrow_excl()),
            Large(x) => read(counted(x)),
        }
    }

    fn with_both<T>(&self, other: &Self, read: impl FnOnce(&Integer, &Integer) -> T) -> T {
        self.with_gmp(|a| other.with_gmp(|b| read(a, b)))
    }

    pub fn to_gmp(&self) -> Integer {
        self.clone().into()
    }

    /// Lends the absolute value as 64-bit limbs, least significant first and none for zero.
    #[inline]
    pub fn with_limbs<T>(&self, read: impl FnOnce(&[u64]) -> T) -> T {
        match self {
            Small(0) => read(&[]),
            Small(x) => read(&[x.unsigned_abs()]),
            #[cfg(target_pointer_width = "64")]
            Large(x) => read(crate::base::gmp::limbs(x)),
            #[cfg(not(target_pointer_width = "64"))]
            Large(x) => read(&x.to_digits(Order::Lsf)),
        }
    }

    /// The number of 64-bit limbs, with the sign of this number.
    pub fn signed_size(&self) -> i64 {
        self.with_limbs(|limbs| limbs.len() as i64) * if self.is_negative() { -1 } else { 1 }
    }

    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let magnitude = match limbs {
            [] => Self::ZERO,
            [limb] => i128::from(*limb).into(),
            _ => {
                count_integer(size_of_val(limbs));
                Integer::from_digits(limbs, Order::Lsf).into()
            }
        };
        if negative { -magnitude } else { magnitude }
    }

    /// Reads an optional sign and decimal digits, and nothing else.
    pub fn from_decimal(text: &[u8]) -> Option<Self> {
        let (negative, digits) = match text {
            [b'-', digits @ ..] => (true, digits),
            [b'+', digits @ ..] | digits => (false, digits),
        };
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let magnitude = if digits.len() <= WORD_DIGITS {
            Small(digits.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0')))
        } else {
            count_integer(digits.len() / 2);
            Integer::parse(digits).ok()?.complete().into()
        };
        Some(if negative { -magnitude } else { magnitude })
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self.clone() } else { self.clone() }
    }

    /// self·2^bits, rounded down.
    pub fn shifted(&self, bits: i64) -> Self {
        let count = bits.unsigned_abs() as usize;
        match self {
            Small(0) => Self::ZERO,
            Small(x) if bits <= 0 => Small(x >> count.min(63)),
            Small(x) if bits < 64 => (i128::from(*x) << count).into(),
            _ if bits <= 0 => self.with_gmp(|x| Integer::from(x >> count)).into(),
            _ => {
                count_integer(count / 8);
                self.with_gmp(|x| Integer::from(x << count)).into()
            }
        }
    }

    /// `self += a·b`.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        match (&mut *self, a, b) {
            (Small(x), Small(a), Small(b)) => {
                *self = (i128::from(*x) + i128::from(*a) * i128::from(*b)).into();
            }
            (_, Small(0), _) | (_, _, Small(0)) => {}
            (_, Small(a), b) | (_, b, Small(a)) => self.update(|x| b.with_gmp(|b| *x += b * *a)),
            (_, Large(a), Large(b)) => self.update(|x| *x += counted(a) * counted(b)),
        }
    }

    /// `self += a·b·2^bits`.
    pub fn add_shifted_product(&mut self, a: &Self, b: &Self, bits: usize) {
        count_integer(bits / 8);
        self.update(|sum| *sum += a.with_both(b, |a, b| Integer::from(a * b) << bits));
    }

    /// `self += factor·x`.
    #[inline]
    pub fn add_multiple(&mut self, factor: i32, x: &Self) {
        match (&mut *self, x) {
            (Small(sum), Small(x)) => {
                *self = (i128::from(*sum) + i128::from(factor) * i128::from(*x)).into();
            }
            _ => self.update(|sum| x.with_gmp(|x| *sum += x * factor)),
        }
    }

    /// `self -= a·b`.
    #[inline]
    pub fn subtract_product(&mut self, a: &Self, b: &Self) {
        match (&mut *self, a, b) {
            (Small(x), Small(a), Small(b)) => {
                *self = (i128::from(*x) - i128::from(*a) * i128::from(*b)).into();
            }
            (_, Small(0), _) | (_, _, Small(0)) => {}
            (_, Small(a), b) | (_, b, Small(a)) => self.update(|x| b.with_gmp(|b| *x -= b * *a)),
            (_, Large(a), Large(b)) => self.update(|x| *x -= counted(a) * counted(b)),
        }
    }

    #[inline(never)]
    fn update(&mut self, change: impl FnOnce(&mut Integer)) {
        if let Small(x) = *self {
            *self = Large(if x == 0 { Integer::new() } else { x.into() });
        }
        let Large(value) = self else { unreachable!("it was just made long") };
        change(value);
        if let Some(short) = short_value(counted(value)) {
            *self = Small(short);
        }
    }

    /// The quotient, rounded down.
    pub fn div_floor(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Small(a), Small(b)) => Small(DivRounding::div_floor(*a, *b)),
            _ => self.with_both(divisor, |a, b| Integer::from(a.div_floor(b))).into(),
        }
    }

    /// The quotient by a positive divisor, rounded to the nearest; a half goes towards zero.
    pub fn div_nearest(&self, divisor: &Self) -> Self {
        let magnitude = self.abs();
        let quotient = (&magnitude - &magnitude.centred(divisor)).div_exact(divisor);
        if self.is_negative() { -quotient } else { quotient }
    }

    /// The quotient by a divisor that is known to leave no remainder.
    pub fn div_exact(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Small(a), Small(b)) => Small(a / b),
            (_, Small(1)) => self.clone(),
            _ => self.with_both(divisor, |a, b| a.div_exact_ref(b).complete()).into(),
        }
    }

    /// The residue in `[0, modulus)`, for a positive modulus.
    #[inline]
    pub fn modulo(&self, modulus: &Self) -> Self {
        match (self, modulus) {
            (Small(a), Small(m)) if (0..*m).contains(a) => Small(*a),
            (Small(a), Small(m)) => Small(a.rem_euclid(*m)),
            (Small(a), Large(_)) if *a >= 0 => Small(*a),
            (Large(a), Small(m)) if u32::try_from(*m).is_ok() => Small(a.mod_u(*m as u32).into()),
            _ => self.with_both(modulus, |a, m| Integer::from(a.rem_euc(m))).into(),
        }
    }

    /// The remainder with the sign of this number, so that a short one stays as it is.
    pub fn remainder(&self, divisor: &Self) -> Self {
        self.with_both(divisor, |a, d| Integer::from(a % d)).into()
    }

    /// [`Int::remainder`], and the quotient that goes with it.
    pub fn remainder_and_quotient(&self, divisor: &Self) -> [Self; 2] {
        let (quotient, remainder) = self.with_both(divisor, |a, d| a.div_rem_ref(d).complete());
        [remainder.into(), quotient.into()]
    }

    /// self·other in `[0, modulus)`.
    pub fn product_modulo(&self, other: &Self, modulus: &Self) -> Self {
        if let (Small(a), Small(b), Small(m)) = (self, other, modulus) {
            return (i128::from(*a) * i128::from(*b)).rem_euclid((*m).into()).into();
        }
        let product = self.with_both(other, |a, b| Integer::from(a * b));
        modulus.with_gmp(|m| product.rem_euc(m)).into()
    }

    /// The residue in `(-modulus/2, modulus/2]`, for a positive modulus.
    pub fn centred(&self, modulus: &Self) -> Self {
        let residue = self.modulo(modulus);
        if residue.bits() + 1 < modulus.bits() {
            return residue;
        }
        let other = modulus - &residue;
        if other < residue { -other } else { residue }
    }

    pub fn divides(&self, multiple: &Self) -> bool {
        match (self, multiple) {
            (Small(d), Small(x)) => x.checked_rem(*d).unwrap_or(*x) == 0,
            _ => multiple.with_both(self, Integer::is_divisible),
        }
    }

    pub fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(0), x) | (x, Small(0)) => x.abs(),
            (Small(a), Small(b)) => {
                let (mut a, mut b) = (a.abs(), b.abs());
                while b != 0 {
                    (a, b) = (b, a % b);
                }
                Small(a)
            }
            _ => self.with_both(other, |a, b| a.gcd_ref(b).complete()).into(),
        }
    }

    /// The least common multiple of two positive numbers.
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_one() || self == other {
            other.clone()
        } else {
            &self.div_exact(&self.gcd(other)) * other
        }
    }

    /// (g, s, t) with g = gcd = s·self + t·other, and cofactors as small as Euclid's.
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        if let (Small(a), Small(b)) = (self, other) {
            let (g, s, t) = extended_gcd(*a, *b);
            return (Small(g), Small(s), Small(t));
        }
        let (g, s, t) = self.with_both(other, |a, b| a.extended_gcd_ref(b).complete());
        (g.into(), s.into(), t.into())
    }

    /// The g and s of [`Int::extended_gcd`].
    pub fn gcd_and_cofactor(&self, other: &Self) -> (Self, Self) {
        if let (Small(a), Small(b)) = (self, other) {
            let (g, s, _) = extended_gcd(*a, *b);
            return (Small(g), Small(s));
        }
        let (g, s): (Integer, Integer) = self.with_both(other, |a, b| a.extended_gcd_ref(b).into());
        (g.into(), s.into())
    }

    /// The inverse in `[0, modulus)` of a number that is coprime to the positive modulus.
    pub fn inverse_mod(&self, modulus: &Self) -> Self {
        let inverse = match (self.modulo(modulus), modulus) {
            (Small(a), Small(m)) => {
                let (g, s, _) = extended_gcd(a, *m);
                (g == 1).then(|| Small(s.rem_euclid(*m)))
            }
            (a, _) => a.with_both(modulus, |a, m| a.invert_ref(m).map(|x| Integer::from(x).into())),
        };
        inverse.expect("the caller has shown that the number is a unit")
    }

    /// A number congruent to self/`divisor` modulo `modulus`, which are positive and coprime. It takes
    /// only an inverse modulo `divisor`, which suits a small one.
    pub fn quotient_modulo(&self, divisor: &Self, modulus: &Self) -> Self {
        let mut multiple = self.clone();
        if divisor.is_one() {
            return multiple;
        }
        multiple.subtract_product(
            &self.product_modulo(&modulus.inverse_mod(divisor), divisor),
            modulus,
        );
        multiple.div_exact(divisor)
    }

    /// The largest divisor of the positive `self` that is coprime to `other`.
    pub fn coprime_part(&self, other: &Self) -> Self {
        let (mut part, mut common) = (self.clone(), self.gcd(other));
        while !common.is_one() {
            part = part.div_exact(&common);
            common = part.gcd(&(&common * &common));
        }
        part
    }

    /// The largest divisor of the positive `self` whose primes all divide `other`.
    pub fn part_on_primes_of(&self, other: &Self) -> Self {
        self.div_exact(&self.coprime_part(other))
    }

    /// The gcd of `self` and all `values`.
    pub fn gcd_with<'a>(&self, values: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut gcd, mut values, mut falls) = (self.abs(), values.into_iter(), 0);
        while let Some(value) = values.next().filter(|_| !gcd.is_one()) {
            if !gcd.divides(value) {
                (gcd, falls) = (gcd.gcd(value), falls + 1);
            }
            if falls >= USUAL_GCD_STEPS && matches!(gcd, Large(_)) {
                return gcd.gcd_with_many(&Vec::from_iter(values));
            }
        }
        gcd
    }

    /// For a gcd that loses a little at each value, as with numerators over a common denominator.
    /// The sum of the values brings it nearly all the way down in one step.
    #[cold]
    fn gcd_with_many(&self, values: &[&Self]) -> Self {
        let mut sum = Self::ZERO;
        for value in values {
            sum.add_multiple(1, value);
        }
        let step = |gcd: Self, value: &&Self| if gcd.divides(value) { gcd } else { gcd.gcd(value) };
        values.iter().fold(self.gcd(&sum), step)
    }
}

/// (g, s, t) with g = gcd(a, b) = s·a + t·b. No intermediate value exceeds |a| or |b|.
#[inline]
pub fn extended_gcd<W>(a: W, b: W) -> (W, W, W)
where
    W: Copy
        + Ord
        + From<i64>
        + Neg<Output = W>
        + Sub<Output = W>
        + Mul<Output = W>
        + Div<Output = W>,
{
    let (zero, one) = (W::from(0), W::from(1));
    let (mut upper, mut lower) = ((a, one, zero), (b, zero, one));
    while lower.0 != zero {
        let q = upper.0 / lower.0;
        (upper, lower) =
            (lower, (upper.0 - q * lower.0, upper.1 - q * lower.1, upper.2 - q * lower.2));
    }
    if upper.0 < zero { (-upper.0, -upper.1, -upper.2) } else { upper }
}

/// The least b with |x| < 2^b for all x in `values`.
#[inline]
pub fn max_bits<'a>(values: impl IntoIterator<Item = &'a Int>) -> usize {
    let (mut small, mut large) = (0, 0);
    for value in values {
        match value {
            Small(x) => small |= x.abs(),
            Large(_) => large = large.max(value.bits()),
        }
    }
    Small(small).bits().max(large)
}

pub fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    for (x, y) in a.iter().zip(b).filter(|(x, _)| !x.is_zero()) {
        sum.add_product(x, y);
    }
    sum
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(x: i64) -> Self {
        if x == i64::MIN { Large(x.into()) } else { Small(x) }
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(x: i128) -> Self {
        // A limb to spare lets a sum of products grow in place.
        let long = |_| {
            let mut long = Integer::with_capacity(192);
            long.assign(x);
            Large(long)
        };
        i64::try_from(x).map_or_else(long, Self::from)
    }
}

impl From<Integer> for Int {
    #[inline]
    fn from(x: Integer) -> Self {
        short_value(&x).map_or(Large(x), Small)
    }
}

impl From<Int> for Integer {
    fn from(x: Int) -> Self {
        match x {
            Small(x) => x.into(),
            Large(x) => x,
        }
    }
}

impl Neg for Int {
    type Output = Self;
    #[inline]
    fn neg(mut self) -> Self {
        match &mut self {
            Small(x) => *x = -*x,
            Large(x) => x.neg_assign(),
        }
        self
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: Self) -> Int {
                match (self, other) {
                    (Small(a), Small(b)) => i128::from(*a).$method(i128::from(*b)).into(),
                    _ => self.with_both(other, |a, b| a.$method(b).complete()).into(),
                }
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl<'a> std::iter::Product<&'a Int> for Int {
    fn product<I: Iterator<Item = &'a Int>>(factors: I) -> Self {
        fn balanced(factors: &[&Int]) -> Int {
            match factors {
                [] => Int::ONE,
                [factor] => (*factor).clone(),
                _ => {
                    let (left, right) = factors.split_at(factors.len() / 2);
                    &balanced(left) * &balanced(right)
                }
            }
        }
        balanced(&factors.collect::<Vec<_>>())
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.with_both(other, Ord::cmp),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Display for Int {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Small(x) => x.fmt(f),
            Large(x) => counted(x).fmt(f),
        }
    }
}
