//! A lattice L given by linear equations and congruences, as the engines for large matrices return
//! it.
//!
//! Let P be the pivot columns and F the free ones. A vector v of L is determined by v_P, since
//! v_F = E·v_P for a rational matrix E. The v_P form a lattice of full rank, which congruences
//! define. Its Hermite form H_P is read off them, and the form of L is H_P with the columns H_P·Eᵀ
//! inserted at F.

use super::hermite_basis::HermiteBasis;
use crate::algorithms::dense::{Echelon, Fractions, Minor};
use crate::algorithms::modular::Congruences;
use crate::algorithms::modular::ring::LimbRing;
use crate::algorithms::product::product;
use crate::base::grid::Grid;
use crate::matrix::{Int, Sparse};
use crate::runtime::Stage;
use crate::runtime::{Context, product_work};

/// The lattice of the v for which v_F = E·v_P and v_P satisfies the congruences.
pub struct Description {
    /// The pivot columns P, in increasing order.
    pub pivots: Vec<usize>,
    /// The free columns F, in increasing order.
    pub free: Vec<usize>,
    /// The matrix E, with a row for each free column.
    pub dependencies: Fractions,
    /// The congruences on v_P, in parts with pairwise coprime moduli.
    pub parts: Vec<Congruences>,
}

impl Description {
    pub fn full_rank(dimension: usize, parts: Vec<Congruences>) -> Self {
        let dependencies = Fractions::integral(Grid::zeros(0, dimension));
        Self { pivots: (0..dimension).collect(), free: Vec::new(), dependencies, parts }
    }

    /// The integer vectors v with `equations`·v = 0 that satisfy `parts`, which are congruences on
    /// all coordinates.
    pub fn from_equations(cx: Context, equations: &Grid<Int>, parts: Vec<Congruences>) -> Self {
        let n = equations.cols();
        if equations.rows() == 0 {
            return Self::full_rank(n, parts);
        }
        // The pivots of L stand as far left as possible, so solve the equations for the rightmost
        // coordinates: eliminate with the columns reversed.
        let mirrored = Grid::from_fn(equations.rows(), n, |i, j| equations[i][n - 1 - j].clone());
        let Echelon { pivots: determined, free: chosen, dependencies, .. } =
            Echelon::new(cx, &mirrored);
        let unmirror =
            |columns: Vec<usize>| columns.into_iter().rev().map(|j| n - 1 - j).collect::<Vec<_>>();
        let (free, pivots) = (unmirror(determined), unmirror(chosen));
        let Fractions { mut numerators, denominator } = dependencies;
        let (f, r) = (free.len(), pivots.len());
        let numerators =
            Grid::from_fn(f, r, |g, t| -std::mem::take(&mut numerators[r - 1 - t][f - 1 - g]));
        let dependencies = Fractions { numerators, denominator };
        let parts = substitute(cx, parts, &pivots, &free, &dependencies);
        Self { pivots, free, dependencies, parts }
    }

    /// The integer vectors in the rational spans of both `a` and `b` that satisfy `parts`, which are
    /// congruences on all coordinates.
    ///
    /// By Zassenhaus's method, the rows of the echelon form of [A A; B 0] that are zero on the left
    /// are the echelon form of that intersection.
    pub fn in_both_spans(cx: Context, [a, b]: [&Grid<Int>; 2], parts: Vec<Congruences>) -> Self {
        let n = a.cols();
        Minor::require_memory(a.rows() + b.rows(), 2 * n, 1);
        let entry = |i: usize, j: usize| match i.checked_sub(a.rows()) {
            None => a[i][j % n].clone(),
            Some(i) => b[i].get(j).cloned().unwrap_or_default(),
        };
        let blocks = Grid::from_fn(a.rows() + b.rows(), 2 * n, entry);
        let Echelon { pivots, free, dependencies, .. } = Echelon::new(cx, &blocks);
        let [(pivot_places, pivots), (free_places, free)]: [(Vec<usize>, Vec<usize>); 2] =
            [pivots, free].map(|columns| {
                columns
                    .iter()
                    .enumerate()
                    .filter_map(|(at, j)| Some((at, j.checked_sub(n)?)))
                    .unzip()
            });
        let numerators = dependencies.numerators.select(&free_places, &pivot_places);
        let dependencies = Fractions { numerators, ..dependencies }.lowest_terms();
        let parts = substitute(cx, parts, &pivots, &free, &dependencies);
        Self { pivots, free, dependencies, parts }
    }

    /// The saturation of L(`a`): all integer vectors in the rational span of the rows.
    pub fn of_saturation(cx: Context, a: &Grid<Int>) -> Self {
        let Echelon { pivots, free, dependencies, .. } = Echelon::new(cx, a);
        let Fractions { numerators, denominator } = dependencies.clone();
        let integrality = Congruences { modulus: denominator, rows: numerators };
        Self { pivots, free, dependencies, parts: vec![integrality] }
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len() + self.free.len()
    }

    /// The inverse of [`Description::from_equations`].
    pub fn into_equations(self) -> (Grid<Int>, Vec<Congruences>) {
        let n = self.dimension();
        let spread = |mut rows: Grid<Int>| {
            let mut padded = Grid::zeros(rows.rows(), n);
            for (to, from) in padded.iter_mut().zip(rows.iter_mut()) {
                for (&j, x) in self.pivots.iter().zip(from) {
                    std::mem::swap(&mut to[j], x);
                }
            }
            padded
        };
        let mut equations = spread(self.dependencies.numerators);
        for (g, &j) in self.free.iter().enumerate() {
            equations[g][j] = -self.dependencies.denominator.clone();
        }
        (
            equations,
            self.parts
                .into_iter()
                .map(|part| Congruences { rows: spread(part.rows), ..part })
                .collect(),
        )
    }

    pub fn into_form(self, cx: Context) -> HermiteBasis {
        let solve = |cx: Context| HermiteBasis::of_congruences(cx, self.pivots.len(), &self.parts);
        let square = cx.stage(Stage::FormFromCongruences, solve);
        with_free_columns(cx, square, &self.pivots, &self.free, &self.dependencies)
    }
}

/// The Hermite basis of L, from that of its projection on the pivot columns, `square` = H_P.
pub fn with_free_columns(
    cx: Context,
    square: HermiteBasis,
    pivots: &[usize],
    free: &[usize],
    dependencies: &Fractions,
) -> HermiteBasis {
    if free.is_empty() {
        return square;
    }
    cx.stage(Stage::ColumnsWithoutPivot, |cx| {
        let Fractions { numerators, denominator } = dependencies;
        // Outside the columns with a pivot above 1, H_P is the identity.
        let non_unit = square.unit_and_non_unit_rows().1;
        let mut form = square.into_sparse();
        let weights =
            Grid::from_fn(non_unit.len(), free.len(), |at, g| numerators[g][non_unit[at]].clone());
        let mut sums = product(cx, &form.select_cols(&non_unit).into_grid(), &weights);
        let work = sums.entries().len() * 2 * product_work(denominator.bits(), denominator.bits());
        cx.map(work, form.rows.iter_mut().zip(sums.iter_mut()).enumerate(), |(t, (row, sums))| {
            let unit_pivot = non_unit.binary_search(&t).is_err();
            for (t, _) in row.iter_mut() {
                *t = pivots[*t];
            }
            for ((sum, dependency), &column) in sums.iter_mut().zip(numerators.iter()).zip(free) {
                let mut sum = std::mem::take(sum);
                if unit_pivot {
                    sum.add_multiple(1, &dependency[t]);
                }
                if !sum.is_zero() {
                    let entry = if denominator.is_one() { sum } else { sum.div_exact(denominator) };
                    row.push((column, entry));
                }
            }
            row.sort_by_key(|(j, _)| *j);
        });
        HermiteBasis::from_reduced(Sparse { cols: pivots.len() + free.len(), rows: form.rows })
    })
}

/// Substitutes v_F = E·v_P, with E = N/d: congruences on v_P which say that v_F is integral and
/// that v satisfies `parts`.
///
/// Integrality is N·v_P ≡ 0 (mod d). Given that, W·v ≡ 0 (mod q) becomes (d·W_P + W_F·N)·v_P ≡ 0
/// (mod q·g), where g is the part of d on the primes of q. The moduli stay coprime because each
/// part also takes over the integrality condition modulo its g.
fn substitute(
    cx: Context,
    parts: Vec<Congruences>,
    pivots: &[usize],
    free: &[usize],
    e: &Fractions,
) -> Vec<Congruences> {
    // A part that does not involve v_F needs no substitution, which keeps its modulus small.
    let (unchanged, parts): (Vec<_>, Vec<_>) = parts
        .into_iter()
        .partition(|part| part.rows.iter().all(|w| free.iter().all(|&j| w[j].is_zero())));
    let mut rest = e.denominator.clone();
    let mut result: Vec<Congruences> = Vec::new();
    for Congruences { modulus: q, rows: w } in parts {
        let shared = rest.part_on_primes_of(&q);
        rest = rest.div_exact(&shared);
        let modulus = &q * &shared;
        let (reduced, d) =
            (e.numerators.map(|x| x.modulo(&modulus)), e.denominator.modulo(&modulus));
        let mut rows = product(cx, &w.select_cols(free), &reduced);
        for (row, w) in rows.iter_mut().zip(w.iter()) {
            for (x, &j) in row.iter_mut().zip(pivots) {
                x.add_product(&d, &w[j]);
            }
        }
        let integrality = (!shared.is_one()).then(|| reduced.map(|x| x * &q));
        let rows = Grid::stack(pivots.len(), [rows].into_iter().chain(integrality));
        let part = Congruences { modulus, rows };
        // At most primes of a long modulus, all but one of these rows say nothing new.
        if LimbRing::holds(&part.modulus) || part.rows.rows() == 1 {
            result.push(part);
        } else {
            result.extend(part.without_redundant_rows(cx).into_iter().map(|(part, _)| part));
        }
    }
    result.extend(
        (!rest.is_one()).then(|| Congruences { modulus: rest, rows: e.numerators.clone() }),
    );
    let unchanged = unchanged
        .into_iter()
        .map(|part| Congruences { rows: part.rows.select_cols(pivots), ..part });
    Congruences::coprime(result.into_iter().chain(unchanged))
}
