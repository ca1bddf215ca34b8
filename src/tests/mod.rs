//! The shared corpus, run again with each engine and each retry forced. These tests live in the
//! crate because the thresholds are private.

#[path = "../../tests/common/mod.rs"]
mod common;

mod bases;
mod engines;
mod forms;
mod groups;
mod homology;
mod lattices;
mod reduction;
mod short_answers;
mod small;
mod sparse;

use crate::Options;
use crate::simd::Simd;
use crate::tuning::Tuning;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

/// The dense engine with lifting, and panels so narrow that tiny matrices have several.
fn dense() -> Tuning {
    Tuning {
        small_rank: 0,
        dense_entries: usize::MAX,
        entries_per_sparse_operation: 0,
        fraction_free: Some(false),
        panel: 2,
        ..Tuning::default()
    }
}

/// The sparse road for every matrix with a few zeros, and samples of one row at a time.
fn sparse() -> Tuning {
    Tuning {
        small_rank: 0,
        dense_entries: 0,
        narrow_lines: 0,
        always_thin: usize::MAX,
        round_entries: 0,
        sample_batch: 1,
        settled_core_size: 0,
        rising_core_size: 0,
        ..Tuning::default()
    }
}

/// The same, with no core stored that a sample might replace.
fn sampling() -> Tuning {
    Tuning { stored_core_entries: 0, stored_core_share: 0, unsampled_entries: 0, ..sparse() }
}

/// Every way to force the library, each with stages that must then occur.
fn configurations() -> Vec<(Tuning, &'static [&'static str])> {
    let mut all: Vec<(Tuning, &[&str])> = vec![
        (
            Tuning::default(),
            &[
                "small elimination",
                "substitution for",
                "wide matrix",
                "visible modulus",
                "common factors of columns",
            ],
        ),
        (
            Tuning { fraction_free: Some(true), float_product: Some(false), ..dense() },
            &["substitution for"],
        ),
        (
            Tuning { block_lifting: 2, float_product: Some(true), panel: 3, ..dense() },
            &["p-adic lifting of 8"],
        ),
        (Tuning { block_lifting: usize::MAX, panel: 1, ..dense() }, &["rows beyond the rank"]),
        (Tuning { pool_work: 0, task_work: 1, ..dense() }, &["p-adic lifting"]),
        (
            Tuning { combinations: Some(3), ..dense() },
            &["denominator by LLL", "more digits than LLL"],
        ),
        // Projections of zeros and minus ones miss most of the group.
        (Tuning { projection_bits: 1, ..dense() }, &["elimination modulo a"]),
        (Tuning { projection_bits: 1, short_modulus: 0, ..dense() }, &["elimination modulo a"]),
        (Tuning { defect_columns: 0, block_lifting: 2, ..dense() }, &["modulo 2^16"]),
        (Tuning { defect_columns: 0, prime_limit: 200, ..dense() }, &["defect of the inverse"]),
        // Small primes are often unlucky, and three of them soon run out.
        (Tuning { prime_limit: 200, ..dense() }, &["determinant modulo"]),
        (Tuning { prime_limit: 18, prime_attempts: 1, ..dense() }, &["rank profile over Z"]),
        (
            Tuning { round_entries: usize::MAX, free_sparse_operations: 1 << 20, ..sparse() },
            &["elimination on leading"],
        ),
        (
            Tuning { round_entries: usize::MAX, entries_per_sparse_operation: 0, ..sparse() },
            &["back to all coordinates"],
        ),
        (
            Tuning { word_product_bits: 0, ..Tuning::default() },
            &["cyclic part", "elimination with GMP"],
        ),
        (Tuning { small_rank: 1, ..Tuning::default() }, &["elimination without growth"]),
        (sampling(), &["leading units", "sample of rows"]),
    ];
    all.extend(
        Simd::available()
            .into_iter()
            .map(|simd| (Tuning { simd, panel: 5, ..dense() }, &["determinant bound"][..])),
    );
    all
}

/// Runs `check` under `tuning`, and returns the `expected` stages that it did not reach.
fn unreached(
    tuning: Tuning,
    expected: &[&'static str],
    check: impl Fn(&Options),
) -> Vec<&'static str> {
    let stages = Arc::new(Mutex::new(BTreeSet::new()));
    let seen = Arc::clone(&stages);
    let options = Options { tuning, ..Options::new().threads(3) };
    println!("{tuning:?}");
    check(&options.trace(move |_, stage, _| seen.lock().unwrap().extend([stage.to_owned()])));
    let stages = stages.lock().unwrap();
    expected
        .iter()
        .copied()
        .filter(|name| !stages.iter().any(|stage| stage.starts_with(name)))
        .collect()
}

/// Runs `check` under every configuration, and returns the stages that should have been reached and
/// were not.
#[must_use]
fn in_every_configuration(check: impl Fn(&Options)) -> Vec<&'static str> {
    configurations()
        .into_iter()
        .flat_map(|(tuning, expected)| unreached(tuning, expected, &check))
        .collect()
}

/// The same for another operation than the form, which must reach at least both ways of solving.
fn through_both_solvers(check: impl Fn(&Options)) {
    let missed = in_every_configuration(check);
    assert!(
        !missed.contains(&"p-adic lifting") && !missed.contains(&"substitution for"),
        "{missed:?}"
    );
}
