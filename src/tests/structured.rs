//! Matrices with many invariant factors, scaled lines or long moduli, where the general methods must
//! do more than on a random matrix. Each test fails unless its method is reached.

use super::common::corpus::Dice;
use super::common::{difference, from_fn, identity, oracle, scaled, stack, transpose};
use super::groups::check_group;
use super::lattices::{check_dual, check_kernels_and_saturations, check_two_lattices};
use super::{Expected, dense, sparse, unreached};
use crate::matrix::Int;
use crate::runtime::tuning::Tuning;
use crate::{Integer, Matrix, Options, RationalMatrix, rational};
use rug::ops::Pow;

#[track_caller]
fn reaching(tuning: Tuning, stages: &[Expected], check: impl Fn(&mut Dice, &Options)) {
    assert_eq!(unreached(tuning, stages, |options| check(&mut Dice::new(18), options)), []);
}

/// `a` with its rows, its columns or both multiplied by factors that share primes.
fn with_scaled_lines(dice: &mut Dice, a: &Matrix) -> Matrix {
    let (m, n, lines) = (a.rows(), a.cols(), dice.below(3));
    let mut factor = |_| dice.pick(&[1u128, 2, 12, 35, 3 << 61, 1 << 100, u64::MAX.into()]);
    let factors: Vec<u128> = (0..m + n).map(&mut factor).collect();
    let of = |own: usize, at: usize| if lines == own { 1 } else { factors[at] };
    from_fn(m, n, |i, j| a.get(i, j).unwrap() * of(0, i) * of(1, m + j))
}

fn diagonal(values: &[Integer]) -> Matrix {
    from_fn(values.len(), values.len(), |i, j| if i == j { values[i].clone() } else { 0.into() })
}

fn check_smith_and_cokernel(dice: &mut Dice, a: &Matrix, options: &Options) {
    println!("{a}");
    let invariants = oracle::smith(a);
    assert_eq!(crate::smith(a, options).unwrap(), invariants);
    let (s, u, v) = crate::smith_transform(a, options).unwrap();
    assert_eq!(Vec::from_iter(s.triplets().map(|(_, _, x)| x)), invariants);
    assert!(oracle::product(&oracle::product(&u, a), &v) == s);
    assert!([&u, &v].iter().all(|m| oracle::determinant(m).abs() == 1));
    check_group(dice, &crate::cokernel(a, options).unwrap(), &identity(a.cols()), a, options);
}

#[test]
fn scaled_rows_and_columns_change_the_method_and_not_the_answer() {
    let of_dense = [
        stage!(LineContents),
        stage!(ColumnContents),
        stage!(FormOfScaledLines),
        stage!(DualBySubstitution),
        stage!(DualFromInnerProducts),
    ];
    for (tuning, stages) in
        [(dense(), &of_dense[..]), (sparse(), &[stage!(BasesBeforeIntersection)])]
    {
        reaching(tuning, stages, |dice, options| {
            for _ in 0..60 {
                let (m, n) = (1 + dice.below(7), 1 + dice.below(7));
                let [a, square] = [m, n].map(|m| {
                    let a = dice.shaped(m, n);
                    with_scaled_lines(dice, &a)
                });
                println!("{a}\n{square}");
                assert_eq!(
                    crate::determinant(&square, options).unwrap(),
                    oracle::determinant(&square)
                );
                assert!(crate::compute(&a, options).unwrap() == oracle::form(&a));
                check_kernels_and_saturations(&a, &square, options, &Matrix::clone);
                check_dual(&a, options, &Matrix::clone);
                check_two_lattices(&a, &square, options, &Matrix::clone);
                check_smith_and_cokernel(dice, &a, options);
            }
        });
    }
}

#[test]
fn long_repeated_invariants_are_found_by_elimination_by_blocks_and_by_the_inverse() {
    let (long, n) = (Integer::from(3).pow(150) + 2u32, 12);
    let factors = [1.into(), Integer::from(2).pow(70), long.clone(), long * 4099u32 * 6u32];
    let by_solutions = [stage!(Lifting { vectors: 8 }), stage!(Lifting { vectors: 12 })];
    for (elimination, stages) in
        [(true, &[stage!(EliminationModulo { bits: 65.. })][..]), (false, &by_solutions)]
    {
        reaching(Tuning { elimination: Some(elimination), ..dense() }, stages, |dice, options| {
            for _ in 0..6 {
                let middle = diagonal(&Vec::from_iter((0..n).map(|_| dice.pick(&factors))));
                let a = oracle::product(&dice.unimodular(n), &middle);
                let a = oracle::product(&a, &dice.unimodular(n));
                assert_eq!(crate::smith(&a, options).unwrap(), oracle::smith(&middle));
                assert!(crate::compute(&a, options).unwrap() == oracle::form(&a));
            }
        });
    }
}

/// The powers of a prime on the diagonal pile up in one invariant factor, far above each of them.
#[test]
fn a_triangle_is_decomposed_over_a_coprime_base_of_its_diagonal() {
    let stages = [stage!(PermutedTriangle), stage!(HigherPower), stage!(SmithMultiplier)];
    reaching(sparse(), &stages, |dice, options| {
        for _ in 0..60 {
            let (m, spare) = (1 + dice.below(9), dice.below(3));
            let a = from_fn(m, m + spare, |i, j| match j.checked_sub(i) {
                Some(0) => dice.pick(&[2u64, 4, 6, 9, 15, 4099 * 4111, 4099 * 6, 1 << 40]),
                Some(_) => dice.pick(&[0, 0, 2, 3, 5, 4099]),
                None => 0,
            });
            let turned = transpose(&dice.shuffled(&a));
            let a = dice.shuffled(&turned);
            check_smith_and_cokernel(dice, &a, options);
            check_smith_and_cokernel(dice, &transpose(&a), options);
        }
    });
}

#[test]
fn generators_are_reduced_and_columns_of_a_smith_transform_are_as_short_as_their_invariants() {
    let (mut dice, n, options) = (Dice::new(19), 60, Options::new());
    let orders = Vec::from_iter((0..n).map(|_| dice.integer(16).abs() + 1u32));
    let entries = dice.dense(n, n, 16);
    let triangle = from_fn(n, n, |i, j| entries.get(i, j).filter(|_| i <= j).unwrap_or_default());
    for a in [diagonal(&orders), triangle, entries] {
        let generators = crate::cokernel(&a, &options).unwrap();
        let generators = generators.generators(0..generators.invariants().len()).unwrap();
        assert!(crate::reduce(&a, &generators, &options).unwrap() == generators);
        let (s, _, v) = crate::smith_transform(&a, &options).unwrap();
        for (_, j, x) in v.triplets() {
            assert!(x.significant_bits() <= s.get(j, j).unwrap().significant_bits() + 12, "{j}");
        }
    }
}

/// Each number of limbs, at its ends, with and without the short cut for a power of 2.
#[test]
fn moduli_of_a_few_limbs_give_the_textbook_forms_and_transforms() {
    reaching(dense(), &[stage!(CoefficientsModulo)], |dice, options| {
        for bits in [64, 65, 127, 128, 129, 191, 192, 256, 257, 319, 320, 321] {
            let power = Integer::from(2).pow(bits);
            for q in [power.clone(), power.clone() - 1u32, power / 72u32 * 72u32] {
                let (m, n) = (1 + dice.below(7), 1 + dice.below(6));
                let a = dice.dense(m, n, bits + 3);
                let a = if dice.below(2) == 0 { with_scaled_lines(dice, &a) } else { a };
                assert!(
                    crate::kernel_modulo(&a, &q, options).unwrap() == oracle::kernel_modulo(&a, &q)
                );
                check_transform_modulo(&a, &q, options);
            }
        }
    });
}

fn check_transform_modulo(a: &Matrix, q: &Integer, options: &Options) {
    println!("{q}\n{a}");
    let (h, u) = crate::compute_transform_modulo(a, q, options).unwrap();
    assert!(h == oracle::basis(&stack(a, &scaled(&identity(a.cols()), q))));
    let excess = difference(&oracle::product(&u, a), &h);
    assert!(excess.triplets().all(|(_, _, x)| x.is_divisible(q)));
    assert!(u.triplets().all(|(_, _, x)| x > 0 && x < *q));
}

#[test]
fn a_transform_modulo_q_takes_a_sparse_matrix_apart() {
    let stages =
        [stage!(CommonFactor), stage!(IndependentBlocks { .. }), stage!(SampleOfRows { .. })];
    reaching(super::sampling(), &stages, |dice, options| {
        for _ in 0..300 {
            let (m, n) = (1 + dice.below(20), 1 + dice.below(9));
            let a = scaled(&dice.sparse(m, n), &dice.pick(&[1, 1, 5, 6]).into());
            check_transform_modulo(&a, &dice.pick(&[1, 2, 12, 360, 3329]).into(), options);
        }
    });
}

/// With weights of 0 and -1, all nine combinations leave out a given row once in 512 times.
#[test]
fn combinations_that_do_not_generate_are_replaced() {
    reaching(
        Tuning { projection_bits: 1, ..dense() },
        &[stage!(MoreCombinations)],
        |_, options| {
            for odd in 0..1500 {
                let a = from_fn(1500, 1, |i, _| 2 + u8::from(i == odd));
                let u = crate::compute_transform_modulo(&a, &2.into(), options).unwrap().1;
                assert_eq!(u.get(0, odd).unwrap(), 1);
            }
        },
    );
}

#[test]
fn lattices_with_many_equations_intersect_by_their_spans() {
    reaching(dense(), &[stage!(IntersectionOfSpans)], |dice, options| {
        for _ in 0..20 {
            let [a, b] = [(); 2].map(|()| {
                let rank = 5 + dice.below(4);
                oracle::product(&dice.dense(rank + 1, rank, 3), &dice.dense(rank, 12, 4))
            });
            assert!(crate::intersect(&a, &b, options).unwrap() == oracle::intersection(&a, &b));
        }
    });
}

/// Long entries of rank one leave all minors short, and the bound on the determinant n times longer.
#[test]
fn short_minors_give_the_determinant_by_elimination_or_else_by_the_inverse() {
    let stages = [stage!(EliminationOnBudget), stage!(DeterminantFromInverse)];
    for (n, bits, missed) in [(12, 3000, &stages[1..]), (70, 200, &[])] {
        let mut dice = Dice::new(20);
        let long = oracle::product(&dice.dense(n, 1, bits), &dice.dense(1, n, 4));
        let a = difference(&long, &dice.dense(n, n, 3));
        let expected = oracle::determinant(&a);
        let check =
            |options: &Options| assert_eq!(crate::determinant(&a, options).unwrap(), expected);
        assert_eq!(unreached(dense(), &stages, check), missed);
    }
}

#[test]
fn a_denominator_for_each_row_makes_the_same_matrix() {
    let (mut dice, options) = (Dice::new(21), Options::new());
    for _ in 0..100 {
        let n = dice.below(6);
        let (a, each) =
            (dice.shaped(n, n), Vec::from_iter((0..n).map(|_| dice.pick(&[1, 4, 6, 35]))));
        let by_rows =
            RationalMatrix::from_rows(&a, &Vec::from_iter(each.iter().map(|&d| Int::Small(d))));
        let common = from_fn(n, n, |i, j| a.get(i, j).unwrap() * (420 / each[i]));
        let common = RationalMatrix::new(common, &420.into()).unwrap();
        let expected = (oracle::determinant(&a), each.iter().product::<i64>());
        for own in [&by_rows, &common] {
            assert_eq!(
                rational::determinant(own, &options).unwrap(),
                crate::Rational::from(expected.clone())
            );
            assert_eq!(rational::pivots(own, &options).unwrap(), oracle::pivots(&a));
        }
        assert_eq!(by_rows.transpose(), common.transpose());
        assert_eq!(by_rows.into_parts(), common.into_parts());
    }
}
