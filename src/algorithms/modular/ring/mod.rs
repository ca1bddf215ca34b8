//! Z/q in five representations: 16-bit lanes up to 64, doubles up to 2^23, machine words up to
//! 2^64, a few limbs below 2^320, and GMP beyond.

mod float;
mod limbs;
mod long;
mod short;
mod word;

pub use float::FloatRing;
pub use limbs::LimbRing;
pub use long::GmpRing;
pub use short::ShortRing;
pub use word::WordRing;

use crate::algorithms::product::shape::Shape;
use crate::algorithms::product::{product, residues};
use crate::base::grid::{Grid, View, ViewMut};
use crate::matrix::Int;
use crate::runtime::Context;
use crate::runtime::tuning::ProductMethod;

/// The work of making an entry of a product a GMP integer, and of freeing that. Modulo 2^127 − 1,
/// `compute_modulo` of `rect 200 400 128` takes a third longer if it is left out.
const INTEGER_WORK: usize = 100;

/// Row operations modulo q, with delayed reduction. An element is *reduced* when it is small enough
/// to be a factor; a reduced multiple of q is `Elem::default()`. It *absorbs* a product when that
/// is added or subtracted without a reduction. All arguments are reduced unless a method says
/// otherwise.
pub trait Ring: Sync {
    type Elem: Clone + Default + PartialEq + Send + Sync;

    fn context(&self) -> Context<'_>;
    fn modulus(&self) -> &Int;
    fn residue(&self, x: &Int) -> Self::Elem;
    /// The representative in `[0, q)`.
    fn lift(&self, x: &Self::Elem) -> Int;
    /// The work of a product of these dimensions.
    fn work(&self, m: usize, k: usize, n: usize) -> usize;
    fn scale(&self, row: &mut [Self::Elem], factor: &Self::Elem);

    /// `target -= Σ weights[t] · rows[t]`, reduced. The target may have absorbed products before,
    /// as long as there are at most [`Ring::depth`] in all.
    fn subtract_combination(
        &self,
        target: &mut [Self::Elem],
        weights: &[Self::Elem],
        rows: View<Self::Elem>,
    );

    /// The residues of `count` rows of `cols` entries.
    fn residues<'a, I: Iterator<Item = &'a Int>>(
        &self,
        count: usize,
        cols: usize,
        row: impl Fn(usize) -> I + Sync,
    ) -> Grid<Self::Elem> {
        let work = 3 * count * cols + self.work(count, 1, cols);
        self.context().fill_rows(work, count, cols, |i, residues| {
            for (residue, x) in residues.iter_mut().zip(row(i)) {
                *residue = self.residue(x);
            }
        })
    }

    /// How many products an element may absorb before it must be reduced.
    fn depth(&self) -> usize {
        usize::MAX
    }

    /// Reduces elements that have absorbed products.
    fn reduce(&self, _row: &mut [Self::Elem]) {}

    /// `c -= a·b` on this thread, perhaps unreduced.
    fn absorb(&self, c: ViewMut<Self::Elem>, a: View<Self::Elem>, b: View<Self::Elem>) {
        self.absorb_by_rows(c, a, b);
    }

    fn absorb_by_rows(&self, mut c: ViewMut<Self::Elem>, a: View<Self::Elem>, b: View<Self::Elem>) {
        for i in 0..c.rows {
            self.subtract_combination(c.row(i), a.row(i), b);
        }
    }

    /// `c -= aᵀ·b` on this thread, perhaps unreduced.
    fn absorb_transposed(&self, c: ViewMut<Self::Elem>, a: View<Self::Elem>, b: View<Self::Elem>) {
        self.absorb(c, Grid::from_fn(a.cols, a.rows, |i, t| a.row(t)[i].clone()).view(), b);
    }

    /// `c -= a·b`, reduced, for any inner dimension.
    fn subtract_product(&self, c: ViewMut<Self::Elem>, a: View<Self::Elem>, b: View<Self::Elem>) {
        let (cx, work) = (self.context(), self.work(a.rows, a.cols, b.cols));
        cx.map(work, c.bands(a.rows.div_ceil(cx.threads_for(work))), |(top, mut band)| {
            for inner in crate::base::grid::pieces(a.cols, self.depth()) {
                let left = a.part(top..top + band.rows, inner.clone());
                self.absorb(band.reborrow(), left, b.part(inner, 0..b.cols));
                for i in 0..band.rows {
                    self.reduce(band.row(i));
                }
            }
        });
    }
}

/// `c -= a·b` in a ring with a long modulus: by one exact product over Z if that is less work than
/// row by row. `subtract` takes an entry of that product from one of c, and reduces it.
fn absorb_by_product<R: Ring>(
    ring: &R,
    mut c: ViewMut<R::Elem>,
    [a, b]: [View<R::Elem>; 2],
    subtract: impl Fn(&mut R::Elem, &Int),
) {
    let (cx, bits) = (ring.context(), ring.modulus().bits());
    let shape = Shape { rows: a.rows, terms: a.cols, cols: b.cols, a_bits: bits, b_bits: bits };
    let by_rows = ring.work(a.rows, a.cols, b.cols);
    let as_integers = INTEGER_WORK * (a.rows * a.cols + b.rows * b.cols + c.rows * c.cols);
    let is_faster = || residues::plan(shape).is_some_and(|(_, work)| work + as_integers < by_rows);
    if by_rows == 0 || !cx.tuning.product.map_or_else(is_faster, |own| own != ProductMethod::Direct)
    {
        return ring.absorb_by_rows(c, a, b);
    }
    let [a, b] = [a, b].map(|a| Grid::from_fn(a.rows, a.cols, |i, j| ring.lift(&a.row(i)[j])));
    for (i, products) in product(cx, &a, &b).iter().enumerate() {
        cx.checkpoint();
        for (x, product) in c.row(i).iter_mut().zip(products).filter(|(_, y)| !y.is_zero()) {
            subtract(x, product);
        }
    }
}

/// Evaluates `$body` with `$ring` bound to the fastest ring for `$modulus`, which is above 1.
macro_rules! with_ring {
    ($cx:expr, $modulus:expr, |$ring:ident| $body:expr) => {{
        use $crate::algorithms::modular::ring::{
            FloatRing, GmpRing, LimbRing, ShortRing, WordRing,
        };
        if let Some($ring) = ShortRing::holding($cx, $modulus) {
            $body
        } else if let Some($ring) = FloatRing::holding($cx, $modulus) {
            $body
        } else if let Some($ring) = WordRing::holding($cx, $modulus) {
            $body
        } else if let Some($ring) = LimbRing::holding($cx, $modulus) {
            $body
        } else {
            let $ring = GmpRing::new($cx, $modulus);
            $body
        }
    }};
}
pub(crate) use with_ring;
