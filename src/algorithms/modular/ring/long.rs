//! Z/q in GMP's integers. Residues lie in `(-q, q)`, so that a small negative number stays small.

use super::{Ring, absorb_by_product};
use crate::algorithms::product::multiples;
use crate::base::grid::{View, ViewMut};
use crate::matrix::Int;
use crate::runtime::{Context, product_work, work};
use rug::Integer;

pub struct GmpRing<'a> {
    cx: Context<'a>,
    q: Integer,
    modulus: Int,
}

impl<'a> GmpRing<'a> {
    pub fn new(cx: Context<'a>, modulus: &Int) -> Self {
        Self { cx, q: modulus.to_gmp(), modulus: modulus.clone() }
    }
}

impl Ring for GmpRing<'_> {
    type Elem = Integer;

    fn context(&self) -> Context<'_> {
        self.cx
    }

    fn modulus(&self) -> &Int {
        &self.modulus
    }

    fn residue(&self, x: &Int) -> Integer {
        if x.is_zero() { Integer::new() } else { x.with_gmp(|x| Integer::from(x % &self.q)) }
    }

    fn lift(&self, x: &Integer) -> Int {
        if x.is_negative() { Integer::from(x + &self.q) } else { x.clone() }.into()
    }

    fn work(&self, m: usize, k: usize, n: usize) -> usize {
        work([m, k, n, product_work(self.modulus.bits(), self.modulus.bits())])
    }

    fn scale(&self, row: &mut [Integer], factor: &Integer) {
        let factor = Int::from(factor.clone());
        let mut values = Vec::from_iter(row.iter_mut().map(|x| Int::from(std::mem::take(x))));
        match multiples::of_values(self.cx, &values, &factor, &self.modulus) {
            Some(products) => values = products,
            None => self.cx.update(self.work(1, 3, row.len()), &mut values, |_, x| {
                if !x.is_zero() {
                    *x = (&*x * &factor).remainder(&self.modulus);
                }
            }),
        }
        for (x, product) in row.iter_mut().zip(values) {
            *x = product.into();
        }
    }

    fn absorb(&self, c: ViewMut<Integer>, a: View<Integer>, b: View<Integer>) {
        absorb_by_product(self, c, [a, b], |x, product| {
            product.with_gmp(|product| *x -= product);
            *x %= &self.q;
        });
    }

    fn subtract_combination(
        &self,
        target: &mut [Integer],
        weights: &[Integer],
        rows: View<Integer>,
    ) {
        let terms: Vec<_> = (0..weights.len())
            .filter(|&t| !weights[t].is_zero())
            .map(|t| (&weights[t], rows.row(t)))
            .collect();
        if !terms.is_empty() {
            self.cx.update(self.work(1, terms.len(), target.len()), target, |j, x| {
                for (weight, row) in terms.iter() {
                    *x -= *weight * &row[j];
                }
                *x %= &self.q;
            });
        }
    }
}
