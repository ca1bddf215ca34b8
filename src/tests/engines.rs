//! Forms, transforms and linear algebra from each engine, against the oracle.

use super::common::corpus::{Dice, corpus};
use super::common::{max_bits, oracle, pitfalls, scaled, sparse, stack};
use super::{dense, in_every_configuration, unreached};
use crate::runtime::tuning::Tuning;
use crate::simd::Simd;
use crate::{Algorithm, Matrix, Verdict};

fn inputs(seed: u64, count: usize) -> Vec<Matrix> {
    let known = pitfalls::all().into_iter().map(|case| case.matrices["input"].clone());
    let wide = (0..count / 20).map(|k| Dice::new(seed + k as u64).shaped(1 + k % 7, 32));
    corpus(seed, count, 6).chain(wide).chain(corpus(seed + 1, count, 12)).chain(known).collect()
}

#[test]
fn every_engine_gives_the_textbook_form() {
    let cases: Vec<_> = inputs(1, 700).into_iter().map(|a| (oracle::form(&a), a)).collect();
    in_every_configuration(&[], |options| {
        for (k, (expected, a)) in cases.iter().enumerate() {
            let a = if k % 2 == 0 { a } else { &sparse(a) };
            assert!(crate::compute(a, options).unwrap() == *expected, "{a}");
        }
    });
}

#[test]
fn every_engine_gives_a_small_unimodular_transform() {
    let cases: Vec<_> =
        inputs(3, 100).into_iter().map(|a| (oracle::form(&a), oracle::minor_bits(&a), a)).collect();
    in_every_configuration(&[stage!(WideMatrix)], |options| {
        for (expected, minor_bits, a) in &cases {
            let (h, u) = crate::compute_transform(a, options).unwrap();
            assert!(h == *expected && oracle::product(&u, a) == h, "{a}");
            assert_eq!(oracle::determinant(&u).abs(), 1, "{a}");
            assert!(max_bits(&u) <= minor_bits + 6, "{a}");
            assert_eq!(crate::verify(a, &h, Some(&u), options).unwrap(), Verdict::Correct, "{a}");
        }
    });
}

#[test]
fn every_engine_does_exact_linear_algebra() {
    let inputs = inputs(5, 100);
    in_every_configuration(
        &[
            stage!(SmallElimination),
            stage!(WideMatrix),
            stage!(VisibleModulus),
            stage!(ColumnContents),
            stage!(RowsBeyondRank),
            stage!(EliminationModulo { .. }),
            stage!(CyclicPart),
            stage!(EliminationWithGmp),
            stage!(EliminationWithoutGrowth),
        ],
        |options| {
            for a in &inputs {
                assert_eq!(crate::pivots(a, options).unwrap(), oracle::pivots(a), "{a}");
                if a.rows() == a.cols() {
                    assert_eq!(
                        crate::determinant(a, options).unwrap(),
                        oracle::determinant(a),
                        "{a}"
                    );
                }
                let transposed = a.transpose().unwrap();
                assert!(
                    crate::multiply(a, &transposed, options).unwrap()
                        == oracle::product(a, &transposed),
                    "{a}"
                );
                let (tripled, b) =
                    (scaled(a, &3.into()), stack(a, &oracle::product(&transposed, a)));
                let (x, d) = crate::solve_rational(&tripled, &b, options).unwrap();
                assert!(oracle::product(&x, &tripled) == scaled(&b, &d), "{a}");
                assert_eq!(x.triplets().fold(d, |gcd, (_, _, x)| gcd.gcd(&x)), 1, "{a}");
            }
        },
    );
}

#[test]
fn the_published_algorithms_take_every_matrix() {
    let cases: Vec<_> = corpus(7, 150, 7).map(|a| (oracle::form(&a), a)).collect();
    in_every_configuration(
        &[
            stage!(SmallElimination),
            stage!(WideMatrix),
            stage!(VisibleModulus),
            stage!(ColumnContents),
            stage!(RowsBeyondRank),
            stage!(EliminationModulo { .. }),
            stage!(EliminationOnLeadingEntries),
            stage!(BackToAllCoordinates),
            stage!(CyclicPart),
            stage!(EliminationWithGmp),
            stage!(EliminationWithoutGrowth),
            stage!(LeadingUnits),
            stage!(SampleOfRows { .. }),
        ],
        |options| {
            for algorithm in [
                Algorithm::Basic,
                Algorithm::ModuloDeterminant,
                Algorithm::LinearSpace,
                Algorithm::Heuristic,
            ] {
                for (expected, a) in &cases {
                    assert!(
                        crate::compute(a, &options.clone().algorithm(algorithm)).unwrap()
                            == *expected,
                        "{algorithm:?} {a}"
                    );
                }
            }
        },
    );
}

#[test]
fn lll_finds_the_denominator_of_a_random_system_from_few_digits() {
    let a = Dice::new(9).dense(24, 24, 40);
    for c in [2, 5, 16] {
        let tuning = Tuning { combinations: Some(c), ..dense() };
        let missed = unreached(
            tuning,
            &[stage!(DenominatorByLll), stage!(MoreDigitsThanLllNeeds)],
            |options| {
                assert_eq!(crate::determinant(&a, options).unwrap(), oracle::determinant(&a));
            },
        );
        assert_eq!(missed, [stage!(MoreDigitsThanLllNeeds)]);
    }
}

#[test]
fn the_defect_of_the_inverse_is_exact_at_every_length_of_entry() {
    for (bits, way) in [
        (3, stage!(DefectModulo65536)),
        (11, stage!(DefectModulo65536)),
        (13, stage!(DefectModulo65536)),
        (14, stage!(DefectInFull)),
        (21, stage!(DefectInFull)),
    ] {
        let mut dice = Dice::new(bits.into());
        let a = dice.dense(35, 35, bits);
        let determinant = oracle::determinant(&a);
        for simd in Simd::available() {
            let tuning = Tuning { simd, defect_columns: 0, ..dense() };
            let missed = unreached(tuning, &[stage!(Defect), way], |options| {
                assert_eq!(crate::determinant(&a, options).unwrap(), determinant);
                for (count, rhs_bits) in [(1, 4), (3, 90), (20, 30), (20, 200)] {
                    let b = Dice::new(1).dense(count, 35, rhs_bits);
                    let (x, d) = crate::solve_rational(&a, &b, options).unwrap();
                    assert!(oracle::product(&x, &a) == scaled(&b, &d));
                }
            });
            assert_eq!(missed, [], "{bits}");
        }
    }
}

#[test]
fn a_defect_whose_residues_prove_nothing_is_computed_in_full() {
    let mut dice = Dice::new(26);
    let a = super::common::from_fn(35, 35, |_, _| dice.integer(14) * 13 / 16);
    let stages = [stage!(DefectModulo65536), stage!(DefectInFull)];
    let missed = unreached(Tuning { defect_columns: 0, ..dense() }, &stages, |options| {
        assert_eq!(crate::determinant(&a, options).unwrap(), oracle::determinant(&a));
    });
    assert_eq!(missed, []);
}
