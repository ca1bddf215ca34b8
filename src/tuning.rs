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
    /// A sparse pivot may cost one operation for this many entries of the remaining matrix.
    /// 0 turns sparse elimination off.
    pub entries_per_sparse_operation: usize,
    /// Operations that a sparse pivot may always cost.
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
            entries_per_sparse_operation: 120,
            free_sparse_operations: 200,
        }
    }
}
