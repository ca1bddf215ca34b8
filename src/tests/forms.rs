//! Forms that grow by vectors and by coordinates.

use super::common::corpus::Dice;
use super::common::{CONVENTIONS, convert, from_fn, oracle, rows, scaled, stack, transpose};
use super::{dense, in_every_configuration, unreached};
use crate::{Convention, Form, Matrix, Options};
use std::ops::Range;

fn block(a: &Matrix, rows: Range<usize>, cols: Range<usize>) -> Matrix {
    from_fn(rows.len(), cols.len(), |i, j| a.get(rows.start + i, cols.start + j).unwrap())
}

fn assert_current(form: &Form, a: &Matrix, options: &Options) {
    let standard = convert(a, options.convention);
    assert!(form.matrix().unwrap() == *a, "{a}");
    assert!(
        form.get().unwrap() == convert(&oracle::form(&standard), options.convention),
        "{:?} {a}",
        options.convention
    );
    assert_eq!(
        form.pivots().unwrap(),
        options.convention.indices(oracle::pivots(&standard), standard.cols())
    );
    let basis = oracle::basis(&standard);
    assert_eq!(form.rank().unwrap(), basis.rows());
    assert_eq!(
        form.determinant().unwrap(),
        if basis.rows() == basis.cols() { oracle::determinant(&basis) } else { 0.into() }
    );
}

#[test]
fn a_form_grows_by_rows_and_columns_in_any_order() {
    let dice = std::cell::RefCell::new(Dice::new(20));
    in_every_configuration(&[stage!(WideMatrix)], |options| {
        let dice = &mut *dice.borrow_mut();
        for convention in CONVENTIONS.repeat(12) {
            let (a, options, eager) =
                (dice.any(9), options.clone().convention(convention), dice.below(2) == 0);
            let (mut m, mut n) = (dice.below(a.rows() / 2 + 1), dice.below(a.cols() / 2 + 1));
            let mut form = Form::new(&block(&a, 0..m, 0..n), &options).unwrap();
            while (m, n) != (a.rows(), a.cols()) {
                let (before, copy, step) =
                    (block(&a, 0..m, 0..n), form.clone(), dice.pick(&[0, 1, 1, 1, 4]));
                if dice.below(2) == 0 {
                    let more = a.rows().min(m + step);
                    form.add_row(&block(&a, m..more, 0..n)).unwrap();
                    m = more;
                } else {
                    let more = a.cols().min(n + step);
                    form.add_column(&block(&a, 0..m, n..more)).unwrap();
                    n = more;
                }
                assert_current(
                    if eager { &form } else { &copy },
                    &if eager { block(&a, 0..m, 0..n) } else { before },
                    &options,
                );
            }
            assert_current(&form, &a, &options);
            let answer = form.membership(&a).unwrap();
            let written = oracle::product(
                &convert(&answer.coefficients, convention),
                &convert(&a, convention),
            );
            assert!(
                answer.members.iter().all(|&member| member) && convert(&written, convention) == a
            );
        }
    });
}

#[test]
fn a_stream_of_generators_tells_when_the_lattice_grows() {
    let mut dice = Dice::new(21);
    for convention in CONVENTIONS.repeat(10) {
        let (n, options) = (dice.below(7), Options::new().convention(convention));
        let a = oracle::product(&dice.shaped(100, n + 1), &dice.shaped(n + 1, n));
        let mut form = Form::streaming(&from_fn(0, 0, |_, _| 0), &options).unwrap();
        let mut basis = rows(&a, 0..0);
        for i in 0..a.rows() {
            let vector = rows(&a, i..i + 1);
            let (before, given) = (basis.clone(), convert(&vector, convention));
            basis = oracle::basis(&stack(&basis, &vector));
            match (!(8..90).contains(&i), convention.by_columns()) {
                (true, _) => assert_eq!(form.add_generator(&given).unwrap(), basis != before),
                (_, true) => form.add_column(&given).unwrap(),
                (_, false) => form.add_row(&given).unwrap(),
            }
        }
        assert!(form.get().unwrap() == convert(&basis, convention));
    }
}

#[test]
fn a_leading_coordinate_keeps_the_congruences_that_its_equation_does_not_imply() {
    let mut dice = Dice::new(5);
    let (b, c) = (dice.dense(34, 34, 9), dice.dense(34, 1, 9));
    let stretch =
        from_fn(
            34,
            34,
            |i, j| if i != j { 0 } else { [6, 4, 1_000_003, 6, 1_000_003, 1][i.min(5)] },
        );
    let zero = from_fn(34, 1, |_, _| 0);
    for a in [oracle::product(&b, &stretch), oracle::product(&stretch, &b), b] {
        for column in [c.clone(), zero.clone(), scaled(&c, &12.into()), oracle::product(&a, &c)] {
            let missed = unreached(dense(), &[stage!(SolvingWithKeptInverse)], |options| {
                let options = options.clone().convention(Convention::RowLower);
                let mut form = Form::new(&a, &options).unwrap();
                form.add_column(&column).unwrap();
                assert!(form.get() == crate::compute(&form.matrix().unwrap(), &options));
            });
            assert_eq!(missed, []);
        }
    }
}

#[test]
fn a_square_form_keeps_its_inverse_for_new_coordinates_until_its_generators_change() {
    let mut dice = Dice::new(8);
    let (a, new_row) = (dice.dense(34, 34, 9), dice.dense(1, 38, 9));
    let added =
        [dice.dense(34, 1, 9), dice.dense(34, 2, 200), Matrix::from_i64(34, 1, &[0; 34]).unwrap()];
    for convention in [Convention::RowUpper, Convention::RowLower] {
        let missed = unreached(dense(), &[stage!(SolvingWithKeptInverse)], |options| {
            let (mut form, mut whole) =
                (Form::new(&a, &options.clone().convention(convention)).unwrap(), a.clone());
            let mut unchanged = form.clone();
            unchanged.add_column(&from_fn(34, 0, |_, _| 0)).unwrap();
            assert!(unchanged.get() == form.get());
            for columns in &added {
                form.add_column(columns).unwrap();
                whole = transpose(&stack(&transpose(&whole), &transpose(columns)));
                assert!(
                    convert(&form.get().unwrap(), convention)
                        == oracle::form(&convert(&whole, convention))
                );
            }
            form.add_row(&new_row).unwrap();
            form.add_column(&stack(&added[0], &Matrix::from_i64(1, 1, &[5]).unwrap())).unwrap();
            let afresh =
                crate::compute(&form.matrix().unwrap(), &options.clone().convention(convention));
            assert!(form.get() == afresh);
        });
        assert_eq!(missed, []);
    }
}
