//! A lattice of full rank, given by the congruences that its vectors satisfy. Modulo q these are
//! the annihilator of the lattice, and Howell forms convert between the two.

use super::howell::Howell;
use super::ring::{Ring, WordRing, with_ring};
use super::substitution::{self, Solutions, Substitution, Triangular};
use super::summands::summands;
use crate::algorithms::primes;
use crate::base::grid::Grid;
use crate::matrix::sparse::terms;
use crate::matrix::{Int, Sparse};
use crate::runtime::{Context, float_work};

/// The lattice {v : w·v ≡ 0 (mod `modulus`) for each row w}.
#[derive(Debug, Clone)]
pub struct Congruences {
    pub modulus: Int,
    pub rows: Grid<Int>,
}

impl Congruences {
    /// The congruences of L + qZ^n, where `generators` generate L, and the index of that lattice.
    ///
    /// They are the w with generators·w ≡ 0, since over Z/q every module is the annihilator of its
    /// annihilator.
    pub fn of_lattice(cx: Context, generators: &Grid<Int>, q: &Int) -> (Self, Int) {
        let (n, system) = (generators.cols(), triangular(cx, generators, q));
        let pivots = system.pivots();
        let free = std::iter::repeat_n(q.clone(), n - pivots.len());
        let factors: Vec<Int> = pivots.iter().map(|(_, d)| q.div_exact(d)).chain(free).collect();
        let index: Int = factors.iter().product();
        let rows = if index.is_one() {
            Grid::zeros(0, n)
        } else {
            substitution::solve(cx, n, vec![system]).into_generators()
        };
        (Self { modulus: q.clone(), rows }, index)
    }

    /// The index of L + qZ^n in Z^n, where `generators` generate L.
    pub fn index_of_lattice(cx: Context, generators: &Grid<Int>, q: &Int) -> Int {
        let whole: Int = std::iter::repeat_n(q, generators.cols()).product();
        whole
            .div_exact(&with_ring!(cx, q, |ring| reversed_form(&ring, generators).order_of_span(q)))
    }

    /// The same lattice, with the common factor of the modulus and the rows divided out.
    pub fn lowest_terms(self) -> Self {
        let common = self.modulus.gcd_with(self.rows.entries().iter().rev());
        if common.is_one() {
            return self;
        }
        Self {
            modulus: self.modulus.div_exact(&common),
            rows: self.rows.map(|x| x.div_exact(&common)),
        }
    }

    /// The congruences modulo a divisor of the modulus.
    pub fn modulo(&self, divisor: Int) -> Self {
        Self { rows: self.rows.map(|x| x.modulo(&divisor)), modulus: divisor }
    }

    /// The index of the lattice in Z^n: the number of vectors that the rows span.
    pub fn index(&self, cx: Context) -> Int {
        if self.rows.rows() <= 1 || self.modulus.is_one() {
            return self.modulus.div_exact(&self.modulus.gcd_with(self.rows.entries()));
        }
        let factors = cx.map(self.work(), primes::split(&self.modulus), |q| {
            if !WordRing::holds(&q) {
                return self.orders_modulo(cx, &q).iter().product();
            }
            with_ring!(cx, &q, |ring| reversed_form(&ring, &self.rows).order_of_span(&q))
        });
        factors.iter().product()
    }

    /// For each of some coprime factors of the modulus, the orders of cyclic groups whose sum is
    /// the span of the rows modulo that factor. Each is a multiple of the next.
    pub fn cyclic_orders(&self, cx: Context) -> Vec<Vec<Int>> {
        if self.rows.rows() <= 1 {
            return vec![vec![self.index(cx)]];
        }
        cx.map(self.work(), primes::split(&self.modulus), |q| self.orders_modulo(cx, &q))
    }

    fn orders_modulo(&self, cx: Context, q: &Int) -> Vec<Int> {
        summands(cx, &self.rows, q, false).iter().map(|own| q.div_exact(&own.content)).collect()
    }

    /// The same lattice in parts with coprime moduli and no more rows than their groups have cyclic
    /// factors, each with its index.
    ///
    /// The primes at which the group is cyclic make one part. They are usually most of the modulus.
    pub fn without_redundant_rows(&self, cx: Context) -> Vec<(Self, Int)> {
        let (q, found) = (&self.modulus, summands(cx, &self.rows, &self.modulus, false));
        let orders = Vec::from_iter(found.iter().map(|own| q.div_exact(&own.content)));
        let cyclic = q.coprime_part(orders.get(1).unwrap_or(&Int::ONE));
        let shared = q.div_exact(&cyclic);
        let part = |modulus: Int| {
            let needed = found.iter().take_while(|own| !modulus.divides(&own.content));
            let rows = needed.map(|own| {
                let factor = own.content.modulo(&modulus);
                let entry =
                    |(j, x)| (j, Int::modulo(x, &modulus).product_modulo(&factor, &modulus));
                terms(&own.direction).map(entry).collect()
            });
            let rows = Sparse { cols: self.rows.cols(), rows: rows.collect() }.into_grid();
            let own_orders = Vec::from_iter(orders.iter().map(|order| order.gcd(&modulus)));
            (Self { modulus, rows }, own_orders.iter().product())
        };
        let moduli = primes::split(&shared).into_iter().chain((!cyclic.is_one()).then_some(cyclic));
        cx.map(self.work(), moduli, part)
    }

    /// Congruences with pairwise coprime moduli that define the intersection of all `parts`.
    pub fn coprime(parts: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut result: Vec<Self> = Vec::new();
        for mut new in parts {
            for mut old in std::mem::take(&mut result) {
                let common = old.modulus.gcd(&new.modulus);
                if !common.is_one() {
                    let shared = [&mut old, &mut new].map(|part| {
                        let own = part.modulus.part_on_primes_of(&common);
                        part.modulus = part.modulus.div_exact(&own);
                        part.modulo(own)
                    });
                    let modulus = shared[0].modulus.lcm(&shared[1].modulus);
                    let scaled = shared.map(|part| {
                        let factor = modulus.div_exact(&part.modulus);
                        if factor.is_one() { part.rows } else { part.rows.map(|x| x * &factor) }
                    });
                    result.push(Self { rows: Grid::stack(new.rows.cols(), scaled), modulus });
                }
                result.push(old);
            }
            result.push(new);
            result.retain(|part| !part.modulus.is_one());
        }
        result
    }

    /// The Hermite form of the intersection of `parts`, whose moduli are pairwise coprime.
    pub fn solve(cx: Context, dimension: usize, parts: &[Self]) -> Solutions {
        let parts = parts.iter().filter(|part| part.rows.rows() > 0);
        let pieces =
            parts.clone().flat_map(|part| part.pieces().into_iter().map(move |q| (part, q)));
        let work = parts.map(Self::work).sum();
        let systems = cx.map(work, pieces, |(part, q)| triangular(cx, &part.rows, &q));
        substitution::solve(cx, dimension, systems)
    }

    /// Coprime factors of the modulus. Each pivot costs a pass over the rows, which is far cheaper
    /// modulo a small number. Small primes cause most pivots.
    fn pieces(&self) -> Vec<Int> {
        let entries = self.rows.entries();
        let Some(last) = entries.last().filter(|_| self.rows.rows() == 1) else {
            return primes::split(&self.modulus);
        };
        // Modulo a prime, a single congruence has its pivot at the last entry that is a unit.
        let mut rest = self.modulus.coprime_part(&primes::small_radical(&self.modulus).gcd(last));
        let mut pieces = primes::split(&self.modulus.div_exact(&rest));
        for x in entries.iter().rev() {
            if WordRing::holds(&rest) {
                break;
            }
            let piece = rest.coprime_part(x);
            rest = rest.div_exact(&piece);
            pieces.push(piece);
        }
        pieces.push(rest);
        pieces.retain(|piece| !piece.is_one());
        pieces
    }

    fn work(&self) -> usize {
        let (k, n) = (self.rows.rows(), self.rows.cols());
        (float_work(k, k, n) + 20 * k * n) * (1 + self.modulus.bits() / 64)
    }
}

fn reversed_form<R: Ring>(ring: &R, rows: &Grid<Int>) -> Howell<R::Elem> {
    Howell::new(ring, ring.residues(rows.rows(), rows.cols(), |i| rows[i].iter().rev()))
}

fn triangular<'a>(cx: Context<'a>, rows: &Grid<Int>, q: &Int) -> Box<dyn Triangular + 'a> {
    with_ring!(cx, q, |ring| {
        let form = reversed_form(&ring, rows);
        Box::new(Substitution::new(ring, form))
    })
}
