//! Writing vectors as combinations of the rows of a matrix modulo q, without leaving Z/q.

use super::hermite::hermite_basis_by;
use super::structure::{Keep, Part, Pivoted, Strategy, choose, short_multiple};
use super::transform::basis_then_transform;
use crate::algorithms::dense::densify;
use crate::algorithms::hermite::{HermiteBasis, modulus};
use crate::algorithms::sparse::Blocks;
use crate::matrix::moduli::Moduli;
use crate::matrix::{Int, Matrix, Sparse, SparseRow};
use crate::runtime::Context;
use crate::runtime::options::Algorithm;

/// The methods for the Hermite basis H of the rows of `a` and the multiples of `moduli`, and a U with
/// U·a ≡ H. Its entries are reduced modulo a common multiple, if there is one.
pub fn basis_and_transform(
    cx: Context,
    a: &Matrix,
    moduli: &Moduli,
    algorithm: Algorithm,
) -> (HermiteBasis, Sparse) {
    let generators = moduli.below(a);
    let modular = match moduli {
        Moduli::All(q) => Some((a, q.clone())),
        Moduli::Each(each) => short_multiple(each).map(|q| (&generators, q)),
    };
    let (h, u) = if let Some((rows, q)) = modular {
        // 1. One modulus, or a short common multiple: work modulo that.
        let h = hermite_basis_by(cx, &generators, algorithm);
        let u = coefficients(cx, rows, h.to_matrix().into_sparse(), &q);
        (h, u)
    } else {
        // 2. Any moduli: their multiples are generators like the others.
        let (h, u) = basis_then_transform(cx, &generators, algorithm, false);
        (h, u.into_sparse())
    };
    (h, u.into_cols(&Vec::from_iter(0..a.rows())).into_non_negative(moduli.common().as_ref()))
}

/// The methods for an X with X·a ≡ `vectors` (mod q), which must exist.
fn coefficients(cx: Context, a: &Matrix, vectors: Sparse, q: &Int) -> Sparse {
    let (count, vectors) = (vectors.rows.len(), vectors.into_non_negative(Some(q)));
    let nonzero = Vec::from_iter((0..count).filter(|&k| !vectors.rows[k].is_empty()));
    let mut x = Sparse::zeros(count, a.rows());
    if nonzero.is_empty() {
        return x;
    }
    let vectors = Matrix::from(vectors.without_zero_rows());
    let found = match choose(cx, a, Keep::Rows) {
        // 1. Enough zeros to take the matrix apart: ask again of the parts. With g = gcd(c, q), c/g
        //    is a unit modulo q/g.
        Strategy::Multiple(factor, primitive) => {
            let common = factor.gcd(q);
            let q = q.div_exact(&common);
            let inverse = factor.div_exact(&common).inverse_mod(&q);
            let quotients = vectors.map_nonzeros(|x| &x.div_exact(&common) * &inverse);
            coefficients(cx, &primitive, quotients.into_sparse(), &q)
        }
        Strategy::Blocks(blocks) => by_blocks(cx, &blocks, &vectors, q),
        Strategy::Pivoted(Pivoted { pivots, schur }) => {
            let mut y = coefficients(cx, &schur.matrix, pivots.rows().to_schur(cx, &vectors), q);
            if let Part::Rows(rows) = &schur.part {
                y = y.spread(pivots.schur_shape().0, rows);
            }
            pivots.rows().solve(cx, &y, &vectors)
        }
        // 2. Any matrix: Howell's elimination, with the row operations carried along.
        Strategy::Dense => {
            Sparse::from_grid(&modulus::coefficients(cx, &densify(a), &densify(&vectors), q))
        }
    };
    for (k, row) in nonzero.into_iter().zip(found.into_non_negative(Some(q)).rows) {
        x.rows[k] = row;
    }
    x
}

fn by_blocks(cx: Context, blocks: &Blocks, vectors: &Matrix, q: &Int) -> Sparse {
    let mut x = Sparse::zeros(vectors.rows(), blocks.shape().0);
    for (block, parts) in blocks.blocks.iter().zip(blocks.cut(vectors).0) {
        let (indices, rows): (Vec<usize>, Vec<SparseRow>) = parts.into_iter().unzip();
        let parts = Sparse { cols: block.columns.len(), rows };
        let found = coefficients(blocks.context(cx), &block.matrix, parts, q);
        for (k, row) in indices.into_iter().zip(found.spread(x.cols, &block.rows).rows) {
            x.rows[k].extend(row);
        }
    }
    x.sort_rows();
    x
}
