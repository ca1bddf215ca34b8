//! Z/q in three representations: doubles up to 2^23, machine words up to 2^64, and GMP beyond.

use crate::grid::{Grid, View, ViewMut};
use crate::matrix::Int;
use crate::product::multiples;
use crate::runtime::{Context, float_work, product_work, work};
use crate::simd::{FloatModulus, gemm};
use once_cell::race::OnceBox;
use rug::Integer;

/// Row operations modulo q. An element is *reduced* when it is small enough to be a factor; a
/// reduced multiple of q is `Elem::default()`. All arguments are reduced unless a method says so.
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
    fn absorb(&self, mut c: ViewMut<Self::Elem>, a: View<Self::Elem>, b: View<Self::Elem>) {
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
            for inner in crate::grid::pieces(a.cols, self.depth()) {
                let left = a.part(top..top + band.rows, inner.clone());
                self.absorb(band.reborrow(), left, b.part(inner, 0..b.cols));
                for i in 0..band.rows {
                    self.reduce(band.row(i));
                }
            }
        });
    }
}

/// Evaluates `$body` with `$ring` bound to the fastest ring for `$modulus`, which is above 1.
macro_rules! with_ring {
    ($cx:expr, $modulus:expr, |$ring:ident| $body:expr) => {{
        use $crate::modular::ring::{FloatRing, GmpRing, WordRing};
        if let Some($ring) = FloatRing::holding($cx, $modulus) {
            $body
        } else if let Some($ring) = WordRing::holding($cx, $modulus) {
            $body
        } else {
            let $ring = GmpRing::new($cx, $modulus);
            $body
        }
    }};
}
pub(crate) use with_ring;

/// Residues near zero in doubles, so that products are f64 matrix products.
pub struct FloatRing<'a> {
    cx: Context<'a>,
    q: i64,
    modulus: Int,
    float: FloatModulus,
    powers: OnceBox<Powers>,
}

/// Powers of two modulo q, which reduce a long number without a division. GMP would invert q for each.
struct Powers {
    /// 2^(64k) and 2^(64k + 32).
    of_limbs: [[u64; 2]; CHUNK_LIMBS + 1],
    /// 2^40.
    of_top: u64,
}

/// A long number is reduced so many limbs at a time. Their halves times powers below 2^23 add up to less than 2^61.
const CHUNK_LIMBS: usize = 16;

impl<'a> FloatRing<'a> {
    pub fn new(cx: Context<'a>, q: u32) -> Self {
        Self {
            cx,
            q: q.into(),
            modulus: Int::Small(q.into()),
            float: FloatModulus::new(q),
            powers: OnceBox::new(),
        }
    }

    /// A number below 2^45 that is congruent to the one with these limbs.
    #[inline]
    fn folded(&self, limbs: &[u64]) -> u64 {
        let q = self.q as u64;
        let Powers { of_limbs, of_top } = self.powers.get_or_init(|| {
            let mut powers = std::iter::successors(Some(1), |power| Some((power << 32) % q));
            let of_limbs = std::array::from_fn(|_| [(); 2].map(|()| powers.next().unwrap_or(0)));
            Box::new(Powers { of_limbs, of_top: (1 << 40) % q })
        });
        let mut folded = 0;
        for chunk in limbs.chunks(CHUNK_LIMBS).rev() {
            let mut sum = if folded == 0 { 0 } else { folded % q * of_limbs[CHUNK_LIMBS][0] };
            for (limb, [low, high]) in chunk.iter().zip(of_limbs) {
                sum += (limb & 0xffff_ffff) * low + (limb >> 32) * high;
            }
            folded = (sum >> 40) * of_top + sum % (1 << 40);
        }
        folded
    }

    pub fn holds(modulus: &Int) -> bool {
        *modulus <= Int::Small(FloatModulus::MAX.into())
    }

    pub fn holding(cx: Context<'a>, modulus: &Int) -> Option<Self> {
        modulus.to_i64().filter(|_| Self::holds(modulus)).map(|q| Self::new(cx, q as u32))
    }
}

impl Ring for FloatRing<'_> {
    type Elem = f64;

    fn context(&self) -> Context<'_> {
        self.cx
    }

    fn modulus(&self) -> &Int {
        &self.modulus
    }

    #[inline]
    fn residue(&self, x: &Int) -> f64 {
        let congruent = match x {
            Int::Small(x) if x.abs() < 1 << 50 => *x,
            Int::Small(x) => x % self.q,
            Int::Large(_) => {
                let magnitude = x.with_limbs(|limbs| self.folded(limbs)) as i64;
                if x.is_negative() { -magnitude } else { magnitude }
            }
        };
        self.float.reduce_one(congruent as f64)
    }

    #[inline]
    fn lift(&self, x: &f64) -> Int {
        let x = *x as i64;
        Int::Small(x + (self.q & (x >> 63)))
    }

    fn work(&self, m: usize, k: usize, n: usize) -> usize {
        float_work(m, k, n)
    }

    fn scale(&self, row: &mut [f64], factor: &f64) {
        self.cx.tuning.simd.scale_mod(row, *factor, self.float);
    }

    fn subtract_combination(&self, target: &mut [f64], weights: &[f64], rows: View<f64>) {
        // Each entry is loaded for one multiplication, so this runs at a fifth of a product's speed.
        let (simd, work) = (self.cx.tuning.simd, float_work(5, weights.len(), target.len()));
        let threads = self.cx.threads_for(work);
        if threads == 1 {
            return simd.subtract_combination(target, weights, rows, Some(self.float));
        }
        let width = target.len().div_ceil(threads).next_multiple_of(8);
        self.cx.map(work, target.chunks_mut(width).enumerate(), |(k, piece)| {
            let columns = k * width..k * width + piece.len();
            simd.subtract_combination(
                piece,
                weights,
                rows.part(0..rows.rows, columns),
                Some(self.float),
            );
        });
    }

    fn depth(&self) -> usize {
        self.float.depth()
    }

    fn reduce(&self, row: &mut [f64]) {
        self.scale(row, &1.0);
    }

    fn absorb(&self, c: ViewMut<f64>, a: View<f64>, b: View<f64>) {
        gemm::subtract(self.cx.tuning.simd, c, a, b);
    }

    fn absorb_transposed(&self, c: ViewMut<f64>, a: View<f64>, b: View<f64>) {
        gemm::subtract_at_b(self.cx.tuning.simd, c, a, b);
    }
}

/// Residues in `[0, q)`. Sums of products are kept in 192 bits and divided once.
pub struct WordRing<'a> {
    cx: Context<'a>,
    q: u128,
    two_to_128: u128,
    modulus: Int,
}

impl<'a> WordRing<'a> {
    pub fn holds(modulus: &Int) -> bool {
        modulus.with_gmp(|q| *q <= 1u128 << 64)
    }

    pub fn holding(cx: Context<'a>, modulus: &Int) -> Option<Self> {
        let q = modulus.with_gmp(Integer::to_u128).filter(|_| Self::holds(modulus))?;
        Some(Self { cx, q, two_to_128: (u128::MAX % q + 1) % q, modulus: modulus.clone() })
    }

    fn subtract_strip<const WIDTH: usize>(
        &self,
        target: &mut [u64],
        at: usize,
        weights: &[u64],
        rows: View<u64>,
    ) {
        let mut sums = [(0u128, 0u64); WIDTH];
        for (t, &weight) in weights.iter().enumerate() {
            for ((sum, carries), &x) in
                sums.iter_mut().zip(&rows.data[t * rows.stride + at..][..WIDTH])
            {
                let (next, carry) = sum.overflowing_add(u128::from(weight) * u128::from(x));
                (*sum, *carries) = (next, *carries + u64::from(carry));
            }
        }
        for (x, (sum, carries)) in target[at..].iter_mut().zip(sums) {
            let sum = if carries == 0 {
                sum
            } else {
                sum % self.q + u128::from(carries) * self.two_to_128
            };
            let difference = u128::from(*x) + self.q - sum % self.q;
            *x = difference.checked_sub(self.q).unwrap_or(difference) as u64;
        }
    }
}

impl Ring for WordRing<'_> {
    type Elem = u64;

    fn context(&self) -> Context<'_> {
        self.cx
    }

    fn modulus(&self) -> &Int {
        &self.modulus
    }

    fn residue(&self, x: &Int) -> u64 {
        x.modulo(&self.modulus).with_limbs(|limbs| limbs.first().copied().unwrap_or(0))
    }

    fn lift(&self, x: &u64) -> Int {
        i128::from(*x).into()
    }

    fn work(&self, m: usize, k: usize, n: usize) -> usize {
        work([m, k, n])
    }

    fn scale(&self, row: &mut [u64], factor: &u64) {
        for x in row.iter_mut() {
            *x = (u128::from(*x) * u128::from(*factor) % self.q) as u64;
        }
    }

    fn subtract_combination(&self, target: &mut [u64], weights: &[u64], rows: View<u64>) {
        if weights.iter().any(|&weight| weight != 0) {
            let whole = target.len() / 3 * 3;
            for at in (0..whole).step_by(3) {
                self.subtract_strip::<3>(target, at, weights, rows);
            }
            for at in whole..target.len() {
                self.subtract_strip::<1>(target, at, weights, rows);
            }
        }
    }
}

/// Residues in `(-q, q)`, so that a small negative number stays small.
pub struct GmpRing<'a> {
    cx: Context<'a>,
    q: Integer,
    modulus: Int,
}

impl<'a> GmpRing<'a> {
    pub fn new(cx: Context<'a>, modulus: &Int) -> Self {
        Self { cx, q: modulus.to_gmp(), modulus: modulus.clone() }
    }
}

impl Ring for GmpRing<'_> {
    type Elem = Integer;

    fn context(&self) -> Context<'_> {
        self.cx
    }

    fn modulus(&self) -> &Int {
        &self.modulus
    }

    fn residue(&self, x: &Int) -> Integer {
        if x.is_zero() { Integer::new() } else { x.with_gmp(|x| Integer::from(x % &self.q)) }
    }

    fn lift(&self, x: &Integer) -> Int {
        if x.is_negative() { Integer::from(x + &self.q) } else { x.clone() }.into()
    }

    fn work(&self, m: usize, k: usize, n: usize) -> usize {
        work([m, k, n, product_work(self.modulus.bits(), self.modulus.bits())])
    }

    fn scale(&self, row: &mut [Integer], factor: &Integer) {
        let long = Int::from(factor.clone());
        if multiples::is_worthwhile(self.cx, row.len(), &long, &self.modulus) {
            let values = Vec::from_iter(row.iter_mut().map(|x| Int::from(std::mem::take(x))));
            let products = multiples::of_values(self.cx, &values, &long, &self.modulus);
            return row.iter_mut().zip(products).for_each(|(x, product)| *x = product.into());
        }
        self.cx.update(self.work(1, 3, row.len()), row, |_, x| {
            if !x.is_zero() {
                *x = Integer::from(&*x * factor) % &self.q;
            }
        });
    }

    fn subtract_combination(
        &self,
        target: &mut [Integer],
        weights: &[Integer],
        rows: View<Integer>,
    ) {
        let terms: Vec<_> = (0..weights.len())
            .filter(|&t| !weights[t].is_zero())
            .map(|t| (&weights[t], rows.row(t)))
            .collect();
        if !terms.is_empty() {
            self.cx.update(self.work(1, terms.len(), target.len()), target, |j, x| {
                for (weight, row) in terms.iter() {
                    *x -= *weight * &row[j];
                }
                *x %= &self.q;
            });
        }
    }
}
