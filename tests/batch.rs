//! Many matrices in one call.

mod common;

use common::corpus::{Dice, corpus};
use common::oracle;
use hnf::{Algorithm, Error, Matrix, Options};
use std::ops::ControlFlow;
use std::thread;

#[test]
fn results_come_in_order_for_any_count_and_threads() {
    let matrices = Vec::from_iter(corpus(1, 300, 5));
    let expected = Vec::from_iter(matrices.iter().map(oracle::form));
    for (count, threads) in [(0, 0), (1, 2), (2, 2), (65, 2), (300, 1), (300, 0)] {
        let found = hnf::batch(hnf::compute, &matrices[..count], &Options::new().threads(threads));
        assert!(found.unwrap() == expected[..count]);
    }
}

#[test]
fn the_first_failure_is_named() {
    let mut dice = Dice::new(2);
    let matrices = Vec::from_iter((0..2000).map(|k| dice.dense(3, 3 + usize::from(k >= 777), 5)));
    let error = hnf::batch(hnf::determinant, &matrices, &Options::new()).unwrap_err();
    assert_eq!(
        error,
        Error::Shape("matrix 777: a determinant needs a square matrix, not 3 x 4".into())
    );
}

/// Basic elimination would take years on each.
#[test]
fn progress_is_heard_on_the_callers_thread_and_stops_all_jobs() {
    let (matrices, caller) = (vec![Dice::new(3).dense(100, 100, 8); 4], thread::current().id());
    let options = Options::new().algorithm(Algorithm::Basic).progress(move |stage, fraction| {
        assert_eq!((thread::current().id(), stage, fraction), (caller, "batch", Some(0.0)));
        ControlFlow::Break(())
    });
    assert_eq!(
        hnf::batch(hnf::compute, &matrices, &options),
        Err::<Vec<Matrix>, _>(Error::Cancelled)
    );
}
