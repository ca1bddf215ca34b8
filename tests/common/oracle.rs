//! Slow and obvious versions of the library's operations, on rows.

use super::{Rows, from_fn, identity, matrix, scaled, stack, transpose};
use hnf::rug::ops::DivRounding;
use hnf::{Integer, Matrix};

fn subtract(rows: &mut Rows, target: usize, source: usize, column: usize) {
    let quotient = rows[target][column].clone().div_floor(&rows[source][column]);
    let source = rows[source].clone();
    for (x, y) in rows[target].iter_mut().zip(source) {
        *x -= &quotient * y;
    }
}

/// Euclid's algorithm down each column.
fn eliminate(a: &Matrix) -> Rows {
    let (mut rows, mut rank) = (a.to_rows(), 0);
    for c in 0..a.cols() {
        while let Some(least) =
            (rank..a.rows()).filter(|&i| rows[i][c] != 0).min_by_key(|&i| rows[i][c].clone().abs())
        {
            rows.swap(rank, least);
            if rows[rank][c] < 0 {
                for x in rows[rank].iter_mut() {
                    *x *= -1;
                }
            }
            for i in rank + 1..a.rows() {
                subtract(&mut rows, i, rank, c);
            }
            if (rank + 1..a.rows()).all(|i| rows[i][c] == 0) {
                for i in 0..rank {
                    subtract(&mut rows, i, rank, c);
                }
                rank += 1;
                break;
            }
        }
    }
    rows
}

pub fn form(a: &Matrix) -> Matrix {
    matrix(a.cols(), eliminate(a))
}

/// The form without its zero rows.
pub fn basis(a: &Matrix) -> Matrix {
    matrix(a.cols(), eliminate(a).into_iter().filter(|row| row.iter().any(|x| *x != 0)).collect())
}

pub fn pivots(a: &Matrix) -> Vec<usize> {
    eliminate(a).iter().filter_map(|row| row.iter().position(|x| *x != 0)).collect()
}

/// Bareiss's elimination, which unlike Euclid's stays fast on long entries.
pub fn determinant(a: &Matrix) -> Integer {
    let (mut rows, mut previous, mut sign) = (a.to_rows(), Integer::from(1), 1);
    for k in 0..a.rows() {
        let Some(i) = (k..a.rows()).find(|&i| rows[i][k] != 0) else { return 0.into() };
        rows.swap(k, i);
        sign *= if i == k { 1 } else { -1 };
        let pivot_row = rows[k].clone();
        for row in &mut rows[k + 1..] {
            *row = row
                .iter()
                .zip(&pivot_row)
                .map(|(x, y)| (x.clone() * &pivot_row[k] - &row[k] * y) / &previous)
                .collect();
        }
        previous = pivot_row[k].clone();
    }
    previous * sign
}

pub fn product(a: &Matrix, b: &Matrix) -> Matrix {
    let (left, right) = (a.to_rows(), b.to_rows());
    from_fn(a.rows(), b.cols(), |i, j| {
        (0..a.cols()).map(|t| &left[i][t] * &right[t][j]).sum::<Integer>()
    })
}

/// The bits of Hadamard's bound on every minor of `a`.
pub fn minor_bits(a: &Matrix) -> u32 {
    let norm = |row: &Vec<Integer>| {
        row.iter().map(|x| x * x).sum::<Integer>().significant_bits().div_ceil(2)
    };
    let mut norms: Vec<u32> = a.to_rows().iter().map(norm).collect();
    norms.sort_unstable();
    norms.iter().rev().take(pivots(a).len()).sum()
}

/// The rows of the form of [left right] that are zero on the left, without that part.
fn vanishing_on_the_left(left: &Matrix, right: &Matrix) -> Matrix {
    let rows = basis(&transpose(&stack(&transpose(left), &transpose(right)))).to_rows().into_iter();
    let vanishing = rows.filter(|row| row[..left.cols()].iter().all(|x| *x == 0));
    matrix(right.cols(), vanishing.map(|row| row[left.cols()..].to_vec()).collect())
}

pub fn kernel(a: &Matrix) -> Matrix {
    vanishing_on_the_left(a, &identity(a.rows()))
}

pub fn kernel_modulo(a: &Matrix, q: &Integer) -> Matrix {
    let selector = stack(&identity(a.rows()), &from_fn(a.cols(), a.rows(), |_, _| 0));
    vanishing_on_the_left(&stack(a, &scaled(&identity(a.cols()), q)), &selector)
}

pub fn saturation(a: &Matrix) -> Matrix {
    kernel(&transpose(&kernel(&transpose(a))))
}

/// Zassenhaus's method.
pub fn intersection(a: &Matrix, b: &Matrix) -> Matrix {
    vanishing_on_the_left(&stack(a, b), &stack(a, &scaled(b, &0.into())))
}

pub fn contains(a: &Matrix, b: &Matrix) -> bool {
    basis(&stack(a, b)) == basis(a)
}

pub fn gram_determinant(a: &Matrix) -> Integer {
    determinant(&gram(a))
}

/// Forms of rows and of columns in turn, until the matrix is diagonal.
pub fn smith(a: &Matrix) -> Vec<Integer> {
    let mut a = basis(&transpose(&basis(a)));
    while a.triplets().any(|(i, j, _)| i != j) {
        a = basis(&transpose(&a));
    }
    let mut diagonal: Vec<Integer> = a.triplets().map(|(_, _, x)| x).collect();
    for i in 0..diagonal.len() {
        for j in i + 1..diagonal.len() {
            (diagonal[i], diagonal[j]) =
                (diagonal[i].clone().gcd(&diagonal[j]), diagonal[i].clone().lcm(&diagonal[j]));
        }
    }
    diagonal
}

/// λ_ij as a determinant: the inner products of the independent rows up to j with the same rows, but
/// for row i in place of row j.
pub fn gram_schmidt(a: &Matrix) -> Matrix {
    let (gram, support) = (product(a, &transpose(a)), pivots(&transpose(a)));
    from_fn(a.rows(), a.rows(), |i, j| match support.binary_search(&j) {
        Ok(k) if j <= i => determinant(&from_fn(k + 1, k + 1, |r, c| {
            gram.get(if r == k { i } else { support[r] }, support[c]).unwrap()
        })),
        _ => 0.into(),
    })
}

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone)]
pub struct Fraction(pub Integer, pub Integer);

impl Fraction {
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Self {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        let common = numerator.clone().gcd(&denominator);
        Self(numerator / &common, denominator / common)
    }

    fn times(&self, other: &Self) -> Self {
        Self::new(&self.0 * &other.0, &self.1 * &other.1)
    }

    fn minus(&self, other: &Self) -> Self {
        Self::new(self.0.clone() * &other.1 - &other.0 * &self.1, &self.1 * &other.1)
    }

    fn is_below(&self, other: &Self) -> bool {
        self.minus(other).0 < 0
    }

    pub fn exceeds_in_size(&self, bound: &Self) -> bool {
        bound.is_below(&Self(self.0.clone().abs(), self.1.clone()))
    }
}

/// Rational Gram-Schmidt from a Gram matrix: each vector's μ and its ‖b*‖², up to the first dependent one.
pub fn orthogonalise(gram: &Matrix) -> Vec<(Vec<Fraction>, Fraction)> {
    let mut done: Vec<(Vec<Fraction>, Fraction)> = Vec::new();
    for (i, products) in gram.to_rows().into_iter().enumerate() {
        let (mut mus, mut along) = (Vec::new(), Vec::<Fraction>::new());
        for (j, product) in products[..=i].iter().enumerate() {
            let others = done.get(j).map_or(&mus, |(mus, _)| mus);
            let terms = others.iter().zip(&along);
            along.push(
                terms.fold(Fraction::new(product, 1), |rest, (mu, x)| rest.minus(&mu.times(x))),
            );
            if let Some((_, Fraction(top, bottom))) = done.get(j) {
                mus.push(along[j].times(&Fraction::new(bottom, top)));
            }
        }
        done.push((mus, along[i].clone()));
        if along[i].0 == 0 {
            break;
        }
    }
    done
}

/// The first vector that is dependent or fails a condition of LLL, for δ and η in hundredths.
pub fn first_unreduced(gram: &Matrix, delta: u32, eta: u32) -> Option<usize> {
    let (rows, delta, eta) =
        (orthogonalise(gram), Fraction::new(delta, 100), Fraction::new(eta, 100));
    rows.iter().enumerate().position(|(i, (mus, length))| {
        let is_short =
            |mu: &Fraction| length.is_below(&delta.minus(&mu.times(mu)).times(&rows[i - 1].1));
        length.0 == 0
            || mus.iter().any(|mu| mu.exceeds_in_size(&eta))
            || mus.last().is_some_and(is_short)
    })
}

pub fn gram(a: &Matrix) -> Matrix {
    product(a, &transpose(a))
}
