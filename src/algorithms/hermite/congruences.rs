//! Congruences that define the lattice L of a nonsingular matrix A, that is, the group Z^n/L.
//!
//! Each solution x = N/s of A·x = b, for an integer b, gives a congruence N·v ≡ 0 (mod s) that
//! holds on all of L. Elimination modulo any q gives the congruences of L + qZ^n. Either way the
//! lattice that they define contains L, so **it is L exactly when its index is |det A|**. That
//! comparison is the whole proof; the rest only decides which of the two tools to use on which
//! primes.
//!
//! Z^n/L is nearly always a huge cyclic group, which a single solution finds, times a tiny group,
//! which one elimination finds. In general, k solutions find the k largest invariant factors
//! however long they are, as in the work of Pauderis and Storjohann [PS 2013]. Elimination modulo q
//! finds any number of them, but at a cost that grows with q. So each round eliminates at the
//! primes where something may be missing, unless the next block of solutions costs less.

use crate::algorithms::dense::System;
use crate::algorithms::modular::ring::FloatRing;
use crate::algorithms::modular::{Congruences, elimination_work, elimination_work_modulo};
use crate::algorithms::primes;
use crate::base::grid::Grid;
use crate::matrix::Int;
use crate::runtime::Stage;
use crate::runtime::{Context, Random, work};

/// 2^4·3^2·5·7: the factors of the exponent that the denominator of a random solution most often
/// lacks.
const LIKELY_MISSED: i64 = 5040;
/// The number of random right-hand sides in the first block. Eight all miss a factor 2 once in 256
/// times. `powers 211` takes about 20 ms with 2 to 8, and 30 ms with 32.
const FIRST_BLOCK: usize = 8;
/// The ratio of the size of each block to that of the one before. `powers 211` takes about the same
/// time with 2 to 16.
const BLOCK_GROWTH: usize = 4;
/// A group with more than k - `SPARE_SOLUTIONS` cyclic factors in the span of k solutions may have
/// more.
const SPARE_SOLUTIONS: usize = 2;
/// Elimination settles its primes, and a block may not. So it may cost `ELIMINATION_BIAS` times as
/// much. `powers 211` takes about the same time with 2 to 8.
const ELIMINATION_BIAS: usize = 3;
/// Nanoseconds for each entry of a block beyond its lifting: for the fraction, and for the cyclic
/// factors. EDIM's test matrix shows 330 to 370.
const BLOCK_ENTRY_WORK: usize = 350;

/// Congruences that hold on L, and the index of their solutions.
type Part = (Congruences, Int);

/// What is known of L. The moduli of all parts are pairwise coprime.
struct Found {
    /// The congruences of L + qZ^n, for various q.
    eliminated: Vec<Part>,
    /// Those of the last block of solutions, at the other primes.
    solved: Vec<Part>,
    /// The number of solutions in that block.
    count: usize,
    /// Their denominator, which divides the exponent of Z^n/L.
    denominator: Int,
}

/// Congruences with pairwise coprime moduli whose solutions are the lattice of the system's rows.
pub fn congruences(cx: Context, system: &mut System) -> Vec<Congruences> {
    let (n, mut random) = (system.size(), Random::new(cx.tuning.seed));
    let first = system.project(cx, &mut random, true);
    // The order of a single solution in Q^n/Z^n is its denominator in lowest terms.
    let s = first.modulus.clone();
    let solved = vec![(first, s.clone())];
    let mut found = Found { eliminated: Vec::new(), solved, count: 1, denominator: s };
    let mut block_work = 0;
    loop {
        let cofactor = system.cheap_cofactor(cx, &found.index(), block_work).map(|c| c.abs());
        if cofactor.as_ref().is_some_and(Int::is_one) {
            return found
                .eliminated
                .into_iter()
                .chain(found.solved)
                .map(|(part, _)| part)
                .collect();
        }
        let count = FIRST_BLOCK.max(BLOCK_GROWTH * found.count).min(n);
        block_work =
            system.solutions_work(count).saturating_add(work([count, n, BLOCK_ENTRY_WORK]));

        let wanted = found.next_modulus(cofactor.as_ref());
        let each = primes::split(&wanted).into_iter().map(|q| elimination_work_modulo(n, &q));
        let work = each.fold(0, usize::saturating_add) / ELIMINATION_BIAS;
        if !wanted.is_one() && cx.tuning.elimination.unwrap_or(work <= block_work) {
            found.eliminate(cx, &system.matrix, &wanted);
        } else if count < n {
            found.solve(cx, system.project_block(cx, count, &mut random));
        } else {
            // The last block is A⁻¹ itself, which determines the whole group, so the search ends.
            let parts = system.inverse_congruences(cx).without_redundant_rows(cx);
            return parts.into_iter().map(|(part, _)| part).collect();
        }
    }
}

impl Found {
    fn index(&self) -> Int {
        self.eliminated.iter().chain(&self.solved).map(|(_, index)| index).product()
    }

    fn eliminated_modulus(&self) -> Int {
        self.eliminated.iter().map(|(part, _)| &part.modulus).product()
    }

    /// The modulus of the next elimination, or 1 if none promises anything. `cofactor` is |det A|
    /// over the index so far, if that is known.
    fn next_modulus(&self, cofactor: Option<&Int>) -> Int {
        let (s, done) = (&self.denominator, self.eliminated_modulus());
        let guess = s * &Int::Small(LIKELY_MISSED);
        let pieces = match cofactor {
            Some(c) => {
                // At the primes of c, the exponent divides c times the part of it that is known.
                // That can be far too much, so a long piece gives way to the guess while that is new.
                let certain = c * &s.lcm(&done).part_on_primes_of(c);
                let shortened = |q: Int| {
                    let guess = q.gcd(&guess);
                    if FloatRing::holds(&q) || guess.divides(&done) { q } else { guess }
                };
                Vec::from_iter(primes::split(&certain).into_iter().map(shortened))
            }
            None => primes::split(&guess.part_on_primes_of(&self.doubtful())),
        };
        pieces.iter().filter(|q| !q.divides(&done)).product()
    }

    /// A number with the primes at which the group may have more cyclic factors than the solutions
    /// could show. After the first, those are taken to be the small ones.
    fn doubtful(&self) -> Int {
        if self.count == 1 {
            return &primes::small_radical(&self.denominator) * &Int::Small(LIKELY_MISSED);
        }
        let is_full = |part: &&Congruences| part.rows.rows() + SPARE_SOLUTIONS > self.count;
        self.solved.iter().map(|(part, _)| part).filter(is_full).map(|part| &part.modulus).product()
    }

    /// Eliminates modulo a multiple of q, in place of all that was known at its primes.
    fn eliminate(&mut self, cx: Context, a: &Grid<Int>, q: &Int) {
        let mut modulus = q.clone();
        for (part, _) in self.eliminated.extract_if(.., |(part, _)| !part.modulus.gcd(q).is_one()) {
            modulus = modulus.lcm(&part.modulus);
        }
        self.eliminated.extend(modulo_each(cx, a, &modulus));
        for (part, index) in &mut self.solved {
            part.modulus = part.modulus.coprime_part(&modulus);
            *index = index.coprime_part(&modulus);
        }
        self.solved.retain(|(part, _)| !part.modulus.is_one());
    }

    /// Takes a block of solutions in place of the last. An elimination stays unless the block shows
    /// that its modulus was too small.
    fn solve(&mut self, cx: Context, block: Congruences) {
        (self.count, self.denominator) = (block.rows.rows(), block.modulus.clone());
        self.eliminated.retain(|(part, _)| {
            block.modulus.part_on_primes_of(&part.modulus).divides(&part.modulus)
        });
        let modulus = block.modulus.coprime_part(&self.eliminated_modulus());
        self.solved = cx.stage(Stage::CyclicFactors, |cx| {
            Congruences { modulus, ..block }.without_redundant_rows(cx)
        });
    }
}

/// The congruences of L(a) + qZ^n in pieces with coprime moduli, each with its index.
pub fn modulo_each(cx: Context, a: &Grid<Int>, q: &Int) -> Vec<(Congruences, Int)> {
    let pieces = primes::split(q);
    let work = pieces.len() * elimination_work(a.rows(), a.cols());
    cx.map(work, pieces, |q| {
        let bits = q.bits();
        cx.stage(Stage::EliminationModulo { bits }, |cx| Congruences::of_lattice(cx, a, &q))
    })
}
