//! Updating a Hermite form for more generators, or for more coordinates.

use super::hermite::{hermite_basis, hermite_basis_by};
use super::structure::shape::{is_full_square, is_sparse};
use crate::algorithms::dense::{Dixon, Echelon, Fractions, densify};
use crate::algorithms::hermite::{
    Description, EchelonBasis, HermiteBasis, general, with_free_columns, without_growth,
};
use crate::algorithms::modular::Congruences;
use crate::algorithms::product::matrix_product;
use crate::base::grid::Grid;
use crate::matrix::{Int, Matrix, Sparse, clear_first, max_bits};
use crate::runtime::options::Algorithm;
use crate::runtime::{Context, Stage};

/// Up to this number of new vectors are merged into a Hermite basis by gcds. For three, on `rect
/// 203 200 8`, that takes as long as computing afresh.
const MERGED_VECTORS: usize = 2;

/// The Hermite basis of the lattice of `basis` and `vectors`, or `None` if that is the same
/// lattice.
///
/// The rows with pivot 1 are unit pivots. Their Schur complement has the columns with a larger
/// pivot or none, which are usually one or two. So the vectors are mapped there, and only that
/// small lattice grows. The rows with pivot 1 are then reduced again.
pub fn add_generators(cx: Context, basis: &HermiteBasis, vectors: &Matrix) -> Option<HermiteBasis> {
    if basis.rank() == 0 {
        return Some(hermite_basis(cx, vectors)).filter(|form| form.rank() > 0);
    }
    let (n, (schur, columns)) = (basis.dimension(), basis.without_unit_pivots());
    if columns.is_empty() {
        return None;
    }
    let units = basis.unit_and_non_unit_rows().0;
    let images = matrix_product(cx, vectors, &basis.map_to_schur_complement(&columns).into());
    let remainders =
        Some(schur.reduce(cx, &images).without_zero_rows()).filter(|r| !r.rows.is_empty())?;
    let mut rows = enlarged(cx, schur, remainders).into_sparse().spread(n, &columns);
    rows.rows.extend(units.iter().map(|&i| basis.rows()[i].clone()));
    Some(HermiteBasis::new(cx, EchelonBasis::new(rows)))
}

/// The methods for the Hermite basis of that Schur complement with further vectors.
fn enlarged(cx: Context, basis: HermiteBasis, vectors: Sparse) -> HermiteBasis {
    // 1. Very few vectors and a dense basis: a gcd at each pivot.
    if vectors.rows.len() <= MERGED_VECTORS && !is_sparse(cx, &basis.to_matrix()) {
        return vectors.into_grid().iter().fold(basis, |basis, v| merge(cx, basis, v.to_vec()));
    }
    // 2. Any: afresh.
    hermite_basis(cx, &Sparse::stack(vectors.cols, [basis.into_sparse(), vectors]).into())
}

/// Adds one vector by an extended gcd at each pivot, as in Nguyen's incremental form.
fn merge(cx: Context, basis: HermiteBasis, mut v: Vec<Int>) -> HermiteBasis {
    let (pivots, mut rows) = (basis.pivot_columns(), basis.into_sparse().into_grid());
    for (row, &c) in rows.iter_mut().zip(&pivots) {
        cx.checkpoint();
        if v[..c].iter().any(|x| !x.is_zero()) {
            break;
        }
        // Reducing first keeps the cofactors below the pivot.
        let quotient = v[c].div_floor(&row[c]);
        for (x, y) in v[c..].iter_mut().zip(&row[c..]) {
            x.subtract_product(&quotient, y);
        }
        clear_first(&mut row[c..], &mut v[c..]);
    }
    rows.push_row(v);
    HermiteBasis::new(cx, EchelonBasis::new(Sparse::from_grid(&rows).without_zero_rows()))
}

/// What is kept of a large nonsingular A, since it is most of the work for a new coordinate c.
pub struct Square {
    /// Solves A·x = c.
    solver: Dixon,
    /// The congruences of the lattice of A.
    congruences: Vec<Congruences>,
    /// About the bits of an entry of A.
    entry_bits: usize,
}

/// The Hermite basis of `a`, and what to keep for later coordinates. `generators` are the rows of
/// `a` in the order in which those will come, unless none can come.
pub fn form_and_square(
    cx: Context,
    a: &Matrix,
    generators: Option<&Matrix>,
    algorithm: Algorithm,
) -> (HermiteBasis, Option<Square>) {
    // Only the general dense engine leaves something to keep.
    let takes_general_engine = |own: &&Matrix| {
        algorithm == Algorithm::Auto
            && is_full_square(cx, own)
            && !without_growth::passes_probe(cx, &own.dense())
    };
    let Some(own) = generators.filter(takes_general_engine) else {
        return (hermite_basis_by(cx, a, algorithm), None);
    };
    let own = densify(own);
    let (description, system) = general::describe_echelon(cx, &own, Echelon::new(cx, &own));
    let solver = system.into_lifting().filter(|_| description.free.is_empty());
    let entry_bits = max_bits(&own[0]);
    let square =
        solver.map(|solver| Square { solver, congruences: description.parts.clone(), entry_bits });
    (description.into_form(cx), square)
}

/// The form of [A C], given `basis` of A, and perhaps the `square` of A's pivot columns.
///
/// The old columns of the form stay as they are, and A's pivot columns determine the rest of A. So
/// only those and C are looked at. If they determine C too, its columns take one linear solution.
/// If not, the rank grows, and that solution is the first step of the dense engine.
pub fn add_coordinates(
    cx: Context,
    basis: &HermiteBasis,
    [a, c]: [&Matrix; 2],
    square: Option<&Square>,
) -> HermiteBasis {
    let (rank, n) = (basis.rank(), basis.dimension());
    let updated = match square {
        Some(square) => {
            let [pivots, free] = [0..rank, rank..rank + c.cols()].map(Vec::from_iter);
            let dependencies = square.dependencies(cx, basis, c);
            with_free_columns(cx, on_pivots(basis), &pivots, &free, &dependencies)
        }
        None => eliminated(cx, basis, a, c),
    };
    let mut rows = updated.into_sparse().rows;
    for (i, row) in rows.iter_mut().enumerate() {
        let old = row.partition_point(|(j, _)| *j < rank);
        for (j, _) in &mut row[old..] {
            *j += n - rank;
        }
        row.splice(..old, basis.rows().get(i).into_iter().flatten().cloned());
    }
    HermiteBasis::from_reduced(Sparse { cols: n + c.cols(), rows })
}

/// The form of [C A]. A `square` is that of all of A.
pub fn add_leading_coordinates(
    cx: Context,
    basis: &HermiteBasis,
    [a, c]: [&Matrix; 2],
    square: Option<&Square>,
) -> HermiteBasis {
    if let Some(square) = square.filter(|_| c.cols() == 1) {
        return square.with_leading_coordinate(cx, basis, c).into_form(cx);
    }
    // The form of [A C] is a far smaller matrix than that, with the same lattice.
    let (n, trailing) = (basis.dimension(), add_coordinates(cx, basis, [a, c], square));
    let order = Vec::from_iter((n..n + c.cols()).chain(0..n));
    hermite_basis(cx, &trailing.into_sparse().into_cols(&order).into())
}

impl Square {
    /// The columns of C in terms of those of the square. Its determinant is a denominator.
    fn dependencies(&self, cx: Context, basis: &HermiteBasis, c: &Matrix) -> Fractions {
        let added = Grid::from_fn(c.cols(), c.rows(), |j, i| c.entry(i, j).clone());
        let determinant = basis.determinant();
        let longer_by = max_bits(added.entries()).saturating_sub(self.entry_bits);
        cx.stage(Stage::SolvingWithKeptInverse, |cx| {
            self.solver.solve_over(cx, &added, &determinant, determinant.bits() + longer_by)
        })
    }

    /// The lattice of [c A]: the (y, v) with v in that of A and e·y = N·v, where A·N = e·c in lowest terms.
    ///
    /// The equation implies N·v ≡ 0 (mod e), a lattice of index e around that of A. So only on the primes of det A / e
    /// are the old congruences still needed.
    fn with_leading_coordinate(
        &self,
        cx: Context,
        basis: &HermiteBasis,
        c: &Matrix,
    ) -> Description {
        let Fractions { numerators, denominator } = self.dependencies(cx, basis, c);
        let missing = basis.determinant().div_exact(&denominator);
        let with_first = |first: &Int, rows: &Grid<Int>| {
            Grid::from_rows(
                rows.cols() + 1,
                rows.iter().map(|row| std::iter::once(first).chain(row).cloned()),
            )
        };
        let needed = self.congruences.iter().filter_map(|part| {
            let modulus = Some(part.modulus.part_on_primes_of(&missing)).filter(|q| !q.is_one())?;
            let Congruences { modulus, rows } = part.modulo(modulus);
            Some(Congruences { modulus, rows: with_first(&Int::ZERO, &rows) })
        });
        Description::from_equations(cx, &with_first(&-denominator, &numerators), needed.collect())
    }
}

/// The Hermite basis in its pivot columns alone.
fn on_pivots(basis: &HermiteBasis) -> HermiteBasis {
    HermiteBasis::from_reduced(basis.to_matrix().into_sparse().into_cols(&basis.pivot_columns()))
}

/// The Hermite basis of A's pivot columns and C, where no square is kept. A sparse one is computed
/// afresh.
fn eliminated(cx: Context, basis: &HermiteBasis, a: &Matrix, c: &Matrix) -> HermiteBasis {
    let narrow = match basis.rank() {
        0 => c.clone(),
        rank if rank == a.cols() => a.beside(c),
        _ => a.select_cols(&basis.pivot_columns()).beside(c),
    };
    if is_sparse(cx, &narrow) { hermite_basis(cx, &narrow) } else { extended(cx, basis, &narrow) }
}

/// The form of `narrow`, which starts with the pivot columns of the matrix of `basis`.
fn extended(cx: Context, basis: &HermiteBasis, narrow: &Matrix) -> HermiteBasis {
    let narrow = densify(narrow);
    let echelon = Echelon::new(cx, &narrow);
    if echelon.pivots.len() > basis.rank() {
        return general::describe_echelon(cx, &narrow, echelon).0.into_form(cx);
    }
    with_free_columns(cx, on_pivots(basis), &echelon.pivots, &echelon.free, &echelon.dependencies)
}
