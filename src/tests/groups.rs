//! Groups, their maps, moduli for each coordinate and inverse transforms, against the oracle.

use super::Expected;
use super::common::corpus::Dice;
use super::common::{
    CONVENTIONS, convert, difference, from_fn, identity, is_zero, matrix, oracle, parse, rows,
    scaled, stack, transpose,
};
use super::{dense, sampling, sparse, unreached};
use crate::runtime::tuning::Tuning;
use crate::{Convention, Error, Group, Integer, Matrix, Options};

/// The thresholds that users get, and the sparse methods forced.
pub fn strategies() -> [(Tuning, &'static [Expected]); 4] {
    [
        (Tuning::default(), &[stage!(GeneratorsOfSchurComplement)]),
        (dense(), &[stage!(LocalTorsion)]),
        (sparse(), &[stage!(DownToSchurComplement)]),
        (sampling(), &[stage!(SampleOfRows { .. })]),
    ]
}

/// The same, with the stages of operations that make no group.
fn strategies_of_transforms() -> [(Tuning, &'static [Expected]); 4] {
    [
        (Tuning::default(), &[stage!(SmallElimination)]),
        (dense(), &[stage!(Lifting { .. })]),
        (sparse(), &[stage!(Peeling)]),
        (sampling(), &[stage!(Peeling)]),
    ]
}

/// Gives the stages that were not reached.
#[must_use]
fn on_every_strategy(
    strategies: [(Tuning, &'static [Expected]); 4],
    seed: u64,
    count: usize,
    check: impl Fn(&mut Dice, &Options),
) -> Vec<Expected> {
    let on_strategy = |(tuning, expected)| {
        unreached(tuning, expected, |options| {
            let mut dice = Dice::new(seed);
            for convention in CONVENTIONS.into_iter().cycle().take(count) {
                check(&mut dice, &options.clone().convention(convention));
            }
        })
    };
    strategies.into_iter().flat_map(on_strategy).collect()
}

/// A group knows only rows or columns.
pub fn oriented(a: &Matrix, options: &Options) -> Matrix {
    convert(a, options.convention.unreversed())
}

fn any_matrix(dice: &mut Dice, m: usize, n: usize) -> Matrix {
    match dice.below(4) {
        _ if m == 0 || n == 0 => from_fn(m, n, |_, _| 0),
        0 => dice.shaped(m, n),
        _ => dice.sparse(m, n),
    }
}

fn members(dice: &mut Dice, count: usize, a: &Matrix) -> Matrix {
    oracle::product(&dice.dense(count, a.rows(), 4), a)
}

/// The orders of L(outer) / L(inner), from the coefficients of `inner` in a basis of `outer`.
fn quotient_invariants(outer: &Matrix, inner: &Matrix) -> Vec<Integer> {
    let basis = oracle::basis(outer);
    let relations = oracle::kernel(&stack(&basis, inner));
    let mut orders = oracle::smith(&transpose(&rows(&transpose(&relations), 0..basis.rows())));
    orders.resize(basis.rows(), 0.into());
    orders.retain(|order| *order != 1);
    orders
}

/// That `group` is L(outer) / L(inner), with all that it says about its elements.
pub fn check_group(
    dice: &mut Dice,
    group: &Group,
    outer: &Matrix,
    inner: &Matrix,
    options: &Options,
) {
    let orders = quotient_invariants(outer, inner);
    assert_eq!(group.invariants(), orders, "{outer}\n{inner}");
    let (count, n) = (orders.len(), outer.cols());
    let generators = oriented(&group.generators(0..count).unwrap(), options);
    let coordinates =
        |v: &Matrix| group.coordinates(&oriented(v, options)).map(|x| oriented(&x, options));
    assert!(oracle::basis(&stack(&generators, inner)) == oracle::basis(outer));
    assert!(coordinates(&generators).unwrap() == identity(count));
    assert!(is_zero(&coordinates(inner).unwrap()));
    let first = dice.below(count + 1);
    assert!(
        oriented(&group.generators(first..count).unwrap(), options)
            == rows(&generators, first..count)
    );

    // Coordinates name the element and are reduced, so they are unique, and therefore additive.
    let vectors = members(dice, 3, outer);
    let found = coordinates(&vectors).unwrap();
    assert!(oracle::contains(inner, &difference(&vectors, &oracle::product(&found, &generators))));
    assert!(found.triplets().all(|(_, k, x)| orders[k] == 0 || 0 < x && x < orders[k]));
    for (k, order) in
        group.element_orders(&oriented(&vectors, options)).unwrap().into_iter().enumerate()
    {
        let cyclic = quotient_invariants(&stack(&rows(&vectors, k..k + 1), inner), inner);
        assert_eq!(order, cyclic.into_iter().product::<Integer>());
    }

    let stranger = dice.dense(1, n, 3);
    match coordinates(&stack(&vectors, &stranger)) {
        Ok(_) => assert!(oracle::contains(outer, &stranger)),
        Err(error) => {
            let words = format!("{} 3 is no element of the group", options.convention.vector());
            assert!(!oracle::contains(outer, &stranger) && error == Error::NoSolution(words));
        }
    }
}

/// A random group in Z^n, with its two lattices.
fn any_group(dice: &mut Dice, n: usize, options: &Options) -> (Group, Matrix, Matrix) {
    let (m, count) = (dice.below(2 * n + 6), dice.below(12));
    let a = any_matrix(dice, m, n);
    if dice.below(2) == 0 {
        return (crate::cokernel(&oriented(&a, options), options).unwrap(), identity(n), a);
    }
    let b = oracle::product(&any_matrix(dice, count, m), &a);
    (crate::quotient_group(&oriented(&a, options), &oriented(&b, options), options).unwrap(), a, b)
}

#[test]
fn cokernels_and_quotients_are_the_textbook_groups() {
    let missed = on_every_strategy(strategies(), 50, 200, |dice, options| {
        let n = dice.below(9);
        let (group, outer, inner) = any_group(dice, n, options);
        check_group(dice, &group, &outer, &inner, options);
    });
    assert_eq!(missed, []);
}

#[test]
fn the_invariants_alone_make_no_generators() {
    let (a, stages) = (
        Dice::new(51).dense(30, 30, 4),
        [stage!(GeneratorsOfSchurComplement), stage!(LocalTorsion)],
    );
    let invariants =
        |options: &Options| assert!(!crate::cokernel(&a, options).unwrap().invariants().is_empty());
    assert_eq!(unreached(Tuning::default(), &stages, invariants), stages);
}

/// Checks the three groups of a map between L(a) / L(b) and L(c) / L(d), if it is well defined.
fn check_map(dice: &mut Dice, [a, b, c, d]: [&Matrix; 4], map: &Matrix, options: &Options) -> bool {
    let group = |outer, inner| {
        crate::quotient_group(&oriented(outer, options), &oriented(inner, options), options)
    };
    let (source, target, given) =
        (group(a, b).unwrap(), group(c, d).unwrap(), oriented(map, options));
    let images = oracle::product(a, map);
    let is_defined = oracle::contains(c, &images) && oracle::contains(d, &oracle::product(b, map));
    let kernel = match crate::homomorphism_kernel(&source, &target, &given) {
        Err(Error::Argument(cause)) if !is_defined && cause.contains("not well defined") => {
            return false;
        }
        result => result.unwrap(),
    };
    assert!(is_defined);
    let pairs = transpose(&oracle::kernel(&stack(&images, d)));
    let vanishing = oracle::product(&transpose(&rows(&pairs, 0..a.rows())), a);
    check_group(dice, &kernel, &vanishing, b, options);
    let (image, spanned) =
        (crate::homomorphism_image(&source, &target, &given).unwrap(), stack(&images, d));
    check_group(dice, &image, &spanned, d, options);
    let cokernel = crate::homomorphism_cokernel(&source, &target, &given).unwrap();
    check_group(dice, &cokernel, c, &spanned, options);

    // A derived group is a group like any other: the kernel goes to zero, and the image is exact.
    assert!(crate::homomorphism_image(&kernel, &target, &given).unwrap().invariants().is_empty());
    let projection = crate::homomorphism_kernel(&target, &cokernel, &identity(c.cols())).unwrap();
    assert_eq!(projection.invariants(), image.invariants());
    true
}

#[test]
fn a_map_has_its_kernel_image_and_cokernel_or_is_refused() {
    let outcomes = std::sync::Mutex::new([0, 0]);
    let missed = on_every_strategy(strategies(), 52, 60, |dice, options| {
        let (n, m) = (1 + dice.below(5), 1 + dice.below(5));
        let ((_, a, b), (_, c, d)) = (any_group(dice, n, options), any_group(dice, m, options));
        let map = dice.dense(n, m, 3);
        let zeros =
            stack(&d, &scaled(&oracle::product(&b, &map), &dice.pick(&[1, 1, 1, 2]).into()));
        let elements = stack(
            &stack(&c, &zeros),
            &scaled(&oracle::product(&a, &map), &dice.pick(&[1, 1, 1, 3]).into()),
        );
        let is_defined = check_map(dice, [&a, &b, &elements, &zeros], &map, options);
        outcomes.lock().unwrap()[usize::from(is_defined)] += 1;
    });
    assert!(
        missed.is_empty() && outcomes.into_inner().unwrap().iter().all(|&count| count > 20),
        "{missed:?}"
    );
}

#[test]
fn faults_name_their_place() {
    let options = Options::new();
    let group = |text| crate::cokernel(&parse(text), &options).unwrap();
    let (four, six) = (group("[[4]]"), group("[[6]]"));
    let columns =
        crate::cokernel(&parse("[[6]]"), &options.clone().convention(Convention::ColumnUpper))
            .unwrap();
    let even = crate::quotient_group(&parse("[[2]]"), &parse("[[4]]"), &options).unwrap();
    let kernel = |target, map| crate::homomorphism_kernel(&four, target, &parse(map)).unwrap_err();
    for (error, words) in [
        (kernel(&six, "[[1]]"), "the image of the relation 4*e0 is not zero"),
        (kernel(&even, "[[1]]"), "the image of generator 0 is no element"),
        (kernel(&six, "[[3 3]]"), "a 1 x 2 matrix cannot take rows of 1 entries to rows of 1"),
        (kernel(&columns, "[[3]]"), "those of the other columns"),
        (four.generators(1..2).unwrap_err(), "has 1 generators"),
        (four.coordinates(&parse("[[1 2]]")).unwrap_err(), "a 1 x 2 matrix"),
        (
            crate::quotient_group(&parse("[[2]]"), &parse("[[4] [3]]"), &options).unwrap_err(),
            "row 1 is outside",
        ),
        (
            crate::kernel_modulo_each(&identity(3), &[4.into(), 6.into()], &options).unwrap_err(),
            "2 moduli",
        ),
        (
            crate::kernel_modulo_each(&identity(2), &[4.into(), (-6).into()], &options)
                .unwrap_err(),
            "modulus 1",
        ),
        (
            crate::compute_modulo_each(&identity(2), &[0.into()], &options).unwrap_err(),
            "must be positive",
        ),
    ] {
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn each_coordinate_may_have_its_own_modulus() {
    let missed = on_every_strategy(strategies_of_transforms(), 53, 100, |dice, options| {
        let (m, n, convention) = (dice.below(9), 2 + dice.below(7), options.convention);
        let (a, given) = (any_matrix(dice, m, n), |a: &Matrix| convert(a, convention));
        let choices = [4u128, 6, 1, 10, 35, 3 << 70, 0];
        let usable = 1 + dice.below(choices.len());
        let each: Vec<Integer> = (0..n)
            .map(|_| dice.pick(&choices[choices.len() - usable..][..usable.min(5)]).into())
            .collect();
        let axes = from_fn(n, n, |i, j| each[j].clone() * u32::from(i == j));
        let moduli = convention.order(each);

        let (h, u) = crate::compute_transform_modulo_each(&given(&a), &moduli, options).unwrap();
        assert!(given(&h) == oracle::basis(&stack(&a, &axes)));
        assert!(crate::compute_modulo_each(&given(&a), &moduli, options).unwrap() == h);
        assert!(oracle::contains(&axes, &difference(&oracle::product(&given(&u), &a), &given(&h))));
        let common = moduli.iter().fold(Integer::from(1), |lcm, q| lcm.lcm(q));
        assert!(common == 0 || u.triplets().all(|(_, _, x)| 0 < x && x < common));

        let pairs = oracle::kernel(&stack(&a, &axes)).to_rows();
        let kernel =
            oracle::basis(&matrix(m, pairs.into_iter().map(|row| row[..m].to_vec()).collect()));
        assert!(given(&crate::kernel_modulo_each(&given(&a), &moduli, options).unwrap()) == kernel);
        let b = if dice.below(2) == 0 {
            members(dice, 2, &stack(&a, &axes))
        } else {
            dice.dense(2, n, 3)
        };
        match crate::solve_modulo_each(&given(&a), &given(&b), &moduli, options) {
            Err(error) => {
                assert!(matches!(error, Error::NoSolution(_)) && !oracle::contains(&given(&h), &b))
            }
            Ok(all) => {
                assert!(given(&all.kernel) == kernel);
                assert!(oracle::contains(
                    &axes,
                    &difference(&oracle::product(&given(&all.particular), &a), &b)
                ));
            }
        }
    });
    assert_eq!(missed, []);
}

#[test]
fn transforms_come_with_their_inverses() {
    let missed = on_every_strategy(strategies_of_transforms(), 54, 100, |dice, options| {
        let (m, n, q) = (dice.below(10), dice.below(10), Integer::from(12));
        let (a, given) = (any_matrix(dice, m, n), |a: &Matrix| convert(a, options.convention));
        let (h, u, inverse) = crate::compute_transform_inverse(&given(&a), options).unwrap();
        assert!(oracle::product(&u, &inverse) == identity(m));
        assert!((h, u) == crate::compute_transform(&given(&a), options).unwrap());
        let dropping = options.clone().drop_zero_vectors(true);
        let (h, _, back) = crate::compute_transform_inverse(&given(&a), &dropping).unwrap();
        assert!(oracle::product(&given(&back), &given(&h)) == a);

        let (s, u, v, u_inverse, v_inverse) = crate::smith_transform_inverse(&a, options).unwrap();
        assert!(
            oracle::product(&u, &u_inverse) == identity(m)
                && oracle::product(&v, &v_inverse) == identity(n)
        );
        assert!((s, u, v) == crate::smith_transform(&a, options).unwrap());

        let (h, u) = crate::compute_transform_modulo(&given(&a), &q, options).unwrap();
        assert!(h == crate::compute_modulo(&given(&a), &q, options).unwrap());
        let excess = difference(&oracle::product(&given(&u), &a), &given(&h));
        assert!(excess.triplets().all(|(_, _, x)| x.is_divisible(&q)));
    });
    assert_eq!(missed, []);
}
