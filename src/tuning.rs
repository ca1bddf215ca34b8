//! The thresholds that choose between equally correct paths.
//!
//! None changes a result. Tests shrink them, so that 6 × 6 matrices reach the blocked, threaded and
//! retrying code. The measurements are from one Zen 4 core unless they say otherwise.

use crate::simd::{FloatModulus, Simd};

#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    pub simd: Simd,
    /// Seeds the random projections.
    pub seed: u64,
    /// Bits in an entry of a projection. It misses a prime p with probability about 1/p + 2^-bits.
    pub projection_bits: u32,
    /// The primes used are the largest below this.
    pub prime_limit: u32,
    /// Unlucky primes after which the rank profile is computed over the integers.
    pub prime_attempts: usize,
    /// Columns eliminated between two matrix products.
    pub panel: usize,
    /// Nanoseconds of work that pay for waking the threads.
    pub pool_work: usize,
    /// Nanoseconds of work that pay for sharing it with a thread that is awake.
    pub task_work: usize,
    /// Right-hand sides from which lifting uses matrix products.
    pub block_lifting: usize,
    /// Forces fraction-free elimination or p-adic lifting in place of the cheaper of the two.
    pub fraction_free: Option<bool>,
    /// Forces products through doubles or through GMP in place of the cheaper of the two.
    pub float_product: Option<bool>,
    /// The largest rank for elimination in machine words.
    pub small_rank: usize,
    pub dense_entries: usize,
    pub settled_core_size: usize,
    pub long_kernel_bits: usize,
    pub stored_core_share: usize,
    pub always_thin: usize,
    pub stored_core_entries: usize,
    pub balanced_core_bits: usize,
    pub bits_for_each_prime: usize,
    pub unsampled_entries: usize,
    pub round_entries: usize,
    pub sample_batch: usize,
    pub sample_guesses: usize,
    pub probe_passes: usize,
    pub lanes: Option<bool>,
    pub entries_per_sparse_operation: usize,
    pub free_sparse_operations: usize,
}

impl Tuning {
    /// The panel for n columns. Once the matrix has left the cache, each pass over it must do more.
    pub fn panel_for(&self, n: usize) -> usize {
        self.panel * (1 + n / 1400).min(4)
    }
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            simd: Simd::detect(),
            seed: 0x68_6e66,
            projection_bits: 20,
            prime_limit: FloatModulus::MAX,
            prime_attempts: 16,
            panel: 48,
            pool_work: 100_000,
            task_work: 2_500,
            block_lifting: 4,
            fraction_free: None,
            float_product: None,
            small_rank: 16,
            dense_entries: 1 << 10,
            settled_core_size: 16,
            always_thin: 0,
            stored_core_share: 1,
            long_kernel_bits: 64,
            stored_core_entries: 1 << 18,
            balanced_core_bits: 16,
            bits_for_each_prime: 46,
            unsampled_entries: 1 << 22,
            round_entries: 20000,
            sample_batch: 64,
            sample_guesses: 32,
            probe_passes: 2,
            lanes: None,
            entries_per_sparse_operation: 120,
            free_sparse_operations: 200,
        }
    }
}

pub const SUBSTITUTION_ROWS: usize = 16;
pub const INVERSE_COLUMNS: usize = 192;
pub const FIRST_BLOCK: usize = 8;
pub const CHEAP_WORD_ELIMINATION: usize = 128;
pub const BATCH_GROWTH: usize = 6;
pub const WORD_DIMENSION: usize = 32;
pub const TAIL_COST: usize = 120;
pub const TAIL_DIGIT_COST: usize = 6;
pub const PACKED_SPEED: usize = 20;
pub const LEAF_DIGITS: usize = 64;
pub const GRAM_BAND: usize = 96;
pub const TILE_SLICES: usize = 256;
pub const SPARE_LINES: usize = 8;
pub const CHEAP_COFACTOR_BITS: usize = 64;
pub const TELLING_BITS: usize = 10;
pub const CONVINCING_BITS: usize = 24;
pub const FIRST_ROOM: usize = 24;
pub const FIRST_ATTEMPT: usize = 7;
pub const BLOCK_VECTORS: usize = 96;
pub const LONG_ROWS: usize = 6;
pub const LEADING_CAUTION: usize = 12;
pub const LONG_ENTRY_BITS: usize = 40;
pub const WIDTH_FOR_EACH_ROW: usize = 3;
pub const MERGED_VECTORS: usize = 2;
pub const WAITING_VECTORS: usize = 32;
pub const SPARSE_PRODUCT_SHARE: usize = 128;
pub const FULL_QUARTERS: usize = 3;
pub const THIN_SHARE: usize = 8;
pub const PRODUCTIVE_SHARE: usize = 8;
pub const FEW_GENERATORS: usize = 3;
pub const FILL_FOR_DENSE_ENTRY: usize = 128;
pub const SQUARE_RATIO: usize = 4;
pub const USUAL_ELIMINATIONS: usize = 8;
pub const PEEL_WORK: usize = 30;
pub const SCALAR_STEP_WORK: usize = 5;
pub const LANE_STEP_WORK: usize = 6;
pub const FORECAST_AFTER_ENTRIES: usize = 1 << 22;
pub const FORECAST_ROWS: usize = 16;
pub const LIKELY_MISSED: i64 = 5040;
pub const COMPRESSION_BITS: u32 = 6;
