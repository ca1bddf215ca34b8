//! Smith forms, kernels, systems and pairs of lattices, against the oracle.

use super::common::corpus::{Dice, corpus};
use super::common::{
    CONVENTIONS, convert, difference, from_fn, identity, is_zero, max_bits, oracle, pitfalls, rows,
    scaled, stack, transpose,
};
use super::{Expected, TOO_LARGE, in_every_configuration};
use crate::{Error, Integer, Matrix, Options};

/// Carries a matrix from the default convention to the one in force, and back.
pub type Given<'a> = &'a dyn Fn(&Matrix) -> Matrix;

/// Calls `check` with each configuration on pairs in the same space, the conventions taking turns.
fn on_pairs(seed: u64, foreign: &[Expected], check: impl Fn(&Matrix, &Matrix, &Options, Given)) {
    let dice = std::cell::RefCell::new(Dice::new(seed));
    in_every_configuration(foreign, |options| {
        for convention in CONVENTIONS.repeat(15) {
            let mut dice = dice.borrow_mut();
            let (a, count) = (dice.any(6), dice.below(7));
            let b = match dice.below(3) {
                0 => oracle::product(&dice.shaped(count, a.rows()), &a),
                _ => dice.shaped(count, a.cols()),
            };
            println!("{convention:?}\n{a}\n{b}");
            check(&a, &b, &options.clone().convention(convention), &|m| convert(m, convention));
        }
    });
}

#[test]
fn smith_forms_match_the_oracle_and_have_modest_transforms() {
    let known = pitfalls::all()
        .into_iter()
        .map(|case| (case.matrices["smith"].to_rows().remove(0), case.matrices["input"].clone()));
    let cases: Vec<_> = corpus(10, 200, 9).map(|a| (oracle::smith(&a), a)).chain(known).collect();
    in_every_configuration(&[stage!(WideMatrix), stage!(ColumnContents)], |options| {
        for (invariants, a) in &cases {
            assert_eq!(&crate::smith(a, options).unwrap(), invariants, "{a}");
            let (s, u, v) = crate::smith_transform(a, options).unwrap();
            assert!(
                s == from_fn(a.rows(), a.cols(), |i, j| invariants
                    .get(i)
                    .filter(|_| i == j)
                    .cloned()
                    .unwrap_or_default()),
                "{a}"
            );
            assert!(oracle::product(&oracle::product(&u, a), &v) == s, "{a}");
            assert!([&u, &v].iter().all(|m| oracle::determinant(m).abs() == 1), "{a}");
            assert!(max_bits(&u).max(max_bits(&v)) <= 3 * oracle::minor_bits(a) + 16, "{a}");
        }
    });
}

pub fn check_kernels_and_saturations(a: &Matrix, b: &Matrix, options: &Options, given: Given) {
    assert!(crate::kernel(&given(a), options).unwrap() == given(&oracle::kernel(a)));
    assert!(crate::saturate(&given(a), options).unwrap() == given(&oracle::saturation(a)));
    assert_eq!(
        crate::saturation_index(&given(a), options).unwrap(),
        oracle::smith(a).iter().product::<Integer>()
    );
    for q in [1.into(), 360.into(), super::common::largest_entry(b) + 1] {
        assert!(
            crate::kernel_modulo(&given(a), &q, options).unwrap()
                == given(&oracle::kernel_modulo(a, &q))
        );
        let image = oracle::basis(&stack(a, &scaled(&identity(a.cols()), &q)));
        assert!(crate::compute_modulo(&given(a), &q, options).unwrap() == given(&image));
    }
}

#[test]
fn kernels_and_saturations_match_the_oracle() {
    on_pairs(
        11,
        &[stage!(WideMatrix), stage!(ColumnContents), stage!(EliminationWithoutGrowth)],
        check_kernels_and_saturations,
    );
}

#[test]
fn the_kernel_and_saturation_pitfalls_are_avoided() {
    let (options, mut checked) = (Options::new(), 0);
    for pitfalls::Pitfall { name, matrices } in pitfalls::all() {
        let a = &matrices["input"];
        if let Some(kernel) = matrices.get("kernel") {
            assert!(crate::kernel(&transpose(a), &options).unwrap() == *kernel, "{name}");
            checked += 1;
        }
        if let Some(saturation) = matrices.get("saturation") {
            assert!(crate::saturate(a, &options).unwrap() == *saturation, "{name}");
            assert_eq!(
                crate::saturation_index(a, &options).ok(),
                matrices["index"].get(0, 0),
                "{name}"
            );
            checked += 1;
        }
    }
    assert_eq!(checked, 3);
}

pub fn check_vectors(a: &Matrix, b: &Matrix, options: &Options, given: Given) {
    let answer = crate::membership(&given(a), &given(b), options).unwrap();
    let (written, reduced) = (
        oracle::product(&given(&answer.coefficients), a),
        given(&crate::reduce(&given(a), &given(b), options).unwrap()),
    );
    for i in 0..b.rows() {
        let (vector, member) =
            (rows(b, i..i + 1), answer.members[options.convention.index(i, b.rows())]);
        assert_eq!(member, oracle::contains(a, &vector));
        assert!(rows(&written, i..i + 1) == scaled(&vector, &member.into()));
        assert_eq!(is_zero(&rows(&reduced, i..i + 1)), member);
    }
    assert!(oracle::contains(a, &difference(b, &reduced)));
    let form = oracle::basis(a);
    for (k, j) in oracle::pivots(a).into_iter().enumerate() {
        assert!(
            reduced.to_rows().iter().all(|row| row[j] >= 0 && row[j] < form.get(k, j).unwrap())
        );
    }
}

#[test]
fn vectors_are_reduced_and_written_in_the_generators() {
    on_pairs(12, TOO_LARGE, check_vectors);
}

pub fn check_systems(a: &Matrix, b: &Matrix, options: &Options, given: Given) {
    match crate::solve(&given(a), &given(b), options) {
        Ok(all) => assert!(
            oracle::product(&given(&all.particular), a) == *b
                && all.kernel == given(&oracle::kernel(a))
        ),
        Err(error) => assert!(matches!(error, Error::NoSolution(_)) && !oracle::contains(a, b)),
    }
    let q = Integer::from(12);
    let multiples = scaled(&identity(a.cols()), &q);
    match crate::solve_modulo(&given(a), &given(b), &q, options) {
        Ok(all) => {
            assert!(oracle::contains(
                &multiples,
                &difference(&oracle::product(&given(&all.particular), a), b)
            ));
            assert!(all.kernel == given(&oracle::kernel_modulo(a, &q)));
        }
        Err(error) => assert!(
            matches!(error, Error::NoSolution(_)) && !oracle::contains(&stack(a, &multiples), b)
        ),
    }
}

#[test]
fn systems_have_all_their_solutions_or_none() {
    on_pairs(
        13,
        &[
            stage!(SmallElimination),
            stage!(WideMatrix),
            stage!(VisibleModulus),
            stage!(ColumnContents),
            stage!(RowsBeyondRank),
            stage!(EliminationModulo { .. }),
            stage!(DeterminantModuloPrimes { .. }),
            stage!(BackToAllCoordinates),
            stage!(CyclicPart),
            stage!(EliminationWithGmp),
            stage!(EliminationWithoutGrowth),
        ],
        check_systems,
    );
}

pub fn check_two_lattices(a: &Matrix, b: &Matrix, options: &Options, given: Given) {
    let (x, y) = (&given(a), &given(b));
    let (sum, meet) =
        (crate::sum(x, y, options).unwrap(), crate::intersect(x, y, options).unwrap());
    assert!(
        sum == given(&oracle::basis(&stack(a, b))) && meet == given(&oracle::intersection(a, b))
    );
    assert_eq!(crate::equal(x, y, options).unwrap(), oracle::basis(a) == oracle::basis(b));
    assert_eq!(crate::contains(x, y, options).unwrap(), oracle::contains(a, b));
    // The second isomorphism theorem, which for full rank is det(L ∩ M)·det(L + M) = det L·det M.
    assert_eq!(crate::index(&sum, x, options).unwrap(), crate::index(y, &meet, options).unwrap());
    assert_eq!(crate::index(x, y, options).is_ok(), oracle::contains(a, b));

    assert!(
        crate::intersect_span(x, y, options).unwrap()
            == given(&oracle::intersection(a, &oracle::saturation(b)))
    );
    let orthogonal = oracle::kernel(&transpose(b));
    assert!(
        crate::intersect_equations(x, y, options).unwrap()
            == given(&oracle::intersection(a, &orthogonal))
    );
}

#[test]
fn two_lattices_are_compared_added_and_intersected() {
    on_pairs(14, TOO_LARGE, check_two_lattices);
}

pub fn check_quotients(a: &Matrix, b: &Matrix, options: &Options, given: Given) {
    let outer = stack(a, b);
    let quotient = crate::quotient(&given(&outer), &given(b), options).unwrap();
    let mut generators = given(&quotient.generators).to_rows();
    if options.convention.reversed() {
        generators.reverse();
    }
    let generators = super::common::matrix(a.cols(), generators);
    assert!(oracle::basis(&stack(&generators, b)) == oracle::basis(&outer));
    // The relations among the generators, modulo b, are exactly their orders.
    let (count, relations) = (generators.rows(), oracle::kernel(&stack(&generators, b)));
    let relations =
        oracle::basis(&from_fn(relations.rows(), count, |i, j| relations.get(i, j).unwrap()));
    assert!(
        relations
            == oracle::basis(
                &from_fn(count, count, |i, j| quotient.invariants[i].clone() * u32::from(i == j))
            )
    );
    assert!(
        quotient.invariants.windows(2).all(|pair| pair[1].is_divisible(&pair[0]))
            && !quotient.invariants.contains(&1.into())
    );
}

#[test]
fn quotients_have_generators_of_the_stated_orders() {
    on_pairs(15, TOO_LARGE, check_quotients);
}

pub fn check_dual(a: &Matrix, options: &Options, given: Given) {
    let basis = oracle::basis(a);
    assert_eq!(
        crate::squared_covolume(&given(a), options).unwrap(),
        oracle::gram_determinant(&basis)
    );
    let (dual, denominator) = crate::dual(&given(a), options).unwrap();
    let pairing = oracle::product(&given(&dual), &transpose(&basis));
    assert!(oracle::basis(&pairing) == scaled(&identity(basis.rows()), &denominator));
    assert!(
        oracle::saturation(&given(&dual)) == oracle::saturation(a)
            && oracle::basis(&given(&dual)) == given(&dual)
    );
    assert_eq!(dual.triplets().fold(denominator.clone(), |gcd, (_, _, x)| gcd.gcd(&x)), 1);
    let (double, second) = crate::dual(&dual, options).unwrap();
    assert!(scaled(&double, &denominator) == scaled(&given(&basis), &second));
}

#[test]
fn duals_and_volumes_obey_their_definitions() {
    on_pairs(16, TOO_LARGE, |a, _, options, given| check_dual(a, options, given));
}

#[test]
fn the_hint_lattice_is_the_embedding_cut_by_the_hints() {
    let (mut dice, q, options) = (Dice::new(17), Integer::from(97), Options::new());
    for _ in 0..60 {
        let (m, n) = (1 + dice.below(4), 1 + dice.below(4));
        let (a, b, secret) = (dice.dense(m, n, 8), dice.dense(1, m, 8), dice.dense(n, 1, 3));
        let mut hints = |count: usize| {
            let v = dice.shaped(count, n);
            transpose(&stack(&transpose(&v), &transpose(&oracle::product(&v, &secret))))
        };
        let (perfect, congruences) = (hints(m - 1), hints(3));
        let moduli = [4, 6, 97];
        let modular = from_fn(3, n + 2, |i, j| congruences.get(i, j).unwrap_or(moduli[i].into()));

        let lifted = transpose(&stack(&transpose(&stack(&transpose(&a), &b)), &identity(n + 1)));
        let mut expected = stack(&from_fn(m, m + n + 1, |i, j| 97 * u32::from(i == j)), &lifted);
        let padded = |hints: &Matrix| {
            from_fn(m + n + 1, hints.rows(), |j, i| {
                j.checked_sub(m).map_or(0.into(), |j| hints.get(i, j).unwrap())
            })
        };
        expected = oracle::intersection(&expected, &oracle::kernel(&padded(&perfect)));
        for (i, modulus) in moduli.into_iter().enumerate() {
            expected = oracle::intersection(
                &expected,
                &oracle::kernel_modulo(&padded(&rows(&congruences, i..i + 1)), &modulus.into()),
            );
        }
        let basis = crate::lwe_lattice(&a, &b, &q, &perfect, &modular, &options).unwrap();
        assert!(oracle::form(&basis) == expected);
    }
    let parse = super::common::parse;
    for (perfect, modular) in [
        ("[[1 1 2] [2 2 5]]", "[]"),
        ("[[2 4 1]]", "[]"),
        ("[[1 0 3]]", "[[1 0 0 2]]"),
        ("[]", "[[1 1 1 4] [1 1 0 6]]"),
    ] {
        let result = crate::lwe_lattice(
            &parse("[[1 2]]"),
            &parse("[[3]]"),
            &q,
            &parse(perfect),
            &parse(modular),
            &options,
        );
        assert!(matches!(result, Err(Error::NoSolution(_))), "{perfect} {modular}");
    }
}
