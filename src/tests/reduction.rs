//! Lattice reduction and its check, with each engine and precision forced.

use super::Expected;
use super::common::corpus::{Dice, corpus};
use super::common::oracle::{self, Fraction};
use super::common::{
    difference, from_fn, identity, is_zero, matrix, parse, reverse, rows, stack, transpose,
};
use super::unreached;
use crate::runtime::tuning::Tuning;
use crate::simd::Simd;
use crate::{Convention, Error, Integer, Matrix, Options, Verdict};
use std::ops::ControlFlow;

/// δ and η in hundredths.
const QUALITIES: [(u32, u32); 4] = [(99, 51), (75, 50), (26, 50), (99, 99)];

fn with_quality(options: &Options, (delta, eta): (u32, u32)) -> Options {
    options.clone().lll(f64::from(delta) / 100.0, f64::from(eta) / 100.0)
}

fn power(bits: u32) -> Integer {
    Integer::from(1) << bits
}

fn knapsack(dice: &mut Dice, n: usize, bits: u32) -> Matrix {
    from_fn(n, n + 1, |i, j| if j == 0 { dice.integer(bits) } else { (i + 1 == j).into() })
}

fn q_ary(dice: &mut Dice, n: usize, q: &Integer) -> Matrix {
    from_fn(n, n, |i, j| match (i < n / 2, j < n / 2) {
        (true, _) => q * Integer::from(i == j),
        (false, true) => dice.integer(q.significant_bits()),
        (false, false) => (i == j).into(),
    })
}

/// Bases that take each way through the engine. Some have entries beyond the range of a double.
fn hard_bases(seed: u64) -> Vec<Matrix> {
    let dice = &mut Dice::new(seed);
    let uneven = from_fn(6, 7, |i, _| dice.integer(5 + 300 * i as u32));
    let triangle = from_fn(6, 6, |i, j| match j.cmp(&i) {
        std::cmp::Ordering::Less => dice.integer(3000),
        std::cmp::Ordering::Equal => dice.integer(1500 - 200 * i as u32) << (100 * i as u32),
        std::cmp::Ordering::Greater => 0.into(),
    });
    let tangled =
        (0..60).fold(dice.dense(6, 6, 5), |a, _| oracle::product(&dice.unimodular(6), &a));
    let long = dice.integer(1300);
    let relation = from_fn(4, 5, |i, j| {
        if j == 4 { &long * Integer::from(i * i + 2) + (i == 3) as u8 } else { (i == j).into() }
    });
    vec![
        knapsack(dice, 12, 200),
        knapsack(dice, 3, 3000),
        q_ary(dice, 18, &3329.into()),
        dice.dense(9, 9, 1100),
        reverse(&uneven),
        uneven,
        reverse(&triangle),
        triangle,
        tangled,
        relation,
        oracle::product(&dice.dense(7, 5, 4), &dice.dense(5, 6, 150)),
        from_fn(5, 5, |i, j| power(70 * (5 - i as u32)) * u8::from(i == j)),
        from_fn(14, 14, |i, j| Integer::from(Integer::binomial_u((4 * i + j) as u32, j as u32))),
    ]
}

/// Bases with a μ of exactly 1/2, with Lovász's condition an equality for δ = 3/4, and a hair beyond each.
fn edges() -> Vec<Matrix> {
    let (big, zero) = (power(1200), Integer::new);
    let mut bases = vec![
        parse("[[2 0 0] [1 1 1]]"),
        parse("[[2 0 0 0] [0 1 1 1]]"),
        parse("[[100 0] [51 86]]"),
    ];
    for hair in [-1, 0, 1] {
        let first = vec![big.clone() * 2, zero(), zero()];
        bases.push(matrix(
            3,
            vec![first.clone(), vec![big.clone() + hair, big.clone() * 2, zero()]],
        ));
        bases.push(matrix(3, vec![first, vec![big.clone(), big.clone(), big.clone() + hair]]));
    }
    bases
}

fn assert_reduces(a: &Matrix, quality: (u32, u32), options: &Options) {
    let options = with_quality(options, quality);
    let (basis, u) = crate::lll_transform(a, &options).unwrap();
    assert_eq!(oracle::first_unreduced(&oracle::gram(&basis), quality.0, quality.1), None, "{a}");
    assert_eq!(
        crate::compute(&basis, &Options::new()),
        crate::compute(a, &Options::new().drop_zero_vectors(true))
    );
    let zeros = from_fn(a.rows() - basis.rows(), a.cols(), |_, _| 0);
    assert!(
        oracle::product(&u, a) == stack(&basis, &zeros) && oracle::determinant(&u).abs() == 1,
        "{a}"
    );
    assert_eq!(crate::verify_lll(&basis, &options).unwrap(), Verdict::Correct);
    assert_eq!(crate::lll(a, &options).unwrap(), basis);
}

#[test]
fn any_generators_get_a_reduced_basis() {
    for (a, quality) in corpus(70, 400, 8).chain(edges()).zip(QUALITIES.into_iter().cycle()) {
        assert_reduces(&a, quality, &Options::new());
    }
    for (a, quality) in edges().iter().flat_map(|a| QUALITIES.map(|quality| (a, quality))) {
        assert_reduces(a, quality, &Options::new());
    }
}

#[test]
fn every_engine_and_every_rise_of_precision_is_reached() {
    let usual = Tuning::default();
    let configurations: [(Tuning, &[Expected]); 6] = [
        (
            usual,
            &[
                stage!(FeedingTruncatedCopy),
                stage!(FeedingBesideIdentity),
                stage!(FeedingDependentVectors),
                stage!(ReductionByPivots),
                stage!(SortingByLength),
                stage!(ProfileGap),
                stage!(SizeReductionOfLongVectors),
            ],
        ),
        (
            Tuning {
                segment_rows: 4,
                working_copy_bits: 30,
                proves_in_doubles: false,
                fixed_point_columns: 2,
                pool_work: 0,
                task_work: 1,
                ..usual
            },
            &[stage!(FeedingTruncatedCopy)],
        ),
        // As in high dimension, where the errors of whole passes grow too much.
        (
            Tuning { error_growth_bits: 10, segment_rows: 4, ..usual },
            &[stage!(ShorterStep), stage!(MoreCare), stage!(Turn { .. })],
        ),
        // Without feeding, the passes meet what a double cannot hold.
        (Tuning { unfed_bits: 1 << 20, ..usual }, &[stage!(MoreCare), stage!(PreciseRFactor)]),
        (
            Tuning { proves_in_doubles: false, certificates: 0, ..usual },
            &[stage!(ReductionInIntegers), stage!(CheckInIntegers)],
        ),
        (
            Tuning { float_reductions: 0, unfed_bits: 1 << 20, ..usual },
            &[stage!(ReductionInIntegers)],
        ),
    ];
    let mut missed = Vec::new();
    for (seed, (tuning, stages)) in (71..).zip(configurations) {
        let check = |options: &Options| {
            for (a, quality) in hard_bases(seed).iter().zip(QUALITIES[..2].iter().cycle()) {
                assert_reduces(a, *quality, options);
            }
        };
        missed.extend(unreached(tuning, stages, check).into_iter().map(|stage| (seed, stage)));
    }
    assert_eq!(missed, []);
}

#[test]
fn one_long_vector_is_size_reduced_against_many_short_ones() {
    let dice = &mut Dice::new(75);
    let a = stack(&dice.dense(25, 26, 4), &dice.dense(1, 26, 400));
    let check = |options: &Options| assert_reduces(&a, QUALITIES[0], options);
    assert_eq!(unreached(Tuning::default(), &[stage!(SizeReductionOneByOne)], check), []);
}

#[test]
fn the_orientation_is_kept_on_request() {
    let options = Options::new().keep_orientation(true);
    for a in corpus(76, 100, 6).chain(hard_bases(76)) {
        assert_reduces(&a, QUALITIES[0], &options);
        assert_eq!(oracle::determinant(&crate::lll_transform(&a, &options).unwrap().1), 1);
        let (q, u) = crate::lll_gram(&oracle::gram(&a), &options).unwrap();
        assert_eq!(q, oracle::gram(&rows(&oracle::product(&u, &a), 0..q.rows())));
        assert_eq!(oracle::determinant(&u), 1);
    }
}

#[test]
fn the_profile_is_that_of_exact_arithmetic() {
    let bits = |x: &Integer| {
        let (mantissa, exponent) = x.to_f64_exp();
        mantissa.log2() + f64::from(exponent)
    };
    for a in corpus(69, 150, 7).chain(hard_bases(69)) {
        let mut earlier = rows(&a, 0..0);
        let profile = crate::gram_schmidt_profile(&a, &Options::new()).unwrap();
        assert_eq!(profile.len(), a.rows());
        for (i, found) in profile.into_iter().enumerate() {
            let both = stack(&earlier, &rows(&a, i..i + 1));
            let (_, Fraction(top, bottom)) =
                oracle::orthogonalise(&oracle::gram(&both)).pop().unwrap();
            if top == 0 {
                assert_eq!(found, f64::NEG_INFINITY);
            } else {
                assert!((found - (bits(&top) - bits(&bottom)) / 2.0).abs() < 1e-9, "{a}");
                earlier = both;
            }
        }
    }
}

#[test]
fn ties_do_not_swap_forever_for_a_delta_near_one() {
    let roots = parse("[[1 -1 0 0] [0 1 -1 0] [0 0 1 -1]]");
    let near_tie = parse("[[10000000000 10000000007 0 0] [0 10000000007 10000000000 0] [0 0 0 7]]");
    for delta in [1.0 - 5e-10, 1.0 - f64::EPSILON / 2.0] {
        for a in [&roots, &near_tie] {
            let options = Options::new().lll(delta, 0.51);
            let basis = crate::lll(a, &options).unwrap();
            assert_eq!(oracle::basis(&basis), oracle::basis(a));
            assert_eq!(crate::verify_lll(&basis, &options).unwrap(), Verdict::Correct);
        }
    }
}

#[test]
fn doubles_are_enough_away_from_the_edge() {
    let check = |options: &Options| {
        for a in (80..90).flat_map(hard_bases) {
            crate::lll(&a, options).unwrap();
        }
    };
    assert_eq!(unreached(Tuning::default(), &[stage!(ReductionInIntegers)], check).len(), 1);
}

#[test]
fn a_well_conditioned_basis_is_proven_in_doubles_alone() {
    let a = Dice::new(67).dense(30, 30, 300);
    let check = |options: &Options| drop(crate::lll(&a, options).unwrap());
    let stages = [stage!(ProofInDoubles), stage!(Certificate { .. })];
    assert_eq!(unreached(Tuning::default(), &stages, check), stages[1..]);
}

/// The vectors are turned, so that what decides a condition is a difference of rounded numbers.
#[test]
fn no_proof_is_misled_by_rounding_at_any_distance_from_the_edge() {
    let unit = power(80);
    for (bits, sign) in (0..78).flat_map(|bits| [(bits, -1), (bits, 1)]) {
        let (zero, hair) = (Integer::new, power(bits) * sign);
        let first = vec![unit.clone() * 100, zero(), zero()];
        let size = vec![unit.clone() * 51 + &hair, unit.clone() << (bits / 2 + 7), zero()];
        let lovasz = vec![unit.clone() * 30, unit.clone() * 50 + &hair, zero()];
        for (second, delta) in [(size, 99), (lovasz, 34)] {
            let turned = parse("[[1 2 2] [2 1 -2] [2 -2 1]]");
            let a = oracle::product(&matrix(3, vec![first.clone(), second]), &turned);
            let verdict = crate::verify_lll(&a, &with_quality(&Options::new(), (delta, 51)));
            assert_eq!(verdict.unwrap() == Verdict::Correct, (sign < 0) == (delta == 99), "{a}");
        }
    }
}

#[test]
fn the_basis_is_the_same_on_any_cpu_and_any_threads() {
    let dice = &mut Dice::new(77);
    for a in [q_ary(dice, 90, &3329.into()), knapsack(dice, 70, 150), knapsack(dice, 8, 4000)] {
        let expected = crate::lll(&a, &Options::new().threads(1)).unwrap();
        for simd in Simd::available() {
            let tuning = Tuning { simd, pool_work: 0, task_work: 1, ..Tuning::default() };
            assert_eq!(
                crate::lll(&a, &Options { tuning, ..Options::new().threads(3) }).unwrap(),
                expected
            );
        }
        assert_eq!(crate::lll(&expected, &Options::new()).unwrap(), expected);
    }
}

#[test]
fn the_check_names_the_first_vector_at_fault() {
    let mut bases = edges();
    let dice = &mut Dice::new(78);
    for a in corpus(79, 150, 7).chain(hard_bases(79)) {
        let mut near = crate::lll(&a, &Options::new().lll(0.6, 0.6)).unwrap().to_rows();
        if near.len() > 1 && dice.below(2) == 0 {
            let (i, j) = (dice.below(near.len()), dice.below(near.len()));
            near[i] = near[i].iter().zip(&near[j]).map(|(x, y)| x.clone() + y).collect();
        }
        bases.push(matrix(a.cols(), near));
        bases.push(matrix(
            a.cols(),
            a.to_rows().into_iter().filter(|row| row.iter().any(|x| *x != 0)).collect(),
        ));
    }
    let check = |options: &Options| {
        for (a, quality) in bases.iter().flat_map(|a| QUALITIES.map(|quality| (a, quality))) {
            let last_named = match crate::verify_lll(a, &with_quality(options, quality)).unwrap() {
                Verdict::Correct => None,
                Verdict::Wrong(reason) => {
                    reason.split([' ', ':']).filter_map(|word| word.parse().ok()).max()
                }
            };
            assert_eq!(
                last_named,
                oracle::first_unreduced(&oracle::gram(a), quality.0, quality.1),
                "{a} {quality:?}"
            );
        }
    };
    let stages = [stage!(Certificate { .. }), stage!(HigherPrecision), stage!(CheckInIntegers)];
    assert_eq!(unreached(Tuning::default(), &stages, check), []);
}

#[test]
fn the_check_passes_over_zero_vectors_and_gives_the_reason() {
    let reason = |text: &str| match crate::verify_lll(
        &transpose(&parse(text)),
        &Options::new().convention(Convention::ColumnUpper),
    ) {
        Ok(Verdict::Wrong(reason)) => reason,
        other => format!("{other:?}"),
    };
    assert_eq!(reason("[[0 0] [1 0] [0 1] [0 0]]"), "Ok(Correct)");
    assert_eq!(
        reason("[[0 0] [2 0] [0 1]]"),
        "column 1 and column 2 fail the Lovasz condition for delta = 0.99"
    );
    assert_eq!(
        reason("[[1 0] [1 1]]"),
        "column 1 is not size-reduced against column 0: |mu| exceeds eta = 0.51"
    );
    assert_eq!(reason("[[2 0] [1 0]]"), "column 1 depends on those before it");
}

#[test]
fn a_gram_matrix_is_reduced_like_its_vectors() {
    for (a, quality) in
        corpus(72, 150, 7).chain(edges()).chain(hard_bases(72)).zip(QUALITIES.into_iter().cycle())
    {
        let (gram, options) = (oracle::gram(&a), with_quality(&Options::new(), quality));
        let (q, u) = crate::lll_gram(&gram, &options).unwrap();
        let vectors = oracle::product(&u, &a);
        assert_eq!(q, oracle::gram(&rows(&vectors, 0..q.rows())));
        assert!(is_zero(&rows(&vectors, q.rows()..a.rows())) && oracle::determinant(&u).abs() == 1);
        assert_eq!(oracle::first_unreduced(&q, quality.0, quality.1), None, "{a}");
        assert_eq!(
            crate::lll_gram(&gram, &options.convention(Convention::ColumnUpper)).unwrap(),
            (q, transpose(&u))
        );
    }
    for text in ["[[1 2] [3 9]]", "[[1 2] [2 1]]", "[[0 1] [1 0]]"] {
        assert!(matches!(crate::lll_gram(&parse(text), &Options::new()), Err(Error::Argument(_))));
    }
    let refusal = |text| crate::lll_gram(&parse(text), &Options::new()).unwrap_err().to_string();
    assert!(
        refusal("[[-2 1] [1 -2]]").contains("negate")
            && !refusal("[[-1 2] [2 1]]").contains("negate")
    );
}

/// Whether each of `vectors` has no |μ| above 1/2 against `basis`.
pub fn are_size_reduced(vectors: &Matrix, basis: &Matrix) -> bool {
    (0..vectors.rows()).all(|i| {
        let all = oracle::orthogonalise(&oracle::gram(&stack(basis, &rows(vectors, i..i + 1))));
        !all[basis.rows()].0.iter().any(|mu| mu.exceeds_in_size(&Fraction::new(1, 2)))
    })
}

#[test]
fn the_nearest_plane_leaves_half_a_step_at_most() {
    let dice = &mut Dice::new(73);
    for a in corpus(73, 150, 6) {
        let (basis, targets) = (oracle::basis(&a), dice.shaped(3, a.cols()));
        let (near, x) = crate::nearest_plane(&basis, &targets, &Options::new()).unwrap();
        assert!(
            near == oracle::product(&x, &basis)
                && are_size_reduced(&difference(&targets, &near), &basis)
        );
        let by_columns = Options::new().convention(Convention::ColumnUpper);
        assert_eq!(
            crate::nearest_plane(&transpose(&basis), &transpose(&targets), &by_columns).unwrap().1,
            transpose(&x)
        );
    }
    let ties =
        crate::nearest_plane(&parse("[[2]]"), &parse("[[1] [-1] [3] [-3]]"), &Options::new());
    assert_eq!(ties.unwrap().1, parse("[[0] [0] [1] [-1]]"));
    let dependent = crate::nearest_plane(&parse("[[1 2] [2 4]]"), &identity(2), &Options::new());
    assert!(dependent.unwrap_err().to_string().starts_with("row 1 is zero or depends"));
}

#[test]
fn the_nearest_plane_is_the_same_in_doubles_and_in_fixed_point() {
    let dice = &mut Dice::new(66);
    let basis = crate::lll(&dice.dense(21, 21, 45), &Options::new()).unwrap();
    let targets = stack(&dice.dense(5, 21, 3), &dice.dense(5, 21, 250));
    let expected = crate::nearest_plane(&basis, &targets, &Options::new()).unwrap().0;
    assert!(are_size_reduced(&difference(&targets, &expected), &basis));
    for proves_in_doubles in [false, true] {
        let check = |options: &Options| {
            assert!(crate::nearest_plane(&basis, &targets, options).unwrap().0 == expected)
        };
        let tuning = Tuning { proves_in_doubles, ..Tuning::default() };
        let missed = unreached(tuning, &[stage!(NearestPlaneInFixedPoint)], check);
        assert_eq!(missed.is_empty(), !proves_in_doubles);
    }
}

#[test]
fn the_nearest_plane_is_exact_for_bad_bases_far_targets_and_ties() {
    let check = |options: &Options| {
        let dice = &mut Dice::new(68);
        for basis in hard_bases(68).into_iter().filter(|a| oracle::basis(a).rows() == a.rows()) {
            let far = dice.dense(1, basis.cols(), 4000);
            let near = crate::nearest_plane(&basis, &far, options).unwrap().0;
            assert!(are_size_reduced(&difference(&far, &near), &basis));

            // Halfway along one vector, a tie goes towards zero, and a hair beyond it does not.
            let (n, scale) = (basis.rows(), power(200));
            let k = dice.below(n);
            let scaled = oracle::product(
                &from_fn(n, n, |i, j| scale.clone() * 2 * u8::from(i == j)),
                &basis,
            );
            for (hair, expected) in [(-1, 0), (0, 0), (1, 1)] {
                let along = from_fn(1, n, |_, j| (scale.clone() + hair) * u8::from(j == k));
                let x = crate::nearest_plane(&scaled, &oracle::product(&along, &basis), options)
                    .unwrap()
                    .1;
                assert!(
                    x.get(0, k).unwrap() == expected && is_zero(&rows(&transpose(&x), k + 1..n))
                );
            }
        }
    };
    let stages = [stage!(FarTargets), stage!(TiesInIntegers), stage!(HigherPrecision)];
    assert_eq!(unreached(Tuning::default(), &stages, check), []);
}

#[test]
fn a_tie_behind_a_long_multiplier_does_not_flip_forever() {
    for (digits, sign) in (5..70).flat_map(|digits| [(digits, ""), (digits, "-")]) {
        let basis = parse(&format!("[[3 0] [{sign}1{} 2]]", "0".repeat(digits)));
        let (_, x) = crate::nearest_plane(&basis, &parse("[[0 1]]"), &Options::new()).unwrap();
        assert!(is_zero(&x), "{basis}");
    }
}

#[test]
fn a_quality_outside_its_range_is_refused() {
    for (delta, eta) in
        [(0.25, 0.5), (1.0, 0.51), (f64::NAN, 0.51), (0.99, 0.49), (0.49, 0.7), (0.99, f64::NAN)]
    {
        let options = Options::new().lll(delta, eta);
        assert!(matches!(crate::lll(&identity(2), &options), Err(Error::Argument(_))));
        assert!(matches!(
            crate::kernel(&identity(2), &options.reduced(true)),
            Err(Error::Argument(_))
        ));
    }
}

#[test]
fn a_long_reduction_reports_and_can_be_cancelled() {
    let stop = |stage: &str, done: Option<f64>| match stage.starts_with("feeding") && done.is_some()
    {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let a = knapsack(&mut Dice::new(74), 150, 20_000);
    assert_eq!(crate::lll(&a, &Options::new().progress(stop)), Err(Error::Cancelled));
}
