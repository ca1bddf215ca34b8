//! Sparse elimination on pivots that divide their columns, so that every step is unimodular.
//!
//! The shortest column goes first, with its shortest admissible row. A pivot is taken only while
//! its Markowitz count costs less than one more dimension would cost the dense engine.

use super::super::survey::Survey;
use crate::grid::{Grid, complement};
use crate::matrix::sparse::{entry, require_entries};
use crate::matrix::{Int, Matrix, Sparse, SparseRow, max_bits};
use crate::runtime::{Context, product_work, work};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Which entries may be pivots.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// The first entry of a row, if it divides its column.
    Leading,
    /// Any ±1.
    Unit,
}

pub struct Eliminated {
    /// Each pivot's column and row, in the order taken. A row is zero in the earlier pivots' columns.
    pub pivots: Vec<(usize, SparseRow)>,
    /// The other rows that are not zero, on the other columns.
    pub core: Sparse,
    pub core_columns: Vec<usize>,
}

/// Leading pivots are a poor choice on most sparse matrices, so they get this many times less budget
/// where free pivots can follow. On index-calculus relations of dimension 2000 with the dense columns
/// first, 1 took 260 ms and 16 took 85 ms; on boundary maps more than 16 began to lose.
const LEADING_CAUTION: usize = 12;

/// Entries of more bits than this need several digits in the dense engine.
const LONG_BITS: usize = 40;

const FILL_BETWEEN_CHECKS: usize = 1 << 18;

/// The operations that a pivot may cost in a matrix of this shape.
fn budget(cx: Context, rule: Rule, rows: usize, cols: usize) -> usize {
    // The dense engine touches the rows beyond the rank only a few times.
    let entries = work([rows.min(2 * cols), cols]);
    let caution = if rule == Rule::Leading && cols <= 2 * rows { LEADING_CAUTION } else { 1 };
    entries / (caution * cx.tuning.entries_per_sparse_operation) + cx.tuning.free_sparse_operations
}

/// The longest entry's bits, if the middle row is long. Long entries with leading pivots come from a
/// product of integer triangular matrices, such as Pascal's or Vandermonde's. That is ill-conditioned
/// and slow to prove in the dense engine, so here every pivot is taken that lets no entry grow.
fn long_entries(a: &Matrix, rule: Rule) -> Option<usize> {
    let middle = (a.rows() > 0).then(|| max_bits(a.row_nonzeros(a.rows() / 2).map(|(_, x)| x)))?;
    (rule == Rule::Leading && middle > LONG_BITS).then(|| max_bits(a.nonzeros().map(|(_, _, x)| x)))
}

/// Whether there is a first pivot, and the matrix is sparse enough to hope for many.
/// Columns are assumed to have no common factor.
pub fn is_promising(cx: Context, a: &Matrix, survey: &Survey, rule: Rule) -> bool {
    if cx.tuning.entries_per_sparse_operation == 0 {
        return false;
    }
    let (rows, cols) = survey.occupied();
    let full = Survey::is_full(survey.nonzeros, rows, cols);
    let (budget, admissible) =
        (budget(cx, rule, rows, cols), if rule == Rule::Leading { 1 } else { usize::MAX });
    let has_unit = |budget: usize| {
        (0..a.rows()).any(|i| {
            let cheap =
                |j: usize| (survey.row_lengths[i] - 1) * (survey.column_lengths[j] - 1) <= budget;
            a.row_nonzeros(i).take(admissible).any(|(j, x)| x.is_unit() && cheap(j))
        })
    };
    !full && has_unit(budget) || long_entries(a, rule).is_some() && has_unit(usize::MAX)
}

pub fn eliminate(cx: Context, a: &Matrix, rule: Rule) -> Eliminated {
    let (mut state, longest) = (Elimination::new(a.to_sparse()), long_entries(a, rule));
    let (mut pivots, most) = (Vec::new(), state.live_rows.min(state.live_columns));
    while let Some(column) = state.next_column() {
        cx.progress(pivots.len(), most);
        if let Some(row) = state.choose_row(cx, column, rule, longest) {
            pivots.push((column, state.pivot(row, column)));
            if state.filled > FILL_BETWEEN_CHECKS {
                // Rows keep spare room, and each entry is also listed in its column.
                require_entries(3 * std::mem::take(&mut state.filled));
            }
        }
    }
    let cols = state.columns.len();
    let core_columns = complement(cols, &pivots.iter().map(|(j, _)| *j).collect::<Vec<_>>());
    let mut place = vec![0; cols];
    core_columns.iter().enumerate().for_each(|(at, &j)| place[j] = at);
    let core =
        Sparse { cols, rows: state.rows }.without_zero_rows().spread(core_columns.len(), &place);
    Eliminated { pivots, core, core_columns }
}

#[derive(Clone, Default)]
struct Column {
    length: usize,
    /// Includes every row with an entry here; may repeat rows and list former ones.
    rows: Vec<usize>,
    /// The length under which it waits in the queue.
    queued: Option<usize>,
}

struct Elimination {
    rows: Vec<SparseRow>,
    columns: Vec<Column>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    live_rows: usize,
    live_columns: usize,
    /// Entries created since memory was last asked for.
    filled: usize,
    spare: SparseRow,
}

impl Elimination {
    fn new(a: Sparse) -> Self {
        let mut columns = Grid::<Column>::zeros(a.cols, 1).into_entries();
        a.rows.iter().flatten().for_each(|(j, _)| columns[*j].length += 1);
        columns.iter_mut().for_each(|column| column.rows.reserve_exact(column.length));
        for (i, row) in a.rows.iter().enumerate() {
            row.iter().for_each(|(j, _)| columns[*j].rows.push(i));
        }
        let mut state = Self {
            live_rows: a.rows.iter().filter(|row| !row.is_empty()).count(),
            live_columns: columns.iter().filter(|column| column.length > 0).count(),
            rows: a.rows,
            columns,
            queue: BinaryHeap::new(),
            filled: 0,
            spare: Vec::new(),
        };
        (0..a.cols).for_each(|j| state.enqueue(j));
        state
    }

    /// Queues a column, or moves it forward once it has shrunk by a quarter.
    fn enqueue(&mut self, j: usize) {
        let column = &mut self.columns[j];
        if column.length > 0 && column.queued.is_none_or(|queued| 4 * column.length <= 3 * queued) {
            column.queued = Some(column.length);
            self.queue.push(Reverse((column.length, j)));
        }
    }

    fn next_column(&mut self) -> Option<usize> {
        while let Some(Reverse((length, j))) = self.queue.pop() {
            if self.columns[j].queued.take_if(|queued| *queued == length).is_some() {
                match self.columns[j].length {
                    0 => {}
                    grown if grown > length => self.enqueue(j),
                    _ => return Some(j),
                }
            }
        }
        None
    }

    /// Also leaves the column's list of rows exact.
    fn choose_row(
        &mut self,
        cx: Context,
        j: usize,
        rule: Rule,
        longest: Option<usize>,
    ) -> Option<usize> {
        let (rows, column) = (&self.rows, &mut self.columns[j]);
        if column.rows.len() > column.length {
            column.rows.retain(|&i| entry(&rows[i], j).is_some());
            column.rows.sort_unstable();
            column.rows.dedup();
        }
        let values = || column.rows.iter().filter_map(|&i| entry(&rows[i], j));
        let admissible = |&i: &usize| match rule {
            Rule::Leading => rows[i][0].0 == j,
            Rule::Unit => entry(&rows[i], j).is_some_and(Int::is_unit),
        };
        let size = |i: usize| if rule == Rule::Leading { rows[i][0].1.bits() } else { 1 };
        let best = column
            .rows
            .iter()
            .copied()
            .filter(admissible)
            .min_by_key(|&i| (size(i), rows[i].len(), rows[i].last().map(|(_, x)| x.bits())))?;
        if column.length == 1 {
            return Some(best);
        }
        // Entries that only move aside cost a quarter of those that change.
        let moved: usize = column.rows.iter().map(|&i| rows[i].len()).sum();
        let operations = (column.length - 1) * (rows[best].len() - 1) + moved / 4;
        let budget = budget(cx, rule, self.live_rows, self.live_columns);
        let pivot = entry(&rows[best], j)?;
        if operations > budget && longest.is_none()
            || !pivot.is_unit() && !values().all(|x| pivot.divides(x))
        {
            return None;
        }
        let (row_bits, column_bits) =
            (max_bits(rows[best].iter().map(|(_, x)| x)), max_bits(values()));
        let weight =
            if row_bits + column_bits < 63 { 1 } else { product_work(row_bits, column_bits) / 2 };
        let full = 2 * column.length > self.live_rows;
        let no_growth =
            longest.is_some_and(|longest| row_bits + column_bits <= longest + pivot.bits() + 2);
        (work([operations, weight]) <= budget || full && no_growth).then_some(best)
    }

    /// Clears column j with row i, and returns that row.
    fn pivot(&mut self, i: usize, j: usize) -> SparseRow {
        let row = std::mem::take(&mut self.rows[i]);
        let pivot = entry(&row, j).expect("the pivot is in its row");
        for target in
            std::mem::take(&mut self.columns[j].rows).into_iter().filter(|&target| target != i)
        {
            let factor = entry(&self.rows[target], j).expect("the list is exact").div_exact(pivot);
            self.subtract(target, &factor, &row);
            match self.rows[target].first() {
                Some(&(lead, _)) => self.enqueue(lead),
                None => self.live_rows -= 1,
            }
        }
        self.live_rows -= 1;
        for &(column, _) in &row {
            self.columns[column].length -= 1;
            self.live_columns -= usize::from(self.columns[column].length == 0);
            self.enqueue(column);
        }
        row
    }

    fn subtract(&mut self, target: usize, factor: &Int, pivot_row: &SparseRow) {
        let mut old = std::mem::take(&mut self.rows[target]);
        let mut new = std::mem::take(&mut self.spare);
        new.reserve(old.len() + pivot_row.len());
        let mut kept = old.drain(..).peekable();
        for (j, y) in pivot_row {
            while let Some(before) = kept.next_if(|(at, _)| at < j) {
                new.push(before);
            }
            let column = &mut self.columns[*j];
            let mut x = kept.next_if(|(at, _)| at == j).map_or_else(
                || {
                    column.length += 1;
                    column.rows.push(target);
                    self.filled += 1;
                    Int::ZERO
                },
                |(_, x)| x,
            );
            x.subtract_product(factor, y);
            if x.is_zero() {
                column.length -= 1;
            } else {
                new.push((*j, x));
            }
        }
        new.extend(kept);
        (self.rows[target], self.spare) = (new, old);
    }
}
