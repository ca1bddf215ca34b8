//! The thresholds that choose between equally correct methods, each with its measurement.
//!
//! This file holds the crossovers with a measured effect, the constants with several users, and the
//! fields of [`Tuning`], which tests shrink so that 6 × 6 matrices reach the blocked, threaded,
//! sparse and retrying code. Other constants stand beside their only user. None changes a result
//! that is unique.
//!
//! Inputs are named as in `benches/families.py` and `benches/complexes.py`, and are put through
//! `compute` unless an operation is named. *Work* is an estimate in nanoseconds. Times are from two
//! Zen 3 cores, where runs differ by up to a third. An input is *flat* over a range of values if
//! its times differ by no more than that.

use crate::simd::{FloatModulus, ShortModulus, Simd};

/// A method for products that a test may force.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(not(test), expect(dead_code))]
pub enum ProductMethod {
    Direct,
    Slices,
    Residues,
}

#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    /// The instruction set of the kernels.
    pub simd: Simd,
    /// The seed of the random projections and samples.
    pub seed: u64,

    // Threads.
    /// The work that pays for waking the threads. `dense 100 8` is flat from 10⁴ to 10⁶.
    pub pool_work: usize,
    /// The work that pays for handing it to a thread that is awake. `dense 200 8` is flat from 600
    /// to 10,000.
    pub task_work: usize,
    /// Uses the threads asked for, even beyond the cores and on a busy machine. For tests.
    pub insists_on_helpers: bool,

    // `algorithms/product`.
    /// Forces a method for products in place of the cheapest.
    pub product: Option<ProductMethod>,
    /// The bits of a modulus from which many residues are multiplied by a common factor in long
    /// digits. For 50 residues of 410,000 bits that takes about half of GMP's time.
    pub long_multiples_bits: usize,
    /// The residues of a product may take `free_residue_bytes` however small its factors are. Below
    /// that, blocks would save less memory than the reserve of a job.
    pub free_residue_bytes: usize,

    // `algorithms/modular`.
    /// The primes used are the largest below this limit.
    pub prime_limit: u32,
    /// The largest modulus that is held in 16-bit lanes. The elimination modulo a 5-bit cofactor of
    /// `dense 1000 8` takes 10 ms in them, against 22 in doubles.
    pub short_modulus: i16,
    /// The columns eliminated between two matrix products. `dense 500 8` is flat from 24 to 96.
    pub panel: usize,

    // `algorithms/sparse`.
    /// A peeling that leaves at most `settled_schur_size` columns stops that of the transpose:
    /// 54 ms against 68 for `smith` of `klein 300`.
    pub settled_schur_size: usize,
    /// If a map of a complex, cleared by the map below, leaves a Schur complement whose smaller
    /// dimension is at most `rising_schur_size`, no matching is tried from above. `matching 12 6`
    /// leaves 102, and the trial would add a third to the time of its homology.
    pub rising_schur_size: usize,
    /// The budget for the probe of a triangular solve, in passes over the whole schedule. `smith`
    /// of `bar 6` is flat from 1 to 8.
    pub probe_passes: usize,
    /// Forces triangular solves in SIMD lanes (true) or one by one (false) in place of the cheaper
    /// of the two.
    pub lanes: Option<bool>,
    /// A Markowitz pivot may cost rows·cols/`entries_per_sparse_operation` operations, for the
    /// shape of the remaining matrix; 0 turns that elimination off. `sparse 2000 2000 3 2` takes
    /// 32 ms at 30, and 23 from 120 to 480.
    pub entries_per_sparse_operation: usize,
    /// The operations that a Markowitz pivot may cost on top of that. `relations 500 30` is flat
    /// from 50 to 800.
    pub free_sparse_operations: usize,

    // `algorithms/dense`.
    /// The bits in an entry of a random right-hand side. The denominator of its solution misses a
    /// prime p with probability about 1/p + 2^-bits.
    pub projection_bits: u32,
    /// The number of unlucky primes after which the rank profile is computed over Z.
    pub prime_attempts: usize,
    /// The primes that a determinant may take before a better bound is sought, which costs about as
    /// much as 8 of them. `determinant` of `hilbert 100` is flat from 2 to 32.
    pub cheap_primes: usize,
    /// The fewest right-hand sides that are lifted together by matrix products. The kernel of
    /// `rect 206 200 8` takes 8.4 ms from 4 to 16, and 11 ms at 2.
    pub block_lifting: usize,
    /// The order from which lifting may use the defect of the inverse. `dense 100 8` takes the same
    /// time either way, and `dense 500 20` 73 ms against 88.
    pub defect_columns: usize,
    /// Forces the number of combinations from which a denominator is reconstructed, in place of the
    /// cheapest.
    pub combinations: Option<usize>,
    /// Forces lifting with digits as long as the entries (true) or with those of one prime (false) in
    /// place of the cheaper of the two.
    pub long_digits: Option<bool>,
    /// Forces fraction-free elimination (true) or p-adic lifting (false) in place of the cheaper of
    /// the two.
    pub fraction_free: Option<bool>,

    // `algorithms/hermite`.
    /// Forces elimination modulo a part of the exponent (true) or blocks of solutions (false) in
    /// place of the cheaper of the two.
    pub elimination: Option<bool>,

    // `algorithms/lll`. These choose among the reduced bases, so none may depend on the machine.
    /// The most vectors that are reduced by plain swaps; more are cut into segments.
    /// `knapsack 100 1000` takes 143, 99 and 81 ms at 32, 64 and 128, and `lwe 128 64` 36, 43 and 84.
    pub segment_rows: usize,
    /// A basis whose condition number has more than `unfed_bits` bits is fed gradually.
    /// `lwe 256 128` and `coppersmith 2048 12` are flat from 12 to 36.
    pub unfed_bits: i64,
    /// The most bits that are fed to one working copy. `knapsack 64 4000` takes a quarter longer at
    /// 100, and is flat up to 1600.
    pub working_copy_bits: i64,
    /// A pass may magnify its rounding errors by 2^`error_growth_bits`. `knapsack 100 1000` is flat
    /// from 44 to 50, and takes half as long again at 53.
    pub error_growth_bits: i64,
    /// The most columns of a Gram-Schmidt factorisation in fixed point that are not halved. The
    /// certificate of `dense 200 8` is flat from 8 to 16.
    pub fixed_point_columns: usize,
    /// The attempts at a reduction in doubles before the one in integers; tests take none.
    pub float_reductions: usize,
    /// Whether a proof in doubles is tried before a certificate; some tests skip it.
    pub proves_in_doubles: bool,
    /// The certificates of rising precision that are tried before the conditions are checked in
    /// integers. Each has half as many bits again as the last, or as many as that lacked.
    pub certificates: usize,

    // `dispatch`.
    /// The largest rank for the small engines, at most 64. `dense 48 4` would take 283 µs there,
    /// against 247 in the dense engine.
    pub small_rank: usize,
    /// Elimination is tried in machine words if a product of two minors has fewer bits than
    /// `word_product_bits`. For tests.
    pub word_product_bits: usize,
    /// A matrix with at most `dense_entries` entries is treated as dense, whatever they are.
    /// Peeling would save 50 µs on `smith` of `cube 4`, which has 256, and saves 0.2 ms of 0.7 on
    /// `cube 6`.
    pub dense_entries: usize,
    /// The invariant factors of a matrix with at most `narrow_lines` rows or columns are found
    /// densely. The last Schur complement in the homology of `bar 6` has 6 columns, and would take
    /// 0.2 s in rounds of peeling.
    pub narrow_lines: usize,
    /// A matrix with at most `always_thin` nonzero entries counts as thin; see [`THIN_SHARE`]. For
    /// tests.
    pub always_thin: usize,
    /// The number of nonzero entries from which leading units are taken in rounds and not one by
    /// one. Rounds take 1.7 ms against 2.6 on `relations 500 30`, which has 5,000.
    pub round_entries: usize,
    /// A Schur complement is stored if it has at most `stored_schur_entries` nonzero entries, or at
    /// most `stored_schur_share` times those of its matrix. `smith` of `matching 11 5` is flat from
    /// 2¹⁶ to 2²⁰.
    pub stored_schur_entries: usize,
    pub stored_schur_share: usize,
    /// A Schur complement that is about square and has at most `unsampled_entries` entries is not
    /// sampled. `smith` of `burst 200`, where it has 2.2 million, takes 0.12 s whole and 1.1 s by a
    /// sample.
    pub unsampled_entries: usize,
    /// The bits that the entries of a Schur complement may reach by peeling before it counts as
    /// ill-conditioned, which loosens its determinant bound. `smith` of `sparse 2000 2000 10 2`
    /// reaches 21, and takes 0.25 s at 12 or 16 and 1.2 s at 24.
    pub balanced_schur_bits: usize,
    /// With e bits beyond that, the determinant of a Schur complement of order n is expected to
    /// take n·e/`bits_for_each_prime` more primes. That of `sparse 2000 2000 10 2` has 978 rows,
    /// and took 73.
    pub bits_for_each_prime: usize,
    /// A lifted kernel basis with entries of more than `long_kernel_bits` bits is solved for again,
    /// in place of taking its Hermite form: 1.3 s against 5.2 on `sparse 2000 1900 5 2`. With the
    /// 12 bits of `matching 11 5` it would be 0.40 s against 0.35.
    pub long_kernel_bits: usize,
    /// The fewest rows that join a sample of a Schur complement together. `smith` of
    /// `matching 12 5` is flat from 16 to 256.
    pub sample_batch: usize,
    /// The most rounds of sampling modulo a prime before the exact proof. Each doubles the sample,
    /// so the default is never reached.
    pub sample_guesses: usize,
}

impl Tuning {
    /// The panel width at order n. It grows once the matrix has left the cache, to save passes.
    pub fn panel_for(&self, n: usize) -> usize {
        self.panel * (1 + n / CACHED_COLUMNS).min(MOST_PANEL_GROWTH)
    }
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            simd: Simd::detect(),
            seed: 0x68_6e66,
            pool_work: 100_000,
            task_work: 2_500,
            insists_on_helpers: cfg!(test),
            product: None,
            long_multiples_bits: 30_000,
            free_residue_bytes: 4 << 20,
            prime_limit: FloatModulus::MAX,
            short_modulus: ShortModulus::MAX,
            panel: 48,
            settled_schur_size: 16,
            rising_schur_size: 256,
            probe_passes: 2,
            lanes: None,
            entries_per_sparse_operation: 120,
            free_sparse_operations: 200,
            projection_bits: 20,
            prime_attempts: 16,
            cheap_primes: 8,
            block_lifting: 4,
            defect_columns: 128,
            combinations: None,
            long_digits: None,
            fraction_free: None,
            elimination: None,
            segment_rows: 64,
            unfed_bits: 24,
            working_copy_bits: 400,
            error_growth_bits: 50,
            fixed_point_columns: 16,
            float_reductions: 2,
            proves_in_doubles: true,
            certificates: 8,
            small_rank: 32,
            word_product_bits: 128,
            dense_entries: 1 << 10,
            narrow_lines: 8,
            always_thin: 0,
            round_entries: 4_000,
            stored_schur_entries: 1 << 18,
            stored_schur_share: 1,
            unsampled_entries: 1 << 22,
            balanced_schur_bits: 16,
            bits_for_each_prime: 46,
            long_kernel_bits: 64,
            sample_batch: 64,
            sample_guesses: 32,
        }
    }
}

// `algorithms/product`.

/// An m × k by k × n product is sparse if it has at most m·k·n/`SPARSE_PRODUCT_SHARE` nonzero
/// terms. The square of a matrix of order 1,000 takes 16 ms against 53 with one term in 1,100, and
/// the same time either way with one in 100.
pub const SPARSE_PRODUCT_SHARE: usize = 128;
/// The rows and columns of a tile in a product of slices, which keeps it in the second-level cache.
/// The square of `dense 250 64` is flat from 64 to 1,024.
pub const TILE_SLICES: usize = 256;
/// Residues are multiplied by a common factor in doubles if the bits b of the modulus lie in
/// `MULTIPLES_BITS`, and there are at least b/`BITS_FOR_EACH_MULTIPLE` residues. `dense 1000 8`
/// then reads off its form in 11 ms against 15; `dense 100 512` would take half as long again.
pub const MULTIPLES_BITS: std::ops::Range<usize> = 1_500..45_000;
pub const BITS_FOR_EACH_MULTIPLE: usize = 20;
/// The fewest trailing zero bits of a factor that are shifted out before a GMP product. `lll` of
/// `coppersmith 2048 12` takes 0.66 s on one thread, and 0.76 s if none is skipped.
pub const SKIPPED_ZEROS: usize = 512;

// `algorithms/modular`.

/// The order at which a matrix of doubles fills 16 MB, half of a last-level cache.
const CACHED_COLUMNS: usize = 1400;
/// The largest factor by which a panel widens beyond that order.
const MOST_PANEL_GROWTH: usize = 4;

// `algorithms/sparse`.

/// The work of peeling for each nonzero entry: 0.1 s for the 0.8 million of `bar 6`, and less
/// within the cache.
pub const PEEL_WORK: usize = 100;
/// The work for an edge or node of a triangular solve, with one word-sized vector and with a block
/// of lanes. These values pick the cheaper way on `bar 6` (0.32 s in lanes, 0.55 s without) and on
/// `petri 10000 20` (the same time either way).
pub const SCALAR_STEP_WORK: usize = 5;
pub const LANE_STEP_WORK: usize = 6;
/// The work of a scalar step on numbers of `bits` bits. The first limbs cost one word-sized step
/// each, and later ones a quarter of that.
pub fn scalar_step_work(bits: usize) -> usize {
    SCALAR_STEP_WORK * (1 + bits / 64).min(8 + bits / 256)
}
/// The most right-hand sides in a probe, which runs on one thread and out of order. Without this
/// limit the place invariants of `petri 10000 20` take a third longer.
pub const PROBE_VECTORS: usize = 512;
/// Leading pivots are a poor choice on most sparse matrices, so their budget is divided by
/// `LEADING_CAUTION` where pivots in arbitrary positions can take over. `classgroup 2000 50` takes
/// 73 ms at 1, and about 25 from 12 to 96.
pub const LEADING_CAUTION: usize = 12;
/// With entries of more than `LONG_ENTRY_BITS` bits, elimination on leading entries also takes
/// expensive pivots that let no entry grow: 14 ms against 72 on `pascal 100`.
pub const LONG_ENTRY_BITS: usize = 40;

// `algorithms/dense`: elimination and determinants.

/// A matrix with at most `WORD_DIMENSION` rows and columns, whose minors have at most
/// `CHEAP_MINOR_BITS` bits, goes to fraction-free elimination without trying a prime. `determinant`
/// of `dense 16 16` takes 12 µs against 56; that of `dense 32 16` would take 228 against 148.
pub const WORD_DIMENSION: usize = 32;
pub const CHEAP_MINOR_BITS: usize = 256;
/// Entries share one number of limbs unless the longest exceeds `UNEVEN_LENGTHS` times the mean. A
/// triangular matrix has a ratio of 2. By the count of limb products, sharing saves a factor of
/// about 3 and costs the square of the ratio. `determinant` of `uneven 12 1 1 2000` takes 0.8 ms
/// from 1 to 3, and 1.35 ms at 12.
pub const UNEVEN_LENGTHS: usize = 3;
/// Full rank n is sought first among n + `SPARE_ROWS` rows or columns. Random ones then fail with
/// probability about 2^-8 at worst. `rect 3000 60 8` is flat up to 64.
pub const SPARE_ROWS: usize = 8;
/// Those rows are eliminated first if the matrix has more than `FIRST_ROWS_PERCENT` percent of
/// their number. `rect 400 200 8` then takes 6.1 ms against 7.1, and `rect 280 200 8` the same time
/// either way.
pub const FIRST_ROWS_PERCENT: usize = 150;
/// The rows of a Gram matrix that one product updates. `dense 1000 8` is flat from 24 to 384.
pub const GRAM_BAND: usize = 96;
/// The order from which the inverse modulo p and the determinant bound are computed in turn, to
/// save memory. `dense 3000 8` takes the same time either way.
pub const CONCURRENT_SETUP_ORDER: usize = 3_000;

// `algorithms/dense`: p-adic lifting.

/// The work of starting a lifting, and that of a step besides its products. For the comparison with
/// lifting, the estimate for fraction-free elimination is scaled by `FRACTION_FREE_PERCENT`. With a
/// quarter of the step's work `dense 30 4096` takes 370 ms against 300, and with a quarter of the
/// percentage `dense 16 1024` takes 12 ms against 9.7. Four times any of the three is flat.
pub const LIFTING_START_WORK: usize = 20_000;
pub const LIFTING_STEP_WORK: usize = 200;
pub const FRACTION_FREE_PERCENT: usize = 150;
/// The number of right-hand sides, in percent of the order, beyond which the whole inverse is
/// lifted in their place. That takes 20 ms against 14 on `rect 100 220 8`, and 25 ms against 31 on
/// `rect 100 280 8`.
pub const WHOLE_INVERSE_PERCENT: usize = 150;
/// Multiplications of packed entries in a nanosecond. `dense 200 8` is flat from 5 to 80.
pub const PACKED_SPEED: usize = 20;
/// A matrix of more than `CACHED_WORDS` digits is stored in three bytes for each and not in four.
/// `dense 2000 20` then takes 2.9 s against 3.1. Within the cache a step would take a tenth longer.
pub const CACHED_WORDS: usize = 3_000_000;
/// At order n, the defect of the inverse pays after n/`DEFECT_PAYOFF_SHARE` steps. At order 1,000
/// it takes 11 to 22 ms, and saves about 40 µs in each step.
pub const DEFECT_PAYOFF_SHARE: usize = 4;
/// The defect is not computed during the first 1/`DEFECT_DELAY_SHARE` of the expected steps, in
/// case the solution is short. `dense 1000 8` takes 151 ms at 8, and 141 from 32 to 128.
pub const DEFECT_DELAY_SHARE: usize = 32;
/// The most right-hand sides that are lifted together. The transform of `dense 200 8` is flat from
/// 96 to 384, and slower at 24; more leave the cache.
pub const BLOCK_VECTORS: usize = 96;
/// A reconstructed fraction is tried if it is shorter than its modulus by
/// `RECONSTRUCTION_MARGIN_BITS` bits, which happens by accident with probability about 2^-20.
/// `dense 50 30` is flat from 12 to 96.
pub const RECONSTRUCTION_MARGIN_BITS: usize = 24;
/// The extra bits lifted at first for what the guessed denominator and numerator size missed. They
/// double after each failure. `rect 150 300 8` takes 40 ms from 8 to 24, and 72 ms at 96.
pub const FIRST_SLACK_BITS: usize = 24;
/// The work for each bit of a denominator that LLL finds from c combinations. With 46,000 bits it
/// takes 60 ms for c = 3, 180 ms for 6 and 680 ms for 12.
pub fn reconstruction_work(c: usize) -> usize {
    400 + 100 * c * c
}

// `algorithms/small`. Times are in microseconds.

/// The most columns for Laplace's expansion. With 6, Bareiss's elimination is as fast.
pub const LAPLACE_COLUMNS: usize = 5;
/// The most bits of a modulus for which a word can add up 64 products without a reduction.
pub const WORD_MODULUS_BITS: usize = 28;
/// The columns of a transform that are allocated from the start, beyond the dimension. Each further
/// random row enlarges a lattice half as often as the one before. The transform of `rect 30 12 6`
/// takes 58 from 1 to 5, and 71 at 20.
pub const SPARE_GENERATORS: usize = 5;

// `algorithms/lll`. Inputs are put through `lll`.

/// Lovász's δ while bits are fed to n vectors. `challenge 120` is flat from 0.5 to 0.85, and a
/// quarter slower at 0.9. With the smaller δ the Gram-Schmidt profile falls by one bit in ten
/// vectors, which for hundreds of vectors leaves too few of a double's 53 bits.
pub fn feeding_delta(n: usize) -> f64 {
    if n > LOOSELY_FED_VECTORS { 0.9 } else { 0.75 }
}
/// The largest dimension that is fed with the smaller δ.
const LOOSELY_FED_VECTORS: usize = 200;
/// The number of runs, each on its own truncated copy, into which a range of feeding steps is cut.
/// `coppersmith 2048 25` takes the same time with 2 and 4.
pub const FEEDING_RUNS: i64 = 4;
/// While vectors are swapped, size reduction leaves a |μ| of up to `LAZY_MU` alone.
/// `knapsack 100 1000` takes a tenth longer at 0.6, and 6% at 8.
pub const LAZY_MU: f64 = 2.0;
/// The rounds over the segments after which rounding errors must be preventing convergence. It
/// only ends the loop, and is far above what any benchmark needs.
pub const SEGMENT_TURNS: usize = 200;

// `dispatch`: sparse or dense.

/// A matrix with a density above `FULL_QUARTERS`/4 is not searched for structure. A triangular one
/// has 2/4: `smith` of `upper 300 8 0` takes 0.4 ms peeled, and 71 ms dense.
pub const FULL_QUARTERS: usize = 3;
/// A matrix is *thin* if its density is at most 1/`THIN_SHARE`. The kernel of `cube 8` takes 1.8 ms
/// from 2 to 8, and 2.9 ms at 32.
pub const THIN_SHARE: usize = 8;
/// A Schur complement is *about square* if its dimensions differ by a factor of at most
/// `SQUARE_RATIO`. That of `burst 200` has 2.7, and takes 0.11 s as a square one and 1.5 s
/// otherwise.
pub const SQUARE_RATIO: usize = 4;
/// Leading units may fill a Schur complement with 1/`FILL_FOR_DENSE_ENTRY` of the entries of the
/// dense problem that they avoid. The kernel of `matching 11 5`, shuffled, takes 2.7 s at 32, and
/// 0.9 s from 128 to 512.
pub const FILL_FOR_DENSE_ENTRY: usize = 128;
/// The time of the dense engine, in eliminations modulo a prime: 0.13 s against 16 ms at 1,000
/// rows.
pub const USUAL_ELIMINATIONS: usize = 8;
/// The ratio of columns to rows from which the form is the transform of the pivot columns times the
/// whole matrix: 3.9 ms against 8.2 on `rect 60 200 8`. At 2 both ways cost the same.
pub const WIDTH_FOR_EACH_ROW: usize = 3;
/// The ratio of columns to rows from which a form modulo q comes from the rows and not from the
/// congruences: 27 ms against 49 on `rect 200 1000 8`. At 2 both ways cost the same.
pub const FEW_GENERATORS: usize = 3;
/// A sample of more than 1/`SAMPLE_SHARE` of the rows saves nothing. `smith` of `matching 11 5` is
/// flat from 1 to 8.
pub const SAMPLE_SHARE: usize = 2;

// `dispatch`: the small engines. Times are in microseconds, with the engine in question first.

/// The range in which fraction-free elimination beats lifting: at most `columns` columns, or
/// columns³·bits at most `volume`.
#[derive(Clone, Copy)]
pub struct FractionFreeRange {
    pub columns: usize,
    pub volume: usize,
}
/// The range for cofactors. `dense 16 256` takes 1,050 against 1,190, `dense 24 16` 108 against
/// 169, and `dense 32 16` 288 against 234.
pub const COFACTOR_REACH: FractionFreeRange = FractionFreeRange { columns: 15, volume: 400_000 };
/// The range for the adjugate. The transform of `dense 16 64` takes 660 against 720, and that of
/// `dense 24 16` 600 against 510.
pub const ADJUGATE_REACH: FractionFreeRange = FractionFreeRange { columns: 12, volume: 200_000 };
/// The columns from which a transform starts with the adjugate, though numbers of `MULTIWORD_LIMBS`
/// words would hold it. That of `dense 16 6` takes 107 against 183, and that of `rect 8 4 32` 20
/// against 15.
pub const ADJUGATE_COLUMNS: usize = 10;
/// The columns from which a transform with longer numbers starts with the adjugate. That of
/// `dense 2 256` takes 8.9 at 2 and 6.2 at 3; that of `dense 4 256` is flat up to 5.
pub const LONG_ADJUGATE_COLUMNS: usize = 3;
/// The words of a number in the fixed-width elimination that is tried before GMP's, and the bits of
/// them that a product of two random minors must leave free. The transform of `dense 5 30` takes 15
/// with a margin from 4 to 16, and 22 at 64.
pub const MULTIWORD_LIMBS: usize = 5;
pub const WIDE_MARGIN_BITS: usize = 16;
/// The bits for each row by which a product of two random minors is taken to fall short of
/// Hadamard's bound. The transform of `dense 9 12` takes 39 from 1 to 5, and 46 at 20.
pub const HADAMARD_EXCESS_BITS: usize = 5;
/// The small engines take at most `SMALL_ROWS` rows, or any number if the rank is at most
/// `ANY_ROWS_RANK`. Each row costs them the square of the rank, and the dense engine only the rank.
/// `tiny 800 24 8` takes 420 against 520, and `tiny 3000 24 8` 1,350 against 1,230.
/// `tiny 3000 8 200` takes 1,300 against 10,000, and `ideals 20000 8 64` the same time either way.
pub const SMALL_ROWS: usize = 1024;
pub const ANY_ROWS_RANK: usize = 8;
/// The rank up to which elimination with GMP takes entries of any length. On `dense 8 500` it is as
/// fast as lifting.
pub const LONG_RANK: usize = 8;
/// The most columns for that elimination. `rect 8 16 500` takes 2,100 against 3,100, and
/// `rect 8 32 500` the same time either way.
pub const LONG_COLUMNS: usize = 2 * LONG_RANK;
