//! A basis in Hermite normal form.

use super::echelon_basis::EchelonBasis;
use crate::algorithms::modular::Congruences;
use crate::base::grid::complement;
use crate::matrix::Sparse;
use crate::matrix::sparse::terms;
use crate::runtime::Context;
use crate::runtime::Stage;

/// An [`EchelonBasis`] in which every entry above a pivot lies in `[0, pivot)`. Each lattice has
/// exactly one, so two are equal if and only if their lattices are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HermiteBasis(EchelonBasis);

impl HermiteBasis {
    /// The Hermite basis of the lattice of `basis`.
    pub fn new(cx: Context, mut basis: EchelonBasis) -> Self {
        if basis.first_unreduced().is_some() {
            cx.stage(Stage::EntriesAbovePivots, |cx| basis.reduce_above_pivots(cx));
        }
        Self(basis)
    }

    /// Wraps rows that are already in Hermite normal form, up to their order.
    pub fn from_reduced(rows: Sparse) -> Self {
        let basis = EchelonBasis::new(rows);
        debug_assert_eq!(basis.first_unreduced(), None);
        Self(basis)
    }

    /// The lattice {0} in Z^`dimension`.
    pub fn zero(dimension: usize) -> Self {
        Self::from_reduced(Sparse::zeros(0, dimension))
    }

    /// The lattice of the solutions of the congruences `parts`, whose moduli are pairwise coprime.
    pub fn of_congruences(cx: Context, dimension: usize, parts: &[Congruences]) -> Self {
        Self::from_reduced(Congruences::solve(cx, dimension, parts).into_sparse())
    }

    /// The rows with a pivot above 1, and the columns without a pivot 1, to which they are cut. That
    /// is the Schur complement of the pivots 1, since those are alone in their columns.
    pub fn without_unit_pivots(&self) -> (Self, Vec<usize>) {
        let (units, others) = self.unit_and_non_unit_rows();
        let taken = Vec::from_iter(units.iter().map(|&i| self.pivot_column(i)));
        let columns = complement(self.dimension(), &taken);
        let rows = others.iter().map(|&i| self.rows()[i].clone()).collect();
        (Self::from_reduced(Sparse { cols: self.dimension(), rows }.into_cols(&columns)), columns)
    }

    /// The matrix that takes a vector to those `columns`, by subtracting the rows with pivot 1.
    pub fn map_to_schur_complement(&self, columns: &[usize]) -> Sparse {
        let mut map = Sparse::identity(self.dimension());
        for i in self.unit_and_non_unit_rows().0 {
            let tail = terms(&self.rows()[i][1..]);
            map.rows[self.pivot_column(i)] = tail.map(|(j, x)| (j, -x.clone())).collect();
        }
        map.into_cols(columns)
    }

    pub fn into_echelon_basis(self) -> EchelonBasis {
        self.0
    }

    pub fn into_sparse(self) -> Sparse {
        self.0.into_sparse()
    }
}

impl std::ops::Deref for HermiteBasis {
    type Target = EchelonBasis;

    fn deref(&self) -> &EchelonBasis {
        &self.0
    }
}
