//! The Smith form with its transforms.
//!
//! It is enough to find r rows U₁ and r columns V₁ for which U₁·A·V₁ is the diagonal of the r
//! invariant factors. A is a bilinear form on the two spaces modulo their kernels, whose
//! determinant is the product of those factors. So U₁ and V₁ are bases there, and bases of the two
//! kernels complete them to unimodular matrices.

use super::hermite::hermite_basis;
use super::kernel::kernel_basis;
use super::reduction::ReducedBasis;
use super::structure::{Keep, Part, Pivoted, Strategy, choose};
use super::torsion::summands;
use super::transform::{completed_inverse, transform};
use crate::algorithms::hermite::HermiteBasis;
use crate::algorithms::product::matrix_product;
use crate::algorithms::smith::{Cyclic, Multiplier, invariant_summands};
use crate::algorithms::sparse::Blocks;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::options::Quality;
use crate::runtime::{Context, Stage};

/// A Smith decomposition: U·A·V is diagonal, with the nonzero `invariants` first and then zeros.
pub struct Decomposition {
    pub invariants: Vec<Int>,
    pub u: Matrix,
    pub v: Matrix,
}

/// The methods for U and V: ask again of the parts of a sparse matrix, or else start from a
/// Hermite form.
pub fn decomposition(cx: Context, a: &Matrix) -> Decomposition {
    let Diagonal { invariants, mut left, mut right } = match choose(cx, a, Keep::Either) {
        Strategy::Dense => return of_dense(cx, a),
        strategy => Diagonal::on(cx, strategy, a),
    };
    if invariants.len() < a.rows() {
        left.rows.extend(kernel_basis(cx, a).rows);
    }
    if invariants.len() < a.cols() {
        right.rows.extend(kernel_basis(cx, &a.transposed()).rows);
    }
    Decomposition { invariants, u: left.into(), v: right.transposed().into() }
}

fn of_dense(cx: Context, a: &Matrix) -> Decomposition {
    if a.rows() < a.cols() {
        let Decomposition { invariants, u, v } = of_dense(cx, &a.transposed());
        return Decomposition { invariants, u: v.transposed(), v: u.transposed() };
    }
    let form = hermite_basis(cx, a);
    if form.rank() == a.cols() {
        of_full_column_rank(cx, a, &form)
    } else {
        of_lower_rank(cx, a, &form)
    }
}

/// The rows of the Hermite basis with pivot 1 give factors 1, once their pivot columns have cleared
/// them. The other rows are few and independent, so their transpose has full column rank.
fn of_lower_rank(cx: Context, a: &Matrix, form: &HermiteBasis) -> Decomposition {
    let (n, (units, others)) = (a.cols(), form.unit_and_non_unit_rows());
    let (rest, columns) = form.without_unit_pivots();
    let Decomposition { invariants, u: v_transposed, v: u_transposed } =
        of_dense(cx, &rest.to_matrix().transposed());

    let u = transform(cx, a, form, &form.to_matrix(), true);
    let combined = matrix_product(cx, &u_transposed.transposed(), &u.select_rows(&others));
    let kernel = u.select_rows(&Vec::from_iter(form.rank()..a.rows()));

    let pivots = Sparse::axes(n, units.iter().map(|&i| form.pivot_column(i)), &Int::ONE);
    let cleared = Matrix::from(form.map_to_schur_complement(&columns));
    let right = matrix_product(cx, &cleared, &v_transposed.transposed());
    Decomposition {
        invariants: [vec![Int::ONE; units.len()], invariants].concat(),
        u: u.select_rows(&units).above(&combined).above(&kernel),
        v: Matrix::from(pivots.transposed()).beside(&right),
    }
}

/// V comes from the cyclic factors of the group, and U holds the coefficients of the basis S·V⁻¹.
fn of_full_column_rank(cx: Context, a: &Matrix, form: &HermiteBasis) -> Decomposition {
    let Multiplier { invariants, v, basis } = multiplier(cx, summands(cx, form), a.cols());
    Decomposition { invariants, u: transform(cx, a, form, &basis.into(), true), v: v.into() }
}

fn multiplier(cx: Context, summands: Vec<Cyclic>, n: usize) -> Multiplier {
    cx.stage(Stage::SmithMultiplier, |cx| Multiplier::new(cx, summands, n))
}

/// With LLL-reduced kernel vectors in U and V, and their other vectors size-reduced against those.
pub fn shortened(cx: Context, a: &Matrix, found: Decomposition, quality: Quality) -> Decomposition {
    let leading = Vec::from_iter(0..found.invariants.len());
    let shorten = |a: &Matrix, u: &Matrix| {
        ReducedBasis::of_kernel(cx, a, quality).complete(cx, u.select_rows(&leading))
    };
    let v = shorten(&a.transposed(), &found.v.transposed()).transposed();
    Decomposition { u: shorten(a, &found.u), v, ..found }
}

/// U⁻¹ and V⁻¹. Since A·V = U⁻¹·S, the first columns of U⁻¹ are those of A·V over the invariants.
pub fn inverses(cx: Context, a: &Matrix, found: &Decomposition) -> (Matrix, Matrix) {
    let Decomposition { invariants, u, v } = found;
    let left_inverse = |a: &Matrix, u: &Matrix, v: &Matrix| {
        let leading = v.select_cols(&Vec::from_iter(0..invariants.len()));
        let mut first = matrix_product(cx, a, &leading).into_sparse();
        for (j, x) in first.rows.iter_mut().flatten() {
            *x = x.div_exact(&invariants[*j]);
        }
        completed_inverse(cx, u, first.into())
    };
    let u_inverse = left_inverse(a, u, v);
    (u_inverse, left_inverse(&a.transposed(), &v.transposed(), &u.transposed()).transposed())
}

/// Invariant factors, each with its row of U₁ and its column of V₁.
struct Diagonal {
    invariants: Vec<Int>,
    left: Sparse,
    /// The columns, as rows.
    right: Sparse,
}

impl Diagonal {
    fn new(cx: Context, a: &Matrix) -> Self {
        Self::on(cx, choose(cx, a, Keep::Either), a)
    }

    fn on(cx: Context, strategy: Strategy, a: &Matrix) -> Self {
        match strategy {
            Strategy::Dense => {
                let Decomposition { invariants, u, v } = of_dense(cx, a);
                let [mut left, mut right] = [u.into_sparse(), v.into_sparse().transposed()];
                left.rows.truncate(invariants.len());
                right.rows.truncate(invariants.len());
                Self { invariants, left, right }
            }
            Strategy::Multiple(factor, primitive) => {
                let Self { invariants, left, right } = Self::new(cx, &primitive);
                Self { invariants: invariants.iter().map(|x| x * &factor).collect(), left, right }
            }
            Strategy::Blocks(blocks) => Self::of_blocks(cx, &blocks),
            Strategy::Pivoted(pivoted) => Self::of_pivoted(cx, pivoted),
        }
    }

    /// The pivot rows against the columns of T⁻¹, for the triangle T of the pivots, give the
    /// factors 1. The Schur complement's vectors are extended so that its rows vanish on the pivot
    /// columns and its columns on the pivot rows, which keeps the two parts apart.
    fn of_pivoted(cx: Context, pivoted: Pivoted) -> Self {
        let Pivoted { pivots, schur } = pivoted;
        let Self { invariants, mut left, mut right } = Self::new(cx, &schur.matrix);
        let (height, width) = pivots.schur_shape();
        match &schur.part {
            Part::Whole => {}
            Part::Rows(rows) => left = left.spread(height, rows),
            Part::Columns(columns) => right = right.spread(width, columns),
        }
        let (m, n) = pivots.shape();
        let units = Sparse::axes(m, pivots.pivot_rows(), &Int::ONE);
        cx.stage(Stage::LiftingTransforms, |cx| {
            let none = Sparse::zeros(units.rows.len(), width);
            let inverse = pivots.columns().solve(cx, &none, &units.clone().into());
            Self {
                invariants: [vec![Int::ONE; units.rows.len()], invariants].concat(),
                left: Sparse::stack(m, [units, pivots.rows().lift(cx, &left, None)]),
                right: Sparse::stack(n, [inverse, pivots.columns().lift(cx, &right, None)]),
            }
        })
    }

    /// The blocks give a diagonal D. With S = U·D·V, the rows of U are those of S·V⁻¹·D⁻¹.
    fn of_blocks(cx: Context, blocks: &Blocks) -> Self {
        let (m, n) = blocks.shape();
        let (mut diagonal, mut left, mut right) =
            (Vec::new(), Sparse::zeros(0, m), Sparse::zeros(0, n));
        let parts = blocks.map(cx, |cx, block| Self::new(cx, &block.matrix));
        for (part, block) in parts.into_iter().zip(&blocks.blocks) {
            diagonal.extend(part.invariants);
            left.rows.extend(part.left.spread(m, &block.rows).rows);
            right.rows.extend(part.right.spread(n, &block.columns).rows);
        }
        let on_axis = |(i, order): (usize, &Int)| {
            let axis = vec![(i, Int::ONE)];
            Cyclic { order: order.clone(), generator: axis.clone(), form: axis }
        };
        let above_one = diagonal.iter().enumerate().filter(|(_, order)| !order.is_one());
        let groups =
            invariant_summands(cx, &Vec::from_iter(above_one.map(on_axis)), diagonal.len());
        let Multiplier { invariants, v, basis: mut u } = multiplier(cx, groups, diagonal.len());
        for (j, x) in u.rows.iter_mut().flatten() {
            *x = x.div_exact(&diagonal[*j]);
        }
        let times = |a: Sparse, b: Sparse| matrix_product(cx, &a.into(), &b.into()).into_sparse();
        Self { invariants, left: times(u, left), right: times(v.transposed(), right) }
    }
}
