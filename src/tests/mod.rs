//! The shared corpus, run again with each engine and each retry forced. These tests live in the
//! crate because the thresholds are private.

#[path = "../../tests/common/mod.rs"]
mod common;

/// The [`Expected`] stages that match a pattern, such as `Lifting { .. }`.
macro_rules! stage {
    ($variant:ident $($fields:tt)?) => {
        const {
            $crate::tests::Expected {
                pattern: stringify!($variant $($fields)?),
                matches: |stage| matches!(stage, $crate::runtime::Stage::$variant $($fields)?),
            }
        }
    };
}

mod bases;
mod engines;
mod forms;
mod groups;
mod homology;
mod lattices;
mod long_entries;
mod reduction;
mod short_answers;
mod small;
mod sparse;
mod structured;

use crate::Options;
use crate::runtime::Stage;
use crate::runtime::tuning::{ProductMethod, Tuning};
use crate::simd::Simd;
use std::collections::HashSet;
use std::sync::{Arc, Mutex};

/// A stage that a test must reach.
#[derive(Clone, Copy)]
struct Expected {
    pattern: &'static str,
    matches: fn(&Stage) -> bool,
}

impl std::fmt::Debug for Expected {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.pattern)
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        self.pattern == other.pattern
    }
}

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

/// The sparse methods for every matrix with a few zeros, and samples of one row at a time.
fn sparse() -> Tuning {
    Tuning {
        small_rank: 0,
        dense_entries: 0,
        narrow_lines: 0,
        always_thin: usize::MAX,
        round_entries: 0,
        sample_batch: 1,
        settled_schur_size: 0,
        rising_schur_size: 0,
        ..Tuning::default()
    }
}

/// The same, with no Schur complement stored that a sample might replace.
fn sampling() -> Tuning {
    Tuning { stored_schur_entries: 0, stored_schur_share: 0, unsampled_entries: 0, ..sparse() }
}

/// Every way to force the library, each with stages that must then occur.
fn configurations() -> Vec<(Tuning, &'static [Expected])> {
    let mut all: Vec<(Tuning, &[Expected])> = vec![
        (
            Tuning::default(),
            &[
                stage!(SmallElimination),
                stage!(Substitution { .. }),
                stage!(WideMatrix),
                stage!(VisibleModulus),
                stage!(ColumnContents),
            ],
        ),
        (
            Tuning { fraction_free: Some(true), product: Some(ProductMethod::Direct), ..dense() },
            &[stage!(Substitution { .. })],
        ),
        (
            Tuning {
                block_lifting: 2,
                product: Some(ProductMethod::Slices),
                panel: 3,
                elimination: Some(false),
                ..dense()
            },
            &[stage!(Lifting { vectors: 2.. })],
        ),
        (Tuning { block_lifting: usize::MAX, panel: 1, ..dense() }, &[stage!(RowsBeyondRank)]),
        (Tuning { pool_work: 0, task_work: 1, ..dense() }, &[stage!(Lifting { .. })]),
        (
            Tuning { combinations: Some(3), ..dense() },
            &[stage!(DenominatorByLll), stage!(MoreDigitsThanLllNeeds)],
        ),
        // Projections of zeros and minus ones miss most of the group.
        (Tuning { projection_bits: 1, ..dense() }, &[stage!(EliminationModulo { .. })]),
        (
            Tuning { projection_bits: 1, short_modulus: 0, elimination: Some(true), ..dense() },
            &[stage!(EliminationModulo { .. })],
        ),
        (Tuning { defect_columns: 0, block_lifting: 2, ..dense() }, &[stage!(DefectModulo65536)]),
        (Tuning { defect_columns: 0, prime_limit: 200, ..dense() }, &[stage!(Defect)]),
        // Small primes are often unlucky, and three of them soon run out.
        (Tuning { prime_limit: 200, ..dense() }, &[stage!(DeterminantModuloPrimes { .. })]),
        (Tuning { prime_limit: 18, prime_attempts: 1, ..dense() }, &[stage!(RankProfileOverZ)]),
        (
            Tuning { round_entries: usize::MAX, free_sparse_operations: 1 << 20, ..sparse() },
            &[stage!(EliminationOnLeadingEntries)],
        ),
        (
            Tuning { round_entries: usize::MAX, entries_per_sparse_operation: 0, ..sparse() },
            &[stage!(BackToAllCoordinates)],
        ),
        (
            Tuning { word_product_bits: 0, ..Tuning::default() },
            &[stage!(CyclicPart), stage!(EliminationWithGmp)],
        ),
        (Tuning { small_rank: 1, ..Tuning::default() }, &[stage!(EliminationWithoutGrowth)]),
        (sampling(), &[stage!(LeadingUnits), stage!(SampleOfRows { .. })]),
    ];
    all.extend(
        Simd::available()
            .into_iter()
            .map(|simd| (Tuning { simd, panel: 5, ..dense() }, &[stage!(DeterminantBound)][..])),
    );
    all.push((
        Tuning { long_digits: Some(true), product: Some(ProductMethod::Residues), ..dense() },
        &[stage!(NewtonIteration), stage!(ImplicitNumerators), stage!(ProductByResidues)],
    ));
    all
}

/// Runs `check` under `tuning`, and returns the `expected` stages that it did not reach.
fn unreached(tuning: Tuning, expected: &[Expected], check: impl Fn(&Options)) -> Vec<Expected> {
    let reached = Arc::new(Mutex::new(HashSet::new()));
    let seen = Arc::clone(&reached);
    let record = move |_, stage| seen.lock().unwrap().extend([stage]);
    println!("{tuning:?}");
    check(&Options { tuning, on_stage: Some(Arc::new(record)), ..Options::new().threads(3) });
    let reached = reached.lock().unwrap();
    expected.iter().copied().filter(|expected| !reached.iter().any(expected.matches)).collect()
}

/// Runs `check` under every configuration. Each must reach its stages, but for the `foreign` ones, which the
/// operations or the inputs of `check` have no use for. Those must be missed, so that the list stays true.
#[track_caller]
fn in_every_configuration(foreign: &[Expected], check: impl Fn(&Options)) {
    let missed = configurations()
        .into_iter()
        .flat_map(|(tuning, expected)| unreached(tuning, expected, &check));
    let mut missed = Vec::from_iter(missed);
    missed.dedup();
    assert_eq!(missed, foreign);
}

/// The stages that need more columns than the inputs of most tests have.
const TOO_LARGE: &[Expected] = &[stage!(WideMatrix)];
