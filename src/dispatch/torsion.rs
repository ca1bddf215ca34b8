//! The torsion of Z^n / L, from an echelon basis of L.

use super::structure::shape::is_sparse;
use crate::algorithms::hermite::EchelonBasis;
use crate::algorithms::smith::{Cyclic, chain, invariant_summands, local};
use crate::algorithms::sparse::{Blocks, RowsAndColumns};
use crate::matrix::Int;
use crate::runtime::{Context, Stage};

/// The nonzero invariant factors, each dividing the next.
pub fn invariants_of_basis(cx: Context, basis: &EchelonBasis) -> Vec<Int> {
    let mut orders = for_each_block(cx, basis, |cx, block, _| local::orders(cx, block));
    // Coprime orders may be more than the rank, but the chain then starts with as many ones.
    orders.resize(orders.len().max(basis.rank()), Int::ONE);
    let mut orders = chain(cx, orders);
    orders.split_off(orders.len() - basis.rank())
}

/// The summands whose orders are the invariant factors above 1.
pub fn summands(cx: Context, basis: &EchelonBasis) -> Vec<Cyclic> {
    let groups = for_each_block(cx, basis, |cx, block, columns| {
        let mut groups = local::cyclic_groups(cx, block);
        for (j, _) in
            groups.iter_mut().flat_map(|own| own.generator.iter_mut().chain(&mut own.form))
        {
            *j = columns[*j];
        }
        groups
    });
    invariant_summands(cx, &groups, basis.dimension())
}

/// Calls `task` on each independent block of a sparse basis with its columns, or else on the whole.
/// The local method makes all rows that share a factor into one dense matrix.
fn for_each_block<T: Send>(
    cx: Context,
    basis: &EchelonBasis,
    task: impl Fn(Context, &EchelonBasis, &[usize]) -> Vec<T> + Sync,
) -> Vec<T> {
    cx.stage(Stage::LocalTorsion, |cx| {
        let a = basis.to_matrix();
        let split = || Blocks::split(&RowsAndColumns::new(&a, a.nonzero_count()), |_, _| true);
        let Some(blocks) = is_sparse(cx, &a).then(split).flatten() else {
            return task(cx, basis, &Vec::from_iter(0..basis.dimension()));
        };
        let parts = blocks.map(cx, |cx, block| {
            task(cx, &EchelonBasis::new(block.matrix.to_sparse()), &block.columns)
        });
        parts.into_iter().flatten().collect()
    })
}
