//! The product by residues, and what is built on it, against the oracle.

use super::common::corpus::Dice;
use super::common::{from_fn, identity, oracle, scaled, stack};
use super::{Expected, dense, unreached};
use crate::runtime::tuning::{ProductMethod, Tuning};
use crate::simd::Simd;
use crate::{Integer, Matrix, Options};
use rug::ops::Pow;

fn by_residues() -> Tuning {
    Tuning { product: Some(ProductMethod::Residues), ..dense() }
}

#[track_caller]
fn reaching(tuning: Tuning, stages: &[Expected], check: impl Fn(&mut Dice, &Options)) {
    assert_eq!(unreached(tuning, stages, |options| check(&mut Dice::new(25), options)), []);
}

fn check_product(a: &Matrix, b: &Matrix, options: &Options) {
    assert!(crate::multiply(a, b, options).unwrap() == oracle::product(a, b), "{a}\n{b}");
}

#[test]
fn products_are_exact_for_every_shape_and_balance() {
    let stages = [stage!(ProductByResidues), stage!(ProductInSegments), stage!(ProductInBlocks)];
    for simd in Simd::available() {
        let tuning =
            Tuning { simd, free_residue_bytes: 0, pool_work: 0, task_work: 1, ..by_residues() };
        reaching(tuning, &stages, |dice, options| {
            for _ in 0..60 {
                let [m, k, n] = [(); 3].map(|()| dice.pick(&[1, 2, 3, 4, 7, 17]));
                let [left, right] = [(); 2].map(|()| dice.pick(&[2, 63, 64, 65, 300, 2000, 9000]));
                check_product(&dice.dense(m, k, left), &dice.dense(k, n, right), options);
            }
            // The second factor is nearly all of the memory, and its residues take three times that.
            check_product(&dice.dense(1, 30, 2000), &dice.dense(30, 30, 2000), options);
            let uneven = from_fn(20, 20, |i, _| dice.integer(1 + 200 * i as u32));
            check_product(&uneven, &uneven.transpose().unwrap(), options);
        });
    }
}

#[test]
fn linear_systems_are_solved_with_long_digits_and_without_their_numerators() {
    let long = Tuning { long_digits: Some(true), long_multiples_bits: 0, ..by_residues() };
    let short = Tuning { product: Some(ProductMethod::Slices), ..dense() };
    for (tuning, stages) in [
        (long, &[stage!(NewtonIteration), stage!(ImplicitNumerators)][..]),
        (Tuning { projection_bits: 2, prime_limit: 200, ..long }, &[stage!(ImplicitNumerators)]),
        (short, &[stage!(ImplicitNumerators)]),
    ] {
        reaching(tuning, stages, |dice, options| {
            for (n, bits) in [(1, 500), (3, 3000), (7, 130), (9, 700)] {
                let a = dice.dense(n, n, bits);
                assert_eq!(crate::determinant(&a, options).unwrap(), oracle::determinant(&a));
                assert!(crate::compute(&a, options).unwrap() == oracle::form(&a));
                for (count, rhs_bits) in [(1, 4), (1, 30_000), (3, bits), (20, 90)] {
                    let b = dice.dense(count, n, rhs_bits);
                    let (x, d) = crate::solve_rational(&a, &b, options).unwrap();
                    assert!(oracle::product(&x, &a) == scaled(&b, &d));
                    assert_eq!(x.triplets().fold(d, |gcd, (_, _, x)| gcd.gcd(&x)), 1);
                }
            }
        });
    }
}

#[test]
fn a_block_of_solutions_takes_long_digits_where_one_solution_does_not() {
    let (a, b) = (Dice::new(1).dense(40, 40, 1000), identity(40));
    for (count, missed) in [(1, &[stage!(NewtonIteration)][..]), (40, &[])] {
        let b = from_fn(count, 40, |i, j| b.get(i, j).unwrap());
        let check = |options: &Options| {
            let (x, d) = crate::solve_rational(&a, &b, options).unwrap();
            assert!(crate::multiply(&x, &a, options).unwrap() == scaled(&b, &d));
        };
        assert_eq!(unreached(dense(), &[stage!(NewtonIteration)], check), missed);
    }
}

#[test]
fn elimination_is_exact_at_the_edges_of_every_ring() {
    let power = |bits: u32| Integer::from(2).pow(bits);
    let moduli =
        [(24, 3), (61, 1), (64, 59), (64, 1), (64, 0), (127, 1), (256, 0), (521, 1), (700, 4)];
    let tuning = Tuning { long_multiples_bits: 0, ..by_residues() };
    reaching(tuning, &[stage!(HowellForm), stage!(ProductByResidues)], |dice, options| {
        for q in moduli.map(|(bits, less): (u32, u32)| power(bits) - less) {
            for (m, n) in [(5, 5), (7, 4), (3, 20)] {
                let bits = q.significant_bits() + 70;
                let a =
                    from_fn(m, n, |i, _| if i == 1 { q.clone() - 1 } else { dice.integer(bits) });
                let expected = oracle::form(&stack(&a, &scaled(&identity(n), &q)));
                let found = crate::compute_modulo(&a, &q, options).unwrap();
                assert!(found.triplets().eq(expected.triplets()), "{a} modulo {q}");
            }
        }
    });
}
