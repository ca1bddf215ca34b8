//! The normal form through the public API, against the textbook oracle.

mod common;

use common::corpus::{Dice, corpus, library_primes};
use common::{CONVENTIONS, convert, from_fn, identity, oracle, parse, pitfalls, scaled, sparse};
use hnf::{Algorithm, Convention, Error, Integer, Matrix, Options, Verdict};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::ops::ControlFlow;

/// Small numbers, and those around the sizes at which a representation gives out.
fn entry() -> impl Strategy<Value = Integer> {
    let edge = (
        prop::sample::select(&[7u32, 24, 31, 53, 63, 64][..]),
        -2..3,
        prop::sample::select(&[-1, 1][..]),
    );
    prop_oneof![4 => (-3..4).prop_map(Integer::from), 1 => edge.prop_map(|(bits, offset, sign)| ((Integer::from(1) << bits) + offset) * sign)]
}

fn any_matrix() -> impl Strategy<Value = Matrix> {
    (0..10usize, 0..10usize).prop_flat_map(|(m, n)| {
        prop::collection::vec(entry(), m * n)
            .prop_map(move |entries| Matrix::new(m, n, entries).unwrap())
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_convention_matches_its_definition(a in any_matrix(), convention in prop::sample::select(&CONVENTIONS[..]), drop: bool) {
        let (given, options) = (convert(&a, convention), Options::new().convention(convention).drop_zero_vectors(drop));
        let expected = if drop { oracle::basis(&a) } else { oracle::form(&a) };
        let (h, u) = hnf::compute_transform(&given, &options).unwrap();
        prop_assert_eq!(&h, &convert(&expected, convention));
        prop_assert_eq!(&hnf::compute(&given, &options).unwrap(), &h);
        prop_assert_eq!(&hnf::compute(&sparse(&given), &options).unwrap(), &h);
        prop_assert_eq!(oracle::product(&convert(&u, convention), &a), expected);
        prop_assert_eq!(hnf::verify(&given, &h, Some(&u), &options).unwrap(), Verdict::Correct);
        prop_assert_eq!(hnf::verify(&given, &h, None, &options).unwrap(), Verdict::Correct);
    }
}

#[test]
fn the_documented_examples_hold() {
    let a = parse("[2 3 6; 5 6 1; 8 3 1]");
    let forms = [
        "[1 0 50; 0 3 28; 0 0 61]",
        "[1 0 0; 0 1 0; 111 67 183]",
        "[61 46 6; 0 3 1; 0 0 1]",
        "[61 0 0; 58 3 0; 11 0 1]",
    ];
    for (convention, form) in CONVENTIONS.into_iter().zip(forms) {
        assert_eq!(hnf::compute(&a, &Options::new().convention(convention)).unwrap(), parse(form));
    }
    for algorithm in [
        Algorithm::Auto,
        Algorithm::Basic,
        Algorithm::ModuloDeterminant,
        Algorithm::LinearSpace,
        Algorithm::Heuristic,
    ] {
        let options = Options::new().convention(Convention::ColumnLower).algorithm(algorithm);
        assert_eq!(
            hnf::compute(&parse("[512 142; 12 420]"), &options).unwrap(),
            parse("[2 0; 49584 106668]")
        );
        assert_eq!(
            hnf::compute(&parse("[512 142; 12 420; 983 45]"), &options).unwrap(),
            parse("[2 0; 49584 106668; -27084 -58273]")
        );
    }
}

#[test]
fn the_pitfalls_of_other_tools_are_avoided() {
    for pitfalls::Pitfall { name, matrices } in pitfalls::all() {
        let (h, u) = hnf::compute_transform(&matrices["input"], &Options::new()).unwrap();
        assert!(
            h == matrices["form"]
                && oracle::product(&u, &matrices["input"]) == h
                && oracle::determinant(&u).abs() == 1,
            "{name}"
        );
    }
}

/// Modulo each of those primes the rank drops, or a pivot moves to a later column.
#[test]
fn determinants_may_be_divisible_by_the_primes_in_use() {
    let mut dice = Dice::new(40);
    for count in [1, 2, 15, 16, 40] {
        let product: Integer = library_primes(count).iter().product();
        for (rows, cols, at) in [(40, 40, 39), (40, 43, 20), (45, 40, 0)] {
            let form = from_fn(rows, cols, |i, j| match () {
                () if i == j => {
                    if i == at {
                        product.clone()
                    } else {
                        1.into()
                    }
                }
                () if i < j && (j == at || j >= rows) => dice.below(100).into(),
                () => 0.into(),
            });
            assert!(
                hnf::compute(&oracle::product(&dice.unimodular(rows), &form), &Options::new())
                    .unwrap()
                    == form,
                "{count} {at}"
            );
        }
    }
}

#[test]
fn the_heuristic_algorithm_survives_a_zero_determinant_and_a_large_gcd() {
    let options = Options::new().algorithm(Algorithm::Heuristic);
    let large_gcd = scaled(&Dice::new(41).dense(8, 8, 8), &(Integer::from(1) << 70));
    for a in [
        identity(4),
        parse("[0 0 1; 0 1 0; 1 0 0]"),
        parse("[1 2 3; 2 4 7; 3 5 1]"),
        parse("[1 2 3; 2 5 7; 3 6 1]"),
        large_gcd,
    ] {
        assert_eq!(hnf::compute(&a, &options).unwrap(), oracle::form(&a));
    }
}

#[test]
fn a_true_multiple_of_the_determinant_changes_nothing() {
    for a in corpus(42, 300, 9).filter(|a| oracle::pivots(a).len() == a.cols()) {
        let multiple = oracle::determinant(&oracle::basis(&a)) * -6;
        assert!(
            hnf::compute(&a, &Options::new().determinant_multiple(multiple)).unwrap()
                == oracle::form(&a),
            "{a}"
        );
    }
    assert_eq!(
        hnf::compute(&parse("[[6]]"), &Options::new().determinant_multiple(4)).unwrap(),
        parse("[[2]]")
    );
    assert!(matches!(
        hnf::compute(&parse("[[6 1]]"), &Options::new().determinant_multiple(6)),
        Err(Error::Shape(_))
    ));
}

#[test]
fn verification_names_the_fault() {
    let a = parse("[2 0 1; 0 3 1; 2 3 2]");
    let cases = [
        ("[2 0; 0 3; 0 0]", None, "shapes do not match"),
        ("[0 3 1; 2 0 1; 0 0 0]", None, "row 0 and row 1 of H are not in echelon order"),
        ("[2 0 1; 0 0 0; 0 3 1]", None, "row 1 and row 2 of H are not in echelon order"),
        ("[2 0 1; 0 -3 -1; 0 0 0]", None, "pivot at (1, 1) is negative"),
        ("[2 3 2; 0 3 1; 0 0 0]", None, "entry at (0, 1) is not reduced"),
        ("[2 0 0; 0 3 0; 0 0 1]", None, "A has rank 2 and H has rank 3"),
        ("[2 0 1; 0 3 2; 0 0 0]", None, "row 1 of H is not in the lattice of A"),
        ("[4 0 2; 0 3 1; 0 0 0]", None, "row 0 of A is not in the lattice of H"),
        ("[2 0 1; 0 3 1; 0 0 0]", Some("[1 0; 0 1]"), "2 x 2 transform"),
        ("[2 0 1; 0 3 1; 0 0 0]", Some("[1 0 0; 0 1 0; 0 0 1]"), "differs from H at (2, 0)"),
        ("[2 0 1; 0 3 1; 0 0 0]", Some("[1 0 0; 0 1 0; 2 2 -2]"), "not unimodular"),
        ("[4 0 2; 0 3 1; 0 0 0]", Some("[2 0 0; 0 1 0; 1 1 -1]"), "not unimodular"),
        ("[2 0 1; 0 0 0; 0 0 0]", Some("[1 0 0; 0 0 0; 1 1 -1]"), "not unimodular"),
        ("[4 0 2; 0 3 1]", Some("[2 0 0; 0 1 0]"), "row 0 of A is not in the lattice of H"),
    ];
    for (h, u, fault) in cases {
        let verdict = hnf::verify(&a, &parse(h), u.map(parse).as_ref(), &Options::new()).unwrap();
        assert!(
            matches!(&verdict, Verdict::Wrong(reason) if reason.contains(fault)),
            "{h}: {verdict:?}"
        );
    }
    let by_columns = Options::new().convention(Convention::ColumnUpper);
    let verdict =
        hnf::verify(&identity(3), &parse("[1 0 5; 0 1 0; 0 0 1]"), None, &by_columns).unwrap();
    assert!(matches!(verdict, Verdict::Wrong(reason) if reason.contains("(0, 2)")));
}

#[test]
fn a_huge_sparse_matrix_stays_sparse() {
    let n = 200_000;
    let a = Matrix::from_triplets(
        n,
        n,
        (0..n).flat_map(|i| [(n - 1 - i, i, -2), (n - 1 - i, n - 1, 6)]),
    )
    .unwrap();
    let expected =
        Matrix::from_triplets(n, n, (0..n).flat_map(|i| [(i, i, 2), (i, n - 1, 2)])).unwrap();
    assert!(hnf::compute(&a, &Options::new()).unwrap() == expected);
}

#[test]
fn a_cancelled_job_fails_on_one_thread_and_on_several() {
    let a = Dice::new(43).dense(200, 200, 30);
    for threads in [1, 3] {
        let options = Options::new()
            .threads(threads)
            .algorithm(Algorithm::LinearSpace)
            .progress(|_, _| ControlFlow::Break(()));
        assert_eq!(hnf::compute(&a, &options), Err(Error::Cancelled));
    }
}
