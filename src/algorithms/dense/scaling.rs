//! A matrix as R·A·C, for diagonal matrices R and C of the contents of its rows and columns.
//!
//! Clearing denominators makes such matrices, and so do weights. The factors lengthen the entries,
//! though nearly every question can be answered for A.

use super::rational::Fractions;
use crate::base::grid::Grid;
use crate::matrix::Int;
use crate::runtime::scattered;

/// The rows, and the columns, that are looked at to decide whether a matrix is scaled. All contents
/// would add a twentieth to the time of `dense 50 30`.
const SAMPLED_LINES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Lines {
    Rows,
    Columns,
}

/// The rows or the columns, if most of them have a content above 1; if both, those with the longer.
pub fn scaled_lines(a: &Grid<Int>) -> Option<Lines> {
    let sample = |count: usize| scattered(count).take(SAMPLED_LINES);
    let of_rows = content_bits(sample(a.rows()).map(|i| a[i].iter()));
    let of_columns = content_bits(sample(a.cols()).map(|j| a.iter().map(move |row| &row[j])));
    of_rows.max(of_columns).map(|_| if of_rows > of_columns { Lines::Rows } else { Lines::Columns })
}

/// The bits that the contents of these lines take from all their entries, if most are above 1.
fn content_bits<'a>(
    lines: impl Iterator<Item = impl Iterator<Item = &'a Int> + Clone>,
) -> Option<usize> {
    let (mut scaled, mut unscaled, mut total) = (0, 0, 0);
    for line in lines {
        match Int::ZERO.gcd_with(line.clone()).bits() {
            ..=1 => unscaled += 1,
            bits => {
                scaled += 1;
                total += bits * line.filter(|x| !x.is_zero()).count();
            }
        }
        if 2 * unscaled >= SAMPLED_LINES {
            return None;
        }
    }
    (scaled > unscaled).then_some(total)
}

/// The diagonals of R and C.
pub struct Scaling {
    rows: Vec<Int>,
    columns: Vec<Int>,
}

impl Scaling {
    /// The factors of a scaled nonsingular matrix, and A.
    pub fn of(a: &Grid<Int>) -> Option<(Self, Grid<Int>)> {
        // The lines that are scaled go first, or a line of the other kind with a single entry would
        // take that factor from them.
        let is_by_rows = scaled_lines(a)? == Lines::Rows;
        let mut primitive = if is_by_rows { a.clone() } else { a.transposed() };
        let first = divide_rows(&mut primitive);
        let mut primitive = primitive.transposed();
        let second = divide_rows(&mut primitive);
        Some(if is_by_rows {
            (Self { rows: first, columns: second }, primitive.transposed())
        } else {
            (Self { rows: second, columns: first }, primitive)
        })
    }

    /// det R · det C.
    pub fn determinant(&self) -> Int {
        self.rows.iter().chain(&self.columns).product()
    }

    /// The x = C⁻¹·A⁻¹·R⁻¹·b for each row b of `rhs`, given how to `solve` with A.
    pub fn solve(&self, rhs: &Grid<Int>, solve: impl FnOnce(&Grid<Int>) -> Fractions) -> Fractions {
        let b = divided(rhs, &self.rows);
        let y = solve(&b.numerators);
        let x = divided(&y.numerators, &self.columns);
        let denominator = [b.denominator, y.denominator, x.denominator].iter().product();
        Fractions { numerators: x.numerators, denominator }.lowest_terms()
    }
}

/// Divides each row by its content, and returns those.
fn divide_rows(a: &mut Grid<Int>) -> Vec<Int> {
    let divide = |row: &mut [Int]| {
        let content = Int::ZERO.gcd_with(&*row);
        for x in row.iter_mut().filter(|x| !content.is_one() && !x.is_zero()) {
            *x = x.div_exact(&content);
        }
        content
    };
    a.iter_mut().map(divide).collect()
}

/// Each column of `a` over its divisor, in lowest terms.
fn divided(a: &Grid<Int>, divisors: &[Int]) -> Fractions {
    let common =
        Vec::from_iter((0..a.cols()).map(|j| divisors[j].gcd_with(a.iter().map(|row| &row[j]))));
    let rest = Vec::from_iter(divisors.iter().zip(&common).map(|(d, common)| d.div_exact(common)));
    let denominator = rest.iter().fold(Int::ONE, |lcm, d| lcm.lcm(d));
    let factors = Vec::from_iter(rest.iter().map(|d| denominator.div_exact(d)));
    let entry = |i: usize, j: usize| &a[i][j].div_exact(&common[j]) * &factors[j];
    Fractions { numerators: Grid::from_fn(a.rows(), a.cols(), entry), denominator }
}
