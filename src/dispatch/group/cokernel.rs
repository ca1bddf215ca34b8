//! Z^n / L as a sum of cyclic groups, with their generators and the map to their coordinates.
//!
//! With unit pivots that group is the cokernel of their Schur complement, so only that is
//! decomposed. For its coordinates, a vector's pivot coordinates are eliminated. A generator for
//! the Schur complement is one for L, with zeros in the pivot columns.

use crate::algorithms::hermite::HermiteBasis;
use crate::algorithms::product::matrix_product;
use crate::algorithms::sparse::Pivots;
use crate::base::grid::collect;
use crate::dispatch::hermite::hermite_basis;
use crate::dispatch::kernel::kernel_basis;
use crate::dispatch::solver::Solver;
use crate::dispatch::structure::{Keep, Strategy, choose};
use crate::dispatch::torsion::summands;
use crate::matrix::sparse::combination;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::{Context, Stage};
use std::borrow::Cow;
use std::ops::Range;

/// One isomorphism in the chain from Z^n / L to the cokernel of the last Schur complement.
enum Step {
    Pivots(Pivots),
    /// The columns in another order.
    Order(Vec<usize>),
    /// The pivots 1 of a Hermite basis, and the columns that they leave.
    UnitRows(HermiteBasis, Vec<usize>),
}

impl Step {
    fn down(&self, cx: Context, vectors: &Matrix) -> Matrix {
        match self {
            Self::Pivots(pivots) => cx
                .stage(Stage::DownToSchurComplement, |cx| pivots.rows().to_schur(cx, vectors))
                .into(),
            Self::Order(columns) => vectors.select_cols(columns),
            Self::UnitRows(basis, columns) => basis.reduce(cx, vectors).into_cols(columns).into(),
        }
    }

    fn up(&self, vectors: Sparse) -> Sparse {
        match self {
            Self::Pivots(pivots) => vectors.spread(pivots.shape().1, &pivots.schur_columns()),
            Self::Order(columns) => vectors.spread(columns.len(), columns),
            Self::UnitRows(basis, columns) => vectors.spread(basis.dimension(), columns),
        }
    }
}

pub struct Cokernel {
    steps: Vec<Step>,
    /// The orders above 1, each dividing the next. The generators after these are free.
    orders: Vec<Int>,
    generators: Sparse,
    /// Column k gives the coordinate for generator k.
    coordinates: Matrix,
}

impl Cokernel {
    pub fn new(cx: Context, relations: &Matrix) -> Self {
        let mut steps = Vec::new();
        let mut schur = without_unit_pivots(cx, Cow::Borrowed(relations), &mut steps);
        // Elimination leaves columns of very different lengths, and the short ones make the cheapest
        // pivots. The Hermite basis of a dense Schur complement has mostly unit pivots again.
        if !steps.is_empty() {
            let order = schur.to_sparse().short_columns_first();
            schur = Cow::Owned(schur.select_cols(&order));
            steps.push(Step::Order(order));
        }
        let basis = hermite_basis(cx, &schur);
        let (schur, columns) = basis.without_unit_pivots();
        steps.push(Step::UnitRows(basis, columns));
        let (orders, generators, forms) =
            cx.stage(Stage::GeneratorsOfSchurComplement, |cx| of_schur(cx, &schur));
        Self { steps, orders, generators, coordinates: forms.transposed().into() }
    }

    /// The orders of all generators, with 0 for a free one.
    pub fn invariants(&self) -> Vec<Int> {
        let orders = self.orders.iter().cloned().chain(std::iter::repeat(Int::ZERO));
        collect(orders.take(self.generators.rows.len()))
    }

    pub fn generators(&self, range: Range<usize>) -> Sparse {
        let of_schur =
            Sparse { cols: self.generators.cols, rows: self.generators.rows[range].to_vec() };
        self.steps.iter().rev().fold(of_schur, |vectors, step| step.up(vectors))
    }

    /// The coefficients of each vector in the generators, in `[0, order)` where that is finite.
    pub fn coordinates(&self, cx: Context, vectors: &Matrix) -> Sparse {
        let mut vectors = Cow::Borrowed(vectors);
        for step in &self.steps {
            vectors = Cow::Owned(step.down(cx, &vectors));
        }
        modulo_orders(matrix_product(cx, &vectors, &self.coordinates).into_sparse(), &self.orders)
    }
}

/// The Schur complement that is left when no more pivots are worth taking.
fn without_unit_pivots<'a>(
    cx: Context,
    mut a: Cow<'a, Matrix>,
    steps: &mut Vec<Step>,
) -> Cow<'a, Matrix> {
    while let Strategy::Pivoted(pivoted) = choose(cx, &a, Keep::Rows) {
        steps.push(Step::Pivots(pivoted.pivots));
        a = Cow::Owned(pivoted.schur.matrix);
    }
    a
}

/// The finite orders, all generators, and the linear forms that are dual to them.
fn of_schur(cx: Context, schur: &HermiteBasis) -> (Vec<Int>, Sparse, Sparse) {
    let n = schur.dimension();
    let (mut orders, mut torsion, mut forms) =
        (Vec::new(), Sparse::zeros(0, n), Sparse::zeros(0, n));
    for summand in summands(cx, schur) {
        orders.push(summand.order);
        torsion.rows.push(summand.generator);
        forms.rows.push(summand.form);
    }

    // The equations of the span map Z^n onto Z^f. Preimages of the unit vectors generate the free
    // part. The equations vanish on the torsion, so they can make its forms vanish on those.
    let equations = kernel_basis(cx, &schur.to_matrix().transposed());
    let (onto, units) =
        (equations.clone().transposed().into(), Sparse::identity(equations.rows.len()).into());
    let free = Solver::new(cx, &onto, None).solve(cx, &units).1;
    let mut forms = forms.transposed();
    let values = matrix_product(cx, &free, &forms.clone().into()).into_sparse();
    let excess = matrix_product(cx, &onto, &modulo_orders(values, &orders).into()).into_sparse();
    for (row, excess) in forms.rows.iter_mut().zip(&excess.rows) {
        *row = combination(&Int::ONE, row, &Int::Small(-1), excess);
    }
    let generators = Sparse::stack(n, [schur.reduce(cx, &torsion.into()), free.into_sparse()]);
    let forms = Sparse::stack(n, [modulo_orders(forms, &orders).transposed(), equations]);
    (orders, generators, forms)
}

/// With column k in `[0, orders[k])`, as far as there are orders.
fn modulo_orders(mut a: Sparse, orders: &[Int]) -> Sparse {
    for row in &mut a.rows {
        row.retain_mut(|(k, x)| {
            if let Some(order) = orders.get(*k) {
                *x = x.modulo(order);
            }
            !x.is_zero()
        });
    }
    a
}
