//! Taking a matrix apart with pivots anywhere.

use super::schur::{Keep, Pivoted, is_nearly_full, sample, stored, stored_limit, whole};
use super::shape::{entries, is_thin, sparse_entries};
use crate::algorithms::sparse::{Blocks, Forecast, Pivots, RowsAndColumns, elimination};
use crate::matrix::{Int, Matrix};
use crate::runtime::tuning::{THIN_SHARE, USUAL_ELIMINATIONS};
use crate::runtime::{Context, Stage, work};

/// A step must remove 1/`PRODUCTIVE_SHARE` of the rows or columns. `matching 11 5` takes the same
/// time from 3 to 32.
const PRODUCTIVE_SHARE: usize = 8;
/// Elimination on units seldom removes more than nine tenths of the rows, so it divides the cost of
/// the dense engine by at most this. `smith` of `sparse 2000 2000 10 2` takes the same time from
/// 250 to 4,000.
const MOST_ELIMINATION_GAIN: usize = 1000;
/// A Schur complement whose forecast is within 1/`UNSAMPLED_SHARE` of what may be stored is not
/// sampled. `smith` of `matching 11 5` takes the same time from 1 to 8.
const UNSAMPLED_SHARE: usize = 2;

/// How to answer a question that does not depend on the order of the columns.
pub enum Strategy {
    /// By the dense engines, as it is.
    Dense,
    /// It is this number times that matrix.
    Multiple(Int, Matrix),
    Blocks(Blocks),
    Pivoted(Pivoted),
}

/// The gcd of the entries, if it is above 1, and `a` divided by it.
pub fn without_content(cx: Context, a: &Matrix) -> Option<(Int, Matrix)> {
    let values = a.nonzeros().map(|(_, _, x)| x);
    let content = (entries(a) > cx.tuning.dense_entries).then(|| Int::ZERO.gcd_with(values))?;
    (content > Int::ONE).then(|| {
        let primitive =
            cx.stage(Stage::CommonFactor, |_| a.map_nonzeros(|x| x.div_exact(&content)));
        (content, primitive)
    })
}

/// Whether there are enough pivots to pay for a step, and to keep the number of steps small.
pub fn is_productive(pivots: &Pivots) -> bool {
    let (rows, cols) = pivots.shape();
    pivots.pivot_count() > 0 && PRODUCTIVE_SHARE * pivots.pivot_count() >= rows.min(cols)
}

/// The independent blocks, unless one is nearly the whole matrix.
pub fn blocks(structure: &RowsAndColumns, a: &Matrix) -> Option<Blocks> {
    let is_smaller = |part: usize, whole: usize| PRODUCTIVE_SHARE * (whole - part) >= whole;
    Blocks::split(structure, |rows, cols| is_smaller(rows, a.rows()) || is_smaller(cols, a.cols()))
}

/// Whether a sparse matrix has a common factor or independent blocks.
pub fn falls_apart(cx: Context, a: &Matrix) -> bool {
    without_content(cx, a).is_some()
        || blocks(&RowsAndColumns::new(a, a.nonzero_count()), a).is_some()
}

/// For a question that does not depend on the order of the columns.
pub fn choose(cx: Context, a: &Matrix, keep: Keep) -> Strategy {
    a.count_as_input();
    let Some(nonzeros) = sparse_entries(cx, a) else { return Strategy::Dense };
    if let Some((content, primitive)) = without_content(cx, a) {
        return Strategy::Multiple(content, primitive);
    }
    let structure = RowsAndColumns::new(a, nonzeros);
    let pivots = cx.stage(Stage::Peeling, |cx| structure.peel(cx));
    Search { a, nonzeros, structure, modulus: None }.strategy(cx, pivots, keep)
}

/// A sparse matrix in which pivots are being sought.
pub struct Search<'a> {
    pub a: &'a Matrix,
    pub nonzeros: usize,
    pub structure: RowsAndColumns,
    pub modulus: Option<&'a Int>,
}

impl Search<'_> {
    pub fn strategy(&self, cx: Context, pivots: Pivots, keep: Keep) -> Strategy {
        // 1. Store the Schur complement, if it is no larger than the input and its entries stay short.
        let (mut forecast, limit) = (None, stored_limit(cx, self.nonzeros));
        if is_productive(&pivots) {
            let accept = |seen: Forecast| {
                forecast = Some(seen);
                (seen.entries <= limit && !has_coefficient_growth(cx, &pivots, seen))
                    .then_some(limit)
            };
            if let Some(schur) = stored(cx, &pivots, self.modulus, accept) {
                return Strategy::Pivoted(Pivoted { pivots, schur: schur.into() });
            }
        }
        // 2. Independent blocks, each of which may do better.
        if let Some(blocks) = blocks(&self.structure, self.a) {
            return Strategy::Blocks(blocks);
        }
        // 3. A sample, which spares a large Schur complement of low rank from being stored.
        let is_better_whole = |seen: Forecast| {
            seen.entries <= limit / UNSAMPLED_SHARE || is_nearly_full(&pivots, seen)
        };
        let may_sample =
            is_thin(cx, self.a, self.nonzeros) && !forecast.is_some_and(is_better_whole);
        if let Some(schur) = may_sample.then(|| sample(cx, &pivots, keep)).flatten() {
            return Strategy::Pivoted(Pivoted { pivots, schur });
        }
        // 4. A dense engine, on the Schur complement or on the matrix.
        match forecast {
            None => Strategy::Dense,
            Some(seen) if has_coefficient_growth(cx, &pivots, seen) => {
                self.cheapest(cx, pivots, seen)
            }
            Some(_) => Strategy::Pivoted(whole(cx, pivots, self.modulus)),
        }
    }

    /// Where peeling has made the entries grow: the cheapest for the dense engine of its Schur
    /// complement, that of Markowitz elimination, which is larger but has shorter entries, and the
    /// matrix itself.
    fn cheapest(&self, cx: Context, peeled: Pivots, seen: Forecast) -> Strategy {
        let as_peeled = dense_cost(cx, peeled.schur_shape(), seen.bits);
        let as_it_is = dense_cost(cx, peeled.shape(), self.a.max_bits());
        let may_eliminate = self.modulus.is_none()
            && cx.tuning.entries_per_sparse_operation > 0
            && is_thin(cx, self.a, self.nonzeros);
        if may_eliminate && as_peeled > as_it_is / MOST_ELIMINATION_GAIN {
            let (pivots, schur) =
                cx.stage(Stage::EliminationOnUnits, |cx| elimination::on_units(cx, self.a));
            let pivoted = Pivoted { pivots, schur: schur.into() };
            let cost =
                dense_cost(cx, pivoted.pivots.schur_shape(), pivoted.schur.matrix.max_bits());
            if is_productive(&pivoted.pivots) && cost <= as_peeled.min(as_it_is) {
                cx.note(Stage::EliminationKept);
                return Strategy::Pivoted(pivoted);
            }
        }
        if as_peeled < as_it_is {
            Strategy::Pivoted(whole(cx, peeled, self.modulus))
        } else {
            Strategy::Dense
        }
    }
}

/// The eliminations modulo a prime that the proof of a determinant takes beyond the usual. Long
/// chains of pivots make the rows of a Schur complement nearly parallel, and that loosens the bound
/// on its determinant.
fn further_primes(cx: Context, (rows, cols): (usize, usize), bits: usize) -> usize {
    rows.min(cols) * bits.saturating_sub(cx.tuning.balanced_schur_bits)
        / cx.tuning.bits_for_each_prime
}

/// Whether the Schur complement is dense, and its entries so long that those further primes would
/// be most of its cost.
fn has_coefficient_growth(cx: Context, pivots: &Pivots, seen: Forecast) -> bool {
    let (rows, cols) = pivots.schur_shape();
    let is_dense = seen.entries > work([rows, cols]) / THIN_SHARE;
    is_dense && further_primes(cx, (rows, cols), seen.bits) > USUAL_ELIMINATIONS
}

/// About the operations of the dense engine on a matrix of this shape, with entries of `bits` bits.
fn dense_cost(cx: Context, (rows, cols): (usize, usize), bits: usize) -> usize {
    let eliminations = USUAL_ELIMINATIONS + further_primes(cx, (rows, cols), bits);
    work([rows.min(cols), rows.min(cols), rows.min(cols), eliminations])
        .saturating_add(work([rows, cols]))
}
